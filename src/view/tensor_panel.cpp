#include <algorithm>

#include "view/device_knobs.hpp"
#include "view/labels.hpp"
#include "view/maps.hpp"
#include "view/panels.hpp"
#include "view/row_knobs.hpp"

namespace afdfd {
namespace {

/// One part of each element of a tensor, over a slice.
class TensorMaps {
 public:
  TensorMaps(const Device& device, const Slice& slice, Field field, double frequency, Part part,
             double most_cells)
      : symbol_(field == kElectric ? "ε" : "μ"),
        part_(part),
        is_graded_(device.has_graded_material()),
        raster_(slice.raster(edges_within(device.cell_edges(field, false), slice, most_cells),
                             device.scene().notation.length_unit)) {
    raster_.marks = device.outlines(slice);
    const LazyMedia media = device.media(frequency);
    slice.for_each_cell(raster_, [&](const RealVector& point) {
      const Tensor* tensor = media.cell(field, device.cell_at(field, point)).tensor;
      is_real_ = is_real_ && (tensor == nullptr || tensor->adjoint().matches(tensor->transposed()));
      is_vacuum_ = is_vacuum_ && (tensor == nullptr || tensor->matches(Tensor::identity()));
      for (const Axis i : kAxes) {
        for (const Axis j : kAxes) {
          if (tensor == nullptr) {
            values_[i][j].push_back(std::nanf(""));
            continue;
          }
          const double value = part_of(device.scene().notation.convert((*tensor)(i, j)), part);
          values_[i][j].push_back(std::abs(value) > 1e-9 * tensor->magnitude() ? static_cast<float>(value)
                                                                               : 0);
        }
      }
    });
  }

  bool is_vacuum() const { return is_vacuum_; }

  Plot element(Axis i, Axis j) const { return plot(i, j, ""); }

  /// Those that are not zero. Equal ones share a plot.
  std::vector<Plot> elements() const {
    std::vector<std::pair<std::array<Axis, 2>, std::string>> distinct;
    for (const auto& [i, j] :
         {std::array{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}, {1, 0}, {2, 0}, {2, 1}}) {
      const std::vector<float>& values = values_[i][j];
      if (std::none_of(values.begin(), values.end(), [](float value) { return std::abs(value) > 0; }))
        continue;
      const auto same = std::find_if(distinct.begin(), distinct.end(), [&](const auto& other) {
        const auto is_close = [](float p, float q) { return !(std::abs(p - q) > 1e-6F * std::abs(p)); };
        return std::equal(values.begin(), values.end(), values_[other.first[0]][other.first[1]].begin(),
                          is_close);
      });
      if (same == distinct.end()) {
        distinct.push_back({{i, j}, name(i, j)});
      } else {
        same->second += " = " + name(i, j);
      }
    }
    std::vector<Plot> plots;
    plots.reserve(distinct.size());
    for (const auto& [place, title] : distinct) plots.push_back(plot(place[0], place[1], title));
    // One scale for the diagonal shows the anisotropy. A transformation's elements are too far apart for
    // that.
    const bool shares_scale = !is_graded_ && part_ != Part::phase;
    std::vector<float> diagonal;
    for (const Axis a : kAxes) diagonal.insert(diagonal.end(), values_[a][a].begin(), values_[a][a].end());
    for (std::size_t n = 0; n < plots.size(); ++n) {
      auto* map = std::get_if<MapPlot>(&plots[n].content);
      if (map == nullptr) continue;
      if (shares_scale && distinct[n].first[0] == distinct[n].first[1]) map->scale = scale_for(diagonal, "");
      map->scale.label.clear();  // the title has it
    }
    return plots;
  }

 private:
  std::string name(Axis i, Axis j) const {
    const std::string plain = symbol_ + axis_name(i) + axis_name(j);
    return is_real_ && part_ == Part::real ? plain : part_name(plain, part_);
  }

  Plot plot(Axis i, Axis j, const std::string& title) const {
    MapPlot map{raster_, values_[i][j], scale_for(values_[i][j], name(i, j))};
    if (part_ == Part::phase) {
      map.scale = {Palette::cyclic, with_unit(map.scale.label, "deg"), -180, 180};
    } else if (const double limit = robust_limit(raster_, map.values); is_graded_ && limit > 0) {
      // A transformation may be singular.
      map.scale.low = std::max(map.scale.low, -limit);
      map.scale.high = std::min(map.scale.high, limit);
    }
    return map_or_curve(title, std::move(map));
  }

  std::string symbol_;
  Part part_;
  bool is_graded_;
  Raster raster_;
  std::array<std::array<std::vector<float>, 3>, 3> values_;
  bool is_real_ = true;
  bool is_vacuum_ = true;
};

}  // namespace

std::optional<Panel> tensor_panel(const Subject& subject, const Drawing& drawing,
                                  const Allowance& allowance) {
  if (!subject.first_device().can_be_sampled()) return std::nullopt;
  const bool shows_both = !drawing.part && !drawing.element;
  const Knob part = Knob::of(
      {"part"}, shows_both ? std::vector<std::string>{"real", "imaginary"} : std::vector<std::string>{""});
  const std::vector<double> frequencies = subject.first_device().scene().frequencies;
  Knob frequency = axis_knob({"frequency", "Hz", frequencies, {}}, subject.selection, subject.notation);
  if (!frequency.is_asked) frequency.indices = {frequency.preferred};
  const DeviceKnobs knobs(subject, {frequency, part}, 1);

  const auto draw = [&](Turns& turns, double most) -> std::optional<FigureContent> {
    const std::optional<Slice> slice = knobs.slice(turns);
    if (!slice) return std::nullopt;
    const Device& device = knobs.device(turns);
    // The frequencies may be swept too.
    const Dimension own{"frequency", "Hz", device.scene().frequencies, {}};
    const std::size_t index = own.coordinates == frequencies ? knobs.own_index(turns, 0)
                              : frequency.is_asked           ? subject.selection.first_along(own)
                                                             : (own.size() - 1) / 2;
    if (index == own.size()) return std::nullopt;
    turns.options[subject.sweep().shape().size()] = option_text(own, index, subject.notation);
    const Part shown = knobs.own_index(turns, 1) == 1 ? Part::imaginary : drawing.part.value_or(Part::real);
    const TensorMaps maps(device, *slice, drawing.field, own.coordinates[index], shown, most);
    if (drawing.element) return std::vector{maps.element((*drawing.element)[0], (*drawing.element)[1])};
    std::vector<Plot> plots = maps.elements();
    if (plots.empty() || (maps.is_vacuum() && drawing.text.empty())) return std::nullopt;
    return plots;
  };
  const std::string title = !drawing.text.empty()        ? drawing.text
                            : drawing.field == kElectric ? "epsilon"
                                                         : "mu";
  return make_panel(title, knobs.knobs(), allowance, {knobs.cells(), 100 * 100, 8}, draw);
}

}  // namespace afdfd
