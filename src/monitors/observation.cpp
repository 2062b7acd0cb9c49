#include "monitors/observation.hpp"

#include <algorithm>

namespace afdfd {

IncidentField Setting::incident_wave() const {
  IncidentField sum = illumination.waves.front().wave;
  for (std::size_t n = 1; n < illumination.waves.size(); ++n) sum.add(illumination.waves[n].wave);
  return sum;
}

bool is_one_wave(const Excitation& excitation) {
  const std::vector<PlaneWave>& waves = excitation.plane_waves;
  return excitation.dipoles.empty() && std::all_of(waves.begin(), waves.end(), [&](const PlaneWave& wave) {
           return !wave.beam && length(wave.direction - waves.front().direction) < 1e-13;
         });
}

FieldReader reader_of(const Fields& total, const Setting& setting) {
  return [&total, &grid = setting.grid(), &waves = setting.illumination.waves](FieldPart part,
                                                                               const Sample& sample) {
    Complex value = total[sample.field][grid.index(sample)];
    if (part == FieldPart::total) return value;
    for (const IncidentWave& incident : waves) value -= incident.wave.at(sample);
    return value;
  };
}

Result real_result(std::vector<std::string> path, std::string unit, double value) {
  return {std::move(path), Result::Type::real, std::move(unit), {}, {value}};
}

Result vector_result(std::vector<std::string> path, std::string unit, const ComplexVector& value) {
  return {std::move(path),
          Result::Type::complex,
          std::move(unit),
          {cartesian_dimension("component")},
          {value.begin(), value.end()}};
}

Dimension cartesian_dimension(std::string name) { return {std::move(name), "1", {}, {"x", "y", "z"}}; }

}  // namespace afdfd
