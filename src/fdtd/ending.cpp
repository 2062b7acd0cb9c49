#include "fdtd/ending.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "grid/check_grid.hpp"
#include "monitors/loss_map.hpp"

namespace afdfd {
namespace {

double tolerance_of(const Ending& ending) {
  return ending.stimulus.stage.scene().time.tolerance.value_or(kToleranceWorthAWarning);
}

std::string doubt_of(const Ending& ending) {
  return ending.uncertainty < 0.3 && ending.steps >= ending.schedule.driven
             ? fmt::format("may be off by {:.1e} of their size", ending.uncertainty)
             : "may be far off";
}

void judge_fixed_run(const Ending& ending, Warnings& warnings) {
  constexpr double kRingingWorthAWarning = 1e-2;
  const Stimulus& stimulus = ending.stimulus;
  if (ending.uncertainty <= tolerance_of(ending) &&
      (stimulus.waveform.is_endless() || ending.ringing <= kRingingWorthAWarning))
    return;
  const std::string state =
      ending.steps < ending.schedule.driven ? fmt::format("the pulse alone takes {}", ending.schedule.driven)
      : stimulus.is_steady                  ? "they have not reached a steady state"
                                            : fmt::format("they are at {:.2g} of their peak", ending.ringing);
  warnings.add("unsettled " + stimulus.excitation.name,
               fmt::format("the fields of source '{}' are still ringing after {} steps ({}), so results by "
                           "frequency {}; raise 'steps', or leave it out",
                           stimulus.excitation.name, ending.steps, state, doubt_of(ending)));
}

void judge_open_run(const Ending& ending, Warnings& warnings) {
  const std::string& source = ending.stimulus.excitation.name;
  if (ending.is_hopeless) {
    throw RunError(fmt::format(
        "the results of source '{}' have not settled after {} steps, and build up too steadily ever "
        "to do so, as on a resonance with almost no loss; add loss, move the frequency, or use --method fdfd",
        source, ending.steps));
  }
  if (ending.steps < ending.schedule.last) {
    if (ending.uncertainty <= tolerance_of(ending)) return;
    warnings.add(
        "unsettled " + source,
        fmt::format("the results of source '{}' {}, because of round-off or a very sharp resonance; use "
                    "{}--method fdfd",
                    source, doubt_of(ending),
                    ending.precision == Precision::single_precision ? "--precision double or " : ""));
  } else if (ending.uncertainty >= ending.schedule.tolerance) {
    const std::string message = fmt::format(
        "the results of source '{}' have not settled after {} steps, and {}; look for a resonance with "
        "little loss or a wave near grazing, set 'steps' under 'time', or use --method fdfd",
        source, ending.steps, doubt_of(ending));
    if (ending.uncertainty > std::max(tolerance_of(ending), kToleranceWorthAWarning)) throw RunError(message);
    warnings.add("unsettled " + source, message);
  }
}

/// A formula is given the benefit of the doubt: if it has much loss, the run is short.
bool is_closed_and_lossless(const Stage& stage, double hertz) {
  const std::vector<Body>& bodies = stage.geometry().bodies;
  return stage.grid().whole().axes_with_pml().empty() &&
         std::none_of(bodies.begin(), bodies.end(), [&](const Body& body) {
           return !body.material->varies_with_position && may_absorb(*body.material, hertz);
         });
}

/// Such a box's field is in inverse proportion to the distance from its nearest resonance, which the grid
/// moves by a share (kΔ)²/24. The nearer that is, the longer a run takes to tell the two apart.
void check_closed_cavity(const Ending& ending, Warnings& warnings) {
  /// The periods that a run takes, times that distance as a share of the frequency.
  constexpr double kPeriodsToTellApart = 80;
  constexpr double kErrorWorthAWarning = 0.1;
  const Stimulus& stimulus = ending.stimulus;
  const Scene& scene = stimulus.stage.scene();
  const double hertz = stimulus.frequencies.back();
  if (!is_closed_and_lossless(stimulus.stage, hertz)) return;
  const double cells =
      fewest_cells_per_wavelength(scene, stimulus.stage.grid().whole()) * scene.band().high / hertz;
  const double shift = std::pow(2 * kPi / cells, 2) / 24;
  const double periods =
      static_cast<double>(ending.steps - ending.schedule.driven) * stimulus.clock.step * hertz;
  const double distance = kPeriodsToTellApart / periods;
  if (shift < kErrorWorthAWarning * distance) return;
  warnings.add(
      "closed cavity",
      fmt::format("this closed domain has no loss, and a resonance within about {:.1e} of {} that the grid "
                  "moves by {:.1e}, so results there may be far off; add loss, move the frequency, or refine "
                  "the grid",
                  distance,
                  stimulus.frequencies.size() == 1 ? format_frequency(hertz) : "one of the frequencies",
                  shift));
}

/// A weak line can change the results too slowly to be noticed, and yet by much in the end.
void check_narrow_lines(const Ending& ending, Warnings& warnings) {
  /// In radians or nepers over the run.
  constexpr double kResolved = 10;
  constexpr double kDecayed = 5;
  const Stimulus& stimulus = ending.stimulus;
  const double seconds = static_cast<double>(ending.steps) * stimulus.clock.step;
  for (const auto& [centre, width] : stimulus.stage.survey().lines) {
    for (const double hertz : stimulus.frequencies) {
      if (2 * kPi * std::abs(hertz - centre) * seconds > kResolved || kPi * width * seconds > kDecayed)
        continue;
      warnings.add(
          "narrow line",
          fmt::format("a material's line at {} is too narrow for a run of {} steps to resolve, so the "
                      "results at {} may be far off; set more 'steps' under 'time', or use --method fdfd",
                      format_frequency(centre), ending.steps, format_frequency(hertz)));
      return;
    }
  }
}

}  // namespace

void judge_ending(const Ending& ending, Warnings& warnings) {
  ending.schedule.is_fixed ? judge_fixed_run(ending, warnings) : judge_open_run(ending, warnings);
  if (!ending.schedule.is_fixed) check_closed_cavity(ending, warnings);
  if (ending.steps >= ending.schedule.driven) check_narrow_lines(ending, warnings);
}

}  // namespace afdfd
