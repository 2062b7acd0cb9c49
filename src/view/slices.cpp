#include "view/slices.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "view/labels.hpp"

namespace afdfd {

RealVector Slice::point(double u, double v) const {
  RealVector position{box[0].low, box[1].low, box[2].low};
  position[across] = u;
  if (up) position[*up] = v;
  return position;
}

PlanePoint Slice::projected(const RealVector& point) const { return {point[across], up ? point[*up] : 0.5}; }

Raster Slice::raster(const std::array<std::vector<double>, 3>& edges, const std::string& unit) const {
  const auto label = [&](Axis a) { return with_unit(std::string(1, axis_name(a)), unit); };
  if (!up) return {label(across), "", edges[across], {0, 1}};
  return {label(across), label(*up), edges[across], edges[*up], true};
}

void Slice::for_each_cell(const Raster& raster, const std::function<void(const RealVector&)>& visit) const {
  const std::vector<double> columns = middles_of(raster.x_edges);
  for (const double v : middles_of(raster.y_edges)) {
    for (const double u : columns) visit(point(u, v));
  }
}

std::array<std::vector<double>, 3> edges_within(std::array<std::vector<double>, 3> edges, const Slice& slice,
                                                double most_cells) {
  const auto cells = [&](Axis a) { return static_cast<double>(edges[a].size() - 1); };
  const auto keep = [&](Axis a, double count) {
    edges[a] = spread_over(edges[a], 1 + static_cast<std::size_t>(std::max(count, 1.0)));
  };
  if (!slice.up) {
    keep(slice.across, most_cells);
    return edges;
  }
  // A short axis gives up no more than brings it to the side of a small square.
  const auto [shorter, longer] =
      std::minmax({slice.across, *slice.up}, [&](Axis p, Axis q) { return cells(p) < cells(q); });
  keep(shorter, std::max(std::sqrt(most_cells * cells(shorter) / cells(longer)), std::sqrt(most_cells) / 4));
  keep(longer, most_cells / cells(shorter));
  return edges;
}

SliceKnobs::SliceKnobs(const Box& box, const RealVector& focus, const Selection& selection, std::string unit,
                       std::size_t planes_each, bool cuts_planes)
    : box_(box), unit_(std::move(unit)) {
  const auto solid_axes =
      std::count_if(box.begin(), box.end(), [](const Interval& span) { return span.width() > 0; });
  std::vector<std::string> texts;
  for (const Axis a : kAxes) {
    for (const double position : selection.planes(a)) {
      // Any cut along a flat axis misses it, but the one at its own position.
      if (box[a].width() == 0 || solid_axes >= (cuts_planes ? 2 : 3))
        texts.push_back(text_of(cuts_.emplace_back(Cut{a, position})));
    }
  }
  if (!cuts_.empty()) {
    knobs_.push_back(Knob::of({"cut"}, texts));
    knobs_.back().is_asked = true;
  } else if (solid_axes == 3) {
    const std::size_t middle = planes_each / 2;
    knobs_ = {Knob::of({"plane"}, {"xz", "yz", "xy"}),
              Knob::of({"position", Control::Kind::slider}, std::vector<std::string>(planes_each), middle)};
    for (const Axis a : {1, 0, 2}) {
      const double centre = focus[a] >= box[a].low && focus[a] <= box[a].high ? focus[a] : box[a].centre();
      for (std::size_t n = 0; n < planes_each; ++n) {
        const double share =
            (static_cast<double>(n) - static_cast<double>(middle)) / static_cast<double>(middle + 1);
        cuts_.push_back({a, centre + share * (share < 0 ? centre - box[a].low : box[a].high - centre)});
      }
    }
  }
}

double SliceKnobs::round_off() const { return 1e-9 * (box_[0].width() + box_[1].width() + box_[2].width()); }

std::string SliceKnobs::text_of(const Cut& cut) const {
  const bool is_zero = std::abs(cut.position) < round_off();
  return fmt::format("{} = {:.4g} {}", axis_name(cut.normal), is_zero ? 0 : cut.position, unit_text(unit_));
}

Slice SliceKnobs::slice_at(const std::optional<Cut>& cut) const {
  Slice slice{box_, 0, std::nullopt};
  if (cut) slice.box[cut->normal] = {cut->position, cut->position};
  for (const Axis a : {2, 1, 0}) {
    if (slice.box[a].width() == 0) continue;
    if (slice.across > a) slice.up = slice.across;
    slice.across = a;
  }
  return slice;
}

std::optional<Slice> SliceKnobs::slice(Turns& turns) const {
  if (knobs_.empty()) return slice_at(std::nullopt);
  const std::size_t plane = knobs_.size() > 1 ? turns.indices[turns.indices.size() - 2] : 0;
  const Cut& cut = cuts_[plane * knobs_.back().texts.size() + turns.indices.back()];
  const Interval span = box_[cut.normal];
  if (std::abs(cut.position - span.centre()) > span.width() / 2 + round_off()) return std::nullopt;
  turns.options.back() = text_of(cut);
  return slice_at(cut);
}

double SliceKnobs::most_cells(const std::array<std::size_t, 3>& cells) const {
  const auto count = [&](const Slice& slice) {
    return static_cast<double>(cells[slice.across] * (slice.up ? cells[*slice.up] : 1));
  };
  double most = cuts_.empty() ? count(slice_at(std::nullopt)) : 0;
  for (const Cut& cut : cuts_) most = std::max(most, count(slice_at(cut)));
  return most;
}

}  // namespace afdfd
