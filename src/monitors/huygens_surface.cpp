#include "monitors/huygens_surface.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "grid/point_weights.hpp"

namespace afdfd {

HuygensSurface::HuygensSurface(const YeeGrid& grid, const Box& region)
    : grid_(grid), corners_{grid.end_nodes(0), grid.end_nodes(1)} {
  for (const Axis a : kAxes) {
    const Interval span = intersection(region[a], grid[a].range());
    if (grid[a].is(0, Boundary::pml))
      corners_[0][a] = static_cast<int>(std::floor(grid[a].fractional_index(kNode, span.low)));
    if (grid[a].is(1, Boundary::pml))
      corners_[1][a] = static_cast<int>(std::ceil(grid[a].fractional_index(kNode, span.high)));
  }
}

std::pair<int, int> HuygensSurface::inside(Axis axis, Place place) const {
  const auto skips = [&](Side side) { return place == kNode && grid_[axis].is(side, Boundary::pml) ? 1 : 0; };
  if (grid_[axis].is_uniform()) return {0, 1};
  const int first = corners_[0][axis] + skips(0);
  return {first, corners_[1][axis] + (place == kNode ? 1 : 0) - skips(1) - first};
}

GridPoint HuygensSurface::outer_cell() const {
  GridPoint cell;
  for (const Axis a : kAxes) cell[a] = grid_[a].end_cell(grid_[a].is(1, Boundary::pml) ? 1 : 0);
  return cell;
}

void HuygensSurface::check(const Monitor& monitor, const Setting& setting) const {
  if (grid_.dimensions() == 1)
    throw InputError(monitor.where, "a line has no far-field pattern; use a 'diffraction' or 'flux' monitor");
  for (const Axis a : kAxes) {
    if (grid_[a].is_uniform() || grid_[a].has_pml()) continue;
    throw InputError(
        monitor.where,
        fmt::format("a far field needs pml on at least one side of each axis, and {} {}", axis_name(a),
                    grid_[a].is_periodic()
                        ? "is periodic; for the orders of an array, use a 'diffraction' monitor"
                        : "has two walls; open one, or use a 'flux' monitor"));
  }
  check_surroundings(monitor, setting);
  for (const Dipole& dipole : setting.excitation.dipoles) check_dipole(monitor, setting, dipole);
}

void HuygensSurface::check_surroundings(const Monitor& monitor, const Setting& setting) const {
  const Media& media = setting.media;
  const std::optional<Medium> outside = media.plain_medium(outer_cell());
  for (const Axis a : kAxes) {
    for (const Side side : kSides) {
      if (!grid_[a].is(side, Boundary::pml)) continue;
      const auto [first, last] = std::minmax({grid_[a].end_cell(side), corners_[side][a] - side});
      for (int cell = first; cell <= last; ++cell) {
        const std::optional<Medium> layer = media.plain_layer(a, cell);
        if (outside && layer && layer->matches(*outside)) continue;
        throw InputError(
            monitor.where,
            fmt::format(
                "a far field needs one uniform medium all around the objects, but the cells at {} = {} "
                "hold more than one; widen the {} to clear them. A substrate or a layer cannot be "
                "cleared, and a ground plane must be a boundary, as in [pec, pml]",
                axis_name(a), setting.scene.notation.length_text(grid_[a].position(kMid, cell)),
                cell == grid_[a].end_cell(side) ? "range" : "monitor's region"));
      }
    }
  }
  const std::optional<ClearMedium> clear = ClearMedium::of(outside.value(), media.frequency);
  if (!clear) {
    throw InputError(
        monitor.where,
        fmt::format("a far field needs a surrounding medium that is isotropic and lossless, with "
                    "positive epsilon and mu, and at {} this one is not; use 'flux' or 'probe'",
                    format_frequency(media.frequency)));
  }
  for (const GridPoint& corner : corners_) {
    if (clear->is_resolved_at(grid_, grid_.position({kNode, kNode, kNode}, corner))) continue;
    throw InputError(monitor.where,
                     fmt::format("the grid is too coarse to carry a far field at {}; use a smaller step",
                                 format_frequency(media.frequency)));
  }
}

void HuygensSurface::check_dipole(const Monitor& monitor, const Setting& setting,
                                  const Dipole& dipole) const {
  const Field field = dipole.is_magnetic ? kMagnetic : kElectric;
  for (const Axis component : kAxes) {
    for (const PointWeight& tap : point_weights(setting.media, field, component, dipole.position, {})) {
      const bool is_inside = std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
        const auto [first, count] = inside(a, staggering(field, component, component)[a]);
        return tap.sample[a] >= first && tap.sample[a] < first + count;
      });
      if (is_inside || dipole.moment[component] == 0.0) continue;
      throw InputError(
          dipole.where,
          fmt::format("this dipole is not a whole cell inside the surface of monitor '{}'; widen "
                      "the range or the monitor's region",
                      monitor.name));
    }
  }
}

ClearMedium HuygensSurface::medium(const Media& media) const {
  const GridPoint cell = outer_cell();
  const std::optional<Medium> outside = media.plain_medium(cell);
  const std::optional<ClearMedium> clear =
      outside ? ClearMedium::of(*outside, media.frequency) : std::nullopt;
  if (clear) return *clear;
  throw InputError({}, fmt::format("there is no far field at {}, where the surrounding medium is not clear",
                                   format_frequency(media.frequency)));
}

std::vector<CurrentPatch> HuygensSurface::currents(const Observation& observation) const {
  std::vector<CurrentPatch> patches;
  // E along i on a face and H along j just inside it. Each makes a current at the place of the other.
  const auto add_pair = [&](Axis normal, Side side, Axis i, Axis j, double sign) {
    CurrentPatch electric{kElectric, i};
    std::tie(electric.low[i], electric.size[i]) = inside(i, kMid);
    std::tie(electric.low[j], electric.size[j]) = inside(j, kNode);
    electric.low[normal] = corners_[side][normal];
    electric.size[normal] = 1;
    CurrentPatch magnetic{kMagnetic, j, electric.low, electric.size};
    magnetic.low[normal] -= side;
    const auto width = [&](Axis a, Place place, int n) {
      return grid_[a].step() * grid_[a].relative_width(place, n);
    };
    for_each_point({}, electric.size, [&](GridPoint p) {
      for (const Axis a : kAxes) p[a] += electric.low[a];
      const double area = sign * width(i, kMid, p[i]) * width(j, kNode, p[j]);
      magnetic.moments.push_back(area * observation.value(FieldPart::scattered, {kElectric, i, p}));
      p[normal] -= side;
      electric.moments.push_back(area * observation.value(FieldPart::scattered, {kMagnetic, j, p}));
    });
    patches.push_back(std::move(electric));
    patches.push_back(std::move(magnetic));
  };
  for (const Axis normal : kAxes) {
    const auto [u, v] = axes_across(normal);
    for (const Side side : kSides) {
      if (!grid_[normal].is(side, Boundary::pml)) continue;
      add_pair(normal, side, u, v, side == 0 ? 1 : -1);
      add_pair(normal, side, v, u, side == 0 ? -1 : 1);
    }
  }
  return patches;
}

}  // namespace afdfd
