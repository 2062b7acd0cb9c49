#include <fmt/format.h>

#include <algorithm>

#include "afdfd/output/report.hpp"
#include "core/constants.hpp"
#include "core/memory.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

using Line = std::vector<std::string>;

/// The orders are listed only while the list stays short.
constexpr std::size_t kMostOrderLines = 40;

/// Nothing if there is only the heading.
std::string aligned(const std::vector<Line>& lines) {
  if (lines.size() < 2) return "";
  std::vector<std::size_t> widths(lines[0].size());
  for (const Line& line : lines) {
    for (std::size_t n = 0; n < line.size(); ++n) widths[n] = std::max(widths[n], line[n].size());
  }
  std::string text;
  for (const Line& line : lines) {
    for (std::size_t n = 0; n + 1 < line.size(); ++n) text += fmt::format("{:<{}}  ", line[n], widths[n]);
    text += line.back() + "\n";
  }
  return text + "\n";
}

std::string number_text(Complex value) { return fmt::format("{:.6g}", value.real()); }

std::string complex_text(Complex value) {
  return value == 0.0 ? "0" : fmt::format("{:.5g}{:+.5g}j", value.real(), value.imag());
}

std::string heading(const Result& result) {
  return result.unit == "1" ? result.name() : fmt::format("{} [{}]", result.name(), result.unit);
}

Line row_headings(const Scene& scene) {
  return {scene.notation.by_wavelength ? "wavelength" : "frequency", "source"};
}

Line row_labels(const Scene& scene, const Row& row) {
  const Notation& notation = scene.notation;
  return {notation.by_wavelength ? notation.length_text(kSpeedOfLight / row.frequency)
                                 : format_frequency(row.frequency),
          row.source};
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
      if (result.type != Result::Type::real || result.path.size() != 2) continue;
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

std::string vector_table(const Scene& scene, const std::vector<Row>& rows) {
  std::vector<Line> lines{joined(row_headings(scene), {"result", "x", "y", "z"})};
  for (const Row& row : rows) {
    for (const Result& result : row.results) {
      if (result.dimensions.size() != 1 || result.path.size() != 2) continue;
      Line& line = lines.emplace_back(joined(row_labels(scene, row), {heading(result)}));
      for (const Complex value : result.values) line.push_back(complex_text(value));
    }
  }
  return aligned(lines);
}

}  // namespace

std::string to_table(const Scene& scene, const Report& report) {
  const Stats& stats = report.stats;
  return scalar_table(scene, report.rows) + order_table(scene, report.rows) +
         vector_table(scene, report.rows) +
         fmt::format("{}{} cells, {}, {:.2f} s, {}\n",
                     report.output.empty() ? "" : "wrote " + report.output + ": ", stats.cells,
                     solver_name(stats.solver), stats.seconds, format_bytes(stats.peak_memory_bytes));
}

std::string to_table(const Scene& scene, const Plan& plan) {
  std::vector<Line> lines{{"axis", "cells", "of which PML", "step"}};
  for (const Axis a : kAxes) {
    if (!scene.domain[a]) continue;
    lines.push_back({{axis_name(a)},
                     std::to_string(plan.cells[a]),
                     fmt::format("{}", fmt::join(plan.pml_cells[a], " + ")),
                     scene.notation.length_text(plan.step[a])});
  }
  return aligned(lines) +
         fmt::format("grid: {:.0f} cells\nfrequencies: {}\nsources: {}\nsolver: {}\npredicted memory: {}\n",
                     plan.cell_count(), scene.frequencies.size(), scene.excitations.size(),
                     solver_name(plan.solver), format_bytes(plan.predicted_memory_bytes));
}

}  // namespace afdfd
