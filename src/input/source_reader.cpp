#include <fmt/core.h>

#include "core/constants.hpp"
#include "core/degrees.hpp"
#include "input/sections.hpp"

namespace afdfd {
namespace {

template <class T>
Vector3<T> nonzero(const Vector3<T>& vector, const Value& value) {
  if (length(vector) == 0) value.fail(fmt::format("'{}' cannot be the zero vector", value.key()));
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
  const auto choice = static_cast<int>(direction.choice({"+x", "+y", "+z", "-x", "-y", "-z"}));
  const auto angle = [&](const char* key) {
    return record.find(key) ? scope.real(record[key], Quantity::angle) : 0;
  };
  const double theta = angle("theta");
  const double phi = angle("phi");
  const Axis axis = choice % 3;
  const auto [u, v] = axes_across(axis);
  wave.direction[u] = sind(theta) * cosd(phi);
  wave.direction[v] = sind(theta) * sind(phi);
  wave.direction[axis] = (choice < 3 ? 1 : -1) * cosd(theta);
  wave.s_direction[u] = -sind(phi);
  wave.s_direction[v] = cosd(phi);
}

ComplexVector read_polarization(const Value& value, const PlaneWave& wave, Scope& scope) {
  if (!value.is_list()) {
    const bool is_s = value.choice({"s", "p", "te", "tm"}) % 2 == 0;
    if (length(wave.s_direction) == 0) {
      value.fail(
          "with a vector 'direction', 'polarization' must be a vector across it; or give a direction such as "
          "+z with 'theta' and 'phi'");
    }
    return to_complex(is_s ? wave.s_direction : cross(wave.s_direction, wave.direction));
  }
  const ComplexVector e = normalized(nonzero(scope.complex_vector(value), value));
  const ComplexVector k = to_complex(wave.direction);
  if (std::abs(dot(e, k)) > kRightAngleSlack) {
    value.fail(fmt::format(
        "'polarization' must be at right angles to the direction of travel, ({:.4g}, {:.4g}, {:.4g})",
        wave.direction[0], wave.direction[1], wave.direction[2]));
  }
  return normalized(e - dot(e, k) * k);
}

PlaneWave read_plane_wave(const Value& value, const std::string& what, const Domain& domain, Scope& scope) {
  const Record record(value, what, {"type", "direction", "theta", "phi", "polarization", "total_field"});
  PlaneWave wave;
  wave.where = value.where();
  read_direction(record, scope, wave);
  wave.polarization = read_polarization(record["polarization"], wave, scope);
  if (const auto region = record.find("total_field")) {
    wave.total_field = read_shape(*region, "'total_field'", {}, domain, scope).shape;
  }
  return wave;
}

Dipole read_dipole(const Value& value, const std::string& what, const Domain& domain, Scope& scope) {
  const Record record(value, what, {"type", "at", "moment"});
  return {read_point(record["at"], domain, scope),
          nonzero(scope.complex_vector(record["moment"]), record["moment"]), value.where()};
}

}  // namespace

Excitation read_excitation(const Entry& entry, const Domain& domain, Scope& scope) {
  const std::string what = fmt::format("source '{}'", entry.key);
  const std::vector<Value> sources = entry.value.is_list() ? entry.value.items() : std::vector{entry.value};
  if (sources.empty()) entry.value.fail(what + " is an empty list");
  Excitation excitation{entry.key, {}, {}};
  for (const Value& source : sources) {
    if (type_of(source, what, {"plane_wave", "dipole"}) == 0) {
      excitation.plane_waves.push_back(read_plane_wave(source, what, domain, scope));
    } else {
      excitation.dipoles.push_back(read_dipole(source, what, domain, scope));
    }
  }
  return excitation;
}

}  // namespace afdfd
