#include "view/drawing.hpp"

#include <fmt/core.h>

#include <map>

#include "core/degrees.hpp"
#include "core/text.hpp"

namespace afdfd {

double part_of(Complex value, Part part) {
  if (part == Part::phase) return std::arg(value) / kRadiansPerDegree;
  return part == Part::magnitude ? std::abs(value) : part == Part::real ? value.real() : value.imag();
}

std::string part_name(const std::string& name, Part part) {
  if (part == Part::magnitude) return "|" + name + "|";
  return (part == Part::phase ? "phase of " : part == Part::real ? "Re " : "Im ") + name;
}

Drawing parse_drawing(const std::string& text, const std::vector<std::string>& monitors) {
  using Kind = Drawing::Kind;
  Drawing drawing{.name = text, .text = text};
  constexpr std::array<std::string_view, 4> kPartCalls{"real(", "imag(", "abs(", "phase("};
  for (std::size_t n = 0; n < kPartCalls.size(); ++n) {
    if (!text.starts_with(kPartCalls[n]) || !text.ends_with(')')) continue;
    drawing.part = static_cast<Part>(n);
    drawing.name = text.substr(kPartCalls[n].size(), text.size() - kPartCalls[n].size() - 1);
  }

  std::map<std::string, Drawing> known{{"device", {Kind::device}}, {"cells", {Kind::cells}}};
  for (const Field field : kFields) {
    const std::string vector = field == kElectric ? "E" : "H";
    const std::string tensor = field == kElectric ? "epsilon" : "mu";
    known[vector] = {Kind::field};
    known[tensor] = {Kind::tensor, "", field};
    for (const Axis i : kAxes) {
      known[vector + axis_name(i)] = {Kind::field};
      for (const Axis j : kAxes)
        known[tensor + "." + axis_name(i) + axis_name(j)] = {Kind::tensor, "", field, std::array{i, j}};
    }
  }
  for (const std::string& monitor : monitors) known.try_emplace(monitor, Drawing{Kind::monitor});

  const auto fail = [&](const std::string& cause) { throw InputError({"--draw " + text}, cause); };
  const auto found = known.find(drawing.name);
  if (found == known.end()) {
    std::vector<std::string> names;
    names.reserve(known.size());
    for (const auto& [name, meaning] : known) names.push_back(name);
    fail(fmt::format("there is no '{}' to draw{}", drawing.name, suggestion(drawing.name, names)));
  }
  drawing.kind = found->second.kind;
  drawing.field = found->second.field;
  drawing.element = found->second.element;
  if (drawing.part && drawing.kind != Kind::field && drawing.kind != Kind::tensor)
    fail(fmt::format("only a field or a tensor has parts; write --draw {}", drawing.name));
  if (drawing.kind == Kind::field && drawing.name.size() == 1) {
    if (drawing.part.value_or(Part::magnitude) != Part::magnitude)
      fail(fmt::format("a vector is drawn by its length; write abs({0}), or name a component such as {0}z",
                       drawing.name));
    drawing.part = Part::magnitude;
    drawing.name = part_name(drawing.name, Part::magnitude);
  }
  return drawing;
}

}  // namespace afdfd
