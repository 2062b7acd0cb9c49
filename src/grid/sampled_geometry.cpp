#include "grid/sampled_geometry.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "core/parallel.hpp"
#include "grid/content.hpp"
#include "grid/fitted_tensors.hpp"

namespace afdfd {
namespace {

/// Along a uniform axis the two places are the same.
Staggering distinct(const YeeGrid& grid, Staggering place) {
  for (const Axis a : kAxes) {
    if (grid[a].is_uniform()) place[a] = kNode;
  }
  return place;
}

}  // namespace

/// Samples one of the two tensors at one frequency.
class SampledGeometry::Sampler {
 public:
  Sampler(const SampledGeometry& geometry, Field field, double frequency)
      : geometry_(geometry),
        field_(field),
        frequency_(frequency),
        cells_{field == kElectric ? geometry.grid.cells() : geometry.grid.nodes(), {}, {}, {}},
        cell_filling_(geometry.filling(cells_.lattice.place)) {
    for (const Body& body : geometry.bodies) {
      if (!body.material->varies_with_position && !constants_.contains(body.material))
        constants_[body.material] = tensor_in(body, {}, field, frequency);
    }
    sample_cells();
  }

  TensorField take_cells() { return std::move(cells_); }

  // Averaging over a sample's own volume is far better on curved surfaces than the cells' mean. On a flat
  // face whose tensors couple the normal and tangential fields, only the cells' mean is second order.
  std::vector<OwnAverage> own_averages(const Staggering& place) const {
    std::vector<OwnAverage> averages;
    if (cells_.palette.size() < 2) return averages;
    const Lattice lattice = geometry_.grid.lattice(place);
    const Filling& filling = geometry_.filling(place);
    const Adjoining adjoining(geometry_.grid, lattice, cells_.lattice.place);
    const std::vector<GridPoint> samples = samples_near_surfaces(filling, place);
    averages.reserve(samples.size());
    for (const GridPoint& sample : samples) {
      const Index n = lattice.index(sample);
      Tensor normals;
      // The least that any curve here asks for, so that the order of the cells has no say.
      std::optional<double> share;
      const auto include = [&](const CutCell* cut) {
        if (cut == nullptr) return;
        normals += cut->normals;
        if (cut->curved) share = std::min(share.value_or(kInfinity), share_of_mean(*cut));
      };
      include(filling.cut(n));
      adjoining.for_each(sample, [&](const GridPoint& cell, double) {
        include(cell_filling_.cut(cells_.lattice.index(cell)));
      });
      if (!share && couples_across(normals, adjoining, sample)) continue;
      std::optional<Content> own = content(filling, sample);
      if (!own) continue;
      if (share) blend(own->tensor, *share, normals, adjoining, sample);
      averages.push_back({n, own->tensor});
    }
    return averages;
  }

 private:
  /// On a curve both ways leave an error of first order, ours much the smaller and of the other sign. This
  /// share of the cells' mean cancels most of it. The constant is fitted to the Mie series for rods of ε = 2
  /// to 12.
  double share_of_mean(const CutCell& cut) const {
    constexpr double kPerContrast = 0.02;
    constexpr double kMostContrast = 16;
    Interval values{kInfinity, 0};
    for (const Share& share : cut.shares) {
      const std::optional<Tensor> tensor = tensor_of(share.body, share.centroid);
      if (!tensor) continue;
      const Complex trace = (*tensor)(0, 0) + (*tensor)(1, 1) + (*tensor)(2, 2);
      if (trace.real() <= std::abs(trace.imag())) return 0;  // no dielectric
      values = {std::min(values.low, trace.real()), std::max(values.high, trace.real())};
    }
    return kPerContrast * (std::min(values.high / values.low, kMostContrast) - 1);
  }

  /// Leaves alone the components that are tangential to the surface everywhere.
  void blend(Tensor& own, double share, const Tensor& normals, const Adjoining& adjoining,
             const GridPoint& sample) const {
    Tensor mean;
    adjoining.for_each(sample, [&](const GridPoint& cell, double weight) {
      const Tensor& tensor = cells_.at(cell) != nullptr ? *cells_.at(cell) : own;
      for (const Axis i : kAxes) {
        for (const Axis j : kAxes) mean(i, j) += weight * tensor(i, j);
      }
    });
    for (const Axis i : kAxes) {
      for (const Axis j : kAxes) {
        if (normals(i, i) != 0.0 && normals(j, j) != 0.0) own(i, j) += share * (mean(i, j) - own(i, j));
      }
    }
  }

  /// Those whose own volume is cut, or overlaps a cell that is.
  std::vector<GridPoint> samples_near_surfaces(const Filling& filling, const Staggering& place) const {
    const Lattice& lattice = filling.lattice();
    std::vector<bool> is_near(lattice.count());
    const Adjoining overlapping(geometry_.grid, cells_.lattice, place);
    for (const GridPoint& cell : cell_filling_.cut_points())
      overlapping.for_each(cell,
                           [&](const GridPoint& sample, double) { is_near[lattice.index(sample)] = true; });
    std::vector<GridPoint> samples;
    lattice.for_each([&](const GridPoint& sample, Index n) {
      if (is_near[n] || filling.cut(n) != nullptr) samples.push_back(sample);
    });
    return samples;
  }

  void sample_cells() {
    const std::vector<Body>& bodies = geometry_.bodies;
    std::vector<std::optional<int>> entry_of_body(bodies.size());
    cells_.entry.resize(cells_.lattice.count());
    cells_.averaged.resize(cells_.lattice.count());
    cells_.lattice.for_each([&](const GridPoint& cell, Index n) {
      if (cell_filling_.cut(n) != nullptr) {
        store(cell, n);
        return;
      }
      const int body = cell_filling_.body(n);
      if (bodies[body].material->varies_with_position || !entry_of_body[body])
        entry_of_body[body] = store(cell, n);
      cells_.entry[n] = *entry_of_body[body];
    });
  }

  int store(const GridPoint& cell, Index n) {
    const std::optional<Content> found = content(cell_filling_, cell);
    if (!found) return cells_.entry[n] = TensorField::kInConductor;
    std::vector<Tensor>& palette = cells_.palette;
    if (palette.empty() || (palette.back() - found->tensor).magnitude() > 0) palette.push_back(found->tensor);
    cells_.averaged[n] = found->is_average;
    return cells_.entry[n] = static_cast<int>(palette.size()) - 1;
  }

  /// Empty inside a conductor.
  std::optional<Content> content(const Filling& filling, const GridPoint& point) const {
    const Index n = filling.lattice().index(point);
    const CutCell* cut = filling.cut(n);
    if (cut != nullptr) return content_of(*cut, geometry_.bodies, field_, frequency_);
    const std::optional<Tensor> tensor = tensor_of(filling.body(n), filling.centre(point));
    return tensor ? std::optional(Content{*tensor}) : std::nullopt;
  }

  std::optional<Tensor> tensor_of(int body, const RealVector& position) const {
    const auto constant = constants_.find(geometry_.bodies[body].material);
    return constant != constants_.end() ? constant->second
                                        : tensor_in(geometry_.bodies[body], position, field_, frequency_);
  }

  /// Whether a cell beside a sample couples the field along one of these flat faces' normals to another.
  bool couples_across(const Tensor& normals, const Adjoining& adjoining, const GridPoint& sample) const {
    bool couples = false;
    adjoining.for_each(sample, [&](const GridPoint& cell, double) {
      const Tensor* tensor = cells_.at(cell);
      for (const Axis a : kAxes)
        couples = couples || (normals(a, a) != 0.0 && tensor != nullptr && tensor->couples(a));
    });
    return couples;
  }

  const SampledGeometry& geometry_;
  Field field_;
  double frequency_;
  TensorField cells_;
  const Filling& cell_filling_;
  /// Of the materials that are the same everywhere.
  std::map<const Material*, std::optional<Tensor>> constants_;
};

Fillings::Fillings(const Geometry& geometry)
    : cells_(control_volumes(geometry.grid, geometry.grid.cells().place)),
      range_{geometry.grid.end_nodes(0), geometry.grid.end_nodes(1)} {
  const YeeGrid& grid = geometry.grid;
  for (const Body& body : geometry.bodies)
    outlines_.push_back({body.object != nullptr ? body.object->shape : nullptr, body.shift,
                         body.material->name, body.material->varies_with_position});
  std::vector<std::function<void()>> tasks;
  for_each_point({}, {2, 2, 2}, [&](const GridPoint& p) {
    const Staggering place{Place(p[0]), Place(p[1]), Place(p[2])};
    if (place != distinct(grid, place)) return;
    tasks.emplace_back([&, place, &filling = fillings_[place]] {
      filling.emplace(grid, geometry.bodies, control_volumes(grid, place));
    });
  });
  parallel_invoke(tasks);
}

bool Fillings::suits(const Geometry& geometry) const {
  const auto is_same = [](const Outline& outline, const Body& body) {
    return outline.material == body.material->name &&
           outline.varies_with_position == body.material->varies_with_position &&
           length(outline.shift - body.shift) == 0 &&
           (body.object == nullptr || outline.shape->is_same(*body.object->shape));
  };
  return cells_ == control_volumes(geometry.grid, geometry.grid.cells().place) &&
         range_ == std::array{geometry.grid.end_nodes(0), geometry.grid.end_nodes(1)} &&
         std::equal(outlines_.begin(), outlines_.end(), geometry.bodies.begin(), geometry.bodies.end(),
                    is_same);
}

SampledGeometry::SampledGeometry(const Scene& scene, const YeeGrid& grid, Warnings& warnings,
                                 std::shared_ptr<const Fillings> known)
    : Geometry(scene, grid, warnings), fillings_(std::move(known)), on_wall_(grid.size(kElectric)) {
  if (fillings_ && !fillings_->suits(*this)) fillings_.reset();
  if (!fillings_) fillings_ = std::make_shared<Fillings>(*this);
  for (const Axis component : kAxes) {
    grid.component(kElectric, component).for_each([&](const GridPoint& p, Index edge) {
      const auto [u, v] = axes_across(component);
      on_wall_[edge] = grid[u].is_shorted(p[u]) || grid[v].is_shorted(p[v]);
    });
  }
}

const Filling& SampledGeometry::filling(const Staggering& place) const {
  return fillings_->at(distinct(grid, place));
}

bool SampledGeometry::may_disperse(Field field) const {
  return std::any_of(bodies.begin(), bodies.end(), [&](const Body& body) {
    return field == kElectric ? body.material->epsilon_may_disperse : body.material->mu_may_disperse;
  });
}

std::shared_ptr<const SampledTensor> SampledGeometry::sample(Field field, double frequency) const {
  const auto tensor = std::make_shared<SampledTensor>();
  Sampler sampler(*this, field, frequency);
  std::vector<std::function<void()>> tasks;
  for (const Axis i : kAxes) {
    for (Axis j = i; j < 3; ++j) {
      const Staggering place = staggering(field, i, j);
      tasks.emplace_back(
          [&, place, &own = tensor->at_surfaces[place]] { own = sampler.own_averages(place); });
    }
  }
  parallel_invoke(tasks);
  tensor->cells = sampler.take_cells();
  fit_to_curved_metals(*tensor, *this, field, frequency);
  return tensor;
}

SampledMedia SampledGeometry::media_at(double frequency) const {
  SampledMedia media(*this, frequency, on_wall_);
  for (const Field field : kFields) {
    if (may_disperse(field)) {
      media.tensors[field] = sample(field, frequency);
      continue;
    }
    const std::scoped_lock lock(mutex_);
    if (!constant_[field]) constant_[field] = sample(field, frequency);
    media.tensors[field] = constant_[field];
  }
  return media;
}

}  // namespace afdfd
