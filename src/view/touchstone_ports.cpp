#include "view/touchstone_ports.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "grid/axis_profile.hpp"
#include "grid/body_at.hpp"
#include "grid/choose_grid.hpp"
#include "grid/grid_medium.hpp"
#include "grid/lazy_media.hpp"
#include "monitors/polarimetry.hpp"

namespace afdfd {
namespace {

/// Of the components of unit vectors.
constexpr double kPortSlack = 1e-9;
/// A wave with a smaller cosine counts as cut off.
constexpr double kLeastPortCosine = 1e-3;

/// Why a side has no port.
struct ClosedSide {
  std::string cause;
  /// If so, nobody would expect one.
  bool is_opaque = false;
};

class PortFinder {
 public:
  PortFinder(const Scene& scene, const PortRequest& request, Warnings& warnings)
      : scene_(scene), request_(request), warnings_(warnings) {}

  Ports find() {
    if (count_open_axes(scene_.domain) != 1) {
      refuse(
          fmt::format("--touchstone needs pml along exactly one axis, and this scene has it along {}; "
                      "S-parameters are those of a layer that is periodic or uniform along the others",
                      count_open_axes(scene_.domain)));
    }
    while (!scene_.domain[ports_.normal] || !scene_.domain[ports_.normal]->has_pml()) ++ports_.normal;
    choose_source();
    choose_s();
    const std::optional<ClosedSide> closed = open_sides();
    if (request_.count == 4) {
      require_four(closed);
    } else if (request_.count == 2 && closed) {
      require_crossed_reflection(*closed);
    } else {
      ports_.sides.resize(request_.count);
      ports_.polarizations = {only_polarization()};
    }
    warn_of_other_angles();
    return std::move(ports_);
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const { refuse({scene_.file}, cause); }
  [[noreturn]] void refuse(const Location& where, const std::string& cause) const {
    throw InputError(where,
                     request_.point.empty() ? cause : fmt::format("{} (with {})", cause, request_.point));
  }

  const PlaneWave& wave() const { return ports_.source.plane_waves[0]; }
  RealVector along_layer(RealVector vector) const {
    vector[ports_.normal] = 0;
    return vector;
  }
  bool is_oblique() const { return length(along_layer(wave().direction)) > kPortSlack; }
  static std::string side_name(Axis axis, Side side) {
    return fmt::format("the {} side of {}", side == 0 ? "low" : "high", axis_name(axis));
  }

  /// The axis of walls that the wave runs along.
  std::optional<Axis> walled_axis() const {
    for (const Axis a : axes_across(ports_.normal)) {
      if (scene_.domain[a] && !scene_.domain[a]->is_periodic()) return a;
    }
    return std::nullopt;
  }

  void choose_source() {
    const std::vector<std::string>& names = request_.sources;
    std::vector<std::string> known;
    for (const Excitation& source : scene_.excitations) {
      known.push_back(source.name);
      const bool is_named = std::find(names.begin(), names.end(), source.name) != names.end();
      if ((is_named || names.empty()) && is_one_wave(source)) candidates_.push_back(&source);
    }
    for (const std::string& name : names) {
      if (std::find(known.begin(), known.end(), name) == known.end())
        refuse(fmt::format("the scene has no source '{}'{}", name, suggestion(name, known)));
    }
    if (candidates_.empty()) {
      refuse(fmt::format("--touchstone needs a source that is a single plane wave, to set the angle, and {}",
                         names.empty() ? "this scene has none" : "--at names none"));
    }
    ports_.source = *candidates_.front();
    const double cosine = wave().direction[ports_.normal];
    ports_.sides = {entry_side(cosine)};
    if (std::abs(cosine) < kPortSlack ||
        scene_.domain[ports_.normal]->boundary[ports_.sides[0]] != Boundary::pml)
      refuse(wave().where, "--touchstone needs this wave to enter through a pml side");
  }

  /// Along the normal the source chooses, unless a wall or a mirror needs ŝ along an axis.
  void choose_s() {
    const auto [u, v] = axes_across(ports_.normal);
    const RealVector own = wave().s_direction;
    if (is_oblique()) {
      ports_.s = normalized(cross(unit_vector(ports_.normal), wave().direction));
      if (dot(ports_.s, own) < -kPortSlack) ports_.s = -1.0 * ports_.s;
      return;
    }
    const auto is_mirrored = [&](Axis a) { return scene_.domain[a] && scene_.domain[a]->mirror; };
    const bool needs_axis = walled_axis() || is_mirrored(u) || is_mirrored(v);
    const bool suits = length(own) > 0 && std::abs(own[ports_.normal]) < kPortSlack &&
                       (!needs_axis || std::abs(own[u] * own[v]) < kPortSlack);
    ports_.s = suits ? own : unit_vector(v);
  }

  /// Returns why the far side stays closed, if it does.
  std::optional<ClosedSide> open_sides() {
    const YeeGrid grid = choose_grid(scene_);
    Warnings unheard;
    const Geometry geometry(scene_, grid, unheard);
    const Side front = ports_.sides[0];
    if (const std::optional<ClosedSide> closed = find_index(geometry, front)) {
      refuse(wave().where,
             "--touchstone needs this wave to start in a uniform, isotropic medium with no loss, but " +
                 closed->cause);
    }
    std::optional<ClosedSide> closed = find_index(geometry, 1 - front);
    if (!closed) closed = find_cut_off(1 - front);
    if (!closed) ports_.sides.push_back(1 - front);
    return closed;
  }

  std::optional<ClosedSide> find_index(const Geometry& geometry, Side side) {
    const YeeGrid& grid = geometry.grid;
    const std::string name = side_name(ports_.normal, side);
    if (grid[ports_.normal].is_wall(side)) return ClosedSide{name + " is a wall", true};
    GridPoint cell = grid.end_nodes(0);
    cell[ports_.normal] = grid[ports_.normal].end_cell(side);
    const RealVector centre = grid.position({kMid, kMid, kMid}, cell);
    const Body& body = body_at(grid, geometry.bodies, centre);
    if (body.material->is_perfect_conductor) return ClosedSide{name + " ends in a conductor", true};
    for (const double frequency : {scene_.band().low, scene_.band().high}) {
      if (!LazyMedia(geometry, frequency, frequency).plain_layer(ports_.normal, cell[ports_.normal]))
        return ClosedSide{fmt::format("the last cells on {} are not of one medium", name)};
    }
    const Properties properties = body.material->at(centre - body.shift);
    for (const double frequency : scene_.frequencies) {
      const Medium medium = properties.at_frequency(frequency);
      const double epsilon = medium.epsilon(0, 0).real();
      const double mu = medium.mu(0, 0).real();
      const char* fault = !medium.is_isotropic()       ? "is anisotropic"
                          : !is_lossless(medium)       ? "has loss or gain"
                          : std::min(epsilon, mu) <= 0 ? "has a negative epsilon or mu"
                                                       : nullptr;
      if (fault != nullptr) {
        return ClosedSide{fmt::format("material '{}' on {} {} at {}", body.material->name, name, fault,
                                      format_frequency(frequency))};
      }
      ports_.index[side].push_back(std::sqrt(epsilon * mu));
    }
    return std::nullopt;
  }

  std::optional<ClosedSide> find_cut_off(Side side) const {
    for (std::size_t n = 0; n < scene_.frequencies.size(); ++n) {
      if (std::abs(ports_.direction_from(side, n)[ports_.normal]) >= kLeastPortCosine) continue;
      return ClosedSide{fmt::format("no wave at this angle travels on {} at {} (total internal reflection)",
                                    side_name(ports_.normal, side), format_frequency(scene_.frequencies[n]))};
    }
    return std::nullopt;
  }

  void require_four(const std::optional<ClosedSide>& closed) {
    if (const std::optional<Axis> walls = walled_axis()) {
      refuse(
          fmt::format("this scene has no four ports, since the walls along {} allow only one polarisation; "
                      "name a {} file, or make them periodic",
                      axis_name(*walls), closed ? ".s1p" : ".s2p"));
    }
    if (closed) {
      refuse(
          fmt::format("this scene has no four ports, since {}; name a .s2p file for the reflection of s and "
                      "p, or a .s1p file for one of them",
                      closed->cause));
    }
    ports_.polarizations = {kPortS, kPortP};
  }

  /// With one side, two ports can only be its two polarisations.
  void require_crossed_reflection(const ClosedSide& closed) {
    if (walled_axis() || request_.sources.size() == 1) {
      refuse(fmt::format("{} has only one port, since {}; name a .s1p file{}",
                         walled_axis() ? "this scene" : fmt::format("source '{}'", request_.sources[0]),
                         closed.cause,
                         walled_axis() ? "" : ", or leave out --at source for the reflection of s and p"));
    }
    if (!closed.is_opaque) {
      warnings_.add("touchstone reflection",
                    fmt::format("--touchstone: the two ports are s and p on the source's side, with no "
                                "transmission, since {}",
                                closed.cause));
    }
    ports_.polarizations = {kPortS, kPortP};
  }

  std::optional<PortPolarization> pure_polarization(const Excitation& source) const {
    const JonesVector parts = ports_.polarization_of(source);
    for (const PortPolarization polarization : {kPortS, kPortP}) {
      if (std::abs(parts[polarization]) > 1 - kPortSlack) return polarization;
    }
    return std::nullopt;
  }

  PortPolarization only_polarization() const {
    const std::optional<PortPolarization> own = pure_polarization(ports_.source);
    if (!own) {
      refuse(wave().where,
             fmt::format("ports with one polarisation need source '{}' to be s or p; write it so, with "
                         "'phi' to turn it, or name a file with ports for both",
                         ports_.source.name));
    }
    for (const Excitation* other : candidates_) {
      if (pure_polarization(*other) == own || !has_same_angle(*other)) continue;
      refuse(
          fmt::format("these ports have one polarisation, but sources '{0}' and '{1}' differ in it; choose "
                      "one with --at source={0}, or name a file with ports for both",
                      ports_.source.name, other->name));
    }
    return *own;
  }

  bool has_same_angle(const Excitation& other) const {
    return std::any_of(kSides.begin(), kSides.end(), [&](Side side) {
      return !ports_.index[side].empty() &&
             length(other.plane_waves[0].direction - ports_.direction_from(side, 0)) < kPortSlack;
    });
  }

  void warn_of_other_angles() const {
    for (const Excitation* other : candidates_) {
      if (has_same_angle(*other)) continue;
      warnings_.add(
          "touchstone angle",
          fmt::format("--touchstone: the ports have the angle of source '{}'; for that of '{}', add "
                      "--at source={}",
                      ports_.source.name, other->name, other->name));
    }
  }

  const Scene& scene_;
  const PortRequest& request_;
  Warnings& warnings_;
  std::vector<const Excitation*> candidates_;
  Ports ports_;
};

}  // namespace

// Snell's law. A wave that is cut off gets nothing along the normal.
RealVector Ports::direction_from(Side side, std::size_t frequency) const {
  RealVector direction = source.plane_waves[0].direction;
  if (side == sides[0]) return direction;
  direction[normal] = 0;
  direction = index[sides[0]][frequency] / index[side][frequency] * direction;
  direction[normal] = (side == 0 ? 1 : -1) * std::sqrt(std::max(0.0, 1 - dot(direction, direction)));
  return direction;
}

PortAxes Ports::axes_for(const RealVector& k) const {
  RealVector across = cross(unit_vector(normal), k);
  across = length(across) > kPortSlack * length(k) ? normalized(across) : s;
  if (dot(across, s) < 0) across = -1.0 * across;
  return {std::copysign(1.0, k[normal]) * cross(across, normalized(k)), across};
}

JonesVector Ports::polarization_of(const Excitation& wave) const {
  const ComplexVector e = afdfd::polarization_of(wave);
  return length(e) > 0 ? axes_for(wave.plane_waves[0].direction).parts_of(normalized(e)) : JonesVector{};
}

Ports find_ports(const Scene& scene, const PortRequest& request, Warnings& warnings) {
  return PortFinder(scene, request, warnings).find();
}

}  // namespace afdfd
