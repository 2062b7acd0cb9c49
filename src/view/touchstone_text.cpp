#include "view/touchstone_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "afdfd/core/version.hpp"
#include "core/degrees.hpp"
#include "core/escapes.hpp"
#include "core/text.hpp"
#include "model/swept_text.hpp"

namespace afdfd {
namespace {

/// The format is ASCII, and a line break would end the comment. Readers take data from comments such as
/// "! Gamma", so a scene's text never follows a '!' directly, nor passes for the mark of HFSS's dialect.
std::string touchstone_comment(std::string text) {
  std::replace(text.begin(), text.end(), '!', '.');
  for (std::size_t at = 0; (at = lower_case(text).find("from hfss", at)) != std::string::npos;)
    text[at + 4] = '_';
  return "! " + ascii_line(text) + "\n";
}

std::string unit_vector_text(const RealVector& v) {
  return fmt::format("({:.6g}, {:.6g}, {:.6g})", v[0] + 0.0, v[1] + 0.0, v[2] + 0.0);
}

std::string touchstone_header(const Scene& scene, const Ports& ports) {
  const char normal = axis_name(ports.normal);
  const RealVector direction = ports.direction_from(ports.sides[0], 0);
  std::vector<std::string> lines{fmt::format("Specular S-parameters from afdfd {}, by {}", program_version(),
                                             method_name(scene.method))};
  if (!scene.title.empty()) lines.push_back("Scene: " + scene.title);
  for (const auto& [name, value] : scene.parameters)
    lines.push_back(fmt::format("  {} = {}", name, swept_text(value, "1")));
  lines.insert(
      lines.end(),
      {fmt::format("Port 1 comes in along {}, at {:.6g} degrees to the normal, like source '{}'.",
                   unit_vector_text(direction),
                   std::acos(std::abs(direction[ports.normal])) / kRadiansPerDegree, ports.source.name),
       "All ports have that wave's wave vector along the layer.",
       fmt::format("On both sides and both ways, E along the layer is {} for s and {} for p.",
                   unit_vector_text(ports.s), unit_vector_text(cross(ports.s, unit_vector(ports.normal)))),
       fmt::format("The reference plane of every port is {} = 0. The time dependence is exp(+j omega t).",
                   normal),
       "Each wave is scaled to its power in its own medium. The 50 ohms are nominal."});
  std::string text;
  for (const std::string& line : lines) text += touchstone_comment(line);
  text += "# Hz S RI R 50\n";
  int number = 0;
  for (const Side side : ports.sides) {
    for (const PortPolarization polarization : ports.polarizations) {
      text += touchstone_comment(fmt::format("Port[{}] = {} at {} {}", ++number,
                                             polarization == kPortS ? 's' : 'p', side == 0 ? "low" : "high",
                                             normal));
    }
  }
  return text;
}

/// A line for each row, except that two ports go column by column on one line.
std::string touchstone_rows(const PortMatrix& matrix) {
  const std::size_t count = matrix.elements.size();
  std::string text = fmt::format("{:<22}", matrix.frequency);
  for (std::size_t i = 0; i < count; ++i) {
    if (i > 0 && count > 2) text += fmt::format("\n{:22}", "");
    for (std::size_t j = 0; j < count; ++j) {
      const Complex value = count == 2 ? matrix.elements[j][i] : matrix.elements[i][j];
      text += fmt::format(" {: .11e} {: .11e}", value.real() + 0.0, value.imag() + 0.0);
    }
  }
  return text + "\n";
}

}  // namespace

std::string touchstone_text(const Scene& scene, const Ports& ports, const std::vector<PortMatrix>& matrices) {
  std::string text = touchstone_header(scene, ports);
  for (const PortMatrix& matrix : matrices) text += touchstone_rows(matrix);
  return text;
}

}  // namespace afdfd
