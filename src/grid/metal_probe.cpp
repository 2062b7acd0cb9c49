#include "grid/metal_probe.hpp"

#include <algorithm>

namespace afdfd {
namespace {

/// A formula is tried at a few points where it shows, until no more trials are left.
bool is_metallic_somewhere(const Scene& scene, const std::vector<Body>& bodies, const Body& body, Field field,
                           int& trials_left) {
  constexpr int kTrials = 5;
  Box region{};
  GridPoint count{1, 1, 1};
  for (const Axis a : kAxes) {
    if (!scene.domain[a]) continue;
    region[a] = intersection(body.bounds()[a], scene.domain[a]->range);
    count[a] = region[a].width() > 0 ? kTrials : 0;
  }
  bool found = false;
  for_each_point({}, count, [&](const GridPoint& p) {
    RealVector point;
    for (const Axis a : kAxes) point[a] = region[a].low + region[a].width() * (p[a] + 0.47) / kTrials;
    if (found || trials_left == 0 || !body.contains(point)) return;
    --trials_left;
    found = &top_body(bodies, point) == &body &&
            is_metallic_in_band(body.material->at(point - body.shift), scene, field);
  });
  return found;
}

}  // namespace

bool is_metallic_in_band(const Properties& properties, const Scene& scene, Field field) {
  return std::any_of(scene.frequencies.begin(), scene.frequencies.end(), [&](double frequency) {
    const Medium medium = properties.at_frequency(frequency);
    return is_metallic(
        field == kElectric ? medium.epsilon : medium.mu,
        {scene.domain[0].has_value(), scene.domain[1].has_value(), scene.domain[2].has_value()});
  });
}

bool is_metallic(const Tensor& tensor, const std::array<bool, 3>& along) {
  return std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
    const Complex value = tensor(a, a);
    return (!along[a] && !tensor.couples(a)) || value.real() < 0 ||
           std::abs(value.imag()) > 2 * value.real() + 4;
  });
}

std::vector<bool> find_metals(const Scene& scene, const std::vector<Body>& bodies, Field field) {
  constexpr int kMostTrials = 500;
  std::map<const Material*, bool> known;
  std::map<const Material*, int> trials_left;
  for (const Body& body : bodies) {
    const Material& material = *body.material;
    const auto [entry, is_new] = known.try_emplace(&material, false);
    if (material.is_perfect_conductor || entry->second) continue;
    if (material.varies_with_position) {
      entry->second = is_metallic_somewhere(scene, bodies, body, field,
                                            trials_left.try_emplace(&material, kMostTrials).first->second);
    } else if (is_new) {
      entry->second = is_metallic_in_band(material.at({}), scene, field);
    }
  }
  std::vector<bool> metals;
  metals.reserve(bodies.size());
  for (const Body& body : bodies) metals.push_back(known[body.material]);
  return metals;
}

bool MetalLine::is_metal_at(double offset) const {
  bool is_metal = starts_in_metal;
  for (const MetalCrossing& crossing : crossings)
    is_metal = crossing.offset <= offset ? crossing.enters : is_metal;
  return is_metal;
}

std::vector<Interval> MetalLine::openings() const {
  std::vector<Interval> result;
  if (!starts_in_metal) result.push_back(span);
  for (const MetalCrossing& crossing : crossings) {
    if (crossing.enters) {
      result.back().high = crossing.offset;
    } else {
      result.push_back({crossing.offset, span.high});
    }
  }
  return result;
}

double MetalLine::open_length(const Interval& within) const {
  double sum = 0;
  for (const Interval& opening : openings()) sum += std::max(0.0, intersection(opening, within).width());
  return sum;
}

MetalProbe::MetalProbe(const YeeGrid& grid, const std::vector<Body>& bodies, std::vector<bool> metals,
                       Field field)
    : grid_(grid.whole()),
      bodies_(bodies),
      metals_(std::move(metals)),
      place_(field == kElectric ? kNode : kMid) {}

bool MetalProbe::is_mixed(const Layers& layers) const {
  const auto is_metal = [&](int body) { return metals_[body]; };
  const auto is_other = [&](int body) {
    return !metals_[body] && !bodies_[body].material->is_perfect_conductor;
  };
  return std::any_of(layers.begin(), layers.end(), is_metal) &&
         std::any_of(layers.begin(), layers.end(), is_other);
}

double MetalProbe::position(Axis axis, double index) const {
  const int below = static_cast<int>(std::floor(index));
  return std::lerp(grid_[axis].position(place_, below), grid_[axis].position(place_, below + 1),
                   index - below);
}

double MetalProbe::position_in_range(Axis axis, double index) const {
  const GridAxis& line = grid_[axis];
  if (line.has_bloch_phase()) return position(axis, index);
  return std::clamp(position(axis, index), line.range().low + 2 * line.tolerance(),
                    line.range().high - 2 * line.tolerance());
}

Box MetalProbe::box(const CellPoint& low, const CellPoint& high) const {
  Box result;
  for (const Axis a : kAxes) result[a] = {position_in_range(a, low[a]), position_in_range(a, high[a])};
  return result;
}

bool MetalProbe::varies_along(Axis axis, double index) const {
  const GridAxis& line = grid_[axis];
  if (line.has_bloch_phase()) return line.is_periodic();
  const double at = position(axis, index);
  return at > line.range().low - line.tolerance() && at < line.range().high + line.tolerance();
}

RealVector MetalProbe::scaled_normal(RealVector normal, const CellPoint& point) const {
  for (const Axis a : kAxes)
    normal[a] *= varies_along(a, point[a]) ? position(a, point[a] + 0.5) - position(a, point[a] - 0.5) : 0;
  return length(normal) > 0 ? normalized(normal) : normal;
}

MetalLine MetalProbe::trace(const Layers& layers, const CellPoint& through, Axis along, const Interval& span,
                            const RealVector& nudge) const {
  const GridAxis& axis = grid_[along];
  const RealVector step = unit_vector(along);
  const Box extent = box(through + span.low * step, through + span.high * step);
  const RealVector point = centre_of(extent) + nudge;

  // Each body's chords are painted over those beneath. For now the offsets are positions.
  std::vector<MetalCrossing> painted{{-kWholeAxis.high, metals_[layers.front()], {}}};
  for (const int body : layers) {
    if (body == layers.front() || bodies_[body].material->is_perfect_conductor) continue;
    const RealVector& shift = bodies_[body].shift;
    const Interval wanted{extent[along].low - shift[along] - axis.tolerance(),
                          extent[along].high - shift[along] + axis.tolerance()};
    for (const auto& [chord, normal] :
         bodies_[body].object->shape->chords_within(along, point - shift, wanted)) {
      const double low = chord.low + shift[along] - axis.tolerance() / 2;
      const double high = chord.high + shift[along] + axis.tolerance() / 2;
      if (chord.width() <= 0) continue;
      const auto first = std::find_if(painted.begin() + 1, painted.end(),
                                      [&](const MetalCrossing& c) { return c.offset >= low; });
      const auto last =
          std::find_if(first, painted.end(), [&](const MetalCrossing& c) { return c.offset > high; });
      const bool beyond = std::prev(last)->enters;
      painted.insert(painted.erase(first, last),
                     {{low, metals_[body], normal[0]}, {high, beyond, normal[1]}});
    }
  }

  MetalLine line{span, false, {}};
  bool is_in_metal = false;
  for (const auto& [at, enters, normal] : painted) {
    if (at > extent[along].high) break;
    if (at <= extent[along].low) {
      line.starts_in_metal = enters;
    } else if (enters != is_in_metal) {
      const double outward = (normal[along] < 0) == enters ? 1 : -1;
      line.crossings.push_back({axis.fractional_index(place_, at) - through[along], enters,
                                scaled_normal(outward * normal, through)});
    }
    is_in_metal = enters;
  }
  return line;
}

// If round-off were to decide for a line in a face, a symmetric object would not stay symmetric.
MetalLine MetalProbe::line(const Layers& layers, const CellPoint& through, Axis along,
                           const Interval& span) const {
  const Axis u = axes_across(along)[0];
  const Axis v = axes_across(along)[1];
  const auto sides = [&](Axis a) { return grid_[a].is_uniform() ? 1 : 2; };
  const auto aside = [&](Axis a, Side side) {
    return (grid_[a].is_uniform() ? 0 : (2 * side - 1) * grid_[a].tolerance()) * unit_vector(a);
  };
  std::optional<MetalLine> best;
  for_each_point({}, {sides(u), sides(v), 1}, [&](const GridPoint& side) {
    MetalLine found = trace(layers, through, along, span, aside(u, side[0]) + aside(v, side[1]));
    if (!best || found.open_length(span) < best->open_length(span)) best = std::move(found);
  });
  return best.value();
}

bool MetalProbe::is_near_curve(const Layers& layers, const CellPoint& point) const {
  constexpr double kSpacing = 0.49;
  const auto reach = [&](Axis a) { return varies_along(a, point[a]) ? 1 : 0; };
  bool found = false;
  std::array<bool, 3> has_face{};
  bool is_thin = false;
  for (const Axis along : kAxes) {
    const auto [u, v] = axes_across(along);
    const RealVector first = kSpacing * unit_vector(u);
    const RealVector second = kSpacing * unit_vector(v);
    for_each_point({-reach(u), -reach(v), 0}, {reach(u) + 1, reach(v) + 1, reach(along)},
                   [&](const GridPoint& p) {
                     if (found) return;
                     const CellPoint through = point + p[0] * first + p[1] * second;
                     const MetalLine seen = trace(layers, through, along, {-0.99, 0.99}, {});
                     for (const MetalCrossing& c : seen.crossings)
                       found = found || std::abs(c.normal[along]) < 1 - 1e-12;
                     has_face[along] = has_face[along] || !seen.crossings.empty();
                     is_thin = is_thin || seen.crossings.size() > 1;
                   });
  }
  // The rim of a thin sheet or slot is left to the averages, which keep its thickness.
  return found ||
         (grid_.dimensions() == 3 && !is_thin && std::count(has_face.begin(), has_face.end(), true) > 1);
}

}  // namespace afdfd
