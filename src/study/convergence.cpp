#include "study/convergence.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/memory.hpp"
#include "fdtd/footprint.hpp"
#include "grid/check_grid.hpp"
#include "grid/folding.hpp"
#include "monitors/resonance.hpp"
#include "study/extrapolation.hpp"
#include "study/job.hpp"

namespace afdfd {
namespace {

/// Halving a grid with fewer cells per wavelength than this would leave too few to extrapolate from.
constexpr double kFewestToCoarsen = 14;
/// A deeper PML shows most of the error, though on a coarser grid.
constexpr double kPmlSafety = 2.5;
/// No estimate is under this share of the results' size, which round-off in the solve can reach.
constexpr double kRoundOff = 1e-7;
constexpr double kRoundOffInTime = 1e-5;

/// Four grids cannot reveal all that curves and edges add: a curve cuts each grid's cells differently, and an
/// edge brings a term of fractional order. This is the share of the correction that is held in doubt for it.
double doubt_in(const Scene& scene) {
  constexpr double kForCurves = 0.25;
  constexpr double kForEdges = 0.05;
  double doubt = 0;
  for (const Object& object : scene.objects) {
    int bounded_axes = 0;
    for (const Axis a : kAxes) {
      if (object.shape->curves_along(a)) return kForCurves;
      const Interval bounds = object.shape->bounds()[a];
      bounded_axes += std::isfinite(bounds.low) || std::isfinite(bounds.high) ? 1 : 0;
    }
    if (bounded_axes > 1) doubt = kForEdges;
  }
  return doubt;
}

std::vector<Row> spectra_from_half(const Scene& scene, const std::vector<Row>& rows) {
  std::vector<Row> half;
  for (std::size_t n = 0; n < rows.size(); ++n) {
    if (n / scene.excitations.size() % 2 == 0) half.push_back(rows[n]);
  }
  Warnings unheard;
  return measure_spectra(scene, half, unheard);
}

/// One row on each grid, and again with a deeper PML.
struct RowSeries {
  std::array<const Row*, kSeriesParts.size()> grids;
  const Row* usual_pml;
  const Row* deep_pml;
  /// For a spectrum, the same from every other frequency. Otherwise the finest row again.
  const Row* sparse;
};

class Estimator {
 public:
  Estimator(double doubt, double round_off) : doubt_(doubt), round_off_(round_off) {}

  void estimate(Row& finest, const RowSeries& series) {
    for (const Result& result : finest.results) {
      if (result.is_spatial()) continue;
      finest.extrapolated.push_back(result);
      finest.error.push_back(result);
      if (result.type != Result::Type::map) estimate_last(finest, series);
    }
  }

  std::vector<std::string> complaints() const {
    std::vector<std::string> all = lost_peaks_.messages();
    if (unclean_ > 0) {
      all.push_back(fmt::format(
          "{} of {} results do not converge cleanly at second order, so their error estimates are wider; the "
          "first is {}",
          unclean_, count_, first_));
    }
    return all;
  }

 private:
  /// Null if it has none.
  static const Result* counterpart(const Row& row, const Result& like) {
    const auto found = std::find_if(row.results.begin(), row.results.end(),
                                    [&](const Result& r) { return r.path == like.path; });
    return found != row.results.end() ? &*found : nullptr;
  }

  /// An order near its cut-off may be on only some of the grids, and carries no power on the others.
  static Complex value_in(const Row& row, const Result& like, std::size_t component) {
    const Result* found = counterpart(row, like);
    return found != nullptr ? found->values[component] : 0;
  }

  /// A peak that some solve did not find has no series. It keeps its finest value, and all of that is in
  /// doubt.
  bool is_lost_peak(const Row& row, const Result& peak, const RowSeries& series) {
    const auto lacks = [&](const Row* other) { return counterpart(*other, peak) == nullptr; };
    const bool is_on_all_grids =
        std::none_of(series.grids.begin(), series.grids.end(), lacks) && !lacks(series.deep_pml);
    if (row.frequency != 0 || (is_on_all_grids && !lacks(series.sparse))) return false;
    lost_peaks_.add(fmt::format(
        "monitor '{}', for source '{}', loses its peak {}, so its results are not extrapolated and their "
        "errors are unknown; {}",
        peak.path[0], row.source, is_on_all_grids ? "with half the frequencies" : "on a coarser grid",
        is_on_all_grids ? "widen the band or add frequencies" : "widen the band or refine the grid"));
    return true;
  }

  /// The largest of its monitor's results in the same unit.
  static double scale_of(const Result& result, const Row& row) {
    double scale = 0;
    for (const Result& other : row.results) {
      if (row.frequency == 0 ? other.path != result.path
                             : other.path[0] != result.path[0] || other.unit != result.unit)
        continue;
      for (const Complex value : other.values) scale = std::max(scale, std::abs(value));
    }
    return scale;
  }

  void estimate_last(Row& row, const RowSeries& series) {
    Result& value = row.extrapolated.back();
    if (is_lost_peak(row, value, series)) {
      for (Complex& error : row.error.back().values) error = std::abs(error);
      return;
    }
    std::vector<Series> components(value.values.size());
    double pml_change = 0;
    double sampling_change = 0;
    for (std::size_t i = 0; i < components.size(); ++i) {
      for (std::size_t n = 0; n < series.grids.size(); ++n)
        components[i][n] = value_in(*series.grids[n], value, i);
      sampling_change =
          std::max(sampling_change, std::abs(value_in(*series.sparse, value, i) - value.values[i]));
      pml_change = std::max(
          pml_change, std::abs(value_in(*series.deep_pml, value, i) - value_in(*series.usual_pml, value, i)));
    }
    const double noise =
        kPmlSafety * pml_change + std::max(round_off_, 3 * row.residual) * scale_of(value, row);
    const Extrapolation found = extrapolate(components, noise, doubt_);
    for (std::size_t i = 0; i < components.size(); ++i) {
      const double error = found.limits[i].error + noise + sampling_change;
      value.values[i] = found.limits[i].value;
      row.error.back().values[i] = {error, value.type == Result::Type::complex ? error : 0};
    }
    if (found.order) row.order.push_back({value.path, Result::Type::real, "1", {}, {*found.order}});
    // Of several equal lobes, each grid may find another.
    if (value.path.back() == "peak_theta" || value.path.back() == "peak_phi") return;
    ++count_;
    if (!found.is_clean && unclean_++ == 0) {
      first_ = fmt::format("{} for source '{}'{}", value.name(), row.source,
                           found.order ? fmt::format(", of order {:.1f}", *found.order) : "");
    }
  }

  double doubt_;
  double round_off_;
  int count_ = 0;
  int unclean_ = 0;
  std::string first_;
  Warnings lost_peaks_;
};

/// From the coarsest. The finest is finer than the scene's own grid, if the memory allows.
std::vector<GridLevel> convergence_levels(const Scene& scene, const RunOptions& options) {
  const YeeGrid own = choose_grid(scene);
  // If the scene's own grid has a direct solve to fall back on, so must the finest.
  SolverWish wish = wish_of(options);
  if (scene.method == Method::fdfd)
    wish.kind = least_cost(folded_grids(scene, own).front(), matrix_traits(scene), wish).solver;
  const auto fits = [&](double coarsening) {
    const YeeGrid finest =
        folded_grids(scene, choose_grid(scene, GridLevel{coarsening, kSeriesParts.back()})).front();
    if (scene.method == Method::fdtd)
      return least_footprint(scene, finest, Precision::double_precision) < memory_limit_bytes() / 4;
    return least_cost(finest, matrix_traits(scene), wish).bytes < memory_limit_bytes() / 2;
  };
  // The scene's own grid is then about the first, the third or the last of the series.
  const bool is_coarse = own.dimensions() < 3 && fewest_cells_per_wavelength(scene, own) < kFewestToCoarsen;
  const double coarsening = is_coarse && fits(kSeriesParts[0]) ? kSeriesParts[0]
                            : fits(kSeriesParts[2])            ? kSeriesParts[2]
                                                               : kSeriesParts[3];
  std::vector<GridLevel> levels;
  levels.reserve(kSeriesParts.size());
  for (const int parts : kSeriesParts) levels.push_back({coarsening, parts});
  return levels;
}

}  // namespace

std::optional<GridLevel> reported_level(const Scene& scene, const RunOptions& options) {
  return options.converge ? std::optional(convergence_levels(scene, options).back()) : std::nullopt;
}

Report converge(const Scene& scene, const RunOptions& options, ResultSink* file) {
  const auto is_array = [](const Monitor& monitor) {
    return std::holds_alternative<FieldsMonitor>(monitor.kind);
  };
  if (std::all_of(scene.monitors.begin(), scene.monitors.end(), is_array))
    throw InputError({scene.file}, "--converge needs numbers to compare; add a monitor such as a 'probe'");
  const std::vector<GridLevel> levels = convergence_levels(scene, options);
  // The finest comes first, since it is the one that may not fit, and the one whose warnings count.
  Report report = solve_scene(scene, options, levels.back(), file);
  std::vector<Report> coarser;
  for (std::size_t n = 0; n + 1 < levels.size(); ++n) {
    coarser.push_back(solve_aside(scene, options, levels[n],
                                  fmt::format("coarser grid {} of {}", n + 1, levels.size() - 1),
                                  report.stats));
    report.grids.push_back(coarser.back().stats.cells);
  }
  report.grids.push_back(report.stats.cells);

  const bool is_3d = count_axes(scene.domain) == 3;
  const std::size_t pml_level = is_3d ? 1 : 2;
  GridLevel deeper = levels[pml_level];
  deeper.pml_factor = is_3d ? 1.5 : 2;
  const Report deep = count_open_axes(scene.domain) == 0
                          ? coarser[pml_level]
                          : solve_aside(scene, options, deeper, "deeper PML", report.stats);

  const std::vector<Row> sparse = spectra_from_half(scene, report.rows);
  Estimator estimator(doubt_in(scene), scene.method == Method::fdtd ? kRoundOffInTime : kRoundOff);
  for (const auto list : {&Report::rows, &Report::spectra}) {
    for (std::size_t n = 0; n < (report.*list).size(); ++n) {
      const auto row = [&](const Report& of) { return &(of.*list)[n]; };
      estimator.estimate((report.*list)[n], {{row(coarser[0]), row(coarser[1]), row(coarser[2]), row(report)},
                                             row(coarser[pml_level]),
                                             row(deep),
                                             list == &Report::spectra ? &sparse[n] : row(report)});
    }
  }
  for (const std::string& complaint : estimator.complaints()) add_warning(report, options, complaint);
  return report;
}

}  // namespace afdfd
