#include "fdtd/run_plans.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/memory.hpp"
#include "core/text.hpp"
#include "fdtd/footprint.hpp"
#include "fdtd/injections.hpp"
#include "fdtd/run_length.hpp"

namespace afdfd {
namespace {

/// The lowest frequencies of a wider band would have too little of the pulse.
constexpr double kWidestBand = 30;
constexpr double kWorstMisfit = 3e-6;

/// The ratio of the highest frequency of a run to the lowest.
double widest_band(const Stage& stage, const Excitation& excitation) {
  const YeeGrid& grid = stage.grid().whole();
  const Pulse::Kind kind = stage.scene().time.pulse.kind;
  // With one Bloch vector, only one frequency is at the angle asked for.
  if (is_oblique(excitation, grid) || kind == Pulse::Kind::ramped_sine) return 1;
  const double longest = kSpeedOfLight / stage.scene().band().low;
  for (const Axis a : grid.axes_with_pml()) {
    const double step = std::max(grid[a].width(grid[a].end_cell(0)), grid[a].width(grid[a].end_cell(1)));
    if (design_spacer(grid.pml_clearance(a), step, longest / kBandOfSpacer, grid.dimensions(), 1).cells > 0)
      return kBandOfSpacer;
  }
  if (kind == Pulse::Kind::automatic) return kWidestBand;
  return kInfinity;
}

void check_pulse(const Stimulus& stimulus, Precision precision, Warnings& warnings) {
  const double noise = precision == Precision::single_precision ? 1e-7 : 1e-9;
  const Pulse& pulse = stimulus.stage.scene().time.pulse;
  for (std::size_t n = 0; n < stimulus.angles.size(); ++n) {
    const double frequency = stimulus.frequencies[n];
    if (pulse.kind == Pulse::Kind::ramped_sine &&
        std::abs(pulse.frequency.value_or(frequency) / frequency - 1) > 1e-6) {
      throw InputError(pulse.where,
                       fmt::format("a sine at {} gives no results at {}; leave out its frequency, and each "
                                   "of the scene's gets a run",
                                   format_frequency(*pulse.frequency), format_frequency(frequency)));
    }
    const double level = stimulus.waveform.level(stimulus.angles[n]);
    if (stimulus.is_steady || level > 3e3 * noise) continue;
    const std::string weakness = fmt::format("the pulse has only {:.1e} of its peak spectrum at {}", level,
                                             format_frequency(frequency));
    if (level < 30 * noise)
      throw InputError(
          pulse.where,
          weakness + ", which round-off would swamp; shorten it, move its carrier, or leave it out");
    warnings.add("weak pulse",
                 weakness + ", so round-off may show in the results there; shorten it, or leave it out");
  }
}

void check_traces(const Stage& stage, const std::vector<RunPlan>& plans) {
  constexpr double kMostTraceBytes = 1e12;
  double bytes = 0;
  for (const Monitor& monitor : stage.scene().monitors) {
    bytes += trace_bytes(monitor, stage, plans);
    if (bytes <= kMostTraceBytes) continue;
    throw InputError(
        monitor.where,
        fmt::format("with monitor '{}' the traces would take {}, and the limit is {}; record a smaller "
                    "region, less often or for fewer steps",
                    monitor.name, format_bytes(bytes), format_bytes(kMostTraceBytes)));
  }
}

class Planner {
 public:
  Planner(const Stage& stage, Precision precision, Warnings& warnings)
      : stage_(stage), precision_(precision), warnings_(warnings) {}

  void add(const Excitation& excitation, std::vector<std::size_t> rows) {
    const std::vector<double>& frequencies = stage_.scene().frequencies;
    const double low = frequencies[rows.front()];
    const double high = frequencies[rows.back()];
    const bool is_first = plans_.empty() || plans_.back().excitation != &excitation;
    RunPlan plan{&excitation, is_first ? 0 : plans_.back().number + 1, rows};
    const double widest = widest_band(stage_, excitation);
    if (high <= widest * low) {
      const Stimulus stimulus(stage_, plan);
      check_run_length(stimulus, warnings_);
      check_pulse(stimulus, precision_, warnings_);
      plan.least_steps = least_steps(stimulus);
      if (suits(stimulus, plan.number, high > low)) {
        plans_.push_back(plan);
        return;
      }
    }
    const double parts = widest > 1 ? std::max(2.0, std::ceil(std::log(high / low) / std::log(widest))) : 2;
    const double cut = low * std::pow(high / low, 1 / parts);
    const auto middle = std::partition_point(rows.begin() + 1, rows.end() - 1,
                                             [&](std::size_t row) { return frequencies[row] <= cut; });
    add(excitation, {rows.begin(), middle});
    add(excitation, {middle, rows.end()});
  }

  std::vector<RunPlan> take() { return std::move(plans_); }

 private:
  /// Whether the sources can be made exact at all of its frequencies.
  bool suits(const Stimulus& stimulus, int number, bool can_be_split) {
    if (!can_be_split && number > 0) return true;
    const Injections injections(stimulus, space_for(stimulus, warnings_));
    return !can_be_split ||
           FilterDesign(stimulus.targets(injections.signals.all(), 0.5), stimulus.goal(false)).misfit() <
               kWorstMisfit;
  }

  const Stage& stage_;
  Precision precision_;
  Warnings& warnings_;
  std::vector<RunPlan> plans_;
};

}  // namespace

std::vector<RunPlan> plan_runs(const Stage& stage, Precision precision, Warnings& warnings) {
  const std::vector<double>& frequencies = stage.scene().frequencies;
  std::vector<std::size_t> rows(frequencies.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::stable_sort(rows.begin(), rows.end(),
                   [&](std::size_t a, std::size_t b) { return frequencies[a] < frequencies[b]; });
  Planner planner(stage, precision, warnings);
  for (const Excitation& excitation : stage.scene().excitations) {
    if (stage.serves(excitation)) planner.add(excitation, rows);
  }
  std::vector<RunPlan> plans = planner.take();
  check_traces(stage, plans);
  return plans;
}

Space space_for(const Stimulus& stimulus, Warnings& warnings) {
  constexpr double kStrongLevel = 0.03;
  /// Beyond this, the PML would serve the pulse better than the scene's frequencies.
  constexpr double kFarthest = 10;
  const Stage& stage = stimulus.stage;
  const double top = stimulus.frequencies.back();
  const double highest =
      std::clamp(stimulus.clock.frequency(stimulus.waveform.band(kStrongLevel).high), top, kFarthest * top);
  return {stage.geometry(),
          stage.gains(),
          stimulus.model,
          stimulus.clock,
          design_boundaries(stage.geometry(), stage.absorbers(), stimulus.frequencies, highest,
                            stimulus.bloch, warnings),
          stimulus.bloch};
}

Components active_components(const Stimulus& stimulus) {
  Components driven{};
  add_driven(driven, stimulus.excitation);
  const Survey& survey = stimulus.stage.survey();
  return with_coupled(driven, stimulus.stage.grid(), stimulus.bloch,
                      [&](Field field, Axis i, Axis j) { return survey.couples_across[field][3 - i - j]; });
}

}  // namespace afdfd
