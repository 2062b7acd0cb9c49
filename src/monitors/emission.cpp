#include "monitors/emission.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "grid/components.hpp"
#include "grid/point_weights.hpp"
#include "monitors/flux.hpp"
#include "monitors/incidence.hpp"
#include "monitors/loss_map.hpp"
#include "monitors/sky.hpp"

namespace afdfd {
namespace {

/// How far the grid spreads a dipole, or the loss of an object.
constexpr double kCellsOfReach = 2.5;

/// The body at a point, and the point as the range holds it.
std::pair<const Body*, RealVector> body_at(RealVector point, const Media& media) {
  for (const Axis a : kAxes) {
    const GridAxis& axis = media.grid[a];
    const Interval range = axis.range();
    if (axis.is_periodic()) point[a] -= range.width() * std::floor((point[a] - range.low) / range.width());
    // An object may end on a wall, and a dipole may lie there.
    point[a] = axis.is_uniform()
                   ? 0
                   : std::clamp(point[a], range.low + axis.tolerance(), range.high - axis.tolerance());
  }
  return {&top_body(media.bodies, point), point};
}

/// The media that touch a point, conductors aside. That of the earliest body comes first, since a point on an
/// object's surface lies outside it.
std::vector<Medium> media_touching(const RealVector& position, const Media& media) {
  std::map<const Body*, RealVector> bodies;
  // In each octant, and along no likely face: a step within the face between two objects would find the
  // background there.
  constexpr RealVector kAskew{1, 1.3, 1.7};
  for_each_point({}, {2, 2, 2}, [&](const GridPoint& octant) {
    RealVector beside = position;
    for (const Axis a : kAxes) beside[a] += (2 * octant[a] - 1) * kAskew[a] * media.grid[a].tolerance();
    bodies.insert(body_at(beside, media));
  });
  std::vector<Medium> found;
  for (const auto& [body, point] : bodies) {
    if (!body->material->is_perfect_conductor)
      found.push_back(body->material->at(point - body->shift).at_frequency(media.frequency));
  }
  return found;
}

/// The near field absorbs about 2 tan δ/(kΔ)³ of the radiated power, or in 2D over (kΔ)².
bool touches_loss(const Dipole& dipole, const Media& media) {
  constexpr double kMostAbsorbed = 0.01;
  return std::ranges::any_of(media_touching(dipole.position, media), [&](const Medium& host) {
    const double wavenumber =
        vacuum_wavenumber(media.frequency) * std::sqrt(std::abs(host.epsilon(0, 0) * host.mu(0, 0)));
    double harmless = kMostAbsorbed / 2;
    for (const Axis a : kAxes)
      harmless *= media.grid[a].is_uniform() ? 1 : wavenumber * media.grid[a].least_step();
    const double most = std::clamp(harmless, 1e-14, kNegligibleLossTangent);
    const auto is_lossy = [&](const Tensor& t) {
      return (t - t.adjoint()).magnitude() > 2 * most * t.magnitude();
    };
    return is_lossy(host.epsilon) || is_lossy(host.mu);
  });
}

/// Empty inside a conductor.
std::optional<Medium> host_at(const RealVector& position, const Media& media) {
  const std::vector<Medium> hosts = media_touching(position, media);
  return hosts.empty() ? std::nullopt : std::optional(hosts.front());
}

/// The medium that all the dipoles lie in, or else why there is no reference.
std::variant<ClearMedium, std::string> common_host(const Setting& setting) {
  const std::vector<Dipole>& dipoles = setting.excitation.dipoles;
  std::optional<Medium> first;
  ClearMedium common;
  for (const Dipole& dipole : dipoles) {
    const std::optional<Medium> host = host_at(dipole.position, setting.media);
    if (!host) return "a dipole lies in a conductor";
    const std::optional<ClearMedium> clear = ClearMedium::of(*host, setting.media.frequency);
    if (!clear) {
      return host->is_isotropic() ? "a dipole lies in a medium that has loss or gain, or carries no wave"
                                  : "a dipole lies in an anisotropic medium; divide by the power in a run "
                                    "with that medium as the background";
    }
    if (!clear->is_resolved_at(setting.grid(), dipole.position)) return "the grid is too coarse at a dipole";
    if (first && !host->matches(*first)) return "the dipoles lie in different media";
    first = host;
    common = *clear;
  }
  return common;
}

/// One component of a dipole, spread over the samples around it as if there were no surfaces or boundaries.
CurrentPatch spread_moment(const Dipole& dipole, Axis component, const YeeGrid& grid) {
  CurrentPatch patch{field_of(dipole), component, {}, {1, 1, 1}};
  RealVector share;
  for (const Axis a : kAxes) {
    if (grid[a].is_uniform()) continue;
    const double index =
        grid[a].fractional_index(staggering(patch.field, component, component)[a], dipole.position[a]);
    patch.low[a] = static_cast<int>(std::floor(index));
    patch.size[a] = 2;
    share[a] = index - patch.low[a];
  }
  for_each_point({}, patch.size, [&](const GridPoint& p) {
    Complex& moment = patch.moments.emplace_back(dipole.moment[component]);
    for (const Axis a : kAxes) moment *= p[a] == 0 ? 1 - share[a] : share[a];
  });
  return patch;
}

/// It is worked out for this grid, so that the errors of dispersion and of spreading cancel in the ratio.
double power_in_host(const std::vector<Dipole>& dipoles, const ClearMedium& host, const YeeGrid& grid) {
  std::vector<CurrentPatch> patches;
  for (const Dipole& dipole : dipoles) {
    for (const Axis a : kAxes) patches.push_back(spread_moment(dipole, a, grid));
  }
  const Radiator radiator(grid, host, std::move(patches), {dipoles.front().position});
  return Sky(radiator).power();
}

/// -½ Re Σ p*·E, or with H. A dipole is spread with the same weights, so this is exactly what the grid takes
/// from it.
double work_of_dipoles(const Observation& observation) {
  Complex power;
  for (const Dipole& dipole : observation.excitation.dipoles) {
    const Field field = field_of(dipole);
    for (const Axis a : kAxes) {
      if (dipole.moment[a] == 0.0) continue;
      for (const auto& [point, weight] :
           point_weights(observation.media, field, a, dipole.position, observation.illumination.bloch))
        power -= 0.5 * std::conj(dipole.moment[a]) * weight *
                 observation.value(FieldPart::total, {field, a, point});
    }
  }
  return power.real();
}

/// The range within a distance of the dipoles. Empty if a side would pass too near to their samples.
std::optional<Box> box_around(const std::vector<Dipole>& dipoles, double distance, const YeeGrid& grid) {
  Box box = kEverywhere;
  for (const Axis a : kAxes) {
    const GridAxis& axis = grid[a];
    if (axis.is_uniform()) continue;
    const auto is_lower = [&](const Dipole& p, const Dipole& q) { return p.position[a] < q.position[a]; };
    const auto [first, last] = std::minmax_element(dipoles.begin(), dipoles.end(), is_lower);
    box[a] = intersection({first->position[a] - distance, last->position[a] + distance}, axis.range());
    if (axis.is_periodic() && box[a] == axis.range()) continue;
    const auto is_clear = [&](Side side, double face, double dipole) {
      const double cells = axis.fractional_index(kNode, face) - axis.fractional_index(kNode, dipole);
      return (side == 0 ? -cells : cells) >= kCellsOfReach ||
             (axis.is_wall(side) && face == (side == 0 ? axis.range().low : axis.range().high));
    };
    if (!is_clear(0, box[a].low, first->position[a]) || !is_clear(1, box[a].high, last->position[a]))
      return std::nullopt;
  }
  return box;
}

bool may_absorb_near(Box box, const Media& media) {
  for (const Axis a : kAxes) {
    const GridAxis& axis = media.grid[a];
    const auto reach = [&](double face) { return kCellsOfReach * axis.width(axis.cell_at(face)); };
    box[a] = axis.is_uniform() ? Interval{}
                               : Interval{box[a].low - reach(box[a].low), box[a].high + reach(box[a].high)};
  }
  Layers layers;
  find_layers(media.grid, media.bodies, box, all_layers(media.bodies), layers);
  return std::any_of(layers.begin(), layers.end(),
                     [&](int body) { return may_absorb(*media.bodies[body].material, media.frequency); });
}

/// About the largest around the dipoles in which nothing absorbs.
std::optional<Box> lossless_box(const Setting& setting) {
  constexpr double kShrinkage = 0.8;
  constexpr int kMostTries = 50;
  double distance = 2 * length(half_ranges(setting.scene.domain));
  for (int n = 0; n < kMostTries; ++n, distance *= kShrinkage) {
    const std::optional<Box> box = box_around(setting.excitation.dipoles, distance, setting.grid());
    if (!box || !may_absorb_near(*box, setting.media)) return box;
  }
  return std::nullopt;
}

}  // namespace

void warn_of_dipoles_in_loss(const Monitor& monitor, const Setting& setting, Warnings& warnings) {
  for (const Dipole& dipole : setting.excitation.dipoles) {
    if (setting.grid().dimensions() == 1 || !touches_loss(dipole, setting.media)) continue;
    warnings.add(fmt::format(
        "{}: this dipole lies in or on a medium with loss or gain, so the power of monitor '{}' may "
        "grow without bound as the grid is refined; leave a lossless gap around it",
        dipole.where.text(), monitor.name));
  }
}

void check_emitters(const Monitor& monitor, const Setting& setting, Warnings& warnings) {
  warn_of_dipoles_in_loss(monitor, setting, warnings);
  const std::string& source = setting.excitation.name;
  const auto host = common_host(setting);
  if (const auto* reason = std::get_if<std::string>(&host)) {
    warnings.add(fmt::format("no reference {} {}", monitor.name, source),
                 fmt::format("monitor '{}' gives no Purcell factor for source '{}' at {}: {}", monitor.name,
                             source, format_frequency(setting.media.frequency), *reason));
  } else if (std::any_of(kAxes.begin(), kAxes.end(),
                         [&](Axis a) { return setting.grid()[a].is_periodic(); })) {
    warnings.add(
        fmt::format("the periodic boundary repeats the dipoles, so monitor '{}' holds the power from "
                    "one period of an array against that of the dipoles alone",
                    monitor.name));
  }
}

// On a fine grid a dipole's own field is a million times the part that does work. In the time domain its
// phase is not known so well, and the same power is better taken as the flux out of a box.
double emitted_power(const Observation& observation) {
  const bool is_in_time = observation.scene.method == Method::fdtd && observation.grid().dimensions() > 1;
  const std::optional<Box> box = is_in_time ? lossless_box(observation) : std::nullopt;
  Warnings unheard;
  return box ? measure(FluxMonitor{*box}, observation, unheard)[0].values[0].real()
             : work_of_dipoles(observation);
}

Results measure(const EmissionMonitor& /*monitor*/, const Observation& observation, Warnings& warnings) {
  const std::string unit = power_unit(observation.grid());
  const double power = emitted_power(observation);
  Results results{real_result({"power"}, unit, power)};
  const auto host = common_host(observation);
  const auto* clear = std::get_if<ClearMedium>(&host);
  const double reference =
      clear != nullptr ? power_in_host(observation.excitation.dipoles, *clear, observation.grid()) : 0;
  if (reference > 0) {
    results.push_back(real_result({"reference"}, unit, reference));
    results.push_back(real_result({"purcell"}, "1", power / reference));
  } else if (clear != nullptr) {
    warnings.add(
        fmt::format("there is no Purcell factor for source '{}', which radiates nothing in a uniform medium",
                    observation.excitation.name));
  }
  return results;
}

}  // namespace afdfd
