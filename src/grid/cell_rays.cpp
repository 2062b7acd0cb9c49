#include "grid/cell_rays.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace afdfd {
namespace {

/// Rays across each axis along which a surface slopes. A ray is exact along its own length.
constexpr int kRaysInPlane = 24;
constexpr int kRaysInSpace = 6;

}  // namespace

void CellRays::place(const Box& cell, const std::vector<Body>& bodies, const std::vector<int>& layers,
                     int parts) {
  cell_ = cell;
  cutters_.clear();
  for (const int number : std::span(layers).subspan(1)) {
    const Body& body = bodies[number];
    const Solid* solid = as_solid(*body.object->shape);
    std::array<bool, 3> slopes{};
    for (const Axis a : kAxes)
      slopes[a] = cell[a].width() > 0 && (solid != nullptr ? solid->slopes_along(a) : body.curves_along(a));
    // The rim of a cylinder would otherwise take the square of the rays in a plane.
    const Box bounds = body.bounds();
    const bool in_space = std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
      return slopes[a] || (cell[a].width() > 0 &&
                           intersection(bounds[a], cell[a]).width() < (1 - kSliver) * cell[a].width());
    });
    cutters_.push_back({&body, solid, bounds, slopes,
                        std::max(1, (in_space ? kRaysInSpace : kRaysInPlane) / parts), in_space});
  }
  for (const Axis a : kAxes) place_offsets(a);
}

/// The midpoint rule, on pieces that end at the bodies' bounds and flat faces.
void CellRays::place_offsets(Axis axis) {
  const Interval span = cell_[axis];
  auto& [positions, weights, meets_surfaces] = offsets_[axis];
  positions.assign(span.width() > 0 ? 0 : 1, span.low);
  weights.assign(positions.size(), 1);
  meets_surfaces = false;
  if (span.width() == 0) return;

  ends_.clear();
  for (const Cutter& cutter : cutters_) {
    const std::size_t first = ends_.size();
    const double shift = cutter.body->shift[axis];
    if (cutter.solid != nullptr) cutter.solid->add_faces(axis, moved(span, -shift), ends_);
    for (double& face : std::span(ends_).subspan(first)) face += shift;
    for (const double end : {cutter.bounds[axis].low, cutter.bounds[axis].high}) {
      if (end > span.low && end < span.high) ends_.push_back(end);
    }
  }
  meets_surfaces = !ends_.empty();
  std::sort(ends_.begin(), ends_.end());
  ends_.push_back(span.high);
  double low = span.low;
  for (const double high : ends_) {
    const Interval piece{std::exchange(low, high), high};
    if (piece.width() <= kSliver * span.width()) continue;
    int rays = 1;
    for (const Cutter& cutter : cutters_) {
      const Interval bounds = cutter.bounds[axis];
      if (!cutter.slopes[axis] || !(intersection(bounds, piece).width() > 0)) continue;
      // Where rays are dearest, a narrow piece gets only its share, unless the body is narrow too.
      const double share =
          cutter.varies_in_space ? piece.width() / std::min(span.width(), bounds.width() / 2) : 1;
      rays = std::max(rays, static_cast<int>(std::ceil(std::min(1.0, share) * cutter.rays - 1e-6)));
      meets_surfaces = true;
    }
    const double spacing = piece.width() / rays;
    for (int ray = 0; ray < rays; ++ray) positions.push_back(piece.low + spacing * (ray + 0.5));
    weights.resize(positions.size(), spacing / span.width());
  }
}

const std::vector<RayChord>& CellRays::cast(Axis along) {
  chords_.clear();
  for (Cutter& cutter : cutters_) {
    add_chords(cutter, along);
    cutter.end = chords_.size();
  }
  if (cutters_.size() == 1) return chords_;
  paint(along);
  return shown_;
}

void CellRays::add_chords(const Cutter& cutter, Axis along) {
  const auto [u, v] = axes_across(along);
  const RayBundle rays{
      along, cell_[along], {offsets_[u].positions, offsets_[v].positions}, cutter.body->shift};
  if (cutter.solid != nullptr) return cutter.solid->cast(rays, chords_);
  const double shift = rays.shift[along];
  rays.for_each([&](const std::array<int, 2>& ray, const RealVector& point) {
    std::vector<Chord> chords =
        cutter.body->object->shape->chords_within(along, point, moved(rays.span, -shift));
    std::sort(chords.begin(), chords.end(),
              [](const Chord& p, const Chord& q) { return p.span.low < q.span.low; });
    for (const Chord& chord : chords) chords_.push_back({ray, {moved(chord.span, shift), chord.normal}});
  });
}

/// Ray by ray, each body's chords go over those beneath.
void CellRays::paint(Axis along) {
  // A counting sort by ray, after which each start has become an end.
  const std::size_t row = offsets_[axes_across(along)[1]].positions.size();
  const auto number_of = [&](const RayChord& one) { return one.ray[0] * row + one.ray[1]; };
  starts_.assign(offsets_[axes_across(along)[0]].positions.size() * row + 1, 0);
  for (const RayChord& one : chords_) ++starts_[number_of(one) + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  order_.resize(chords_.size());
  for (std::size_t n = 0, layer = 1; n < chords_.size(); ++n) {
    while (n == cutters_[layer - 1].end) ++layer;
    order_[starts_[number_of(chords_[n])]++] = {n, layer};
  }

  shown_.clear();
  shown_layers_.clear();
  for (auto first = order_.begin(); first != order_.end();) {
    const RayChord& one = chords_[first->first];
    const auto last = order_.begin() + starts_[number_of(one)];
    if (last - first == 1) {
      shown_.push_back(one);
      shown_layers_.push_back(first++->second);
      continue;
    }
    ray_.clear();
    for (; first != last; ++first) paint_over(chords_[first->first].chord, first->second);
    std::sort(ray_.begin(), ray_.end(),
              [](const auto& p, const auto& q) { return p.first.span.low < q.first.span.low; });
    for (const auto& [chord, layer] : ray_) {
      shown_.push_back({one.ray, chord});
      shown_layers_.push_back(layer);
    }
  }
}

/// A chord that is wholly covered is left with a negative width.
void CellRays::paint_over(const Chord& chord, std::size_t layer) {
  for (std::size_t n = 0, count = ray_.size(); n < count; ++n) {
    const auto [beneath, its_layer] = ray_[n];
    if (!(intersection(beneath.span, chord.span).width() > 0)) continue;
    ray_[n].first = {{beneath.span.low, chord.span.low}, {beneath.normal[0], chord.normal[0]}};
    if (beneath.span.high > chord.span.high)
      ray_.push_back(
          {{{chord.span.high, beneath.span.high}, {chord.normal[1], beneath.normal[1]}}, its_layer});
  }
  ray_.emplace_back(chord, layer);
}

}  // namespace afdfd
