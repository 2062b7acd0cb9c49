#include "monitors/resonance.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "monitors/formula_values.hpp"

namespace afdfd {
namespace {

constexpr int kFewestSamplesInPeak = 5;

struct CurvePoint {
  double frequency;
  double value;
  /// How far the errors of the results could move the value.
  double noise;
};

class Curve {
 public:
  explicit Curve(std::vector<CurvePoint> samples) : samples_(std::move(samples)) {
    std::sort(samples_.begin(), samples_.end(),
              [](const CurvePoint& p, const CurvePoint& q) { return p.frequency < q.frequency; });
    const auto same = [](const CurvePoint& p, const CurvePoint& q) { return p.frequency == q.frequency; };
    samples_.erase(std::unique(samples_.begin(), samples_.end(), same), samples_.end());
    const auto lower = [](const CurvePoint& p, const CurvePoint& q) { return p.value < q.value; };
    top_ = std::max_element(samples_.begin(), samples_.end(), lower) - samples_.begin();
  }

  double height() const {
    constexpr int kSteps = 200;
    double highest = samples_[top_].value;
    for (Index n = std::max<Index>(0, top_ - 1); n <= top_ && n + 1 < std::ssize(samples_); ++n) {
      for (int step = 1; step < kSteps; ++step)
        highest = std::max(
            highest, at(n, std::lerp(samples_[n].frequency, samples_[n + 1].frequency, 1.0 * step / kSteps)));
    }
    return highest;
  }

  bool is_within_noise() const { return samples_[top_].value <= samples_[top_].noise; }

  /// Where the curve first falls to a level, going one way from its top.
  std::optional<double> crossing(double level, int direction) const {
    if (!(samples_[top_].value > level && level > 0)) return std::nullopt;
    for (Index n = top_ + direction; n >= 0 && n < std::ssize(samples_); n += direction) {
      if (samples_[n].value > level) continue;
      double above = samples_[n - direction].frequency;
      double below = samples_[n].frequency;
      for (int halving = 0; halving < 50; ++halving) {
        const double middle = (above + below) / 2;
        (at(std::min(n, n - direction), middle) > level ? above : below) = middle;
      }
      return above;
    }
    return std::nullopt;
  }

  /// Between the samples on either side of a frequency.
  double gap_at(double frequency) const {
    const auto above = std::find_if(samples_.begin() + 1, samples_.end() - 1,
                                    [&](const CurvePoint& s) { return s.frequency >= frequency; });
    return above->frequency - (above - 1)->frequency;
  }

  Index samples_within(const Interval& band) const {
    return std::count_if(samples_.begin(), samples_.end(), [&](const CurvePoint& s) {
      return s.frequency >= band.low && s.frequency <= band.high;
    });
  }

 private:
  /// The cubic through the four samples around the gap that follows sample n.
  double at(Index n, double frequency) const {
    const Index first = std::max<Index>(0, std::min(n - 1, std::ssize(samples_) - 4));
    const Index end = std::min(first + 4, std::ssize(samples_));
    double sum = 0;
    for (Index i = first; i < end; ++i) {
      double term = samples_[i].value;
      for (Index j = first; j < end; ++j) {
        if (j != i)
          term *= (frequency - samples_[j].frequency) / (samples_[i].frequency - samples_[j].frequency);
      }
      sum += term;
    }
    return sum;
  }

  std::vector<CurvePoint> samples_;
  Index top_ = 0;
};

/// Empty if a row lacks a result.
std::vector<CurvePoint> samples_of(const ResultFormula& formula, const Excitation& source,
                                   const std::vector<Row>& rows, std::string& absent) {
  std::vector<CurvePoint> samples;
  for (const Row& row : rows) {
    if (row.source != source.name) continue;
    const std::optional<Complex> value = evaluate(formula, row, nullptr, absent);
    if (!value) return {};
    if (!(std::abs(value->imag()) <= 1e-12 * std::abs(value->real())) || std::isinf(value->real()))
      throw InputError(
          formula.where,
          fmt::format("'{}' is not a finite real number; for a field, take abs(...)^2", formula.text));
    samples.push_back({row.frequency, value->real(), noise_of(formula, row, source)});
  }
  return samples;
}

Results measure(const Scene& scene, const Monitor& monitor, const Excitation& source,
                const std::vector<Row>& rows, Warnings& warnings) {
  const ResultFormula& formula = std::get<ResonanceMonitor>(monitor.kind).curve;
  const auto warn = [&](const std::string& cause) {
    warnings.add(fmt::format("monitor '{}', for source '{}', {}", monitor.name, source.name, cause));
  };
  std::string absent;
  std::vector<CurvePoint> samples = samples_of(formula, source, rows, absent);
  if (samples.empty()) {
    warn(fmt::format("has no results, because '{}' is not there at every frequency", absent));
    return {};
  }
  const Curve curve(std::move(samples));
  const double height = curve.height();
  const std::optional<double> low = curve.crossing(height / 2, -1);
  const std::optional<double> high = curve.crossing(height / 2, +1);
  if (!low || !high) {
    warn(
        fmt::format("finds no peak, because '{}' does not fall to half its highest value on both sides; "
                    "widen or move the band",
                    formula.text));
    return {};
  }
  const Interval band{*low, *high};
  const bool is_resolved = curve.samples_within(band) >= kFewestSamplesInPeak;
  if (curve.is_within_noise()) {
    // A smooth peak may be real however faint, as behind a shield.
    warn(fmt::format(
        "{}, because '{}' is at most {:.1e}, which round-off or the PML's echo could give; check that "
        "this result should not be zero",
        is_resolved ? "may show only noise" : "finds no peak", formula.text, height));
    if (!is_resolved) return {};
  }
  if (!is_resolved) {
    warn("has fewer than 5 frequencies within its peak, so the width is rough; add more, or narrow the band");
  } else if (std::max(curve.gap_at(*low), curve.gap_at(*high)) > band.width() / 3) {
    warn("has a wide gap between frequencies at half its height, so the width is rough; space them evenly");
  }
  const Row& sample = *std::ranges::find(rows, source.name, &Row::source);
  const Notation& notation = scene.notation;
  return {real_result({monitor.name, "center"}, "Hz", band.centre()),
          real_result({monitor.name, "wavelength"}, notation.length_unit,
                      kSpeedOfLight / band.centre() / notation.metres_per_unit),
          real_result({monitor.name, "width"}, "1", band.width() / band.centre()),
          real_result({monitor.name, "Q"}, "1", band.centre() / band.width()),
          real_result({monitor.name, "height"}, unit_of(formula, sample), height)};
}

}  // namespace

bool has_resonance(const Scene& scene) {
  return std::any_of(scene.monitors.begin(), scene.monitors.end(), [](const Monitor& monitor) {
    return std::holds_alternative<ResonanceMonitor>(monitor.kind);
  });
}

std::vector<Row> measure_spectra(const Scene& scene, const std::vector<Row>& rows, Warnings& warnings) {
  std::vector<Row> spectra;
  for (const Monitor& monitor : scene.monitors) {
    if (!std::holds_alternative<ResonanceMonitor>(monitor.kind)) continue;
    spectra.resize(scene.excitations.size());
    for (std::size_t n = 0; n < spectra.size(); ++n) {
      spectra[n].source = scene.excitations[n].name;
      for (Result& result : measure(scene, monitor, scene.excitations[n], rows, warnings))
        spectra[n].results.push_back(std::move(result));
    }
  }
  return spectra;
}

}  // namespace afdfd
