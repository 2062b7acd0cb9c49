#include "fdtd/pulses.hpp"

#include <fmt/core.h>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "fdtd/clock.hpp"
#include "fdtd/windows.hpp"

namespace afdfd {
namespace {

/// A Gaussian's width, over its standard deviation.
const double kWidthOverSigma = std::sqrt(2 * std::log(1e4));
/// It is cut off at 1.4e-8 of its peak.
constexpr double kDelayOverWidth = 1.4;
constexpr double kPeriodsOfRamp = 12;

/// The shape of a pulse in seconds.
struct TimedShape {
  std::function<Complex(double)> height;
  double horizon = 0;
  bool is_analytic = false;
  /// It is negligible until then.
  double onset = 0;
  /// And, if it has an onset, from then on.
  double end = 0;
  /// Empty unless it is this times a carrier of so many hertz.
  std::function<double(double)> envelope{};
  double carrier = 0;
};

/// A sine, so that it carries no charge; or the analytic signal whose real part that is.
Complex carrier(double hertz, double seconds, bool is_analytic) {
  const double phase = 2 * kPi * hertz * seconds;
  return {std::sin(phase), is_analytic ? -std::cos(phase) : 0};
}

/// `spread` is the standard deviation of its spectrum, in hertz, unless the scene gives a width.
TimedShape gaussian(const Pulse& pulse, double spread, std::optional<double> hertz, bool is_analytic) {
  const double width = pulse.width.value_or(kWidthOverSigma / (2 * kPi * spread));
  const double delay = pulse.delay.value_or(kDelayOverWidth * width);
  const double end = delay + kDelayOverWidth * width;
  const auto envelope = [=](double t) {
    return t > end ? 0 : std::exp(-std::pow(kWidthOverSigma * (t - delay) / width, 2) / 2);
  };
  const double onset = std::max(0.0, delay - kDelayOverWidth * width);
  if (!hertz) return {envelope, 1.1 * end, false, onset, end};
  return {[=](double t) { return t > end ? 0 : envelope(t) * carrier(*hertz, t - delay, is_analytic); },
          1.1 * end,
          is_analytic,
          onset,
          end,
          envelope,
          *hertz};
}

TimedShape modulated_gaussian(const Pulse& pulse, const PulseTask& task) {
  constexpr double kMostSpreadsOff = 2;
  const double centre = pulse.frequency.value_or(task.band.centre());
  const double farthest = std::max(task.band.high - centre, centre - task.band.low);
  // What is near the cut-off creeps along the structure, and would be slow to leave.
  const double usual = task.cut_off ? std::min(centre / 6, (task.band.low - *task.cut_off) / 5) : centre / 6;
  const double spread =
      pulse.width ? kWidthOverSigma / (2 * kPi * *pulse.width) : std::max(farthest / 2, usual);
  // The transforms are taken a little above each frequency, where a narrow spectrum might have nothing left.
  const double transformed =
      pulse.frequency ? centre : Clock{task.step}.angle(centre) / (2 * kPi * task.step);
  return gaussian(pulse, spread, transformed - centre > kMostSpreadsOff * spread ? transformed : centre,
                  task.cut_off.has_value());
}

TimedShape ramped_sine(const Pulse& pulse, const PulseTask& task) {
  const double hertz = pulse.frequency.value_or(task.band.centre());
  const double gentle = kPeriodsOfRamp / (task.band.low - task.cut_off.value_or(0));
  const double ramp = pulse.ramp.value_or(gentle);
  const bool is_analytic = task.cut_off.has_value();
  const auto envelope = [=](double t) { return 1 - taper(t / ramp); };
  return {[=](double t) { return envelope(t) * carrier(hertz, t, is_analytic); },
          2 * (ramp + gentle),
          is_analytic,
          0,
          0,
          envelope,
          hertz};
}

/// Looks ahead in spans that double, for the last in which the formula is heard. The horizon leaves a silent
/// one after it.
TimedShape formula(const Pulse& pulse, const PulseTask& task) {
  constexpr double kFirstPeriods = 12.5;
  constexpr int kDoublings = 7;
  constexpr int kLooks = 10'007;
  if (task.steps) return {pulse.formula, task.step * static_cast<double>(*task.steps)};
  const double first = kFirstPeriods / task.band.low;
  double largest = 0;
  double horizon = std::ldexp(first, kDoublings);
  Interval span{0, first};
  for (int doublings = 0; doublings < kDoublings; ++doublings, span = {span.high, 2 * span.high}) {
    double here = 0;
    try {
      for (int n = 0; n < kLooks; ++n)
        here = std::max(here, std::abs(pulse.formula(task.start + span.low + span.width() * n / kLooks)));
    } catch (const InputError&) {
      if (largest == 0 || span.low < horizon) throw;
      break;  // it overflows only long after its end
    }
    if (here > 1e-8 * largest) horizon = 2 * span.high;
    largest = std::max(largest, here);
  }
  return {pulse.formula, horizon};
}

TimedShape shape_of(const Pulse& pulse, const PulseTask& task) {
  switch (pulse.kind) {
    case Pulse::Kind::gaussian:
      return gaussian(pulse, task.band.high / 2, std::nullopt, false);
    case Pulse::Kind::ramped_sine:
      return ramped_sine(pulse, task);
    case Pulse::Kind::formula:
      return formula(pulse, task);
    default:
      return modulated_gaussian(pulse, task);
  }
}

void check_against_step(const Pulse& pulse, double step) {
  /// A narrower one would fall between two steps.
  constexpr double kFewestStepsInWidth = 0.5;
  if (pulse.width && *pulse.width < kFewestStepsInWidth * step) {
    throw InputError(
        pulse.where,
        fmt::format("a pulse of width {} is too short for steps of {}; check its units, or leave it out",
                    format_seconds(*pulse.width), format_seconds(step)));
  }
  if (pulse.frequency && 2 * *pulse.frequency * step >= 1) {
    throw InputError(
        pulse.where,
        fmt::format("a carrier at {} is too fast for steps of {}; check its units, or leave it out",
                    format_frequency(*pulse.frequency), format_seconds(step)));
  }
}

/// A very long pulse is examined at so few of its steps that its frequencies would pass for others. So
/// silence before it is skipped, and its carrier is taken out. Of a formula, only the start is examined.
Waveform::Shape in_steps(const TimedShape& timed, const PulseTask& task, bool is_formula) {
  constexpr double kRoomAboveBand = 4;
  const auto seconds = [task](double n) { return task.start + n * task.step; };
  Waveform::Shape shape{[height = timed.height, seconds](double n) { return height(seconds(n)); },
                        std::max(1.0, timed.horizon / task.step), timed.is_analytic};
  const double fastest = 2 * kPi * std::max(task.band.high, timed.carrier) * task.step;
  const double longest = Waveform::longest_span(fastest);
  if (shape.horizon <= longest) return shape;
  if (is_formula) shape.horizon = Waveform::longest_span(kRoomAboveBand * fastest);
  if (timed.onset > 0) {
    shape.onset = static_cast<Index>(timed.onset / task.step);
    shape.horizon = (timed.end + 0.1 * (timed.end - timed.onset)) / task.step + 2;
  }
  if (timed.envelope && shape.horizon - static_cast<double>(shape.onset) > longest) {
    shape.envelope = [envelope = timed.envelope, seconds](double n) { return envelope(seconds(n)); };
    shape.carrier = 2 * kPi * timed.carrier * task.step;
  }
  return shape;
}

}  // namespace

Waveform make_waveform(const Pulse& pulse, const PulseTask& task) {
  constexpr double kMostSteps = 1e12;
  check_against_step(pulse, task.step);
  const TimedShape timed = shape_of(pulse, task);
  const double horizon = timed.horizon;
  if (!(horizon / task.step < kMostSteps)) {
    throw InputError(pulse.where, fmt::format("the pulse would take {:.2g} steps of {:.3g} s; check the "
                                              "units of the pulse, the frequency and the "
                                              "lengths, or use --method fdfd",
                                              horizon / task.step, task.step));
  }
  const Waveform::Shape shape = in_steps(timed, task, pulse.kind == Pulse::Kind::formula);
  Waveform waveform(shape);
  if (waveform.peak() == 0) {
    throw InputError(
        pulse.where,
        fmt::format("the pulse is zero at every step of {:.3g} s up to {:.3g} s; check its units", task.step,
                    shape.horizon * task.step));
  }
  return waveform;
}

}  // namespace afdfd
