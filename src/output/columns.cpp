#include "output/columns.hpp"

#include <fmt/core.h>

#include "core/escapes.hpp"

namespace afdfd {

std::string aligned(const std::vector<Line>& lines) {
  if (lines.size() < 2) return "";
  std::vector<Line> shown = lines;
  std::vector<std::size_t> widths(lines[0].size());
  for (Line& line : shown) {
    for (std::size_t n = 0; n < line.size(); ++n) {
      line[n] = printable(line[n]);
      widths[n] = std::max(widths[n], line[n].size());
    }
  }
  std::string text;
  for (const Line& line : shown) {
    for (std::size_t n = 0; n + 1 < line.size(); ++n) text += fmt::format("{:<{}}  ", line[n], widths[n]);
    text += line.back() + "\n";
  }
  return text + "\n";
}

std::string number_text(Complex value, int digits) {
  const std::string real = fmt::format("{:.{}g}", value.real(), digits);
  return value.imag() == 0 ? real : fmt::format("{}{:+.{}g}j", real, value.imag(), digits);
}

std::string solver_text(SolverKind solver, const std::optional<Stepping>& stepping) {
  return std::string(stepping ? method_name(Method::fdtd) : solver_name(solver));
}

}  // namespace afdfd
