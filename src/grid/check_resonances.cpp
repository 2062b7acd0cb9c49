#include "grid/check_resonances.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/eigensystem.hpp"
#include "core/text.hpp"
#include "grid/check_media.hpp"
#include "grid/metal_probe.hpp"
#include "model/solid.hpp"

namespace afdfd {
namespace {

/// A point in a gap of under a cell between two bodies, where their surfaces are nearly parallel but not
/// flat.
std::optional<RealVector> find_crevice(const Body& first, const Body& second, const Box& region,
                                       const YeeGrid& grid, Axis along) {
  constexpr int kRaysAcross = 16;
  constexpr double kCosineOfWedge = 0.9;
  GridPoint count;
  for (const Axis a : kAxes) count[a] = a == along || grid[a].is_uniform() ? 1 : kRaysAcross;
  std::optional<RealVector> found;
  for_each_point({}, count, [&](const GridPoint& ray) {
    RealVector point;
    for (const Axis a : kAxes) point[a] = std::lerp(region[a].low, region[a].high, (ray[a] + 0.5) / count[a]);
    for (const Chord& p : first.chords(along, point)) {
      for (const Chord& q : second.chords(along, point)) {
        const auto& [below, above] = p.span.low < q.span.low ? std::tie(p, q) : std::tie(q, p);
        const Interval gap{below.span.high, above.span.low};
        if (!(gap.width() > grid[along].tolerance()) || intersection(gap, grid[along].range()).width() <= 0)
          continue;
        const bool is_flat = std::abs(below.normal[1][along] * above.normal[0][along]) == 1;
        if (is_flat || std::abs(dot(below.normal[1], above.normal[0])) < kCosineOfWedge ||
            gap.width() >= grid[along].width(grid[along].cell_at(gap.centre())))
          continue;
        found = point;
        (*found)[along] = gap.centre();
      }
    }
  });
  return found;
}

}  // namespace

void check_crevices(const Scene& scene, const YeeGrid& grid, const std::vector<Body>& bodies,
                    Warnings& warnings) {
  constexpr int kMostPairs = 100;
  const std::vector<bool> metals = find_metals(scene, bodies, kElectric);
  const auto is_metal = [&](const Body& body) { return metals[&body - bodies.data()]; };
  const BodyIndex index(bodies);
  int pairs = 0;
  for (const Body& body : bodies) {
    const auto is_sloped = [&](Axis a) {
      return !grid[a].is_uniform() && slopes_along(*body.object->shape, a);
    };
    if (body.object == nullptr || !is_metal(body) || std::none_of(kAxes.begin(), kAxes.end(), is_sloped))
      continue;
    const auto reach_of = [&](const Body& one, Axis a) {
      const Interval bounds = one.bounds()[a];
      return intersection({bounds.low - grid[a].step() / 2, bounds.high + grid[a].step() / 2},
                          grid[a].range());
    };
    const Box reach{reach_of(body, 0), reach_of(body, 1), reach_of(body, 2)};
    if (std::any_of(reach.begin(), reach.end(), [](const Interval& span) { return span.width() < 0; }))
      continue;
    for (const int number : index.near(reach)) {
      const Body& other = bodies[number];
      if (&other == &body || other.object == nullptr ||
          !(metals[number] || other.material->is_perfect_conductor))
        continue;
      if (++pairs > kMostPairs) return;
      Box region;
      for (const Axis a : kAxes) region[a] = intersection(reach[a], reach_of(other, a));
      for (const Axis a : kAxes) {
        if (!is_sloped(a) || !is_driven_in(scene, grid, {}, kElectric, a)) continue;
        const std::optional<RealVector> place = find_crevice(body, other, region, grid, a);
        if (!place || is_metal(index.top_body(*place))) continue;
        const std::string where = std::max(&body, &other)->object->where.text();
        warnings.add(
            "feature " + where,
            fmt::format("{}: this object and another metal leave a crevice narrower than a cell near "
                        "{}, whose plasmons the grid cannot hold, so results may be far off; overlap "
                        "them well, or leave a gap of several cells",
                        where, scene.notation.point_text(*place)));
      }
    }
  }
}

double widest_cell(const GridAxis& axis, const Interval& span) {
  if (!axis.is_graded()) return axis.step();
  const double inset = (span.width() > 0 ? 2 : -2) * axis.tolerance();
  const auto cell = [&](double x) { return static_cast<int>(std::floor(axis.fractional_index(kNode, x))); };
  double widest = 0;
  for (int n = cell(span.low + inset); n <= cell(span.high - inset); ++n)
    widest = std::max(widest, axis.width(n));
  return widest;
}

SurfaceResonances::SurfaceResonances(const Scene& scene, const YeeGrid& grid) : scene_(scene), grid_(grid) {
  const auto include = [&](const Material& material) {
    if (!material.varies_with_position && !uniform_.contains(&material))
      uniform_[&material] = material.at({});
  };
  include(*scene.background);
  for (const Object& object : scene.objects) include(*object.material);
}

/// A metal's plasmons lie where its ε is between -2.5 and 0 times that beside it, which may be any
/// material's.
double SurfaceResonances::cells_for_plasmons(const Properties& properties) const {
  constexpr double kCellsAtUnitDistance = 45;
  constexpr double kMostCells = 80;
  double distance = kInfinity;
  for (const double frequency : scene_.frequencies) {
    const Tensor epsilon = properties.at_frequency(frequency).epsilon;
    for (const Axis a : kAxes) {
      if (epsilon(a, a).real() >= 0) continue;
      double densest = 1;
      for (const auto& [material, around] : uniform_)
        densest = std::max(densest, around.at_frequency(frequency).epsilon(a, a).real());
      const Complex ratio = epsilon(a, a) / densest;
      distance = std::min(distance, std::abs(ratio - std::max(ratio.real(), -2.5)));
    }
  }
  return std::min(kMostCells, kCellsAtUnitDistance / distance);
}

/// A hyperbolic medium has surface waves of any wavelength, and the edges beside a metal leave out its
/// off-diagonal elements. A lone element along a uniform axis faces no surface.
std::optional<double> SurfaceResonances::awkward_frequency(const Properties& properties) const {
  const auto is_awkward = [&](Tensor tensor) {
    for (const Axis a : kAxes) {
      if (grid_[a].is_uniform() && !tensor.couples(a)) tensor(a, a) = 0;
    }
    const RealVector values = hermitian_eigenvalues(tensor.hermitian_part());
    const double slack = 1e-9 * tensor.magnitude();
    const auto is_strongly_coupled = [&](Axis a) {
      const auto [u, v] = axes_across(a);
      return 4 * std::norm(tensor(u, v)) > std::abs(tensor(u, u) * tensor(v, v));
    };
    return values[0] < -slack &&
           (values[2] > slack || std::any_of(kAxes.begin(), kAxes.end(), is_strongly_coupled));
  };
  const auto found =
      std::find_if(scene_.frequencies.begin(), scene_.frequencies.end(), [&](double frequency) {
        const Medium medium = properties.at_frequency(frequency);
        return is_awkward(medium.epsilon) || is_awkward(medium.mu);
      });
  return found != scene_.frequencies.end() ? std::optional(*found) : std::nullopt;
}

void SurfaceResonances::check(const Object& object, Warnings& warnings) {
  const auto properties = uniform_.find(object.material.get());
  for (const Axis a : kAxes) {
    if (properties == uniform_.end() || grid_[a].is_uniform() || !slopes_along(*object.shape, a)) continue;
    const auto [entry, is_new] = risks_.try_emplace(properties->first);
    Risk& risk = entry->second;
    if (is_new) risk = {cells_for_plasmons(properties->second), awkward_frequency(properties->second)};
    if (risk.awkward_frequency) {
      warnings.add(
          fmt::format("{}: a curved surface converges slowly where a tensor has a negative principal value "
                      "beside a positive one or large off-diagonal elements, "
                      "as at {}, so results there may be far off; check them with --converge",
                      object.where.text(), format_frequency(*risk.awkward_frequency)));
    }
    Interval bounds = object.shape->bounds()[a];
    if (std::isinf(bounds.width())) bounds = intersection(bounds, grid_[a].range());
    if (bounds.width() < risk.enough_cells * widest_cell(grid_[a], bounds))
      warnings.add(object.where.text() +
                   ": near its plasmon resonances a curved metal converges slowly, so results may be far "
                   "off; check them with --converge");
  }
}

}  // namespace afdfd
