#include "monitors/far_field.hpp"

#include <algorithm>

#include "core/degrees.hpp"
#include "monitors/huygens_surface.hpp"
#include "monitors/incidence.hpp"
#include "monitors/sky.hpp"

namespace afdfd {
namespace {

Dimension angle_axis(const char* name, std::vector<double> angles, int usual_step, int usual_last) {
  if (angles.empty()) {
    for (int angle = 0; angle <= usual_last; angle += usual_step) angles.push_back(angle);
  }
  return {name, "degree", std::move(angles), {}};
}

bool is_behind_wall(const Radiator& radiator, const RealVector& direction) {
  return std::any_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
    return radiator.wall(a) && (radiator.wall(a) == 0 ? direction[a] < 0 : direction[a] > 0);
  });
}

/// The far field at the angles of a monitor.
struct Pattern {
  Pattern(const Radiator& radiator, const std::vector<Dimension>& axes) {
    const PolarFrame frame(radiator.grid());
    std::vector<std::array<RealVector, 3>> bases;
    const auto add_ring = [&](double cosine, double sine) {
      for (const double phi : axes.back().coordinates) bases.push_back(frame.basis(cosine, sine, phi));
    };
    if (axes.size() == 1) {
      add_ring(radiator.drift()[frame.pole()], radiator.spread());
    } else {
      for (const double theta : axes.front().coordinates) add_ring(cosd(theta), sind(theta));
    }
    std::vector<RealVector> directions(bases.size());
    std::transform(bases.begin(), bases.end(), directions.begin(),
                   [](const auto& basis) { return basis[0]; });
    const std::vector<ComplexVector> fields = radiator.fields(directions);
    for (std::size_t n = 0; n < fields.size(); ++n) {
      const ComplexVector field = is_behind_wall(radiator, directions[n]) ? ComplexVector{} : fields[n];
      e_theta.push_back(dot(field, to_complex(bases[n][1])));
      e_phi.push_back(dot(field, to_complex(bases[n][2])));
      intensity.emplace_back(radiator.intensity(field));
    }
  }

  std::vector<Complex> e_theta;
  std::vector<Complex> e_phi;
  std::vector<Complex> intensity;
};

/// Back toward the source, or in 2D as near to that as the cone of scattered rays comes.
RealVector backward(const PlaneWave& wave, const YeeGrid& grid) {
  RealVector direction = wave.direction;
  for (const Axis a : kAxes) direction[a] *= grid[a].is_uniform() ? 1 : -1;
  return direction;
}

Radiator radiator_within(const Box& region, const Observation& observation) {
  const HuygensSurface surface(observation.grid(), region);
  return {observation.grid(),
          surface.medium(observation.media),
          surface.currents(observation),
          {RealVector{}, observation.illumination.bloch, true}};
}

}  // namespace

bool has_far_field(const Setting& setting) {
  try {
    HuygensSurface(setting.grid(), kEverywhere).check({}, setting);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

double far_field_power(const Observation& observation) {
  const Radiator radiator = radiator_within(kEverywhere, observation);
  return Sky(radiator).power();
}

std::vector<Dimension> pattern_axes(const FarFieldMonitor& monitor, const Domain& domain) {
  if (count_axes(domain) < 3) return {angle_axis("phi", monitor.phi, 1, 359)};
  return {angle_axis("theta", monitor.theta, 5, 180), angle_axis("phi", monitor.phi, 15, 345)};
}

Results measure(const FarFieldMonitor& monitor, const Observation& observation, Warnings& /*warnings*/) {
  const YeeGrid& grid = observation.grid();
  const bool is_3d = grid.dimensions() == 3;
  const Radiator radiator = radiator_within(monitor.region, observation);
  const Sky sky(radiator);
  const Sky::Spot peak = sky.peak();
  const auto [peak_theta, peak_phi] = PolarFrame(grid).angles_of(peak.direction);
  const double all_around = is_3d ? 4 * kPi : 2 * kPi;
  const double to_directivity = sky.power() > 0 ? all_around / sky.power() : 0;

  Results results{real_result({"power"}, power_unit(grid), sky.power()),
                  real_result({"peak_directivity"}, "1", to_directivity * peak.intensity)};
  if (is_3d) results.push_back(real_result({"peak_theta"}, "degree", peak_theta));
  results.push_back(real_result({"peak_phi"}, "degree", peak_phi));

  const std::vector<Dimension> axes = pattern_axes(monitor, observation.scene.domain);
  const Pattern pattern(radiator, axes);
  const auto add_intensity = [&](const char* name, const std::string& unit, double factor) {
    results.push_back({{name}, Result::Type::real, unit, axes, pattern.intensity});
    for (Complex& value : results.back().values) value *= factor;
  };
  if (is_one_wave(observation.excitation)) {
    const auto [unit, per_watt] = cross_section_scale(observation);
    const RealVector back = backward(observation.excitation.plane_waves[0], grid);
    results.push_back(
        real_result({"monostatic_rcs"}, unit, all_around * per_watt * radiator.intensities({&back, 1})[0]));
    add_intensity("rcs", unit, all_around * per_watt);
  }
  add_intensity("directivity", "1", to_directivity);
  add_intensity("intensity", is_3d ? "W/sr" : "W/(m rad)", 1);
  const std::string unit = is_3d ? "V" : "V/m^0.5";
  results.push_back({{"E_theta"}, Result::Type::complex, unit, axes, pattern.e_theta});
  results.push_back({{"E_phi"}, Result::Type::complex, unit, axes, pattern.e_phi});
  return results;
}

}  // namespace afdfd
