#include "grid/choose_grid.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/memory.hpp"
#include "grid/dipole_surroundings.hpp"
#include "grid/grading.hpp"
#include "grid/length_scales.hpp"
#include "grid/metal_probe.hpp"
#include "grid/near_field.hpp"
#include "grid/wave_index.hpp"
#include "model/mirror_plane.hpp"

namespace afdfd {
namespace {

/// Defaults for one, two and three dimensions. Where cells are cheap, there are more.
constexpr std::array kCellsPerWavelength{160.0, 40.0, 16.0};
constexpr std::array kPmlCells{40, 20, 10};
/// A 3D grating's PML must take orders near grazing, and is only two slabs.
constexpr int kGratingPmlCells = 16;

// Every length is cut into a number of cells in proportion to cells_per_wavelength, so that the whole grid
// scales with it and the error falls as its square. These are the proportions.
constexpr double kForRange = 0.75;
constexpr double kForRoundObject = 0.75;
/// In 3D, where cells are few, a round metal gets this many times more.
constexpr double kForRoundMetal = 1.5;
constexpr double kForLayer = 0.2;
/// The error from a metal edge is of about first order in its cells, so they shrink by this much more than
/// the rest. In 3D the bands of fine cells would cost too much, and they are only halved.
constexpr double kForMetalEdge = 0.5;
/// A shell or a slanted wall gets a few cells through its thickness, unless that takes more than this across
/// its breadth.
constexpr double kForShell = 3;
constexpr double kInShell = 2;
/// Cells grow by this, over cells_per_wavelength, from one to the next.
constexpr double kGrowth = 4;
constexpr double kMostGrowth = 0.25;
/// A curved skin would need its fine cells everywhere across the object, and a singular formula has no end.
constexpr double kHighestCurvedIndex = 8;

/// In cells. A face any nearer to another line is averaged instead, and a point is interpolated.
constexpr double kFaceClearance = 0.05;
constexpr double kPointClearance = 2;

constexpr double kMostEqualCells = 1e9;
constexpr double kMostGradedCells = 2e6;
/// In all. A smaller grid is measured against the memory at hand.
constexpr double kMostCellsOfGrid = 1e11;
/// The widths that a cell may have, in vacuum wavelengths. Beyond them, volumes and matrices overflow.
constexpr Interval kCellWidths{1e-30, 1e12};

double default_density(const LengthScales& scales, int dimensions) {
  if (dimensions > 1) return kCellsPerWavelength[dimensions - 1];
  // The phase drifts by (kΔ)²/24 of itself, and a line can afford to hold that down in a thick layer.
  constexpr double kMostDrift = 0.005;
  constexpr double kMostCells = 1e6;
  double waves = 0;
  for (const WaveScale& wave : scales.waves()) waves += wave.span.width() / wave.wavelength;
  return std::max(kCellsPerWavelength[0],
                  std::min(2 * kPi * std::sqrt(2 * kPi * waves / (24 * kMostDrift)), kMostCells / waves));
}

class AxisDesigner {
 public:
  AxisDesigner(const Scene& scene, const std::vector<Body>& bodies, Axis axis,
               const std::optional<GridLevel>& level)
      : scene_(scene),
        bodies_(bodies),
        axis_(axis),
        domain_(*scene.domain[axis]),
        scales_(scene, bodies, axis),
        level_(level),
        density_(
            scene.grid.cells_per_wavelength.value_or(default_density(scales_, count_axes(scene.domain)))) {
    const std::optional<double> step = scene_.grid.step[axis_];
    const std::vector<Refinement>& refinements = scene_.grid.refinements;
    const bool refined = std::any_of(refinements.begin(), refinements.end(),
                                     [&](const Refinement& r) { return r.step[axis_]; });
    if (step) least_cells_ = std::max(1.0, std::ceil(domain_.range.width() / *step * (1 - 1e-10)));
    if (domain_.mirror) least_cells_ += std::fmod(least_cells_, 2);
    if (!(least_cells_ <= kMostEqualCells)) fail_as_too_fine(kMostEqualCells);
    if (step && !refined && !level) return;

    Grading& grading =
        grading_.emplace(domain_, domain_.range.width() / (step ? least_cells_ : kForRange * density_),
                         std::min(kMostGrowth, kGrowth / density_));
    if (!step) limit_to_scene(grading);
    for (const Refinement& refinement : refinements) {
      if (refinement.step[axis_]) grading.add_limit({refinement.region[axis_], *refinement.step[axis_]});
    }
    needs_smoothing_ = !step || refined;
    least_cells_ = grading.least_cells();
    if (!(least_cells_ <= kMostGradedCells)) fail_as_too_fine(kMostGradedCells);
    if (level) least_cells_ *= level->parts / level->coarsening;
  }

  /// It is known before the nodes are, which take time and memory.
  double least_cells() const { return least_cells_; }

  GridAxis design() const {
    if (!grading_) return {domain_, static_cast<int>(least_cells_)};
    Grading grading = *grading_;
    for (const double face : scales_.faces()) grading.add_line(face, kFaceClearance);
    if (needs_smoothing_) grading.smooth();
    if (level_) add_point_lines(grading);

    std::vector<double> nodes =
        level_ ? grading.subdivided_nodes(level_->coarsening, level_->parts, kMostGradedCells)
               : grading.nodes(kMostGradedCells);
    if (nodes.empty()) fail_as_too_fine(kMostGradedCells);
    return {domain_, std::move(nodes)};
  }

 private:
  void limit_to_scene(Grading& grading) const {
    const double vacuum = kSpeedOfLight / scene_.band().high;
    const double largest = std::min(vacuum, domain_.range.width() / kForRange) / density_;
    grading.add_limit({kWholeAxis, largest});
    for (const WaveScale& wave : scales_.waves()) {
      const bool capped = (wave.opaque && wave.span.width() > 0) || wave.is_spike;
      grading.add_limit(
          {wave.span, std::max(wave.wavelength, capped ? vacuum / kHighestCurvedIndex : 0) / density_});
    }
    const double in_layer = std::max(2.0, kForLayer * density_);
    for (const Feature& feature :
         scales_.features(largest * std::max(in_layer, kForRoundObject * density_))) {
      const double thickness = feature.span.width();
      if (feature.kind == Feature::Kind::shell || feature.kind == Feature::Kind::wall) {
        const bool is_metal =
            find_metals(scene_, {{feature.object, feature.material, {}}}, kElectric).front();
        const double across = feature.kind == Feature::Kind::shell && !is_metal ? kInShell : in_layer;
        grading.add_limit(
            {feature.whole, std::max(thickness / across, feature.whole.width() / kForShell / density_)});
      } else {
        grading.add_limit(
            {feature.span,
             thickness / (feature.kind == Feature::Kind::round ? cells_across(*feature.object) : in_layer)});
      }
    }
    const double sharpening = count_axes(scene_.domain) == 3 ? 2 : kForMetalEdge * density_;
    for (const MetalEdge& edge : scales_.metal_edges()) {
      // A very thin skin already has cells that are fine enough.
      const double around = std::min(largest, edge.thickness / in_layer);
      const double skin = std::max(edge.wavelength / density_, around / sharpening);
      grading.add_limit({{edge.position, edge.position}, std::min(around, skin) / sharpening});
    }
    resolve_dipoles(grading, in_layer);
    leave_clear_cells(grading);
  }

  double cells_across(const Object& round) const {
    const bool is_metal = count_axes(scene_.domain) == 3 &&
                          find_metals(scene_, {{&round, round.material.get(), {}}}, kElectric).front();
    return (is_metal ? kForRoundMetal : 1) * kForRoundObject * density_;
  }

  /// The distance from a dipole to the nearest thing counts as a layer.
  void resolve_dipoles(Grading& grading, double in_layer) const {
    for (const Excitation& excitation : scene_.excitations) {
      for (const Dipole& dipole : excitation.dipoles) {
        const auto [monitor, surface] = surroundings_of(dipole, scene_, bodies_);
        // Any finer cells would lose more to round-off than they gain.
        const double least = 1e-4 * std::min(kSpeedOfLight / scene_.band().high, domain_.range.width());
        const double reach = std::max(least, std::min(monitor, surface));
        grading.add_limit(
            {{dipole.position[axis_] - reach, dipole.position[axis_] + reach}, reach / in_layer});
      }
    }
  }

  /// A plane wave needs them between an object and an open side.
  void leave_clear_cells(Grading& grading) const {
    constexpr double kClearCells = 3;
    const Interval range = domain_.range;
    for (const Object& object : scene_.objects) {
      const Interval bounds = object.shape->bounds()[axis_];
      const std::array<Interval, 2> gaps{{{range.low, bounds.low}, {bounds.high, range.high}}};
      for (const Side side : kSides) {
        if (domain_.boundary[side] == Boundary::pml && gaps[side].width() > 1e-3 * range.width())
          grading.add_limit({gaps[side], gaps[side].width() / kClearCells});
      }
    }
  }

  /// Between lines, the error of interpolation would change erratically from one grid to the next.
  void add_point_lines(Grading& grading) const {
    for (const Excitation& excitation : scene_.excitations) {
      for (const Dipole& dipole : excitation.dipoles)
        grading.add_line(dipole.position[axis_], kPointClearance);
    }
    for (const Monitor& monitor : scene_.monitors) {
      if (const auto* probe = std::get_if<ProbeMonitor>(&monitor.kind))
        grading.add_line(probe->position[axis_], kPointClearance);
    }
  }

  [[noreturn]] void fail_as_too_fine(double most) const {
    throw InputError(scene_.grid.where,
                     fmt::format("the grid would have more than {:g} cells along {}; check the step, the "
                                 "range, the frequency and length_unit",
                                 most, axis_name(axis_)));
  }

  const Scene& scene_;
  const std::vector<Body>& bodies_;
  Axis axis_;
  const DomainAxis& domain_;
  LengthScales scales_;
  std::optional<GridLevel> level_;
  double density_;
  double least_cells_ = 0;
  /// With its limits, and no lines yet. Empty for equal cells.
  std::optional<Grading> grading_;
  bool needs_smoothing_ = false;
};

int default_pml_cells(const Scene& scene, int dimensions) {
  const int usual =
      dimensions == 3 && count_open_axes(scene.domain) == 1 ? kGratingPmlCells : kPmlCells[dimensions - 1];
  if (dimensions == 1 || !scene.grid.cells_per_wavelength) return usual;
  // On a coarse grid, a thinner PML still errs far less than the cells do.
  return static_cast<int>(std::min<double>(usual, std::max(12.0, 0.8 * *scene.grid.cells_per_wavelength)));
}

/// In the background, if that is longer than in vacuum.
double longest_wavelength(const Scene& scene) {
  double longest = kSpeedOfLight / scene.band().low;
  const Material& background = *scene.background;
  if (scene.method == Method::fdtd || background.is_perfect_conductor || background.varies_with_position)
    return longest;
  const Properties properties = background.at({});
  for (const double frequency : scene.frequencies) {
    const Medium medium = properties.at_frequency(frequency);
    const double index = std::max({index_along(medium, 0), index_along(medium, 1), index_along(medium, 2)});
    if (index > 0) longest = std::max(longest, kSpeedOfLight / frequency / index);
  }
  return longest;
}

void require_cells_within_limit(double cells) {
  constexpr double kLeastBytesPerCell = 24;  // six fields in single precision
  if (cells <= kMostCellsOfGrid) return;
  throw RunError(fmt::format(
      "a grid of {:.2g} cells needs about {} of memory or more, and the limit here is {}; no grid may have "
      "over {:g} cells. Use a larger grid step, and check the ranges, the frequency and length_unit",
      cells, format_bytes(kLeastBytesPerCell * cells), format_bytes(memory_limit_bytes()), kMostCellsOfGrid));
}

void require_sound_widths(const Scene& scene, const GridAxis& axis, Axis a) {
  const Interval widths{axis.least_step() * scene.band().low / kSpeedOfLight,
                        axis.step() * scene.band().high / kSpeedOfLight};
  if (widths.low >= kCellWidths.low && widths.high <= kCellWidths.high) return;
  throw InputError(
      scene.grid.where,
      fmt::format("a cell along {} would be {:.2g} wavelengths wide, and the limits are {:g} and "
                  "{:g}; check the step, the range, the frequency and length_unit",
                  axis_name(a), widths.low < kCellWidths.low ? widths.low : widths.high, kCellWidths.low,
                  kCellWidths.high));
}

bool has_same_lines(const GridAxis& p, const GridAxis& q) {
  bool same = p.cells() == q.cells();
  for (int n = 0; same && n < p.cells(); ++n)
    same = std::abs(p.position(kNode, n) - q.position(kNode, n)) < 1e-6 * p.least_step();
  return same;
}

}  // namespace

YeeGrid choose_grid(const Scene& scene, const std::optional<GridLevel>& level) {
  const int dimensions = count_axes(scene.domain);
  const std::vector<Body> bodies = place_bodies(scene, half_ranges(scene.domain));
  std::array<std::optional<AxisDesigner>, 3> designers;
  double least_cells = 1;
  for (const Axis a : kAxes) {
    if (scene.domain[a]) least_cells *= designers[a].emplace(scene, bodies, a, level).least_cells();
  }
  require_cells_within_limit(least_cells);

  const double wavelength = longest_wavelength(scene);
  std::array<GridAxis, 3> axes;
  RealVector clearance;
  for (const Axis a : kAxes) {
    if (!designers[a]) continue;
    axes[a] = designers[a]->design();
    require_sound_widths(scene, axes[a], a);
    clearance[a] = clearance_of_pml(scene, a);
    const double end_step = std::min(axes[a].width(axes[a].end_cell(0)), axes[a].width(axes[a].end_cell(1)));
    const int spacer =
        design_spacer(clearance[a], end_step, wavelength, dimensions, std::numeric_limits<int>::max()).cells;
    const int cells = scene.grid.pml_cells[a].value_or(default_pml_cells(scene, dimensions) + spacer);
    axes[a].set_pml_cells(static_cast<int>(std::ceil(cells * (level ? level->pml_factor : 1))));
  }
  YeeGrid grid(std::move(axes), clearance);
  require_cells_within_limit(grid.cell_count());
  return grid;
}

void warn_of_lines_for_mirrors(const Scene& scene, const YeeGrid& grid, Warnings& warnings) {
  if (mirror_planes(scene).empty()) return;
  Scene plain = scene;
  for (std::optional<DomainAxis>& axis : plain.domain) {
    if (axis) axis->mirror.reset();
  }
  const YeeGrid usual = choose_grid(plain);
  for (const Axis a : kAxes) {
    if (has_same_lines(grid[a], usual[a])) continue;
    const auto in_range = [](const GridAxis& axis) { return axis.end_node(1) - axis.end_node(0); };
    warnings.add(
        fmt::format("to be symmetric with a line on the mirror plane, the range along {} has {} cells in "
                    "place of {}; results "
                    "differ from those without 'symmetry' within the error of the grid",
                    axis_name(a), in_range(grid[a]), in_range(usual[a])));
  }
}

}  // namespace afdfd
