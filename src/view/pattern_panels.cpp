#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/constants.hpp"
#include "view/curves.hpp"
#include "view/labels.hpp"
#include "view/panels.hpp"
#include "view/row_knobs.hpp"

namespace afdfd {
namespace {

constexpr double kDecibelsShown = 30;
/// In degrees. A line across a wider gap would pass for a part of the pattern.
constexpr double kWidestChord = 45;

/// Over θ and φ, in decibels.
class PatternPlots {
 public:
  PatternPlots(const StoredFile& file, const Variable& variable, const StoredRow& row, double most_cells)
      : most_cells_(most_cells),
        label_(variable.name == "rcs" ? fmt::format("rcs (dB re 1 {})", unit_text(variable.unit))
                                      : "directivity (dBi)"),
        phis_(row.axes.back().coordinates),
        thetas_(row.axes.size() > 3 ? row.axes[2].coordinates : std::vector{90.0}) {
    for (const Complex value : file.read(variable, row.point, row.block())) {
      decibels_.push_back(10 * std::log10(value.real()));
      if (std::isfinite(decibels_.back())) top_ = std::max(top_, 5 * std::ceil(decibels_.back() / 5));
    }
    for (double& value : decibels_)
      value = std::isnan(value) ? value : std::max(value, top_ - 10 * kDecibelsShown);
  }

  /// None for a source that has no such result.
  std::vector<Plot> plots() const {
    if (std::isinf(top_)) return {};
    if (thetas_.size() == 1) return {polar("φ (°)", {ring()}, false)};
    std::vector<Curve> cuts;
    for (const std::size_t phi : main_cuts()) cuts.push_back(cut(phi));
    std::vector<Plot> all{polar("θ (°), from +z", std::move(cuts), true)};
    if (phis_.size() > 4 && is_ascending(phis_) && is_ascending(thetas_)) all.push_back(map());
    return all;
  }

 private:
  static bool is_ascending(const std::vector<double>& angles) {
    return std::adjacent_find(angles.begin(), angles.end(), std::greater_equal<>()) == angles.end();
  }

  std::optional<std::size_t> find_phi(double angle) const {
    for (std::size_t n = 0; n < phis_.size(); ++n) {
      if (std::abs(std::remainder(phis_[n] - angle, 360)) < 1e-6) return n;
    }
    return std::nullopt;
  }

  std::vector<std::size_t> main_cuts() const {
    if (find_phi(0) && find_phi(90) && phis_.size() > 3) return {*find_phi(0), *find_phi(90)};
    return spread_over(indices_below(phis_.size()), 4);
  }

  /// It is closed if it goes all the way round.
  static Curve through(std::string name, const std::map<double, double>& points) {
    Curve curve{std::move(name), {}, {}};
    double step = 360;
    for (const auto& [angle, radius] : points) {
      if (!curve.x.empty()) step = std::min(step, angle - curve.x.back());
      if (!curve.x.empty() && angle - curve.x.back() > kWidestChord) {
        curve.x.push_back(angle);
        curve.y.push_back(std::nan(""));
      }
      curve.x.push_back(angle);
      curve.y.push_back(radius);
    }
    if (points.size() > 2 && curve.x.front() + 360 - curve.x.back() < std::min(1.5 * step, kWidestChord)) {
      curve.x.push_back(curve.x.front() + 360);
      curve.y.push_back(curve.y.front());
    }
    return curve;
  }

  Curve ring() const {
    std::map<double, double> points;
    for (std::size_t n = 0; n < phis_.size(); ++n) points[phis_[n]] = decibels_[n];
    return through("", points);
  }

  /// With the opposite half-plane at negative θ, if the monitor has it.
  Curve cut(std::size_t phi) const {
    const std::optional<std::size_t> opposite = phis_.size() > 3 ? find_phi(phis_[phi] + 180) : std::nullopt;
    std::map<double, double> points;
    for (std::size_t n = 0; n < thetas_.size(); ++n) {
      if (opposite) points.try_emplace(-thetas_[n], decibels_[n * phis_.size() + *opposite]);
      points[thetas_[n]] = decibels_[n * phis_.size() + phi];
    }
    return through(
        fmt::format("φ = {:g}°", phis_[phi]) + (opposite ? fmt::format(" and {:g}°", phis_[*opposite]) : ""),
        points);
  }

  Plot polar(std::string angle_label, std::vector<Curve> curves, bool starts_at_top) const {
    for (Curve& curve : curves) thin_curve(curve, most_cells_);
    return {"", PolarPlot{std::move(angle_label), label_, std::move(curves), top_ - kDecibelsShown, top_,
                          starts_at_top}};
  }

  Plot map() const {
    const double share = std::sqrt(most_cells_ / static_cast<double>(decibels_.size()));
    const auto some_of = [&](const std::vector<double>& angles) {
      return spread_over(indices_below(angles.size()),
                         2 + static_cast<std::size_t>(share * static_cast<double>(angles.size())));
    };
    const std::vector<std::size_t> rows = some_of(thetas_);
    const std::vector<std::size_t> columns = some_of(phis_);
    MapPlot map{{"φ (°)", "θ (°)", edges_between(spread_over(phis_, columns.size())),
                 edges_between(spread_over(thetas_, rows.size()))},
                {},
                {Palette::sequential, label_, top_ - kDecibelsShown, top_}};
    for (const std::size_t theta : rows) {
      for (const std::size_t phi : columns)
        map.values.push_back(static_cast<float>(decibels_[theta * phis_.size() + phi]));
    }
    return {"", std::move(map)};
  }

  double most_cells_;
  std::string label_;
  std::vector<double> phis_;
  std::vector<double> thetas_;
  std::vector<double> decibels_;
  double top_ = -kInfinity;
};

}  // namespace

std::optional<Panel> pattern_panel(const Subject& subject, const std::string& monitor,
                                   const Allowance& allowance) {
  const StoredFile& file = *subject.file;
  const Variable* directivity = file.find(monitor, "directivity");
  if (directivity == nullptr) return std::nullopt;
  std::vector<std::string> names{"directivity"};
  if (file.find(monitor, "rcs") != nullptr) names.insert(names.begin(), "rcs");
  const RowKnobs rows(file, *directivity, 2, subject.selection, subject.notation);
  Knobs knobs = rows.knobs();
  knobs.push_back(Knob::of({"result"}, names));
  double angles = 1;
  for (std::size_t n = rows.knobs().size(); n < directivity->axes.size(); ++n)
    angles *= static_cast<double>(directivity->axes[n].size());
  const auto draw = [&](Turns& turns, double most) -> std::optional<FigureContent> {
    const std::optional<StoredRow> row = rows.row(turns);
    if (!row) return std::nullopt;
    std::vector<Plot> plots =
        PatternPlots(file, *file.find(monitor, names[turns.indices.back()]), *row, most).plots();
    return plots.empty() ? std::nullopt : std::optional<FigureContent>(std::move(plots));
  };
  return make_panel(monitor + " pattern", knobs, allowance, {angles, 200 * 100, 4}, draw);
}

}  // namespace afdfd
