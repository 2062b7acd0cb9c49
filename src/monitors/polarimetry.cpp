#include "monitors/polarimetry.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "monitors/diffraction.hpp"
#include "monitors/jones.hpp"
#include "monitors/orders.hpp"

namespace afdfd {
namespace {

bool travels_with(const Excitation& one, const Excitation& other) {
  return length(one.plane_waves[0].direction - other.plane_waves[0].direction) < 1e-13;
}

/// The first wave in the same direction. Its ŝ serves for all of them, where an order leaves along the
/// normal.
const PlaneWave& leading_wave(const Excitation& excitation, const PolarimetryMonitor& monitor,
                              const Scene& scene) {
  const auto leads = [&](const Excitation& other) {
    return serves(monitor, other) && travels_with(excitation, other);
  };
  return std::find_if(scene.excitations.begin(), scene.excitations.end(), leads)->plane_waves[0];
}

Axis open_axis_of(const Domain& domain) {
  return *std::find_if(kAxes.begin(), kAxes.end(), [&](Axis a) { return domain[a] && domain[a]->has_pml(); });
}

/// As the `diffraction` monitor has it, for a wave vector or a direction.
RealVector s_direction_for(const RealVector& k, Axis normal, const PlaneWave& source) {
  const RealVector across = cross(unit_vector(normal), k);
  if (length(across) > 1e-12 * length(k)) return normalized(across);
  const bool lies_in_layer = length(source.s_direction) > 0 && std::abs(source.s_direction[normal]) < 1e-12;
  return lies_in_layer ? source.s_direction : unit_vector(axes_across(normal)[1]);
}

/// Two sources in one direction, and their rows.
class SourcePair {
 public:
  SourcePair(const Scene& scene, const PlaneWave& leader, const std::array<const Excitation*, 2>& sources,
             std::span<const Row> rows)
      : notation_(scene.notation) {
    const RealVector s = s_direction_for(leader.direction, open_axis_of(scene.domain), leader);
    for (const int n : {0, 1}) {
      const ComplexVector e = polarization_of(*sources[n]);
      inputs_[n] = {dot(e, to_complex(cross(s, leader.direction))), dot(e, to_complex(s))};
      unit_inputs_[n] = {inputs_[n][0] / length(e), inputs_[n][1] / length(e)};
      rows_[n] = &rows[sources[n] - scene.excitations.data()];
    }
  }

  /// Of an order, by its path.
  void add_matrices(const std::vector<std::string>& order, Results& results) const {
    const std::string prefix = fmt::format("{}.{}.{}.", order[0], order[1], order[2]);
    JonesMatrix amplitudes;
    JonesMatrix waves;
    for (const int n : {0, 1}) {
      const Result* amplitude = rows_[n]->find(prefix + "amplitude");
      if (amplitude == nullptr) return;
      amplitudes[n] = {notation_.convert(amplitude->values[0]), notation_.convert(amplitude->values[1])};
      waves[n] = power_wave(amplitudes[n], rows_[n]->find(prefix + "stokes")->values);
    }
    const auto add = [&](const char* name, Result::Type type, const char* unit, std::vector<Complex> values) {
      for (Complex& value : values) value = notation_.convert(value) + Complex(0, 0);
      const std::vector<Dimension> axes =
          values.size() > 1 ? polarimetry_axes(name) : std::vector<Dimension>{};
      results.push_back({{order[0], order[1], order[2], name}, type, unit, axes, std::move(values)});
    };
    const JonesMatrix jones = matrix_between(inputs_, amplitudes);
    const auto [psi, delta] = ellipsometric_angles(jones);
    add("jones", Result::Type::complex, "1", {jones[0][0], jones[1][0], jones[0][1], jones[1][1]});
    add("mueller", Result::Type::real, "1", mueller_of(matrix_between(unit_inputs_, waves)));
    add("psi", Result::Type::real, "degree", {psi});
    add("delta", Result::Type::real, "degree", {delta});
  }

 private:
  /// With the phases of an amplitude, and sizes whose squares are shares of the incident power. The smaller
  /// size is known better from the product of the two than from the difference of their squares.
  static JonesVector power_wave(const JonesVector& amplitude, const std::vector<Complex>& stokes) {
    const double larger = std::sqrt((stokes[0].real() + std::abs(stokes[1])) / 2);
    const double smaller = larger > 0 ? std::abs(stokes[2] + kJ * stokes[3]) / (2 * larger) : 0;
    const bool is_mostly_p = stokes[1].real() >= 0;
    return {std::polar(is_mostly_p ? larger : smaller, std::arg(amplitude[0])),
            std::polar(is_mostly_p ? smaller : larger, std::arg(amplitude[1]))};
  }

  const Notation& notation_;
  JonesMatrix inputs_;
  JonesMatrix unit_inputs_;
  std::array<const Row*, 2> rows_{};
};

/// Empty unless it is uniform and isotropic.
std::optional<Medium> isotropic_end(const Setting& setting, Axis normal, Side side) {
  const std::optional<Medium> medium =
      setting.media.plain_layer(normal, setting.grid()[normal].end_cell(side));
  return medium && medium->is_isotropic() ? medium : std::nullopt;
}

/// Of an order's Cartesian amplitude. In a lossy medium p̂ is complex, with p̂·p̂ = 1.
JonesVector resolved(const Result& e, const Setting& setting, Axis normal, Side side, const Medium& medium) {
  const std::string& label = e.path[1];
  const std::array numbers{std::stoi(label), std::stoi(label.substr(label.find(',') + 1))};
  RealVector along_layer = setting.illumination.bloch;
  for (const int n : {0, 1}) {
    const Axis a = axes_across(normal)[n];
    if (numbers[n] != 0) along_layer[a] += 2 * kPi * numbers[n] / setting.grid()[a].range().width();
  }
  const Complex k = leaving_root(std::pow(medium_wavenumber(medium, setting.media.frequency), 2), medium);
  const ComplexVector direction =
      (to_complex(along_layer) + (side == 0 ? -1.0 : 1.0) *
                                     leaving_root(k * k - dot(along_layer, along_layer), medium) *
                                     to_complex(unit_vector(normal))) /
      k;
  const ComplexVector s = to_complex(s_direction_for(along_layer + std::abs(k) * unit_vector(normal), normal,
                                                     setting.excitation.plane_waves[0]));
  const ComplexVector field{e.values[0], e.values[1], e.values[2]};
  return {dot(field, cross(s, direction)), dot(field, s)};
}

}  // namespace

bool serves(const PolarimetryMonitor& monitor, const Excitation& excitation) {
  const std::vector<std::string>& names = monitor.sources;
  return is_one_wave(excitation) &&
         (names.empty() || std::find(names.begin(), names.end(), excitation.name) != names.end());
}

ComplexVector polarization_of(const Excitation& excitation) {
  ComplexVector sum;
  for (const PlaneWave& wave : excitation.plane_waves) sum = sum + wave.polarization;
  return sum;
}

const Excitation* partner_of(const Excitation& excitation, const PolarimetryMonitor& monitor,
                             const Scene& scene) {
  // The sine of the angle between two polarisations. Errors grow as its inverse.
  constexpr double kLeastDifference = 0.02;
  const Excitation* partner = nullptr;
  double most = kLeastDifference;
  for (const Excitation& other : scene.excitations) {
    if (!serves(monitor, other) || !travels_with(excitation, other)) continue;
    const double difference =
        length(cross(normalized(polarization_of(excitation)), normalized(polarization_of(other))));
    if (difference > most) std::tie(most, partner) = std::pair(difference, &other);
  }
  return partner;
}

std::vector<Dimension> polarimetry_axes(const std::string& result) {
  const bool is_jones = result == "amplitude" || result == "jones";
  const std::vector<std::string> labels =
      is_jones ? std::vector<std::string>{"p", "s"} : std::vector<std::string>{"I", "Q", "U", "V"};
  std::vector<Dimension> axes{{is_jones ? "outgoing" : "outgoing_stokes", "1", {}, labels}};
  if (result == "jones" || result == "mueller")
    axes.push_back({is_jones ? "incident" : "incident_stokes", "1", {}, labels});
  return axes;
}

Results measure(const PolarimetryMonitor& monitor, const Observation& own, Warnings& warnings) {
  Excitation source = own.excitation;
  source.plane_waves[0].s_direction = leading_wave(source, monitor, own.scene).s_direction;
  const Observation observation{{own.scene, own.media, source, own.illumination}, own.value};
  const Axis normal = observation.grid().axes_with_pml().front();
  const Side entry = observation.excitation.plane_waves[0].direction[normal] > 0 ? 0 : 1;
  const std::array ends{isotropic_end(observation, normal, 0), isotropic_end(observation, normal, 1)};
  Row orders;
  orders.results = measure(DiffractionMonitor{}, observation, warnings);
  Results results;
  for (const Result& e : orders.results) {
    if (e.path.size() < 3) continue;
    const Side side = e.path[0] == "reflected" ? entry : 1 - entry;
    const std::optional<Medium>& medium = ends[side];
    if (!ends[entry] || !medium) {
      warnings.add(
          fmt::format("s and p are not the waves of an anisotropic medium, so the {} orders have no Jones or "
                      "Mueller matrices; use a 'diffraction' monitor",
                      e.path[0]));
      continue;
    }
    if (e.path.size() != 3 || e.path[2] != "E") continue;
    const JonesVector amplitude = resolved(e, observation, normal, side, *medium);
    const auto wave = [&](const char* name, Complex phase) {
      const double power = orders.value(fmt::format("{}.{}.{}", e.path[0], e.path[1], name)).real();
      return std::polar(std::sqrt(std::max(0.0, power)), std::arg(phase));
    };
    results.push_back({{e.path[0], e.path[1], "amplitude"},
                       Result::Type::complex,
                       "V/m",
                       polarimetry_axes("amplitude"),
                       {amplitude[0], amplitude[1]}});
    results.push_back({{e.path[0], e.path[1], "stokes"},
                       Result::Type::real,
                       "1",
                       polarimetry_axes("stokes"),
                       stokes_of({wave("p", amplitude[0]), wave("s", amplitude[1])})});
  }
  return results;
}

void add_polarimetric_matrices(const Scene& scene, std::span<Row> rows) {
  for (const Monitor& monitor : scene.monitors) {
    const auto* polarimetry = std::get_if<PolarimetryMonitor>(&monitor.kind);
    for (std::size_t n = 0; polarimetry != nullptr && n < rows.size(); ++n) {
      const Excitation& source = scene.excitations[n];
      const Excitation* partner =
          serves(*polarimetry, source) ? partner_of(source, *polarimetry, scene) : nullptr;
      if (partner == nullptr) continue;
      const SourcePair pair(scene, leading_wave(source, *polarimetry, scene), {&source, partner}, rows);
      Results added;
      for (const Result& result : rows[n].results) {
        if (result.path[0] == monitor.name && result.path.back() == "amplitude")
          pair.add_matrices(result.path, added);
      }
      rows[n].results.insert(rows[n].results.end(), added.begin(), added.end());
    }
  }
}

}  // namespace afdfd
