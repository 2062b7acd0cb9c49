#include "view/topic_plots.hpp"

#include <algorithm>

#include "view/curves.hpp"
#include "view/drawing.hpp"
#include "view/labels.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kMostCurvesInPlot = 12;
/// Of the largest for its source. Such a curve would lie on the axis, and its phase would be noise.
constexpr double kFaintCurve = 1e-4;

/// From -180° to 180°, or from 0° to 360° if the curve then jumps less.
void choose_branch(std::vector<double>& degrees) {
  const auto jumps = [](const std::vector<double>& phases) {
    int count = 0;
    for (std::size_t n = 1; n < phases.size(); ++n)
      count += std::abs(phases[n] - phases[n - 1]) > 180 ? 1 : 0;
    return count;
  };
  for (const double middle : {0, 180}) {
    std::vector<double> other = degrees;
    for (double& value : other) value = middle + std::remainder(value - middle, 360);
    if (jumps(other) < jumps(degrees)) degrees = std::move(other);
  }
}

Curve curve_of(const SeriesValues& stored, const Abscissa& x, Part part) {
  Curve curve{
      stored.series->short_name + (stored.source.empty() ? "" : ", source " + stored.source), x.values, {}};
  for (const std::size_t n : x.indices)
    curve.y.push_back(part == Part::phase && stored.values[n] == 0.0 ? std::nan("")
                                                                     : part_of(stored.values[n], part));
  if (part == Part::phase || (part == Part::real && stored.series->variable->unit.starts_with("deg")))
    choose_branch(curve.y);
  return curve;
}

/// The strongest, in their order.
void drop_faint_curves(std::vector<SeriesValues>& all, const Abscissa& x, double least_share) {
  std::vector<double> shares;
  std::map<std::string, double> largest;
  for (const SeriesValues& one : all) {
    shares.push_back(largest_magnitude(curve_of(one, x, Part::magnitude)));
    largest[one.source] = std::max(largest[one.source], shares.back());
  }
  for (std::size_t n = 0; n < all.size(); ++n)
    shares[n] = shares[n] > 0 ? shares[n] / largest[all[n].source] : 0;
  std::vector<double> sorted = shares;
  std::sort(sorted.begin(), sorted.end(), std::greater<>());
  const double floor =
      std::max(least_share, sorted.size() > kMostCurvesInPlot ? sorted[kMostCurvesInPlot] : 0);
  if (sorted.front() <= floor) return all.resize(std::min(all.size(), kMostCurvesInPlot));
  for (std::size_t n = all.size(); n-- > 0;) {
    if (shares[n] <= floor) all.erase(all.begin() + static_cast<Index>(n));
  }
}

/// A topic such as "R, T, A" is named by its series, of which some may have been dropped.
std::string name_of_kept(const Topic& topic, const std::vector<SeriesValues>& kept) {
  std::string all;
  std::string some;
  for (const Series& series : topic.series) {
    all += (all.empty() ? "" : ", ") + series.name;
    if (std::any_of(kept.begin(), kept.end(), [&](const SeriesValues& one) { return one.series == &series; }))
      some += (some.empty() ? "" : ", ") + series.name;
  }
  return all == topic.name ? some : topic.name;
}

/// To curves in hertz.
void give_prefix(LinePlot& plot, const std::string& name) {
  const double largest = largest_magnitude(plot.curves.front());
  if (largest == 0) return;
  const PlotAxis scaled = plot_axis({name, "Hz", {largest}, {}}, {});
  plot.y_label = scaled.label;
  for (Curve& curve : plot.curves) {
    for (double& value : curve.y) value *= scaled.values[0] / largest;
  }
}

/// Empty unless one of them is mostly too small to read on a linear scale, as a shield's T is.
std::optional<LinePlot> decibel_plot(const Topic& topic, std::vector<SeriesValues> all, const Abscissa& x,
                                     double most_points) {
  std::erase_if(all, [](const SeriesValues& one) {
    return one.series->name != "R" && one.series->name != "T" && !one.series->name.ends_with(".efficiency");
  });
  if (all.empty()) return std::nullopt;
  drop_faint_curves(all, x, 0);
  LinePlot plot{x.label, with_unit(name_of_kept(topic, all), "dB"), {}};
  bool is_needed = false;
  for (const SeriesValues& one : all) {
    Curve& curve = plot.curves.emplace_back(curve_of(one, x, Part::real));
    for (double& value : curve.y) value = value > 0 ? 10 * std::log10(value) : std::nan("");
    is_needed = is_needed || 2 * std::count_if(curve.y.begin(), curve.y.end(), [](double value) {
                               return value < -30;
                             }) > std::ssize(curve.y);
    thin_curve(curve, most_points);
  }
  return is_needed ? std::optional(std::move(plot)) : std::nullopt;
}

}  // namespace

std::vector<Plot> topic_plots(const Topic& topic, std::vector<SeriesValues> all, const Abscissa& x,
                              double most_points) {
  std::optional<LinePlot> decibels = decibel_plot(topic, all, x, most_points);
  drop_faint_curves(all, x, kFaintCurve);
  const std::string name = name_of_kept(topic, all);
  const Variable& variable = topic.variable();
  std::vector<Plot> plots;
  for (const Part part :
       variable.is_complex ? std::vector{Part::magnitude, Part::phase} : std::vector{Part::real}) {
    LinePlot plot{x.label,
                  with_unit(variable.is_complex ? part_name(name, part) : name,
                            part == Part::phase ? "deg" : variable.unit),
                  {}};
    for (const SeriesValues& one : all)
      thin_curve(plot.curves.emplace_back(curve_of(one, x, part)), most_points);
    if (variable.unit == "Hz") give_prefix(plot, name);
    plots.push_back({"", std::move(plot)});
  }
  if (decibels) plots.push_back({"", std::move(*decibels)});
  return plots;
}

}  // namespace afdfd
