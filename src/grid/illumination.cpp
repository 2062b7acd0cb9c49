#include "grid/illumination.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

constexpr double kNegligible = 1e-9;

void check_wall(const PlaneWave& wave, const IncidentField& field, const YeeGrid& grid, Axis a, Side side) {
  const bool electric = grid[a].is(side, Boundary::pec);
  const std::string wall = fmt::format("the {} wall on the {} side of {}", electric ? "pec" : "pmc",
                                       side == 0 ? "low" : "high", axis_name(a));
  if (wave.direction[a] != 0) {
    const bool may_end_there =
        grid.axes_with_pml() == std::vector{a} || (field.is_layered() && field.normal() == a);
    if (may_end_there && side != entry_side(wave.direction[a])) return;
    throw InputError(
        wave.where,
        fmt::format("this wave would cross {}; send it along the wall, or make that side pml", wall));
  }
  if (field.couples(a)) {
    throw InputError(wave.where, fmt::format("a tensor of the medium or the layers that this wave travels in "
                                             "couples {} to another axis, so no wave "
                                             "runs along {}; make that side pml or periodic",
                                             axis_name(a), wall));
  }
  if (wave.beam && !grid[a].is_mirror(side) &&
      std::abs(wave.beam->focus[a] - grid[a].position(kNode, grid[a].end_node(side))) > grid[a].tolerance())
    throw InputError(
        wave.where,
        fmt::format(
            "this beam's axis must lie in {}, which mirrors it; move its focus there, or make that side pml",
            wall));
  const auto [u, v] = axes_across(a);
  const ComplexVector e = field.polarization();
  if (electric && std::abs(e[u]) + std::abs(e[v]) > kNegligible) {
    throw InputError(wave.where, fmt::format("this wave has E along {}, which forbids that; polarise it "
                                             "along {}, or make the wall pmc or periodic",
                                             wall, axis_name(a)));
  }
  if (!electric && std::abs(e[a]) > kNegligible) {
    throw InputError(wave.where, fmt::format("this wave has H along {}, which forbids that; polarise it "
                                             "across {}, or make the wall pec or periodic",
                                             wall, axis_name(a)));
  }
}

void check_entry(const PlaneWave& wave, const YeeGrid& grid) {
  const std::vector<Axis> open = grid.axes_with_pml();
  const auto enters_along = [&](Axis a) {
    return std::abs(wave.direction[a]) > kNegligible &&
           grid[a].is(entry_side(wave.direction[a]), Boundary::pml);
  };
  if (std::any_of(open.begin(), open.end(), enters_along)) return;
  throw InputError(wave.where,
                   "a plane wave must enter through a pml side, and this one comes from no side that "
                   "has one; check 'direction' and 'theta' against 'domain'");
}

void warn_of_beam(const PlaneWave& wave, const IncidentField& field, double frequency, Warnings& warnings) {
  constexpr double kWorthAWarning = 0.01;
  if (field.error_at_focus() > kWorthAWarning) {
    warnings.add(
        "focus " + wave.where.text(),
        fmt::format("{}: at {} this beam's field at the focus is {:.1f}% off 1 V/m, and its shape is not "
                    "quite Gaussian; the usual causes are "
                    "a waist under a wavelength, a tilt near grazing, and a period too short for the beam",
                    wave.where.text(), format_frequency(frequency), 100 * field.error_at_focus()));
  }
  if (field.strength_of_images() > kWorthAWarning) {
    warnings.add("images " + wave.where.text(),
                 fmt::format("{}: at {} the layers guide this beam so far that its field may be off by "
                             "{:.1e} V/m; add a little loss to them",
                             wave.where.text(), format_frequency(frequency), field.strength_of_images()));
  }
}

/// The checks of the grid pass over an axis of one cell, since only a Bloch phase varies along it.
void warn_of_single_cells(const PlaneWave& wave, const Media& media, const RealVector& bloch,
                          Warnings& warnings) {
  constexpr double kMostPhase = 0.5;
  for (const Axis a : kAxes) {
    const GridAxis& axis = media.grid[a];
    if (!axis.is_periodic() || axis.cells() > 1 || std::abs(bloch[a]) * axis.step() <= kMostPhase) continue;
    warnings.add(
        fmt::format("single cell {}", axis_name(a)),
        fmt::format("{0}: at {1} this wave's phase turns by {2:.0f} degrees within the one cell along "
                    "{3}, so results may be far off; leave {3} out of 'domain', or shorten its range",
                    wave.where.text(), format_frequency(media.frequency),
                    std::abs(bloch[a]) * axis.step() * 180 / kPi, axis_name(a)));
  }
}

void add_wave(const Scene& scene, const PlaneWave& wave, const Media& media, const Start& start,
              Illumination& result) {
  const Medium medium{*media.cell(kElectric, start.cell).tensor, *media.cell(kMagnetic, start.cell).tensor};
  IncidentField field(scene, wave, {medium, start.stack, media.frequency, media.material_frequency},
                      media.grid);
  for (const Axis a : kAxes) {
    for (const Side side : kSides) {
      if (media.grid[a].is_wall(side)) check_wall(wave, field, media.grid, a, side);
    }
  }
  if (!result.waves.empty() && !is_same_bloch(result.bloch, field.bloch())) {
    throw InputError(wave.where,
                     "waves that are driven together need the same wave vector along periodic and uniform "
                     "axes; give this one a name of its own");
  }
  result.bloch = field.bloch();
  result.waves.push_back({std::move(field), {wave, media.grid}, start});
}

}  // namespace

bool is_same_bloch(const RealVector& a, const RealVector& b) { return length(a - b) <= 1e-13 * length(a); }

Illumination illuminate(const Scene& scene, const Excitation& excitation, const Media& media,
                        Warnings& warnings) {
  Illumination result;
  for (const PlaneWave& wave : excitation.plane_waves) {
    check_entry(wave, media.grid);
    const TotalFieldRegion region(wave, media.grid);
    bool lights_a_cell = false;
    media.grid.for_each_range_cell(
        [&](const GridPoint& cell) { lights_a_cell = lights_a_cell || region.contains_cell(cell); });
    if (!lights_a_cell) {
      throw InputError(wave.where,
                       "this wave's total-field region holds no whole cell; enlarge it or the domain");
    }
    add_wave(scene, wave, media, find_start(scene, wave, region, media, warnings), result);
    warn_of_single_cells(wave, media, result.bloch, warnings);
    warn_of_beam(wave, result.waves.back().wave, media.frequency, warnings);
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
