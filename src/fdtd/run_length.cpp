#include "fdtd/run_length.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/text.hpp"
#include "grid/filling.hpp"

namespace afdfd {
namespace {

/// As many as a scene may ask for.
constexpr double kMostStepsOfRun = std::numeric_limits<int>::max();

/// All in steps.
struct TimeScales {
  TimeScales(const Stimulus& stimulus, Index driven_steps)
      : period(2 * kPi / stimulus.angles.front()), driven(static_cast<double>(driven_steps)) {
    constexpr double kPeriodsOfSteadyEpoch = 10;
    for (const Axis a : kAxes)
      crossing =
          std::hypot(crossing, stimulus.stage.grid().whole()[a].range().width() / stimulus.clock.reach());
    epoch = std::max(
        {crossing / 2, driven / 4, (stimulus.is_steady ? kPeriodsOfSteadyEpoch : 0.5) * period, 8.0});
  }

  /// Two epochs show that the results have settled, and they fade out over a third.
  double least() const { return driven + 3 * epoch; }

  /// Of the lowest frequency.
  double period;
  double driven;
  /// For light to go from corner to corner.
  double crossing = 0;
  double epoch = 0;
};

/// In steps, unless the scene sets their number. A short line can afford more, as a metal's skin needs.
double longest_period(const YeeGrid& grid) {
  constexpr double kCellsOfShortLine = 10'000;
  return grid.dimensions() == 1 && grid.cell_count() <= kCellsOfShortLine ? 1e7 : 5e5;
}

[[noreturn]] void refuse_period(const Location& where, const std::string& length, const YeeGrid& grid,
                                const std::string& cause) {
  throw InputError(where, fmt::format("{}; without 'steps' under 'time' the limit is {:.2g} to a period: {}",
                                      length, longest_period(grid), cause));
}

/// No less than the index of the fastest medium at infinite frequency. Infinite if all are formulas.
double bound_of_least_index(const Scene& scene, const YeeGrid& grid) {
  const std::vector<Body> bodies = place_bodies(scene, half_ranges(scene.domain));
  Box range{};
  for (const Axis a : kAxes) {
    if (!grid[a].is_uniform()) range[a] = grid[a].range();
  }
  Layers layers;
  find_layers(grid, bodies, range, all_layers(bodies), layers);
  double square = kInfinity;
  for (const int body : layers) {
    const Material& material = *bodies[body].material;
    if (material.is_perfect_conductor || material.varies_with_position) continue;
    const Properties properties = material.at({});
    square = std::min(square, std::max(1.0, std::abs(properties.epsilon(0, 0))) *
                                  std::max(1.0, std::abs(properties.mu(0, 0))));
  }
  return std::sqrt(square);
}

std::string blame_cells(const Scene& scene, const YeeGrid& grid) {
  const auto narrowest = [&](Axis a) { return grid[a].is_uniform() ? kInfinity : grid[a].least_step(); };
  const Axis axis = *std::min_element(kAxes.begin(), kAxes.end(),
                                      [&](Axis a, Axis b) { return narrowest(a) < narrowest(b); });
  return fmt::format(
      "cells of {} along {} are far smaller than the wavelength; widen them, or use --method fdfd",
      scene.notation.length_text(narrowest(axis)), axis_name(axis));
}

/// What makes a period take so many steps, and what to do about it.
std::string cause_of_short_step(const Stage& stage) {
  constexpr double kNearZero = 1e-3;
  if (stage.step() < stage.stability_limit() / 10)
    return fmt::format("'step' is far below the stability limit of {}; lengthen it, or leave it out",
                       format_seconds(stage.stability_limit()));
  const std::array<double, 2>& least = stage.survey().least;
  if (least[kElectric] * least[kMagnetic] < kNearZero) {
    const Field field = least[kElectric] < least[kMagnetic] ? kElectric : kMagnetic;
    return fmt::format(
        "'{}' is as low as {:.2g}, which shortens the step; raise it or its 'clamp', give it as a drude "
        "term, or use --method fdfd",
        field == kElectric ? "epsilon" : "mu", least[field]);
  }
  return blame_cells(stage.scene(), stage.grid());
}

std::string cause_of_long_run(const Stimulus& stimulus, const TimeScales& scales) {
  const Pulse::Kind kind = stimulus.stage.scene().time.pulse.kind;
  if (scales.crossing / 2 >= scales.epoch) return "the domain is so many cells long; use --method fdfd";
  return kind == Pulse::Kind::automatic && stimulus.is_complex
             ? "a wave this near grazing needs a very long pulse; use --method fdfd"
             : "the pulse lasts so long; check its units, or leave it out";
}

}  // namespace

Schedule make_schedule(const Stimulus& stimulus, Index driven, Precision precision) {
  constexpr double kUsualTolerance = 1e-5;
  constexpr double kMostPeriods = 2e5;
  constexpr double kMostCrossings = 500;
  const Stage& stage = stimulus.stage;
  const TimeScales scales(stimulus, driven);
  const double patience =
      std::max(kMostPeriods * scales.period, kMostCrossings * (scales.crossing + scales.driven));
  // Round-off in a steady state never dies away.
  const bool is_noisy = stimulus.is_steady && precision == Precision::single_precision;
  return {driven,
          std::llround(scales.epoch),
          stage.steps().value_or(std::llround(std::min(patience, kMostStepsOfRun))),
          stage.steps().has_value(),
          stimulus.is_steady,
          stage.scene().time.tolerance.value_or(kUsualTolerance),
          is_noisy ? 0.3 : 1e-5};
}

Index least_steps(const Stimulus& stimulus) {
  return stimulus.stage.steps().value_or(std::llround(TimeScales(stimulus, stimulus.waveform.end()).least()));
}

void check_cell_size(const Scene& scene, const YeeGrid& grid) {
  const double hertz = scene.band().low;
  const double in_vacuum = kSpeedOfLight / hertz * inverse_cell_size(grid);
  if (scene.time.steps || in_vacuum <= longest_period(grid)) return;
  const double period = in_vacuum / bound_of_least_index(scene, grid);
  if (period <= longest_period(grid)) return;
  refuse_period(scene.grid.where,
                fmt::format("a period at {} takes at least {:.2g} steps", format_frequency(hertz), period),
                grid, blame_cells(scene, grid));
}

void check_run_length(const Stimulus& stimulus, Warnings& warnings) {
  constexpr double kLongPeriod = 1e5;
  const Stage& stage = stimulus.stage;
  if (stage.steps()) return;
  const TimeScales scales(stimulus, stimulus.waveform.end());
  const TimeSettings& time = stage.scene().time;
  const bool is_step_short = scales.period > kLongPeriod;
  const std::string cause = is_step_short ? cause_of_short_step(stage) : cause_of_long_run(stimulus, scales);
  const Location& where = !is_step_short ? time.pulse.where
                          : time.step    ? time.step_where
                                         : stage.scene().grid.where;
  if (scales.least() > kMostStepsOfRun) {
    throw InputError(where, fmt::format("a run would take at least {:.2g} steps, and the limit is {:.2g}: {}",
                                        scales.least(), kMostStepsOfRun, cause));
  }
  if (!is_step_short) return;
  const std::string length =
      fmt::format("a period at {} takes {:.2g} steps, and a run at least {:.2g}",
                  format_frequency(stimulus.frequencies.front()), scales.period, scales.least());
  if (scales.period > longest_period(stage.grid())) refuse_period(where, length, stage.grid(), cause);
  warnings.add("long period", fmt::format("{}, which is slow and gathers round-off: {}", length, cause));
}

}  // namespace afdfd
