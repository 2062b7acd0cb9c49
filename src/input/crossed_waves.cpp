#include "input/crossed_waves.hpp"

#include <algorithm>

#include "monitors/polarimetry.hpp"

namespace afdfd {
namespace {

/// The orthogonal state: p for s, and left for right.
Excitation crossed_with(const Excitation& source, const std::vector<Excitation>& all) {
  std::string name = source.name + "_crossed";
  while (std::any_of(all.begin(), all.end(), [&](const Excitation& other) { return other.name == name; }))
    name += "_";
  PlaneWave wave = source.plane_waves[0];
  ComplexVector e = polarization_of(source);
  for (Complex& component : e) component = std::conj(component);
  wave.polarization = normalized(cross(e, to_complex(wave.direction)));
  return {name, {wave}, {}};
}

}  // namespace

void add_crossed_waves(Scene& scene) {
  std::vector<std::string> named;
  for (const Excitation& source : scene.excitations) named.push_back(source.name);
  for (Monitor& monitor : scene.monitors) {
    auto* polarimetry = std::get_if<PolarimetryMonitor>(&monitor.kind);
    for (std::size_t n = 0; polarimetry != nullptr && n < named.size(); ++n) {
      const Excitation& source = scene.excitations[n];
      // Waves that cancel are refused later.
      if (!serves(*polarimetry, source) || length(polarization_of(source)) == 0 ||
          partner_of(source, *polarimetry, scene) != nullptr)
        continue;
      scene.excitations.push_back(crossed_with(source, scene.excitations));
      if (!polarimetry->sources.empty()) polarimetry->sources.push_back(scene.excitations.back().name);
    }
  }
  if (scene.excitations.size() == named.size()) return;
  for (Expectation& expectation : scene.expectations) {
    if (expectation.sources.empty()) expectation.sources = named;
  }
}

}  // namespace afdfd
