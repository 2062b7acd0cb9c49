#include <fmt/core.h>

#include <algorithm>

#include "view/device_marks.hpp"
#include "view/labels.hpp"
#include "view/maps.hpp"
#include "view/panels.hpp"
#include "view/row_knobs.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kDevicePlanesEach = 7;
/// Each needs the scene read and its shapes traced again.
constexpr std::size_t kMostDevicePoints = 5;

/// The sweep's, some of its own, and then the slices'.
class DeviceKnobs {
 public:
  DeviceKnobs(const Subject& subject, const Knobs& own, std::size_t planes_each)
      : subject_(subject),
        planes_each_(planes_each),
        knobs_(sweep_knobs(subject.sweep(), subject.selection)) {
    for (Knob& knob : knobs_) {
      if (!knob.is_asked) knob.indices = spread_over(knob.indices, knobs_.size() > 1 ? 3 : kMostDevicePoints);
    }
    first_own_ = knobs_.size();
    knobs_.insert(knobs_.end(), own.begin(), own.end());
    const Device& device = subject.device(subject.selection.points().front());
    const SliceKnobs slices = slices_of(device);
    slices.add_to(knobs_);
    const auto cells = [&](Axis a) { return static_cast<std::size_t>(device.grid()[a].cells()); };
    cells_ = slices.most_cells({cells(0), cells(1), cells(2)});
  }

  const Knobs& knobs() const { return knobs_; }
  double cells() const { return cells_; }
  std::size_t own_index(const Turns& turns, std::size_t n) const { return turns.indices[first_own_ + n]; }
  const Device& device(const Turns& turns) const {
    return subject_.device(point_at(subject_.sweep(), turns.indices));
  }
  Slice slice(Turns& turns) const { return slices_of(device(turns)).slice(turns); }

 private:
  SliceKnobs slices_of(const Device& device) const {
    return {device.range(), device.focus(), subject_.selection, subject_.notation.length_unit,
            planes_each_,   false};
  }

  const Subject& subject_;
  std::size_t planes_each_;
  Knobs knobs_;
  std::size_t first_own_ = 0;
  double cells_ = 0;
};

/// Those that neither the PML nor the frame shows.
std::string boundary_remark(const GridAxis& axis) {
  if (axis.is_periodic()) return ", periodic";
  std::string remark;
  for (const Side side : kSides) {
    if (!axis.is_wall(side)) continue;
    const std::string wall = axis.is(side, Boundary::pec) ? "pec" : "pmc";
    if (axis.is(0, Boundary::pec) == axis.is(1, Boundary::pec) && axis.is_wall(1 - side))
      return ", " + wall + " walls";
    remark += fmt::format(", {} at the {} end", wall, side == 0 ? "low" : "high");
  }
  return remark;
}

MapPlot material_map(const Device& device, Slice slice, bool shows_cells, double most_cells) {
  std::array<std::vector<double>, 3> edges = device.cell_edges(kElectric, true);
  const auto count = static_cast<std::size_t>(slice.up ? std::min(std::sqrt(most_cells), 800.0) : 800);
  for (const Axis a : kAxes) {
    if (slice.box[a].width() > 0) slice.box[a] = {edges[a].front(), edges[a].back()};
  }
  for (const Axis a : kAxes) {
    if (slice.box[a].width() > 0 && !shows_cells) edges[a] = device.lines(slice, a, count);
  }
  if (shows_cells) edges = edges_within(edges, slice, most_cells);
  MapPlot map{
      slice.raster(edges, device.scene().notation.length_unit), {}, {Palette::categories, "material"}};
  map.raster.x_label += boundary_remark(device.grid()[slice.across]);
  if (slice.up) map.raster.y_label += boundary_remark(device.grid()[*slice.up]);
  map.raster.marks = device_marks(device, slice);
  std::vector<std::string>& names = map.scale.categories = device.materials();
  std::optional<LazyMedia> media;
  if (shows_cells) {
    media.emplace(device.media(device.scene().frequencies.front()));
    names.emplace_back("cut cell, averaged");
  }
  slice.for_each_cell(map.raster, [&](RealVector point) {
    if (media) {
      const GridPoint cell = device.cell_at(kElectric, point);
      if (media->cell(kElectric, cell).is_average)
        return map.values.push_back(static_cast<float>(names.size() - 1));
      point = device.grid().position({kMid, kMid, kMid}, cell) / device.metres();
    }
    map.values.push_back(static_cast<float>(device.material_at(point)));
  });
  map.scale.high = static_cast<double>(names.size() - 1);
  return map;
}

/// One part of each element of a tensor, over a slice.
class TensorMaps {
 public:
  TensorMaps(const Device& device, const Slice& slice, Field field, double frequency, Part part,
             double most_cells)
      : symbol_(field == kElectric ? "ε" : "μ"),
        part_(part),
        is_graded_(device.has_graded_material()),
        raster_(slice.raster(edges_within(device.cell_edges(field, false), slice, most_cells),
                             device.scene().notation.length_unit)) {
    raster_.marks = device.outlines(slice);
    const LazyMedia media = device.media(frequency);
    slice.for_each_cell(raster_, [&](const RealVector& point) {
      const Tensor* tensor = media.cell(field, device.cell_at(field, point)).tensor;
      is_vacuum_ = is_vacuum_ && (tensor == nullptr || tensor->matches(Tensor::identity()));
      for (const Axis i : kAxes) {
        for (const Axis j : kAxes) {
          if (tensor == nullptr) {
            values_[i][j].push_back(std::nanf(""));
            continue;
          }
          const double value = part_of(device.scene().notation.convert((*tensor)(i, j)), part);
          values_[i][j].push_back(std::abs(value) > 1e-9 * tensor->magnitude() ? static_cast<float>(value)
                                                                               : 0);
        }
      }
    });
  }

  bool is_vacuum() const { return is_vacuum_; }

  Plot element(Axis i, Axis j) const { return plot(i, j, name(i, j)); }

  /// Those that are not zero. Equal ones share a plot.
  std::vector<Plot> elements() const {
    std::vector<std::pair<std::array<Axis, 2>, std::string>> distinct;
    for (const auto& [i, j] :
         {std::array{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}, {1, 0}, {2, 0}, {2, 1}}) {
      const std::vector<float>& values = values_[i][j];
      if (std::none_of(values.begin(), values.end(), [](float value) { return std::abs(value) > 0; }))
        continue;
      const auto same = std::find_if(distinct.begin(), distinct.end(), [&](const auto& other) {
        const auto is_close = [](float p, float q) { return !(std::abs(p - q) > 1e-6F * std::abs(p)); };
        return std::equal(values.begin(), values.end(), values_[other.first[0]][other.first[1]].begin(),
                          is_close);
      });
      if (same == distinct.end()) {
        distinct.push_back({{i, j}, name(i, j)});
      } else {
        same->second += " = " + name(i, j);
      }
    }
    std::vector<Plot> plots;
    plots.reserve(distinct.size());
    for (const auto& [place, title] : distinct) plots.push_back(plot(place[0], place[1], title));
    return plots;
  }

 private:
  std::string name(Axis i, Axis j) const { return part_name(symbol_ + axis_name(i) + axis_name(j), part_); }

  Plot plot(Axis i, Axis j, const std::string& title) const {
    MapPlot map{raster_, values_[i][j], scale_for(values_[i][j], name(i, j))};
    if (part_ == Part::phase) {
      map.scale = {Palette::cyclic, with_unit(map.scale.label, "deg"), -180, 180};
    } else if (const double limit = robust_limit(raster_, map.values); is_graded_ && limit > 0) {
      // A transformation may be singular.
      map.scale.low = std::max(map.scale.low, -limit);
      map.scale.high = std::min(map.scale.high, limit);
    }
    return map_or_curve(title, std::move(map));
  }

  std::string symbol_;
  Part part_;
  bool is_graded_;
  Raster raster_;
  std::array<std::array<std::vector<float>, 3>, 3> values_;
  bool is_vacuum_ = true;
};

bool can_be_sampled(const Subject& subject) {
  return subject.device(subject.selection.points().front()).can_be_sampled();
}

}  // namespace

std::optional<Panel> device_panel(const Subject& subject, bool shows_cells, const Allowance& allowance) {
  if (shows_cells && !can_be_sampled(subject)) return std::nullopt;
  const DeviceKnobs knobs(subject, {}, kDevicePlanesEach);
  const bool is_line = count_axes(subject.scene->domain) == 1;
  const double whole = shows_cells ? knobs.cells() : is_line ? 800 : 400 * 400;
  std::optional<Panel> panel = make_panel(
      shows_cells ? "cells" : "device", knobs.knobs(), allowance, {whole, 150 * 150, 1.5},
      [&](double most) -> FigureMaker {
        return [&, most](Turns& turns) {
          const Slice slice = knobs.slice(turns);
          return std::vector<Plot>{{"", material_map(knobs.device(turns), slice, shows_cells, most)}};
        };
      });
  if (panel && !shows_cells) panel->notes.clear();
  return panel;
}

std::optional<Panel> tensor_panel(const Subject& subject, const Drawing& drawing,
                                  const Allowance& allowance) {
  if (!can_be_sampled(subject)) return std::nullopt;
  const std::vector<Part> parts = drawing.part      ? std::vector{*drawing.part}
                                  : drawing.element ? std::vector{Part::real}
                                                    : std::vector{Part::real, Part::imaginary};
  const Scene& first = subject.device(subject.selection.points().front()).scene();
  const std::vector<double> frequencies = first.frequencies;
  Knob frequency = axis_knob({"frequency", "Hz", frequencies, {}}, subject.selection, subject.notation);
  if (!frequency.is_asked) frequency.indices = {frequency.preferred};
  const Knob part = Knob::of({"part"}, parts.size() > 1 ? std::vector<std::string>{"real", "imaginary"}
                                                        : std::vector<std::string>{""});
  const DeviceKnobs knobs(subject, {frequency, part}, 1);
  const std::string title = !drawing.text.empty()        ? drawing.text
                            : drawing.field == kElectric ? "epsilon"
                                                         : "mu";
  return make_panel(title, knobs.knobs(), allowance, {knobs.cells(), 100 * 100, 8},
                    [&](double most) -> FigureMaker {
                      return [&, most](Turns& turns) -> std::optional<FigureContent> {
                        const Slice slice = knobs.slice(turns);
                        const Part shown = parts[knobs.own_index(turns, 1)];
                        const TensorMaps maps(knobs.device(turns), slice, drawing.field,
                                              frequencies[knobs.own_index(turns, 0)], shown, most);
                        if (drawing.element)
                          return std::vector{maps.element((*drawing.element)[0], (*drawing.element)[1])};
                        std::vector<Plot> plots = maps.elements();
                        if (plots.empty() || (maps.is_vacuum() && drawing.text.empty())) return std::nullopt;
                        return plots;
                      };
                    });
}

}  // namespace afdfd
