#include "grid/length_scales.hpp"

#include <algorithm>
#include <span>

#include "core/constants.hpp"
#include "grid/wave_index.hpp"
#include "model/solid.hpp"

namespace afdfd {
namespace {

/// Ends closer than this share of the range are one.
constexpr double kCoincident = 1e-9;

bool is_empty(const Box& box) {
  return std::any_of(box.begin(), box.end(), [](const Interval& span) { return span.width() < 0; });
}

Box intersection(const Box& a, const Box& b) {
  return {intersection(a[0], b[0]), intersection(a[1], b[1]), intersection(a[2], b[2])};
}

bool is_sloped(const Body& body, Axis axis) {
  return body.object != nullptr && slopes_along(*body.object->shape, axis);
}

std::vector<double> inner_faces_of(const Body& body, Axis axis) {
  std::vector<double> faces =
      body.object != nullptr ? body.object->shape->inner_faces(axis) : std::vector<double>{};
  for (double& face : faces) face += body.shift[axis];
  return faces;
}

std::vector<Plate> plates_of(const Body& body, Axis axis) {
  const Solid* solid = body.object != nullptr ? as_solid(*body.object->shape) : nullptr;
  std::vector<Plate> plates = solid != nullptr ? solid->plates(axis) : std::vector<Plate>{};
  for (Plate& plate : plates) plate.span = moved(plate.span, body.shift[axis]);
  return plates;
}

/// Along each axis of an object whose material is a formula. Many such objects are small, and get fewer.
int count_slices(const std::vector<Body>& bodies, int dimensions) {
  constexpr double kSlices = 24;
  constexpr double kManyBodies = 30;
  const auto count = std::count_if(bodies.begin(), bodies.end(),
                                   [](const Body& b) { return b.material->varies_with_position; });
  const double share = kManyBodies / std::max(kManyBodies, static_cast<double>(count));
  return std::max(3, static_cast<int>(kSlices * std::pow(share, 1.0 / dimensions)));
}

/// Calls `visit(index, position)` at the centres of equal boxes, `count` along each axis that has width.
template <class Visit>
void survey(const Box& region, GridPoint count, Visit&& visit) {
  for (const Axis a : kAxes) count[a] = region[a].width() > 0 ? count[a] : 1;
  for_each_point({}, count, [&](const GridPoint& p) {
    RealVector position;
    for (const Axis a : kAxes) position[a] = region[a].low + region[a].width() * (p[a] + 0.5) / count[a];
    visit(p, position);
  });
}

}  // namespace

LengthScales::LengthScales(const Scene& scene, const std::vector<Body>& bodies, Axis axis)
    : scene_(scene),
      bodies_(bodies),
      index_(bodies),
      axis_(axis),
      range_(scene.domain[axis]->range),
      frequencies_(scene.frequencies) {
  std::sort(frequencies_.begin(), frequencies_.end());
  for (const Body& body : bodies) {
    const Material& material = *body.material;
    const auto [entry, is_new] = shortest_.try_emplace(&material);
    if (is_new && !material.is_perfect_conductor && !material.varies_with_position)
      entry->second = shortest_waves(material.at({}));
  }
}

Box LengthScales::within_range(const Body& body) const {
  Box range;
  for (const Axis a : kAxes) range[a] = scene_.domain[a] ? scene_.domain[a]->range : Interval{};
  return intersection(body.bounds(), range);
}

LengthScales::ShortestWaves LengthScales::shortest_waves(const Properties& properties) const {
  ShortestWaves shortest;
  // Without poles, |k| only grows with the frequency.
  for (const double frequency :
       std::span(frequencies_).last(has_poles(properties) ? frequencies_.size() : 1)) {
    const Medium medium = properties.at_frequency(frequency);
    const double wavelength = kSpeedOfLight / frequency / index_along(medium, axis_);
    std::optional<Wave>& wave = is_opaque(medium) ? shortest.skin : shortest.bulk;
    if (!wave || wavelength < wave->wavelength) wave = {wavelength, frequency};
  }
  return shortest;
}

/// Itself, and all others whose surfaces may bound it.
std::vector<const Body*> LengthScales::bodies_touching(const Body& body) const {
  std::vector<const Body*> touching;
  for (const int number : index_.near(within_range(body))) {
    const Body* other = &bodies_[number];
    if (other >= &body && !is_empty(intersection(within_range(body), other->bounds())))
      touching.push_back(other);
  }
  return touching;
}

void LengthScales::add_graded_waves(const Body& body, int slices, std::vector<WaveScale>& waves) const {
  const Box region = within_range(body);
  const Interval whole = region[axis_];
  std::vector<DensestWave> densest(slices);
  survey(region, {slices, slices, slices}, [&](const GridPoint& p, const RealVector& position) {
    if (&index_.top_body(position) != &body) return;
    const DensestWave here = densest_wave(body.material->at(position - body.shift), frequencies_, axis_);
    if (here.index > densest[p[axis_]].index) densest[p[axis_]] = here;
  });
  std::vector<double> shown;
  for (const DensestWave& density : densest) {
    if (density.index > 0) shown.push_back(density.index);
  }
  if (shown.empty()) return;
  std::sort(shown.begin(), shown.end());
  const double spike = 4 * shown[shown.size() / 2];
  for (int n = 0; n < slices; ++n) {
    const Interval slice{whole.low + whole.width() * n / slices,
                         whole.low + whole.width() * (n + 1) / slices};
    const auto add = [&](double index, bool is_spike) {
      waves.push_back({slice, kSpeedOfLight / frequencies_.back() / index, body.material, false, is_spike,
                       densest[n].frequency});
    };
    if (densest[n].index > 0) add(std::min(densest[n].index, spike), false);
    if (densest[n].index > spike) add(densest[n].index, true);
  }
}

std::vector<WaveScale> LengthScales::waves() const {
  std::vector<WaveScale> waves;
  const int slices = count_slices(bodies_, count_axes(scene_.domain));
  for (const Body& body : bodies_) {
    const Box region = within_range(body);
    const Material& material = *body.material;
    if (is_empty(region) || material.is_perfect_conductor) continue;
    if (material.varies_with_position) {
      add_graded_waves(body, slices, waves);
      continue;
    }
    const std::optional<Wave>& bulk = shortest_.at(&material).bulk;
    const std::optional<Wave>& skin = shortest_.at(&material).skin;
    if (bulk) waves.push_back({region[axis_], bulk->wavelength, &material, false, false, bulk->frequency});
    if (!skin) continue;
    const auto add_surface = [&](const Interval& span) {
      const Interval part = intersection(span, region[axis_]);
      if (part.width() >= 0)
        waves.push_back({part, skin->wavelength, &material, true, false, skin->frequency});
    };
    for (const Body* other : bodies_touching(body)) {
      const Interval bounds = other->bounds()[axis_];
      if (is_sloped(*other, axis_)) add_surface(bounds);
      for (const double face : inner_faces_of(*other, axis_)) add_surface({face, face});
      // A band of skin cells at a curved body's tips would gain nothing, and stall the iteration.
      if (is_sloped(*other, axis_)) continue;
      for (const double end : {bounds.low, bounds.high}) add_surface({end, end});
    }
    if (body.object != nullptr) continue;
    for (const Excitation& excitation : scene_.excitations) {
      for (const Dipole& dipole : excitation.dipoles)
        add_surface({dipole.position[axis_], dipole.position[axis_]});
    }
  }
  return waves;
}

std::vector<double> LengthScales::faces() const {
  std::vector<double> faces;
  for (auto body = bodies_.rbegin(); body != bodies_.rend(); ++body) {
    if (is_empty(within_range(*body))) continue;
    if (!is_sloped(*body, axis_))
      faces.insert(faces.end(), {body->bounds()[axis_].low, body->bounds()[axis_].high});
    for (const double face : inner_faces_of(*body, axis_)) faces.push_back(face);
  }
  return faces;
}

std::vector<MetalEdge> LengthScales::metal_edges() const {
  std::vector<MetalEdge> edges;
  for (const Body& metal : bodies_) {
    const std::optional<Wave>& skin = shortest_.at(metal.material).skin;
    if (!skin && !metal.material->is_perfect_conductor) continue;
    const double wavelength = skin.value_or(Wave{kInfinity}).wavelength;
    for (const Body* body : bodies_touching(metal)) {
      const Box shared = intersection(body->bounds(), metal.bounds());
      const auto ends_in_range = [&](Axis a) {
        return scene_.domain[a] &&
               (shared[a].low > scene_.domain[a]->range.low || shared[a].high < scene_.domain[a]->range.high);
      };
      const auto [u, v] = axes_across(axis_);
      if (is_sloped(*body, axis_) || (!ends_in_range(u) && !ends_in_range(v))) continue;
      double thickness = kInfinity;
      for (const Interval& span : shared)
        thickness =
            span.width() > kCoincident * range_.width() ? std::min(thickness, span.width()) : thickness;
      for (const Plate& plate : plates_of(*body, axis_)) thickness = std::min(thickness, plate.span.width());
      for (const double end : {shared[axis_].low, shared[axis_].high})
        edges.push_back({end, thickness, wavelength});
      for (const double face : inner_faces_of(*body, axis_)) {
        if (face > shared[axis_].low && face < shared[axis_].high)
          edges.push_back({face, thickness, wavelength});
      }
    }
  }
  std::erase_if(edges, [&](const MetalEdge& edge) {
    return edge.position < range_.low || edge.position > range_.high;
  });
  return edges;
}

/// The material in a region, if somewhere it differs from that on both sides of it. Otherwise null.
const Material* LengthScales::layer_in(const Box& region) const {
  constexpr int kProbes = 5;
  GridPoint count{kProbes, kProbes, kProbes};
  count[axis_] = 1;
  const RealVector aside = 0.51 * region[axis_].width() * unit_vector(axis_);
  Box reach = region;
  reach[axis_] = {region[axis_].low - aside[axis_], region[axis_].high + aside[axis_]};
  const std::vector<int> near = index_.near(reach);
  const auto material = [&](const RealVector& point) { return index_.top_body(point, near).material; };
  const Material* found = nullptr;
  survey(region, count, [&](const GridPoint& /*index*/, const RealVector& position) {
    if (found != nullptr && found->is_perfect_conductor) return;
    const Material* here = material(position);
    if (here != material(position - aside) && here != material(position + aside)) found = here;
  });
  return found;
}

std::optional<Feature> LengthScales::feature_between(const Interval& span, const Body& low,
                                                     const Body& high) const {
  if (intersection(span, range_).width() <= kCoincident * range_.width()) return std::nullopt;
  Box between = intersection(within_range(low), within_range(high));
  const bool overlap = between[axis_].width() > 0;
  between[axis_] = span;
  if (is_empty(between)) return std::nullopt;
  // A round object reaches the end of its bounds only in their middle.
  for (const Body* body : {&low, &high}) {
    for (const Axis a : axes_across(axis_)) {
      const double middle = body->bounds()[a].centre();
      if (std::isfinite(middle) && is_sloped(*body, axis_) && is_sloped(*body, a))
        between[a] = {middle, middle};
    }
  }
  const Material* material = layer_in(between);
  if (material == nullptr) return std::nullopt;
  Feature feature{Feature::Kind::layer,           span,    span, std::max(&low, &high)->object,
                  material->is_perfect_conductor, material};
  if (overlap && is_sloped(low, axis_) && is_sloped(high, axis_)) {
    feature.kind = Feature::Kind::shell;
    const Interval p = low.bounds()[axis_];
    const Interval q = high.bounds()[axis_];
    feature.whole = hull(p, q);
    if (std::isinf(feature.whole.width())) feature.whole = intersection(feature.whole, range_);
  }
  return feature;
}

void LengthScales::add_own_features(const Body& body, double widest, std::vector<Feature>& features) const {
  if (!body.curves_along(axis_) || is_empty(within_range(body))) return;
  const bool is_conductor = body.material->is_perfect_conductor;
  const Interval bounds = body.bounds()[axis_];
  if (is_sloped(body, axis_) && bounds.width() < widest)
    features.push_back({Feature::Kind::round, bounds, bounds, body.object, is_conductor});
  if (const double thinnest = body.object->shape->thinnest(); is_sloped(body, axis_) && thinnest < widest)
    features.push_back({Feature::Kind::wall,
                        {0, thinnest},
                        within_range(body)[axis_],
                        body.object,
                        is_conductor,
                        body.material});
  for (const auto& [span, is_gap] : plates_of(body, axis_)) {
    if (span.width() < widest && intersection(span, range_).width() > kCoincident * range_.width())
      features.push_back({Feature::Kind::layer, span, span, body.object, is_conductor && !is_gap});
  }
}

/// The thinnest that starts at one end of a body. It looks ever farther, since in a stack it is the nearest.
std::optional<Feature> LengthScales::feature_from(double end, const Body& body, double widest) const {
  Box ahead = within_range(body);
  ahead[axis_] = {end, end};
  if (std::isinf(end) || is_empty(ahead)) return std::nullopt;
  std::vector<std::pair<double, const Body*>> ends;
  const double first_look = std::max(2 * body.bounds()[axis_].width(), widest / 1000);
  for (Interval look{0, std::min(first_look, widest)}; look.low < widest;
       look = {look.high, std::min(8 * look.high, widest)}) {
    ahead[axis_].high = end + look.high;
    ends.clear();
    for (const int number : index_.near(ahead)) {
      const Body& other = bodies_[number];
      if (&other == &body && is_sloped(body, axis_)) continue;
      const Interval bounds = other.bounds()[axis_];
      for (const double far : {bounds.low, bounds.high}) {
        if (far - end >= look.low && far - end < look.high) ends.emplace_back(far, &other);
      }
    }
    std::sort(ends.begin(), ends.end());
    for (const auto& [far, other] : ends) {
      if (const auto feature = feature_between({end, far}, body, *other)) return feature;
    }
  }
  return std::nullopt;
}

std::vector<Feature> LengthScales::features(double widest) const {
  std::vector<std::pair<double, const Body*>> ends;
  std::vector<Feature> features;
  for (const Body& body : bodies_) {
    add_own_features(body, widest, features);
    const Interval bounds = body.bounds()[axis_];
    for (const double end : {bounds.low, bounds.high}) ends.emplace_back(end, &body);
  }
  std::sort(ends.begin(), ends.end());
  for (const auto& [end, body] : ends) {
    if (const auto feature = feature_from(end, *body, widest)) features.push_back(*feature);
  }
  return features;
}

}  // namespace afdfd
