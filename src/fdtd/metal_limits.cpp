#include "fdtd/metal_limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "grid/choose_grid.hpp"
#include "grid/content.hpp"

namespace afdfd {
namespace {

/// The fitted edges scatter a little by themselves, which shows where the metal is nearly its host.
void check_metal_contrast(const Scene& scene, const Geometry& geometry, Field field, Warnings& warnings) {
  constexpr double kLeastContrast = 0.4;
  std::set<std::pair<const Material*, const Material*>> seen;
  for (const auto& entry : geometry.metals.edges(field)) {
    const FittedEdge& edge = entry.second;
    const Material* metal = geometry.bodies[edge.metal.body].material;
    if (!seen.emplace(metal, geometry.bodies[edge.host.body].material).second) continue;
    const auto faint =
        std::find_if(scene.frequencies.begin(), scene.frequencies.end(), [&](double frequency) {
          const auto tensor_of = [&](const Share& share) {
            return tensor_in(geometry.bodies[share.body], share.centroid, field, frequency).value();
          };
          const Tensor host = tensor_of(edge.host);
          return (tensor_of(edge.metal) - host).magnitude() < kLeastContrast * host.magnitude();
        });
    if (faint == scene.frequencies.end()) continue;
    warnings.add(fmt::format(
        "{}: '{}' is a curved metal in part of the band but differs little from its surroundings at {}, "
        "where "
        "its scattering may be off by 5% or more; run such frequencies apart, or use --method fdfd",
        metal->where.text(), metal->name, format_frequency(*faint)));
  }
}

}  // namespace

double longest_fitted_edge(const Scene& scene) {
  constexpr double kMargin = 0.98;
  if (!scene.time.step) return kLongestFittedEdge;
  const YeeGrid grid = choose_grid(scene);
  double courant_squared = 0;
  for (const Axis a : kAxes) {
    if (!grid[a].is_uniform())
      courant_squared += std::pow(kSpeedOfLight * *scene.time.step / grid[a].least_step(), 2);
  }
  return courant_squared * kLongestFittedEdge > kMargin ? std::max(1.0, kMargin / courant_squared)
                                                        : kLongestFittedEdge;
}

void check_curved_metals(const Scene& scene, const Geometry& geometry, Warnings& warnings) {
  constexpr double kLongEnough = 1.6;
  bool has_any = false;
  for (const Field field : kFields) {
    check_metal_contrast(scene, geometry, field, warnings);
    has_any = has_any || !geometry.metals.edges(field).empty();
  }
  if (has_any && longest_fitted_edge(scene) < kLongEnough) {
    warnings.add(
        scene.time.step_where.text() +
        ": so long a step leaves curved metal less accurate, by up to several percent; leave it out");
  }
}

}  // namespace afdfd
