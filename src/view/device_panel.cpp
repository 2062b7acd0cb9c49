#include <fmt/core.h>

#include <algorithm>

#include "view/device_knobs.hpp"
#include "view/device_marks.hpp"
#include "view/panels.hpp"

namespace afdfd {
namespace {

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
  map.raster.x_label.insert(1, boundary_remark(device.grid()[slice.across]));
  if (slice.up) map.raster.y_label.insert(1, boundary_remark(device.grid()[*slice.up]));
  map.raster.marks = device_marks(device, slice);
  std::vector<std::string>& names = map.scale.categories = device.materials();
  std::optional<LazyMedia> media;
  if (shows_cells) {
    media.emplace(device.media(device.scene().frequencies.front()));
    names.emplace_back("cut cell");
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

}  // namespace

std::optional<Panel> device_panel(const Subject& subject, bool shows_cells, const Allowance& allowance) {
  constexpr std::size_t kPlanesEach = 7;
  if (shows_cells && !subject.first_device().can_be_sampled()) return std::nullopt;
  const DeviceKnobs knobs(subject, {}, kPlanesEach);
  const auto draw = [&](Turns& turns, double most) -> std::optional<FigureContent> {
    const std::optional<Slice> slice = knobs.slice(turns);
    if (!slice) return std::nullopt;
    return std::vector<Plot>{{"", material_map(knobs.device(turns), *slice, shows_cells, most)}};
  };
  constexpr double kLeastCells = 150 * 150;
  return make_panel(shows_cells ? "cells" : "device", knobs.knobs(), allowance,
                    {shows_cells ? knobs.cells() : kLeastCells, kLeastCells, 1.5}, draw);
}

}  // namespace afdfd
