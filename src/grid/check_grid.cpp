#include "grid/check_grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "grid/cell_rays.hpp"
#include "grid/check_media.hpp"
#include "grid/check_resonances.hpp"
#include "grid/dipole_surroundings.hpp"
#include "grid/length_scales.hpp"
#include "grid/metal_probe.hpp"
#include "model/solid.hpp"

namespace afdfd {
namespace {

/// That is about one cell for each skin depth, too.
constexpr double kFewestCellsPerWavelength = 7;
constexpr int kFewestPmlCells = 6;
/// In radians.
constexpr double kMostPhaseDrift = 0.5;

/// Calls `visit(axis, wave, cells per wavelength)`, for each axis that has more than one cell.
template <class Visit>
void for_each_wave(const Scene& scene, const std::vector<Body>& bodies, const YeeGrid& grid, Visit&& visit) {
  for (const Axis a : kAxes) {
    if (grid[a].cells() == 1) continue;
    for (const WaveScale& wave : LengthScales(scene, bodies, a).waves())
      visit(a, wave, wave.wavelength / widest_cell(grid[a], wave.span));
  }
}

void check_resolution(const Scene& scene, const std::vector<Body>& bodies, const YeeGrid& grid,
                      Warnings& warnings) {
  std::vector<std::pair<double, WaveScale>> coarse;
  std::pair<double, std::string> drift;
  std::map<std::pair<Axis, const Material*>, double> slices;
  for_each_wave(scene, bodies, grid, [&](Axis a, const WaveScale& wave, double cells) {
    if (cells < kFewestCellsPerWavelength) coarse.emplace_back(cells, wave);
    const double radians = wave.opaque ? 0 : 2 * kPi * wave.span.width() / wave.wavelength;
    double& total = slices[{a, wave.material}];
    total = (wave.material->varies_with_position ? total : 0) + radians * std::pow(2 * kPi / cells, 2) / 24;
    drift = std::max(drift, {total, wave.material->name});
  });
  if (drift.first > kMostPhaseDrift && coarse.empty()) {
    warnings.add(
        fmt::format("on this grid a wave that crosses '{}' gains about {:.0f} degrees of phase too much; "
                    "refine it if the phase over that distance matters",
                    drift.second, drift.first * 180 / kPi));
  }
  std::stable_sort(coarse.begin(), coarse.end(),
                   [](const auto& p, const auto& q) { return p.first < q.first; });
  for (const auto& [cells, wave] : coarse) {
    warnings.add(
        "resolution " + wave.material->name,
        fmt::format(
            "the grid has only {:.2g} cells per {} in '{}' at {}, so results may be far off; refine it{}",
            wave.opaque ? cells / (2 * kPi) : cells, wave.opaque ? "skin depth" : "wavelength",
            wave.material->name, format_frequency(wave.frequency),
            wave.opaque ? ", or use 'pec' for a good conductor" : ""));
  }
}

void check_features(const Scene& scene, const std::vector<Body>& bodies, const GridAxis& axis, Axis a,
                    Warnings& warnings) {
  constexpr double kCellsInTightShell = 1.75;  // a cell's diagonal
  for (const Feature& feature : LengthScales(scene, bodies, a).features(kCellsInTightShell * axis.step())) {
    const bool is_curved = feature.kind == Feature::Kind::shell || feature.kind == Feature::Kind::wall;
    const auto is_metal = [&](const Material& material) {
      return !material.varies_with_position && is_metallic_in_band(material.at({}), scene, kElectric);
    };
    const bool leaks = is_curved && (feature.is_conductor || is_metal(*feature.material));
    if (feature.is_conductor && !leaks) continue;  // it is moved onto a grid line, with its own warning
    const double cell = widest_cell(axis, feature.whole);
    if (feature.span.width() > (leaks ? kCellsInTightShell : 1) * cell - 2 * axis.tolerance()) continue;
    const std::string where = feature.object->where.text();
    warnings.add("feature " + where,
                 fmt::format("{}: this object makes a feature {} thick along {}, {} of {}, so {}; use "
                             "'refine' or more 'cells_per_wavelength'",
                             where, scene.notation.length_text(feature.span.width()), axis_name(a),
                             leaks ? "thinner than two cells" : "thinner than a cell",
                             scene.notation.length_text(cell),
                             !leaks                 ? "the grid sees only its average"
                             : feature.is_conductor ? "the conductor leaks"
                                                    : "the metal's resonances are far off"));
  }
}

/// How far beyond the range a position lies, over the depth of the PML on that side.
double depth_in_pml(const GridAxis& axis, double position) {
  const Side side = position < axis.range().centre() ? 0 : 1;
  const double beyond = side == 0 ? axis.range().low - position : position - axis.range().high;
  if (!axis.is(side, Boundary::pml) || beyond <= axis.tolerance()) return 0;
  return beyond / (axis.pml_cells(side) * axis.width(axis.end_cell(side)));
}

void check_point(const Scene& scene, const YeeGrid& grid, const RealVector& point, const Location& where,
                 const char* what, Warnings& warnings) {
  for (const Axis a : kAxes) {
    const double depth = depth_in_pml(grid[a], point[a]);
    if (depth == 0) continue;
    const Notation& notation = scene.notation;
    const std::string place =
        fmt::format("this {} has {} = {}, outside the domain's range from {} to {}", what, axis_name(a),
                    notation.length_text(point[a]), notation.length_text(grid[a].range().low),
                    notation.length_text(grid[a].range().high));
    if (depth >= 1) throw InputError(where, place + "; move it or widen the range");
    warnings.add(
        fmt::format("{}: {} and in the PML, where fields are not physical; move it or widen the range",
                    where.text(), place));
  }
}

void check_near_field(const Scene& scene, const std::vector<Body>& bodies, const YeeGrid& grid,
                      const Dipole& dipole, Warnings& warnings) {
  constexpr double kCellsToMonitor = 1.9;
  constexpr double kCellsToSurface = 0.9;
  double cell = 0;
  for (const Axis a : kAxes)
    cell = std::max(cell, grid[a].is_uniform() ? 0 : grid[a].width(grid[a].cell_at(dipole.position[a])));
  const auto [monitor, surface] = surroundings_of(dipole, scene, bodies);
  if (monitor > kCellsToMonitor * cell && surface > kCellsToSurface * cell) return;
  warnings.add(
      fmt::format("{}: a {} is only {:.2g} cells from this dipole, too few for its near field; use 'refine' "
                  "or 'cells_per_wavelength'",
                  dipole.where.text(), surface <= kCellsToSurface * cell ? "surface" : "monitor",
                  (surface <= kCellsToSurface * cell ? surface : monitor) / cell));
}

/// Whether a shape's surface crosses one side of the range other than at right angles.
bool is_slanted_at(const Shape& shape, const YeeGrid& grid, Axis a, Side side) {
  constexpr int kLines = 100;
  RealVector point;
  point[a] = side == 0 ? grid[a].range().low : grid[a].range().high;
  for (const Axis along : axes_across(a)) {
    const Axis across = 3 - a - along;
    const Interval range = grid[along].range();
    const Interval breadth =
        grid[across].is_uniform() ? Interval{} : intersection(shape.bounds()[across], grid[across].range());
    for (int n = 0; !grid[along].is_uniform() && n < (breadth.width() > 0 ? kLines : 1); ++n) {
      point[across] = breadth.low + breadth.width() * (n + 0.5) / kLines;
      for (const auto& [span, normal] : shape.chords_within(along, point, range)) {
        const auto slants = [&](double end, double tilt) {
          return end > range.low && end < range.high && std::abs(tilt) > 1e-6;
        };
        if (slants(span.low, normal[0][a]) || slants(span.high, normal[1][a])) return true;
      }
    }
  }
  return false;
}

/// An object that large was probably drawn in another unit. A box may be meant as a host, so it counts only
/// if it is vast though finite, and hides other objects or leaves the scene with nothing else.
void check_size(const Scene& scene, const Object& object, const YeeGrid& grid, Warnings& warnings) {
  constexpr double kVast = 100;
  Box range{};
  bool is_curved = false;
  bool is_vast = false;
  for (const Axis a : kAxes) {
    if (!grid[a].is_uniform()) range[a] = grid[a].range();
    is_curved = is_curved || object.shape->curves_along(a);
    const double width = object.shape->bounds()[a].width();
    is_vast = is_vast || (!grid[a].is_uniform() && std::isfinite(width) && width >= kVast * range[a].width());
  }
  const bool is_host = &object == &scene.objects.front() &&
                       (scene.objects.size() > 1 || object.material->varies_with_position);
  if ((is_curved || (is_vast && !is_host)) && object.shape->overlap(range) == Overlap::inside)
    warnings.add(object.where.text() + ": this object fills the whole domain; check its size and its unit");
}

/// Rays take so small a share of a cell for round-off.
bool is_sliver(const Interval& bounds, const GridAxis& axis) {
  if (axis.is_uniform() || !(bounds.width() > 0 && bounds.width() < axis.step())) return false;
  const double centre =
      axis.is_periodic() ? axis.range().low + std::fmod(bounds.low - axis.range().low, axis.range().width())
                         : std::clamp(bounds.low, axis.range().low, axis.range().high);
  return bounds.width() < 10 * kSliver * axis.width(axis.cell_at(centre));
}

void check_object(const Object& object, const YeeGrid& grid, Axis a, bool may_be_flat, Warnings& warnings) {
  const GridAxis& axis = grid[a];
  const Interval bounds = object.shape->bounds()[a];
  const auto warn = [&](const std::string& cause) {
    warnings.add(object.where.text() + ": this object " + cause);
  };
  if (bounds.width() == 0 && !may_be_flat)
    warn(fmt::format("has no thickness along {}, so it has no effect; only a 'pec' sheet may be flat",
                     axis_name(a)));
  if (is_sliver(bounds, axis) && !may_be_flat)
    warn(
        fmt::format("is so much thinner than a cell along {} that it may have no effect; check its size and "
                    "its unit, or use 'refine'",
                    axis_name(a)));
  if (axis.has_bloch_phase()) return;
  if (bounds.high <= axis.range().low || bounds.low >= axis.range().high) {
    warn(fmt::format("lies outside the domain's range along {}; the PML holds only what is just inside",
                     axis_name(a)));
    return;
  }
  // What ends beyond the PML is taken to be meant as endless, if the PML can continue it.
  const std::array depths{depth_in_pml(axis, bounds.low), depth_in_pml(axis, bounds.high)};
  for (const Side side : kSides) {
    if (depths[side] == 0) continue;
    if (depths[side] >= 1 && !(object.shape->curves_along(a) && is_slanted_at(*object.shape, grid, a, side)))
      continue;
    if (std::isinf(depths[side])) {
      warn(fmt::format(
          "is slanted where it meets the PML along {0}, and continues straight along {0} from there",
          axis_name(a)));
    } else {
      warn(fmt::format(
          "reaches into the PML along {}, and so continues without end; widen the range, or write "
          ".inf if that is meant",
          axis_name(a)));
    }
  }
}

}  // namespace

void check_grid(const Scene& scene, const YeeGrid& grid, Warnings& warnings) {
  for (const Excitation& excitation : scene.excitations) {
    for (const Dipole& dipole : excitation.dipoles)
      check_point(scene, grid, dipole.position, dipole.where, "source", warnings);
  }
  for (const Monitor& monitor : scene.monitors) {
    if (const auto* probe = std::get_if<ProbeMonitor>(&monitor.kind))
      check_point(scene, grid, probe->position, monitor.where, "probe", warnings);
  }
  bool conductor_beneath = false;  // a flat object may cut an aperture in a sheet
  SurfaceResonances resonances(scene, grid);
  Warnings plasmons;
  Warnings places;
  for (const Object& object : scene.objects) {
    conductor_beneath = conductor_beneath || object.material->is_perfect_conductor;
    resonances.check(object, plasmons);
    check_size(scene, object, grid, places);
    for (const Axis a : kAxes) check_object(object, grid, a, conductor_beneath, places);
  }
  add_first_few(plasmons, warnings);
  add_first_few(places, warnings);
  const std::vector<Body> bodies = place_bodies(scene, half_ranges(scene.domain));
  check_resolution(scene, bodies, grid, warnings);
  check_anisotropy(scene, grid, bodies, warnings);
  check_formulas(scene, grid, bodies, warnings);
  for (const Excitation& excitation : scene.excitations) {
    for (const Dipole& dipole : excitation.dipoles) check_near_field(scene, bodies, grid, dipole, warnings);
  }
  Warnings features;
  for (const Axis a : kAxes) {
    if (grid[a].has_pml() && std::max(grid[a].pml_cells(0), grid[a].pml_cells(1)) < kFewestPmlCells)
      warnings.add(
          "a PML of under 6 cells is too thin, and may reflect 1% or more; raise or leave out 'pml_cells'");
    if (scene.domain[a]) check_features(scene, bodies, grid[a], a, features);
  }
  check_crevices(scene, grid, bodies, features);
  add_first_few(features, warnings);
}

void add_first_few(const Warnings& found, Warnings& warnings) {
  constexpr std::size_t kFew = 10;
  const std::vector<Warning>& all = found.all();
  for (std::size_t n = 0; n < std::min(all.size(), kFew); ++n) {
    const bool is_cut_short = n + 1 == kFew && all.size() > kFew;
    warnings.add(
        all[n].subject,
        all[n].message +
            (is_cut_short ? fmt::format(" ({} more such warnings are left out)", all.size() - kFew) : ""));
  }
}

double fewest_cells_per_wavelength(const Scene& scene, const YeeGrid& grid) {
  double fewest = kInfinity;
  for_each_wave(
      scene, place_bodies(scene, half_ranges(scene.domain)), grid,
      [&](Axis /*a*/, const WaveScale& /*wave*/, double cells) { fewest = std::min(fewest, cells); });
  return fewest;
}

}  // namespace afdfd
