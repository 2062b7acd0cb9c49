#include <fmt/core.h>

#include "core/constants.hpp"
#include "core/degrees.hpp"
#include "input/sections.hpp"

namespace afdfd {
namespace {

template <class T>
Vector3<T> nonzero(const Vector3<T>& vector, const Value& value) {
  if (length(vector) == 0) value.fail(fmt::format("'{}' cannot be the zero vector", value.key()));
  if (std::isinf(length(vector)))
    value.fail(fmt::format("'{}' is too large to have a finite length", value.key()));
  return vector;
}

void read_direction(const Record& record, Scope& scope, PlaneWave& wave) {
  const Value direction = record["direction"];
  if (direction.is_list()) {
    for (const char* angle : {"theta", "phi"}) {
      record.forbid_both("direction", angle, "angles go with a direction such as +z, not with a vector");
    }
    wave.direction = normalized(nonzero(scope.real_vector(direction, Quantity::number), direction));
    for (double& component : wave.direction) {
      if (std::abs(component) < 1e-15) component = 0;  // cos(pi/2)
    }
    return;
  }
  int choice = 0;
  double theta = 0;
  double phi = 0;
  record.read_given({
      {"direction",
       [&](const Value& word) {
         choice = static_cast<int>(word.choice({"+x", "+y", "+z", "-x", "-y", "-z"}));
       }},
      {"theta", [&](const Value& angle) { theta = scope.real(angle, Quantity::angle); }},
      {"phi", [&](const Value& angle) { phi = scope.real(angle, Quantity::angle); }},
  });
  const Axis axis = choice % 3;
  const auto [u, v] = axes_across(axis);
  wave.direction[u] = sind(theta) * cosd(phi);
  wave.direction[v] = sind(theta) * sind(phi);
  wave.direction[axis] = (choice < 3 ? 1 : -1) * cosd(theta);
  wave.s_direction[u] = -sind(phi);
  wave.s_direction[v] = cosd(phi);
}

/// With p̂ = ŝ × k̂, E = (p̂ - jŝ)/√2 turns from p̂ to ŝ: clockwise, looking along k̂.
ComplexVector circular_polarization(const PlaneWave& wave, bool is_right_handed) {
  RealVector s = wave.s_direction;
  if (length(s) == 0) s = cross(unit_vector(2), wave.direction);
  s = length(s) > 0 ? normalized(s) : unit_vector(1);
  return normalized(to_complex(cross(s, wave.direction)) + (is_right_handed ? -kJ : kJ) * to_complex(s));
}

void read_named_polarization(const Value& value, PlaneWave& wave) {
  const std::vector<std::string> names{"s", "p", "te", "tm", "rcp", "lcp", "right", "left", "slow", "fast"};
  const std::size_t choice = value.choice(names);
  if (length(wave.direction) == 0) skip_follow_on();
  const bool is_first_of_pair = choice % 2 == 0;
  if (names[choice] == "slow" || names[choice] == "fast") {
    wave.mode = is_first_of_pair ? Mode::slow : Mode::fast;
  } else if (choice >= 4) {
    wave.polarization = circular_polarization(wave, is_first_of_pair);
  } else if (length(wave.s_direction) > 0) {
    wave.polarization =
        to_complex(is_first_of_pair ? wave.s_direction : cross(wave.s_direction, wave.direction));
  } else {
    value.fail(
        "with a vector 'direction', 'polarization' must be a vector across it; or give a direction such as "
        "+z with 'theta' and 'phi'");
  }
}

ComplexVector read_polarization_vector(const Value& value, const PlaneWave& wave, Scope& scope) {
  const ComplexVector e = normalized(nonzero(scope.complex_vector(value), value));
  if (length(wave.direction) == 0) skip_follow_on();
  const ComplexVector k = to_complex(wave.direction);
  if (std::abs(dot(e, k)) > kRightAngleSlack) {
    value.fail(fmt::format(
        "'polarization' must be at right angles to the direction of travel, ({:.4g}, {:.4g}, {:.4g})",
        wave.direction[0], wave.direction[1], wave.direction[2]));
  }
  return normalized(e - dot(e, k) * k);
}

Beam read_beam(const Record& record, const Domain& domain, Scope& scope) {
  if (count_axes(domain) < 2)
    throw InputError(
        record.where(),
        "a beam needs a domain with at least two axes; add one across it, or use a 'plane_wave'");
  Beam beam;
  read_all([&] { beam.waist = scope.positive(record["waist"], Quantity::length); },
           [&] {
             if (const auto focus = record.find("focus"))
               beam.focus = scope.real_vector(*focus, Quantity::length);
           });
  return beam;
}

PlaneWave read_plane_wave(const Value& value, const std::string& what, bool is_beam, const Domain& domain,
                          Scope& scope) {
  std::vector<std::string> keys{"type", "direction", "theta", "phi", "polarization", "total_field"};
  if (is_beam) keys.insert(keys.end(), {"waist", "focus"});
  const Record record(value, what, keys);
  PlaneWave wave;
  wave.where = value.where();
  read_all([&] { read_direction(record, scope, wave); },
           [&] {
             if (const Value polarization = record["polarization"]; polarization.is_list()) {
               wave.polarization = read_polarization_vector(polarization, wave, scope);
             } else {
               read_named_polarization(polarization, wave);
             }
           },
           [&] {
             if (is_beam) wave.beam = read_beam(record, domain, scope);
           },
           [&] {
             if (const auto region = record.find("total_field"))
               wave.total_field = read_shape(*region, "'total_field'", domain, scope);
           });
  return wave;
}

Dipole read_dipole(const Value& value, const std::string& what, bool is_magnetic, const Domain& domain,
                   Scope& scope) {
  const Record record(value, what, {"type", "at", "moment"});
  Dipole dipole{{}, {}, value.where(), is_magnetic};
  read_all([&] { dipole.position = read_point(record["at"], domain, scope); },
           [&] { dipole.moment = nonzero(scope.complex_vector(record["moment"]), record["moment"]); });
  return dipole;
}

}  // namespace

Excitation read_excitation(const Entry& entry, const Domain& domain, Scope& scope) {
  const std::string what = fmt::format("source '{}'", entry.key);
  const std::vector<Value> sources = entry.value.is_list() ? entry.value.items() : std::vector{entry.value};
  if (sources.empty()) entry.value.fail(what + " is an empty list");
  Excitation excitation{entry.key, {}, {}};
  read_each(sources, [&](const Value& source) {
    enum Type { kPlaneWave, kBeam, kDipole, kMagneticDipole };
    const std::size_t type =
        type_of(source, what, {"plane_wave", "gaussian_beam", "dipole", "magnetic_dipole"});
    if (type == kPlaneWave || type == kBeam) {
      excitation.plane_waves.push_back(read_plane_wave(source, what, type == kBeam, domain, scope));
    } else {
      excitation.dipoles.push_back(read_dipole(source, what, type == kMagneticDipole, domain, scope));
    }
  });
  return excitation;
}

}  // namespace afdfd
