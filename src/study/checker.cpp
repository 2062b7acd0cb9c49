#include "study/checker.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "afdfd/input/read_scene.hpp"
#include "core/constants.hpp"
#include "core/text.hpp"
#include "monitors/formula_values.hpp"
#include "monitors/resonance.hpp"
#include "study/convergence.hpp"

namespace afdfd {
namespace {

/// Within what a frequency typed to seven digits allows.
bool is_same_frequency(double p, double q) { return std::abs(p - q) <= 5e-7 * p; }

/// The frequencies of a scene that an expectation selects: for each that it names, the nearest.
std::vector<double> selected_frequencies(const Expectation& expectation, const Scene& scene) {
  if (expectation.frequencies.empty()) return scene.frequencies;
  std::vector<double> selected;
  for (const double wanted : expectation.frequencies) {
    const auto nearer = [&](double p, double q) { return std::abs(p - wanted) < std::abs(q - wanted); };
    const double nearest = *std::min_element(scene.frequencies.begin(), scene.frequencies.end(), nearer);
    if (!is_same_frequency(wanted, nearest)) {
      throw InputError(
          expectation.where,
          fmt::format("this expectation matches no row: the scene is not solved at {}, and the nearest is {}",
                      format_frequency(wanted), format_frequency(nearest)));
    }
    selected.push_back(nearest);
  }
  return selected;
}

Check compare(const Expectation& wanted, const Row& row, const std::optional<Complex>& value) {
  Check check{row.source, row.frequency, value, 0, false};
  if (!value || !std::isfinite(std::abs(*value))) {
    check.value.reset();
  } else if (wanted.equals) {
    check.margin = wanted.within - std::abs(*value - *wanted.equals);
    check.passed = check.margin >= 0;
  } else if (std::abs(value->imag()) > 1e-12 * std::abs(value->real())) {
    throw InputError(
        wanted.value.where,
        fmt::format("'{}' is complex, so it is neither above nor below anything; take its abs, real or phase",
                    wanted.value.text));
  } else {
    check.margin = std::min(value->real() - wanted.above.value_or(-kInfinity),
                            wanted.below.value_or(kInfinity) - value->real());
    check.passed = check.margin > 0;
  }
  return check;
}

bool is_resonance(const std::string& path, const Scene& scene) {
  return std::any_of(scene.monitors.begin(), scene.monitors.end(), [&](const Monitor& monitor) {
    return std::holds_alternative<ResonanceMonitor>(monitor.kind) &&
           path.substr(0, path.rfind('.')) == monitor.name;
  });
}

Verdict verdict_on(const Expectation& wanted, const Scene& scene, const Report& report) {
  const std::vector<double> frequencies = selected_frequencies(wanted, scene);
  const auto holds = [](const auto& list, const auto& item) {
    return std::find(list.begin(), list.end(), item) != list.end();
  };
  Verdict verdict{wanted, {}};
  for (const Row& row : wanted.value.spans_frequencies ? report.spectra : report.rows) {
    if (!wanted.sources.empty() && !holds(wanted.sources, row.source)) continue;
    if (!wanted.frequencies.empty() && !holds(frequencies, row.frequency)) continue;
    const auto spectrum = std::find_if(report.spectra.begin(), report.spectra.end(),
                                       [&](const Row& r) { return r.source == row.source; });
    std::string absent;
    const std::optional<Complex> value =
        evaluate(wanted.value, row, spectrum != report.spectra.end() ? &*spectrum : nullptr, absent);
    // A peak that is not there is the device's fault, not the scene's.
    if (!value && !is_resonance(absent, scene)) {
      throw InputError(wanted.value.where,
                       fmt::format("'{}' matches no result for source '{}' at {}; check that the order "
                                   "propagates and that the source suits the result, or select rows with "
                                   "'source' and 'frequency'",
                                   absent, row.source, format_frequency(row.frequency)));
    }
    verdict.checks.push_back(compare(wanted, row, value));
  }
  return verdict;
}

}  // namespace

Checker::Checker(const Scene& scene) : scene_(scene) {
  if (scene.expectations.empty())
    throw InputError({scene.file},
                     "there is nothing to check; add 'expect', as in expect: [{value: rt.R, below: 0.01}]");
  for (std::size_t n = 0; n < scene.expectations.size(); ++n) {
    const std::vector<Override>& parameters = scene.expectations[n].parameters;
    if (!parameters.empty() && !variants_.contains(parameters))
      variants_.emplace(parameters, scene_with(scene, parameters));
    const Scene& own = scene_for(scene.expectations[n]);
    selected_frequencies(own.expectations[n], own);
  }
}

const Scene& Checker::scene_for(const Expectation& expectation) const {
  return expectation.parameters.empty() ? scene_ : variants_.at(expectation.parameters);
}

void Checker::validate(const RunOptions& options) const {
  RunOptions silent;
  silent.solver = options.solver;
  silent.out_of_core = options.out_of_core;
  silent.precision = options.precision;
  for (const auto& [parameters, variant] : variants_) plan(variant, silent);
}

std::vector<Verdict> Checker::verdicts(const Report& report, const ExtraRun& extra_run) const {
  std::map<std::vector<Override>, std::optional<Report>> extras;
  for (const auto& [parameters, variant] : variants_) extras[parameters] = extra_run(parameters, variant);
  std::vector<Verdict> all;
  for (std::size_t n = 0; n < scene_.expectations.size(); ++n) {
    const std::vector<Override>& parameters = scene_.expectations[n].parameters;
    const Scene& own = scene_for(scene_.expectations[n]);
    if (parameters.empty() || extras[parameters])
      all.push_back(verdict_on(own.expectations[n], own, parameters.empty() ? report : *extras[parameters]));
  }
  return all;
}

void Checker::judge(Report& report, const RunOptions& options) const {
  const std::vector<std::string> own_warnings = report.warnings;
  report.verdicts = verdicts(report, [&](const std::vector<Override>& parameters, const Scene& variant) {
    const std::string label = "with " + overrides_text(parameters);
    Report extra = solve_aside(variant, options, reported_level(variant, options), label, report.stats);
    for (const std::string& warning : extra.warnings) {
      if (std::find(own_warnings.begin(), own_warnings.end(), warning) == own_warnings.end())
        add_warning(report, options, fmt::format("{}: {}", label, warning));
    }
    return extra;
  });
}

}  // namespace afdfd
