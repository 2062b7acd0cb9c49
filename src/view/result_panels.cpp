#include <algorithm>
#include <set>

#include "view/labels.hpp"
#include "view/maps.hpp"
#include "view/panels.hpp"
#include "view/row_knobs.hpp"
#include "view/topic_plots.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kMostSourcesInPlot = 2;

/// The axes of a monitor's results, as knobs: the sweep's, the frequency and the source.
class ResultAxes {
 public:
  ResultAxes(const Subject& subject, const Series& series)
      : subject_(subject), series_(series), knobs_(sweep_knobs(subject.sweep(), subject.selection)) {
    const std::vector<Dimension>& axes = series.variable->axes;
    const std::size_t source = axes.size() - series.element.size() - 1;
    knobs_.push_back(series.lacks_frequency
                         ? Knob::of({"frequency"}, {""})
                         : axis_knob(axes[source - 1], subject.selection, subject.notation));
    knobs_.push_back(axis_knob(axes[source], subject.selection, subject.notation));
    // A run's stored energy is the same in the rows of all its frequencies.
    if (series.name == "peak" || series.name == "final") {
      knobs_[frequency()] = Knob::of({"frequency"}, {""});
      return;
    }
    if (!is_ragged()) return;
    // No one value would be true of all the points.
    std::vector<std::string> counted(knobs_[frequency()].texts.size());
    for (std::size_t n = 0; n < counted.size() && counted.size() > 1; ++n)
      counted[n] = "number " + std::to_string(n + 1);
    knobs_[frequency()] = Knob::of(knobs_[frequency()].control, counted);
  }

  std::size_t frequency() const { return knobs_.size() - 2; }
  std::size_t source() const { return knobs_.size() - 1; }
  const Knob& operator[](std::size_t axis) const { return knobs_[axis]; }
  /// Whether the frequencies differ from point to point.
  bool is_ragged() const { return series_.variable->axes[frequency()].name == "frequency_index"; }

  /// Those with several values, the longest first.
  std::vector<std::size_t> varying() const {
    std::vector<std::size_t> axes;
    for (std::size_t n = source(); n-- > 0;) {
      if (knobs_[n].indices.size() > 1) axes.push_back(n);
    }
    std::stable_sort(axes.begin(), axes.end(), [&](std::size_t p, std::size_t q) {
      return knobs_[p].indices.size() > knobs_[q].indices.size();
    });
    return axes;
  }

  /// With those that a plot spans turned off, and then the menu of results.
  Knobs knobs_but(const std::vector<std::size_t>& spanned, std::vector<std::string> results) const {
    Knobs knobs = knobs_;
    for (const std::size_t axis : spanned) knobs[axis] = Knob::of(knobs[axis].control, {""});
    knobs.push_back(Knob::of({"result"}, std::move(results)));
    return knobs;
  }

  Abscissa abscissa(std::size_t axis, const Turns& turns) const {
    const Dimension stored =
        axis == frequency()
            ? subject_.file->axes_at(*series_.variable, point_at(subject_.sweep(), turns.indices)).front()
            : swept_axis(axis);
    const PlotAxis all = plot_axis(stored, axis == frequency() ? subject_.notation : Notation{});
    Abscissa sorted{all.label, {}, knobs_[axis].indices};
    std::erase_if(sorted.indices, [&](std::size_t n) { return n >= all.values.size(); });
    std::sort(sorted.indices.begin(), sorted.indices.end(),
              [&](std::size_t p, std::size_t q) { return all.values[p] < all.values[q]; });
    for (const std::size_t n : sorted.indices) sorted.values.push_back(all.values[n]);
    return sorted;
  }

  /// Over the spanned axes, in the file's order.
  std::vector<Complex> read(const Series& series, const Turns& turns,
                            const std::vector<std::size_t>& spanned) const {
    std::vector<Stride> leading;
    for (std::size_t n = 0; n < knobs_.size(); ++n) leading.push_back({turns.indices[n]});
    for (const std::size_t axis : spanned) leading[axis] = {0, knobs_[axis].texts.size()};
    return subject_.file->read(*series.variable, series.block(leading));
  }

 private:
  /// Listed points, and values that do not lie on a line, go by their number.
  Dimension swept_axis(std::size_t axis) const {
    const Sweep& sweep = subject_.sweep();
    const SweptParameter& parameter = sweep.parameters[axis];
    Dimension real{parameter.name, parameter.unit, {}, {}};
    Dimension counted{sweep.is_listed ? "point" : "index of " + parameter.name, "1", {}, {}};
    for (const Complex value : parameter.values) {
      if (value.imag() == 0 && std::isfinite(value.real())) real.coordinates.push_back(value.real());
      counted.coordinates.push_back(static_cast<double>(counted.size()));
    }
    const bool is_line = std::set(real.coordinates.begin(), real.coordinates.end()).size() == counted.size();
    return is_line && !(sweep.is_listed && sweep.parameters.size() > 1) ? real : counted;
  }

  const Subject& subject_;
  const Series& series_;
  Knobs knobs_;
};

MapPlot series_map(const Series& series, const std::vector<Complex>& stored,
                   const std::array<Abscissa, 2>& axes, const std::array<std::size_t, 2>& strides) {
  const Variable& variable = *series.variable;
  MapPlot map{
      {axes[0].label, axes[1].label, edges_between(axes[0].values), edges_between(axes[1].values)}, {}, {}};
  for (const std::size_t j : axes[1].indices) {
    for (const std::size_t i : axes[0].indices) {
      map.values.push_back(static_cast<float>(part_of(stored[i * strides[0] + j * strides[1]],
                                                      variable.is_complex ? Part::magnitude : Part::real)));
    }
  }
  map.scale = scale_for(
      map.values,
      with_unit(variable.is_complex ? part_name(series.name, Part::magnitude) : series.name, variable.unit));
  return map;
}

}  // namespace

std::optional<Panel> curve_panel(const Subject& subject, const std::string& monitor,
                                 const Allowance& allowance) {
  const std::vector<Topic> topics = topics_of(*subject.file, monitor);
  if (topics.empty()) return std::nullopt;
  const ResultAxes axes(subject, topics.front().series.front());
  if (axes.varying().empty()) return std::nullopt;
  const std::size_t along =
      axes[axes.frequency()].indices.size() > 2 ? axes.frequency() : axes.varying().front();
  const Knob& sources = axes[axes.source()];
  const bool joins_sources = sources.indices.size() > 1 && sources.indices.size() <= kMostSourcesInPlot;
  std::vector<std::string> names(topics.size());
  std::transform(topics.begin(), topics.end(), names.begin(), [](const Topic& topic) { return topic.name; });
  const Knobs knobs =
      axes.knobs_but(joins_sources ? std::vector{along, axes.source()} : std::vector{along}, names);

  const FigureSize size{std::min(8000.0, static_cast<double>(axes[along].indices.size())), 2000, 60};
  return make_panel(
      monitor, knobs, allowance, size, [&](Turns& turns, double most) -> std::optional<FigureContent> {
        const Abscissa x = axes.abscissa(along, turns);
        if (x.indices.empty()) return std::nullopt;
        const Topic& topic = topics[turns.indices.back()];
        std::vector<SeriesValues> curves;
        for (const std::size_t source :
             joins_sources ? sources.indices : std::vector{turns.indices[axes.source()]}) {
          Turns own = turns;
          own.indices[axes.source()] = source;
          for (const Series& series : topic.series) {
            curves.push_back(
                {&series, joins_sources ? sources.texts[source] : "", axes.read(series, own, {along})});
          }
        }
        return topic_plots(topic, std::move(curves), x, most);
      });
}

std::optional<Panel> sweep_map_panel(const Subject& subject, const std::string& monitor,
                                     const Allowance& allowance) {
  std::vector<Series> series;
  std::vector<std::string> names;
  for (const Topic& topic : topics_of(*subject.file, monitor)) {
    series.insert(series.end(), topic.series.begin(), topic.series.end());
    for (const Series& one : topic.series) names.push_back(one.name);
  }
  if (series.empty()) return std::nullopt;
  const ResultAxes axes(subject, series.front());
  std::vector<std::size_t> spanned = axes.varying();
  if (axes.is_ragged()) std::erase(spanned, axes.frequency());
  if (spanned.size() < 2) return std::nullopt;
  spanned.resize(2);
  if (spanned[1] == axes.frequency()) std::swap(spanned[0], spanned[1]);
  const std::array<std::size_t, 2> strides = spanned[0] > spanned[1]
                                                 ? std::array{std::size_t{1}, axes[spanned[0]].texts.size()}
                                                 : std::array{axes[spanned[1]].texts.size(), std::size_t{1}};

  const auto whole = static_cast<double>(axes[spanned[0]].indices.size() * axes[spanned[1]].indices.size());
  return make_panel(
      monitor + " map", axes.knobs_but(spanned, names), allowance, {whole, 300 * 300, 3},
      [&](Turns& turns, double most) -> std::optional<FigureContent> {
        std::array plotted{axes.abscissa(spanned[0], turns), axes.abscissa(spanned[1], turns)};
        for (Abscissa& axis : plotted) {
          const auto count = static_cast<std::size_t>(std::max(
              2.0, static_cast<double>(axis.values.size()) * std::sqrt(std::min(1.0, most / whole))));
          axis = {axis.label, spread_over(axis.values, count), spread_over(axis.indices, count)};
        }
        const Series& shown = series[turns.indices.back()];
        MapPlot map = series_map(shown, axes.read(shown, turns, spanned), plotted, strides);
        if (std::none_of(map.values.begin(), map.values.end(),
                         [](float value) { return std::abs(value) > 0; }))
          return std::nullopt;
        return std::vector<Plot>{{"", std::move(map)}};
      });
}

}  // namespace afdfd
