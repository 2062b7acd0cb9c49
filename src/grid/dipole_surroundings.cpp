#include "grid/dipole_surroundings.hpp"

#include "core/constants.hpp"

namespace afdfd {
namespace {

/// To a region's nearest point from outside, and to its nearest side from inside.
double distance_to(const Box& region, const RealVector& point, const Domain& domain) {
  RealVector outside;
  double inside = kInfinity;
  for (const Axis a : kAxes) {
    if (!domain[a]) continue;
    outside[a] = point[a] - std::clamp(point[a], region[a].low, region[a].high);
    inside = std::min({inside, point[a] - region[a].low, region[a].high - point[a]});
  }
  return length(outside) > 0 ? length(outside) : inside;
}

}  // namespace

Surroundings surroundings_of(const Dipole& dipole, const Scene& scene, const std::vector<Body>& bodies) {
  Surroundings nearest{kInfinity, kInfinity};
  if (count_axes(scene.domain) == 1) return nearest;
  const double touching = 1e-7 * length(half_ranges(scene.domain));
  const auto include = [&](double& least, double distance) {
    least = distance > touching ? std::min(least, distance) : least;
  };
  for (const Monitor& monitor : scene.monitors) {
    if (const auto* flux = std::get_if<FluxMonitor>(&monitor.kind))
      include(nearest.monitor, distance_to(flux->region, dipole.position, scene.domain));
    if (const auto* probe = std::get_if<ProbeMonitor>(&monitor.kind)) {
      const RealVector& at = probe->position;
      include(nearest.monitor,
              distance_to({{{at[0], at[0]}, {at[1], at[1]}, {at[2], at[2]}}}, dipole.position, scene.domain));
    }
  }
  for (const Body& body : bodies) {
    if (body.object == nullptr || body.material->is_perfect_conductor) continue;
    for (const Axis a : kAxes) {
      for (const Chord& chord : body.chords(a, dipole.position)) {
        for (const double end : {chord.span.low, chord.span.high})
          include(nearest.surface, std::abs(end - dipole.position[a]));
      }
    }
  }
  return nearest;
}

}  // namespace afdfd
