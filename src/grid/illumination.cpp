#include "grid/illumination.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"

namespace afdfd {
namespace {

constexpr double kNegligible = 1e-9;

Side entry_side(const PlaneWave& wave, Axis axis) { return wave.direction[axis] > 0 ? 0 : 1; }

void check_wall(const PlaneWave& wave, const YeeGrid& grid, Axis a, Side side) {
  const bool electric = grid[a].is(side, Boundary::pec);
  const std::string wall = fmt::format("the {} wall on the {} side of {}", electric ? "pec" : "pmc",
                                       side == 0 ? "low" : "high", axis_name(a));
  if (wave.direction[a] != 0) {
    const bool is_backing = grid.axes_with_pml() == std::vector{a} && side != entry_side(wave, a);
    if (is_backing) return;
    throw InputError(
        wave.where,
        fmt::format("this wave would cross {}; send it along the wall, or make that side pml", wall));
  }
  const auto [u, v] = axes_across(a);
  if (electric && std::abs(wave.polarization[u]) + std::abs(wave.polarization[v]) > kNegligible) {
    throw InputError(wave.where, fmt::format("this wave has E along {}, which forbids that; polarise it "
                                             "along {}, or make the wall pmc or periodic",
                                             wall, axis_name(a)));
  }
  if (!electric && std::abs(wave.polarization[a]) > kNegligible) {
    throw InputError(wave.where, fmt::format("this wave has H along {}, which forbids that; polarise it "
                                             "across {}, or make the wall pec or periodic",
                                             wall, axis_name(a)));
  }
}

void check_boundaries(const PlaneWave& wave, const YeeGrid& grid) {
  const std::vector<Axis> open = grid.axes_with_pml();
  if (std::none_of(open.begin(), open.end(),
                   [&](Axis a) { return std::abs(wave.direction[a]) > kNegligible; })) {
    throw InputError(wave.where,
                     "a plane wave must enter through a pml side, and this one travels along no axis that "
                     "has one; check 'direction' and 'theta' against 'domain'");
  }
  for (const Axis a : kAxes) {
    for (const Side side : kSides) {
      if (grid[a].is_wall(side)) check_wall(wave, grid, a, side);
    }
  }
}

void check_medium(const PlaneWave& wave, const Medium& medium, const YeeGrid& grid,
                  const std::string& place) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(wave.where, fmt::format("this wave starts at {}, {}", place, cause));
  };
  if (!medium.is_isotropic())
    refuse("in an anisotropic medium; let it start in an isotropic one, or use a dipole");
  const Complex epsilon = medium.epsilon(0, 0);
  const Complex mu = medium.mu(0, 0);
  if (epsilon.real() <= 0 || mu.real() <= 0) {
    refuse(
        "where epsilon or mu is not positive; reverse its direction, or end that object inside the domain");
  }
  const bool needs_phase = std::any_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
    return grid[a].has_bloch_phase() && wave.direction[a] != 0;
  });
  if (needs_phase && (epsilon * mu).imag() != 0) {
    refuse("in a lossy medium, so it would decay along a periodic or uniform axis; use normal incidence");
  }
}

/// An object near a cell that ends within the range along every axis, unlike a layer or a substrate.
const Object* scatterer_near(const Media& media, const GridPoint& cell) {
  const auto is_near = [&](const Body& body) {
    const Box bounds = body.bounds();
    return body.object != nullptr && std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
             const GridAxis& axis = media.grid[a];
             const Interval around{axis.position(kMid, cell[a] - 1), axis.position(kMid, cell[a] + 1)};
             const bool ends = bounds[a].low > axis.range().low || bounds[a].high < axis.range().high;
             return axis.is_uniform() || (ends && std::isfinite(bounds[a].width()) &&
                                          intersection(bounds[a], around).width() >= 0);
           });
  };
  const auto found = std::find_if(media.bodies.rbegin(), media.bodies.rend(), is_near);
  return found == media.bodies.rend() ? nullptr : found->object;
}

/// The cell farthest upstream outside the total-field region. All that is outside should be the same.
GridPoint find_start(const Scene& scene, const PlaneWave& wave, const TotalFieldRegion& region,
                     const Media& media, Warnings& warnings) {
  const auto centre = [&](const GridPoint& cell) { return media.grid.position({kMid, kMid, kMid}, cell); };
  const auto place = [&](const GridPoint& cell) { return scene.notation.point_text(centre(cell)); };
  std::vector<GridPoint> outside;
  media.grid.for_each_range_cell([&](const GridPoint& cell) {
    if (!region.contains_cell(cell)) outside.push_back(cell);
  });
  GridPoint start;
  std::pair<bool, double> best{true, kInfinity};
  for (const GridPoint& cell : outside) {
    const double along = dot(centre(cell), wave.direction);
    if (std::pair{false, along} >= best) continue;
    const std::pair rank{scatterer_near(media, cell) != nullptr, along};
    if (rank < best) std::tie(best, start) = std::tie(rank, cell);
  }

  const std::optional<Medium> medium = media.plain_medium(start);
  for (const GridPoint& cell : outside) {
    const std::optional<Medium> here = media.plain_medium(cell);
    if (here && medium && here->matches(*medium)) continue;
    const Object* scatterer = scatterer_near(media, cell);
    if (!medium || (scatterer == nullptr && !wave.total_field)) {
      throw InputError(
          wave.where,
          fmt::format("this wave needs one uniform medium where it enters the domain, but an object or a "
                      "change of material lies at {}, across the total-field surface; widen the range to "
                      "leave two clear cells, or make the sides periodic if the object is a layer",
                      place(medium ? cell : start)));
    }
    warnings.add("total field " + wave.where.text(),
                 fmt::format("{}: the object at {} lies across or outside the total-field surface, so it is "
                             "not lit as a plane wave would light it and results may be far off; widen {}",
                             (scatterer != nullptr ? scatterer->where : wave.where).text(), place(cell),
                             wave.total_field ? "'total_field'" : "the range to leave two clear cells"));
    if (wave.total_field) break;
  }
  return start;
}

void add_wave(const Scene& scene, const PlaneWave& wave, const Media& media, const GridPoint& start,
              Illumination& result) {
  const Medium medium{*media.cell(kElectric, start).tensor, *media.cell(kMagnetic, start).tensor};
  check_medium(wave, medium, media.grid,
               scene.notation.point_text(media.grid.position({kMid, kMid, kMid}, start)));
  const GridWave on_grid(wave, medium, media.grid, media.frequency);
  if (!result.waves.empty() && !is_same_bloch(result.bloch, on_grid.bloch())) {
    throw InputError(wave.where,
                     "waves that are driven together need the same wave vector along periodic and uniform "
                     "axes; give this one a name of its own");
  }
  result.bloch = on_grid.bloch();
  result.waves.push_back({on_grid, {wave, media.grid}, start});
}

}  // namespace

TotalFieldRegion::TotalFieldRegion(const PlaneWave& wave, const YeeGrid& grid)
    : grid_(&grid), shape_(wave.total_field.get()) {
  const std::vector<Axis> open = grid.axes_with_pml();
  for (const Axis a : open) {
    for (const Side side : kSides) {
      ends_at_side_[a][side] =
          grid[a].is(side, Boundary::pml) && (open.size() > 1 || side == entry_side(wave, a));
      // The incident wave is no solution in the PML, so a surface that the scene gives must not pass through
      // it.
      if (shape_ != nullptr && open.size() == 1 && side != entry_side(wave, a) &&
          grid[a].is(side, Boundary::pml)) {
        const Interval bounds = shape_->bounds()[a];
        ends_at_side_[a][side] =
            side == 0 ? bounds.low > grid[a].range().low : bounds.high < grid[a].range().high;
      }
    }
  }
}

bool TotalFieldRegion::contains(const Staggering& place, const GridPoint& point) const {
  for (const Axis a : kAxes) {
    const int half_cells = 2 * point[a] + (place[a] == kMid ? 1 : 0);
    if (ends_at_side_[a][0] && half_cells <= 2 * (*grid_)[a].end_node(0)) return false;
    if (ends_at_side_[a][1] && half_cells >= 2 * (*grid_)[a].end_node(1)) return false;
  }
  if (shape_ == nullptr) return true;
  RealVector position = grid_->position(place, point);
  for (const Axis a : kAxes) {
    const GridAxis& axis = (*grid_)[a];
    if (axis.is_uniform()) continue;
    position[a] =
        std::clamp(position[a], axis.range().low + axis.tolerance(), axis.range().high - axis.tolerance());
  }
  return shape_->contains(position);
}

bool TotalFieldRegion::may_end_at(Axis axis, int node) const {
  return shape_ != nullptr || std::any_of(kSides.begin(), kSides.end(), [&](Side side) {
           return ends_at_side_[axis][side] && node == (*grid_)[axis].end_node(side);
         });
}

bool TotalFieldRegion::contains_cell(const GridPoint& cell) const {
  for (const Axis a : kAxes) {
    for (const Side side : kSides) {
      if (ends_at_side_[a][side] && cell[a] == (*grid_)[a].end_cell(side)) return false;
    }
  }
  if (shape_ == nullptr) return true;
  bool all = true;
  for_each_point(cell, {cell[0] + 2, cell[1] + 2, cell[2] + 2}, [&](const GridPoint& node) {
    all = all && contains({kNode, kNode, kNode}, node);
  });
  return all;
}

bool is_same_bloch(const RealVector& a, const RealVector& b) { return length(a - b) <= 1e-13 * length(a); }

Illumination illuminate(const Scene& scene, const Excitation& excitation, const Media& media,
                        Warnings& warnings) {
  Illumination result;
  for (const PlaneWave& wave : excitation.plane_waves) {
    check_boundaries(wave, media.grid);
    const TotalFieldRegion region(wave, media.grid);
    bool lights_a_cell = false;
    media.grid.for_each_range_cell(
        [&](const GridPoint& cell) { lights_a_cell = lights_a_cell || region.contains_cell(cell); });
    if (!lights_a_cell) {
      throw InputError(wave.where,
                       "this wave's total-field region holds no whole cell; enlarge it or the domain");
    }
    add_wave(scene, wave, media, find_start(scene, wave, region, media, warnings), result);
  }
  return result;
}

Illumination illuminate_again(const Scene& scene, const Excitation& excitation, const Media& media,
                              const Illumination& known) {
  Illumination result;
  for (std::size_t n = 0; n < known.waves.size(); ++n)
    add_wave(scene, excitation.plane_waves[n], media, known.waves[n].start, result);
  return result;
}

}  // namespace afdfd
