#include <algorithm>

#include "view/field_slices.hpp"
#include "view/panels.hpp"

namespace afdfd {
namespace {

/// Of the strongest. Single precision leaves about a tenth of this where there is no field.
constexpr double kFaintComponent = 2e-6;

using Components = std::vector<FieldComponent>;

FieldComponent with_limit(FieldComponent component, const FieldSlice& slice) {
  std::vector<float> magnitudes(component.values.size());
  std::transform(component.values.begin(), component.values.end(), magnitudes.begin(),
                 [](auto value) { return std::sqrt(std::norm(Complex(value))); });
  component.limit = slice.limit_of(magnitudes);
  return component;
}

FieldComponent length_of(const Components& six, std::size_t first, const FieldSlice& slice) {
  FieldComponent length{first == 0 ? "|E|" : "|H|", component_unit(first), {}, 1, true};
  for (std::size_t n = 0; n < six[first].values.size(); ++n) {
    double square = 0;
    for (std::size_t c = first; c < first + 3; ++c) square += std::norm(Complex(six[c].values[n]));
    length.values.emplace_back(std::sqrt(square));
  }
  return with_limit(std::move(length), slice);
}

/// E's strongest comes first, unless H alone tells all of a polarisation in 2D.
Components telling_components(const Components& six, const FieldSlice& slice, bool is_3d) {
  double strongest = 0;
  for (std::size_t n = 0; n < 6; ++n) strongest = std::max(strongest, component_impedance(n) * six[n].limit);
  std::array<std::vector<std::size_t>, 2> present;
  for (std::size_t n = 0; n < 6; ++n) {
    if (component_impedance(n) * six[n].limit > kFaintComponent * strongest) present[n / 3].push_back(n);
  }
  if (present[0].empty() || (!is_3d && present[0].size() > 1 && present[1].size() == 1))
    std::swap(present[0], present[1]);
  if (present[0].empty()) return {six[0]};
  const auto first =
      std::max_element(present[0].begin(), present[0].end(),
                       [&](std::size_t p, std::size_t q) { return six[p].limit < six[q].limit; });
  std::rotate(present[0].begin(), first, first + 1);
  Components kept;
  for (const std::vector<std::size_t>& field : present) {
    for (const std::size_t n : field) kept.push_back(six[n]);
    if (field.size() > 1) kept.push_back(length_of(six, field[0] / 3 * 3, slice));
  }
  return kept;
}

FieldPlot field_plot(const Subject& subject, const FieldSlice& slice, bool keeps_zeros) {
  FieldPlot plot{slice.raster, {}, subject.notation.convention == Convention::physics ? -1 : 1};
  Components six;
  for (std::size_t n = 0; n < 6; ++n)
    six.push_back(with_limit({kComponentNames[n], component_unit(n), slice.read(kComponentNames[n])}, slice));
  if (keeps_zeros) {
    plot.components = six;
    plot.components.insert(plot.components.end(), {length_of(six, 0, slice), length_of(six, 3, slice)});
  } else {
    plot.components =
        telling_components(six, slice, subject.scene != nullptr && count_axes(subject.scene->domain) == 3);
  }
  for (FieldComponent& component : plot.components)
    component.limit = component.limit > 0 ? component.limit : 1;
  return plot;
}

}  // namespace

std::optional<Panel> field_panel(const Subject& subject, const std::string& monitor, bool keeps_zeros,
                                 const Allowance& allowance) {
  constexpr std::size_t kPlanesEach = 11;
  if (!StoredFields::is_in(*subject.file, monitor)) return std::nullopt;
  const FieldKnobs knobs(subject, monitor, "Ex", kPlanesEach);
  if (!knobs.has_fields()) return std::nullopt;
  return make_panel(
      monitor, knobs.with({}), allowance, {knobs.cells(), 200 * 200, 16}, [&](Turns& turns, double most) {
        return knobs.figure(turns, most,
                            [&](const FieldSlice& slice) { return field_plot(subject, slice, keeps_zeros); });
      });
}

}  // namespace afdfd
