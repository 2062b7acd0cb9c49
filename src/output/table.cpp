#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/constants.hpp"
#include "core/escapes.hpp"
#include "core/memory.hpp"
#include "core/text.hpp"
#include "output/columns.hpp"
#include "output/points.hpp"

namespace afdfd {
namespace {

/// Orders, objects and angles are listed only while the list stays short.
constexpr std::size_t kMostOrderLines = 40;

bool is_pattern(const Result& result) {
  return !result.dimensions.empty() && result.dimensions[0].labels.empty();
}

std::string heading(const Result& result) {
  return result.unit == "1" ? result.name() : fmt::format("{} [{}]", result.name(), result.unit);
}

Line row_headings(const Scene& scene) {
  Line line;
  for (const SweptParameter& swept : scene.sweep.parameters)
    line.push_back(swept.unit == "1" ? swept.name : fmt::format("{} [{}]", swept.name, swept.unit));
  line.insert(line.end(), {scene.notation.by_wavelength ? "wavelength" : "frequency", "source"});
  return line;
}

Line row_labels(const Scene& scene, const Row& row) {
  Line line;
  for (const SweptParameter& swept : scene.sweep.parameters) {
    const auto found = std::find_if(row.parameters.begin(), row.parameters.end(),
                                    [&](const auto& entry) { return entry.first == swept.name; });
    line.push_back(found != row.parameters.end() ? number_text(found->second, 8) : "-");
  }
  const Notation& notation = scene.notation;
  line.push_back(row.frequency == 0       ? "all"
                 : notation.by_wavelength ? notation.length_text(kSpeedOfLight / row.frequency)
                                          : format_frequency(row.frequency));
  line.push_back(row.source);
  return line;
}

Line joined(Line line, const Line& more) {
  line.insert(line.end(), more.begin(), more.end());
  return line;
}

std::string scalar_table(const Scene& scene, const std::vector<Row>& rows) {
  std::vector<Line> lines{row_headings(scene)};
  std::vector<std::string> names;
  for (const Row& row : rows) {
    for (const Result& result : row.results) {
      if (result.type != Result::Type::real || result.path.size() != 2 || !result.dimensions.empty())
        continue;
      if (std::find(names.begin(), names.end(), result.name()) != names.end()) continue;
      names.push_back(result.name());
      lines[0].push_back(heading(result));
    }
  }
  if (names.empty()) return "";
  for (const Row& row : rows) {
    Line& line = lines.emplace_back(row_labels(scene, row));
    for (const std::string& name : names) {
      const Result* result = row.find(name);
      line.push_back(result != nullptr ? number_text(result->values[0]) : "-");
    }
  }
  return aligned(lines);
}

std::string order_table(const Scene& scene, const std::vector<Row>& rows) {
  std::vector<Line> lines{joined(row_headings(scene), {"order", "efficiency", "s", "p"})};
  bool diffracts = false;
  for (const Row& row : rows) {
    for (const Result& result : row.results) {
      if (result.path.back() != "efficiency") continue;
      if (lines.size() > kMostOrderLines) return "";
      diffracts = diffracts || result.path[2] != "0,0";
      const std::string order = fmt::format("{}", fmt::join(result.path.begin(), result.path.end() - 1, "."));
      lines.push_back(joined(row_labels(scene, row),
                             {order, number_text(result.values[0]), number_text(row.value(order + ".s")),
                              number_text(row.value(order + ".p"))}));
    }
  }
  return diffracts ? aligned(lines) : "";
}

/// The lines, or else where to find them.
std::string short_table(const std::vector<Line>& lines, std::size_t most, const char* what) {
  return lines.size() > most + 1
             ? fmt::format("{} are in the HDF5 file, and --json and --csv give them too.\n\n", what)
             : aligned(lines);
}

std::string absorber_table(const Scene& scene, const std::vector<Row>& rows) {
  std::vector<Line> lines{joined(row_headings(scene), {"absorber", "power", "relative to the wave"})};
  for (const Row& row : rows) {
    for (auto result = row.results.begin(); result != row.results.end(); ++result) {
      if (result->path.size() < 3 || result->path.back() != "power" || result->values[0] == 0.0) continue;
      const auto with_unit = [](const Result& r) {
        return number_text(r.values[0]) + (r.unit == "1" ? "" : " " + r.unit);
      };
      const auto next = result + 1;
      const bool is_scaled =
          next != row.results.end() && (next->path.back() == "share" || next->path.back() == "cross_section");
      lines.push_back(joined(row_labels(scene, row),
                             {fmt::format("{}", fmt::join(result->path.begin(), result->path.end() - 1, ".")),
                              with_unit(*result), is_scaled ? with_unit(*next) : "-"}));
    }
  }
  return short_table(lines, kMostOrderLines, "The powers of the objects");
}

std::string pattern_table(const Scene& scene, const std::vector<Row>& rows) {
  std::vector<Line> lines{joined(row_headings(scene), {"monitor", "theta", "phi", "directivity", "rcs"})};
  if (count_axes(scene.domain) < 3) lines[0].erase(lines[0].end() - 4);
  for (const Row& row : rows) {
    for (const Result& result : row.results) {
      if (!is_pattern(result) || result.path.back() != "directivity") continue;
      const Result* rcs = row.find(result.path[0] + ".rcs");
      const std::vector<double>& phi = result.dimensions.back().coordinates;
      for (std::size_t n = 0; n < result.values.size() && lines.size() <= kMostOrderLines + 1; ++n) {
        Line& line = lines.emplace_back(joined(row_labels(scene, row), {result.path[0]}));
        if (result.dimensions.size() > 1)
          line.push_back(number_text(result.dimensions[0].coordinates[n / phi.size()]));
        line = joined(line, {number_text(phi[n % phi.size()]), number_text(result.values[n]),
                             rcs != nullptr ? number_text(rcs->values[n]) + " " + rcs->unit : "-"});
      }
    }
  }
  return short_table(lines, kMostOrderLines, "The patterns");
}

/// The sources in one direction have the same matrices, so only the first of them is shown.
std::string jones_table(const Scene& scene, const std::vector<Row>& rows) {
  constexpr std::size_t kMostLines = 200;
  std::vector<Line> lines{joined(row_headings(scene), {"order", "psi", "delta", "Jpp", "Jps", "Jsp", "Jss"})};
  std::set<Line> shown;
  for (const Row& row : rows) {
    for (const Result& result : row.results) {
      if (result.path.back() != "jones") continue;
      const std::string order = fmt::format("{}", fmt::join(result.path.begin(), result.path.end() - 1, "."));
      Line numbers{order, number_text(row.value(order + ".psi")), number_text(row.value(order + ".delta"))};
      for (const Complex value : result.values) {
        constexpr double kPerUnit = 1e5;
        numbers.push_back(number_text(
            Complex(std::round(kPerUnit * value.real()) + 0.0, std::round(kPerUnit * value.imag())) /
            kPerUnit));
      }
      Line labels = row_labels(scene, row);
      if (shown.insert(joined({labels.begin(), labels.end() - 1}, numbers)).second)
        lines.push_back(joined(std::move(labels), numbers));
    }
  }
  return short_table(lines, kMostLines, "The Jones matrices");
}

std::string vector_table(const Scene& scene, const std::vector<Row>& rows) {
  std::vector<Line> lines{joined(row_headings(scene), {"result", "x", "y", "z"})};
  for (const Row& row : rows) {
    for (const Result& result : row.results) {
      if (result.dimensions.size() != 1 || result.path.size() != 2 || is_pattern(result)) continue;
      Line& line = lines.emplace_back(joined(row_labels(scene, row), {heading(result)}));
      for (const Complex value : result.values) line.push_back(number_text(value, 5));
    }
  }
  return aligned(lines);
}

void add_convergence_lines(const Scene& scene, const Row& row, bool with_orders, std::vector<Line>& lines) {
  for (std::size_t n = 0; n < row.extrapolated.size(); ++n) {
    const Result& result = row.extrapolated[n];
    const bool is_detail = result.path.back() == "efficiency" || result.path.back() == "psi" ||
                           result.path.back() == "delta" ||
                           (result.path[1] == "objects" && result.values[0] != 0.0);
    if (is_pattern(result) || (result.path.size() != 2 && !(with_orders && is_detail))) continue;
    const auto order = std::find_if(row.order.begin(), row.order.end(),
                                    [&](const Result& r) { return r.path == result.path; });
    for (std::size_t i = 0; i < result.values.size(); ++i) {
      if (result.values.size() > 1 && result.values[i] == 0.0) continue;
      lines.push_back(
          joined(row_labels(scene, row),
                 {result.values.size() > 1 ? fmt::format("{}.{}", result.name(), i) : result.name(),
                  number_text(result.values[i], 8), number_text(row.error[n].values[i].real(), 2),
                  order != row.order.end() ? fmt::format("{:.2f}", order->values[0].real()) : "-"}));
    }
  }
}

std::string convergence_table(const Scene& scene, const Report& report) {
  constexpr std::size_t kMostRowsWithOrders = 4;
  if (report.grids.empty()) return "";
  std::vector<Line> lines{joined(row_headings(scene), {"result", "extrapolated", "error", "order"})};
  for (const Row& row : report.rows)
    add_convergence_lines(scene, row, report.rows.size() <= kMostRowsWithOrders, lines);
  for (const Row& row : report.spectra) add_convergence_lines(scene, row, false, lines);
  return fmt::format("From grids of {} cells:\n", fmt::join(report.grids, ", ")) + aligned(lines);
}

/// The first points of a sweep, as many as a person might look through.
struct Excerpt {
  Excerpt(const Report& summary, const PointSource& points) {
    constexpr std::size_t kMostRows = 200;
    shown.grids = summary.grids;
    points([&](const Report& point) {
      rows += point.rows.size();
      modelled += std::count_if(point.rows.begin(), point.rows.end(),
                                [](const Row& row) { return !row.solved_in_full; });
      spectra += point.spectra.size();
      if (shown.rows.size() < kMostRows)
        shown.rows.insert(shown.rows.end(), point.rows.begin(), point.rows.end());
      if (shown.spectra.size() < kMostRows)
        shown.spectra.insert(shown.spectra.end(), point.spectra.begin(), point.spectra.end());
    });
  }

  std::string remarks(const Stats& stats) const {
    std::string text;
    if (const std::size_t more = rows + spectra - shown.rows.size() - shown.spectra.size(); more > 0)
      text += fmt::format("{} more rows are not shown; --csv and --json give them all.\n", more);
    if (modelled > 0)
      text += fmt::format("{} of {} rows were solved in full, and the rest by a reduced model.\n",
                          rows - modelled, rows);
    if (stats.resumed_rows > 0)
      text += fmt::format("{} of {} rows were stored by earlier runs.\n", stats.resumed_rows, rows);
    return text;
  }

  Report shown;
  std::size_t rows = 0;
  std::size_t modelled = 0;
  std::size_t spectra = 0;
};

std::string work_text(const Stats& stats) {
  if (!stats.stepping) return std::string(solver_name(stats.solver));
  const Stepping& stepping = *stats.stepping;
  return fmt::format("{} steps of {}{}", stepping.steps, format_seconds(stepping.step),
                     stepping.runs > 1 ? fmt::format(" in {} runs", stepping.runs) : "");
}

std::string memory_text(const Stats& stats) {
  const std::vector<double>& peaks = stats.rank_peak_memory_bytes;
  if (peaks.empty()) return format_bytes(stats.peak_memory_bytes);
  return fmt::format("{} on {} ranks, at most {} on one", format_bytes(stats.peak_memory_bytes), peaks.size(),
                     format_bytes(*std::max_element(peaks.begin(), peaks.end())));
}

std::string memory_text(const Plan& plan) {
  return format_bytes(plan.predicted_memory_bytes) +
         (plan.ranks > 1 ? fmt::format(" on the fullest of {} ranks", plan.ranks) : "");
}

std::string fit_lines(const Scene& scene) {
  std::string text;
  for (const FitSummary& fit : scene.fits) text += printable(fit.text()) + ".\n";
  return text;
}

std::string stepping_lines(const std::optional<Stepping>& stepping) {
  if (!stepping || stepping->runs == 0) return "";
  return fmt::format("time step: {} (stable up to {})\nruns: {}, {}\n", format_seconds(stepping->step),
                     format_seconds(stepping->stability_limit), stepping->runs,
                     stepping->steps > 0 ? fmt::format("with {} steps in all", stepping->steps)
                                         : "until the results settle");
}

}  // namespace

std::string to_table(const Scene& scene, const Report& report) {
  return to_table(scene, report, source_of(report));
}

std::string to_table(const Scene& scene, const Report& summary, const PointSource& points) {
  const Stats& stats = summary.stats;
  const Excerpt excerpt(summary, points);
  const Report& shown = excerpt.shown;
  return scalar_table(scene, shown.rows) + order_table(scene, shown.rows) + jones_table(scene, shown.rows) +
         absorber_table(scene, shown.rows) + pattern_table(scene, shown.rows) +
         vector_table(scene, shown.rows) + scalar_table(scene, shown.spectra) +
         convergence_table(scene, shown) + excerpt.remarks(stats) + fit_lines(scene) +
         verdict_table(summary) +
         (summary.verdicts.empty() && !scene.expectations.empty()
              ? "The scene's expectations were not checked; add --check.\n"
              : "") +
         fmt::format("{}{} cells, {}, {:.2f} s, {}\n",
                     summary.output.empty()
                         ? ""
                         : (summary.is_from_output ? "read " : "wrote ") + printable(summary.output) + ": ",
                     stats.cells, work_text(stats), stats.seconds, memory_text(stats));
}

std::string to_table(const Scene& scene, const Plan& plan) {
  std::vector<Line> lines{{"axis", "cells", "of which PML", "step"}};
  for (const Axis a : kAxes) {
    if (!scene.domain[a]) continue;
    lines.push_back(
        {{axis_name(a)},
         std::to_string(plan.cells[a]),
         fmt::format("{}", fmt::join(plan.pml_cells[a], " + ")),
         (plan.least_step[a] < plan.step[a] ? scene.notation.length_text(plan.least_step[a]) + " to " : "") +
             scene.notation.length_text(plan.step[a])});
  }
  return (scene.sweep.empty()
              ? ""
              : fmt::format("points: {}, of which the largest has this grid\n", scene.sweep.point_count())) +
         aligned(lines) +
         fmt::format("grid: {:.0f} cells\nfrequencies: {}\nsources: {}\nsolver: {}\n{}predicted memory: {}\n",
                     plan.cell_count(), scene.frequencies.size(), scene.excitations.size(),
                     solver_text(plan.solver, plan.stepping), stepping_lines(plan.stepping),
                     memory_text(plan)) +
         fit_lines(scene) +
         (plan.predicted_seconds >= 1
              ? fmt::format("predicted time: roughly {:.0f} s a solve\n", plan.predicted_seconds)
              : "");
}

}  // namespace afdfd
