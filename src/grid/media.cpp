#include "grid/media.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "grid/kottke.hpp"

namespace afdfd {
namespace {

void warn_of_idle_objects(const Scene& scene, const YeeGrid& grid, Warnings& warnings) {
  bool conductor_beneath = false;  // a flat object may cut an aperture in a sheet
  for (const Object& object : scene.objects) {
    conductor_beneath = conductor_beneath || object.material->is_perfect_conductor;
    for (const Axis a : kAxes) {
      const Interval bounds = object.shape->bounds()[a];
      if (bounds.width() == 0 && !conductor_beneath) {
        warnings.add(fmt::format(
            "{}: this object has no thickness along {}, so it has no effect; only a 'pec' sheet may be flat",
            object.where.text(), axis_name(a)));
      }
      if (grid[a].has_bloch_phase() ||
          (bounds.high > grid[a].range().low && bounds.low < grid[a].range().high))
        continue;
      warnings.add(fmt::format("{}: this object lies outside the domain's range along {}",
                               object.where.text(), axis_name(a)));
    }
  }
}

/// The corners of a cell, with each coordinate low or high.
template <class Visit>
void for_each_corner(const YeeGrid& grid, const GridPoint& cell, Visit&& visit) {
  for_each_point({}, {2, 2, 2}, [&](const GridPoint& side) {
    GridPoint node;
    for (const Axis a : kAxes) node[a] = grid[a].image(kNode, cell[a] + side[a], 0).index;
    visit(node);
  });
}

}  // namespace

std::optional<Medium> Media::plain_medium(const GridPoint& cell) const {
  const Tensor* epsilon = tensors[kElectric].at(cell);
  const Tensor* mu = tensors[kMagnetic].at(cell);
  if (epsilon == nullptr || mu == nullptr || tensors[kElectric].is_averaged(cell)) return std::nullopt;
  bool plain = true;
  for_each_corner(grid, cell, [&](const GridPoint& node) {
    const Tensor* here = tensors[kMagnetic].at(node);
    plain = plain && here != nullptr && !tensors[kMagnetic].is_averaged(node) &&
            (here == mu || here->matches(*mu));
    if (!conductors.any()) return;
    for (const Axis a : kAxes) {
      GridPoint edge = node;
      edge[a] = cell[a];
      plain = plain && conductors.open(kElectric, grid.component(kElectric, a).index(edge)) == 1;
    }
  });
  return plain ? std::optional(Medium{*epsilon, *mu}) : std::nullopt;
}

std::optional<Medium> Media::plain_layer(Axis normal, int index) const {
  GridPoint low = grid.end_nodes(0);
  GridPoint high = grid.end_nodes(1);
  low[normal] = index;
  high[normal] = index + 1;
  std::optional<Medium> medium = plain_medium(low);
  for_each_point(low, high, [&](const GridPoint& cell) {
    if (!medium) return;
    const std::optional<Medium> here = plain_medium(cell);
    if (!here || !here->matches(*medium)) medium.reset();
  });
  return medium;
}

SampledGeometry::SampledGeometry(const Scene& scene, const YeeGrid& grid, Warnings& warnings)
    : grid_(grid),
      bodies_(place_bodies(scene, grid)),
      fillings_{Filling(grid, bodies_, control_volumes(grid, grid.cells().place)),
                Filling(grid, bodies_, control_volumes(grid, grid.nodes().place))},
      conductors_(scene, grid, bodies_, warnings) {
  warn_of_idle_objects(scene, grid, warnings);
}

Media SampledGeometry::media_at(double frequency) const {
  return {grid_, conductors_, frequency, {sample(kElectric, frequency), sample(kMagnetic, frequency)}};
}

TensorField SampledGeometry::sample(Field field, double frequency) const {
  const Filling& filling = fillings_[field];
  TensorField result{field == kElectric ? grid_.cells() : grid_.nodes(), {}, {}, {}};

  const auto tensor_of = [&](const Body& body, const RealVector& position) {
    const Medium medium = body.material->at(position - body.shift).at_frequency(frequency);
    return field == kElectric ? medium.epsilon : medium.mu;
  };
  const auto store = [&](const Tensor& tensor) {
    const bool repeats = !result.palette.empty() && (result.palette.back() - tensor).magnitude() == 0;
    if (!repeats) result.palette.push_back(tensor);
    return static_cast<int>(result.palette.size()) - 1;
  };
  const auto mix = [&](const CutCell& cut, Index n) {
    std::vector<Ingredient> ingredients;
    double total = 0;
    for (const Share& share : cut.shares) {
      if (bodies_[share.body].material->is_perfect_conductor) continue;
      ingredients.push_back({tensor_of(bodies_[share.body], share.centroid), share.fraction});
      total += share.fraction;
    }
    for (Ingredient& ingredient : ingredients) ingredient.fraction /= total;
    if (ingredients.empty()) return TensorField::kInConductor;
    const Tensor& first = ingredients.front().tensor;
    result.averaged[n] = std::any_of(ingredients.begin(), ingredients.end(),
                                     [&](const Ingredient& other) { return !other.tensor.matches(first); });
    return store(result.averaged[n] ? kottke_average(ingredients, cut.normals) : first);
  };

  std::vector<std::optional<int>> body_entry(bodies_.size());
  const auto fill = [&](int number, const GridPoint& point) {
    const Body& body = bodies_[number];
    if (body.material->is_perfect_conductor) return TensorField::kInConductor;
    if (body.material->varies_with_position || !body_entry[number]) {
      body_entry[number] = store(tensor_of(body, filling.centre(point)));
    }
    return *body_entry[number];
  };

  result.entry.resize(result.lattice.count());
  result.averaged.resize(result.lattice.count());
  result.lattice.for_each([&](const GridPoint& point, Index n) {
    const CutCell* cut = filling.cut(n);
    result.entry[n] = cut != nullptr ? mix(*cut, n) : fill(filling.body(n), point);
  });
  return result;
}

}  // namespace afdfd
