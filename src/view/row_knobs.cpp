#include "view/row_knobs.hpp"

#include <set>

#include "view/labels.hpp"

namespace afdfd {

Knobs sweep_knobs(const Sweep& sweep, const Selection& selection) {
  std::vector<std::set<std::size_t>> chosen(sweep.shape().size());
  for (const Index point : selection.points()) {
    const std::vector<Index> place = sweep.place_of(point);
    for (std::size_t axis = 0; axis < place.size(); ++axis) chosen[axis].insert(place[axis]);
  }
  Knobs knobs(chosen.size());
  for (std::size_t n = 0; n < sweep.parameters.size(); ++n) {
    const SweptParameter& parameter = sweep.parameters[n];
    Knob& knob = knobs[sweep.is_listed ? 0 : n];
    knob.control = {sweep.is_listed ? "point" : parameter.name, Control::Kind::slider};
    knob.is_asked = knob.is_asked || selection.fixes(parameter.name);
    knob.texts.resize(parameter.values.size());
    for (std::size_t index = 0; index < knob.texts.size(); ++index) {
      if (sweep.is_listed) knob.texts[index] += (n > 0 ? ", " : "") + parameter.name + " = ";
      knob.texts[index] += quantity_text(parameter.values[index], parameter.unit);
    }
  }
  for (std::size_t axis = 0; axis < knobs.size(); ++axis) {
    knobs[axis].indices.assign(chosen[axis].begin(), chosen[axis].end());
    knobs[axis].preferred = knobs[axis].indices.front();
  }
  return knobs;
}

Index point_at(const Sweep& sweep, const std::vector<std::size_t>& indices) {
  const std::vector<Index> shape = sweep.shape();
  Index point = 0;
  for (std::size_t axis = 0; axis < shape.size(); ++axis)
    point = point * shape[axis] + static_cast<Index>(indices[axis]);
  return point;
}

Knob axis_knob(const Dimension& axis, const Selection& selection, const Notation& notation) {
  const std::string name = axis.name.substr(0, axis.name.find('_'));
  Knob knob{{name == "frequency" && notation.by_wavelength ? "wavelength" : name,
             name == "time"        ? Control::Kind::timeline
             : axis.labels.empty() ? Control::Kind::slider
                                   : Control::Kind::menu},
            {},
            selection.along(axis)};
  for (std::size_t n = 0; n < axis.size(); ++n) knob.texts.push_back(option_text(axis, n, notation));
  if (!knob.indices.empty())
    knob.preferred = knob.indices[name == "frequency" ? (knob.indices.size() - 1) / 2 : 0];
  if (name == "run" && axis.size() == 1) knob.texts = {""};
  knob.is_asked = selection.names(name);
  // Only a point can tell which of its own values was asked for.
  if (knob.is_asked && !selection.names(axis.name)) knob.indices = {knob.preferred};
  return knob;
}

std::vector<Stride> StoredRow::block() const {
  std::vector<Stride> strides;
  for (std::size_t n = 0; n < axes.size(); ++n)
    strides.push_back(n < indices.size() ? Stride{indices[n]} : Stride{0, axes[n].size()});
  return strides;
}

RowKnobs::RowKnobs(const StoredFile& file, const Variable& variable, std::size_t axes,
                   const Selection& selection, const Notation& notation)
    : file_(file),
      variable_(variable),
      selection_(selection),
      notation_(notation),
      knobs_(sweep_knobs(file.sweep(), selection)) {
  for (std::size_t n = 0; n < axes; ++n)
    knobs_.push_back(axis_knob(variable.axes.at(knobs_.size()), selection, notation));
  if (!selection.names("frequency") ||
      variable.axes.at(file.sweep().shape().size()).name != "frequency_index")
    return;
  for (const Index point : selection.points()) {
    const Dimension frequencies = file.axes_at(variable, point).front();
    if (selection.first_along(frequencies) == frequencies.size()) continue;
    prefer(point);
    break;
  }
}

void RowKnobs::prefer(Index point) {
  const std::vector<Index> place = file_.sweep().place_of(point);
  for (std::size_t axis = 0; axis < place.size(); ++axis) knobs_[axis].preferred = place[axis];
}

std::optional<StoredRow> RowKnobs::row(Turns& turns) const {
  const Index point = point_at(file_.sweep(), turns.indices);
  StoredRow found{point, {}, file_.axes_at(variable_, point)};
  for (std::size_t n = file_.sweep().shape().size(); n < knobs_.size(); ++n) {
    const Dimension& axis = found.axes[found.indices.size()];
    std::size_t index = turns.indices[n];
    if (axis.name != variable_.axes[n].name) {
      if (knobs_[n].is_asked) index = selection_.first_along(axis);
      if (index >= axis.size()) return std::nullopt;
      turns.options[n] = option_text(axis, index, notation_);
    }
    found.indices.push_back(index);
  }
  return found;
}

}  // namespace afdfd
