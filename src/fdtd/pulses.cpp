#include "fdtd/pulses.hpp"

#include <fmt/core.h>

#include "core/constants.hpp"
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
  return {[=](double t) -> Complex {
            if (t > end) return 0;
            const double envelope = std::exp(-std::pow(kWidthOverSigma * (t - delay) / width, 2) / 2);
            return hertz ? envelope * carrier(*hertz, t - delay, is_analytic) : envelope;
          },
          1.1 * end, is_analytic};
}

TimedShape modulated_gaussian(const Pulse& pulse, const PulseTask& task) {
  const double centre = pulse.frequency.value_or(task.band.centre());
  const double farthest = std::max(task.band.high - centre, centre - task.band.low);
  // What is near the cut-off creeps along the structure, and would be slow to leave.
  const double usual = task.cut_off ? std::min(centre / 6, (task.band.low - *task.cut_off) / 5) : centre / 6;
  return gaussian(pulse, std::max(farthest / 2, usual), centre, task.cut_off.has_value());
}

TimedShape ramped_sine(const Pulse& pulse, const PulseTask& task) {
  const double hertz = pulse.frequency.value_or(task.band.centre());
  const double gentle = kPeriodsOfRamp / (task.band.low - task.cut_off.value_or(0));
  const double ramp = pulse.ramp.value_or(gentle);
  const bool is_analytic = task.cut_off.has_value();
  return {[=](double t) { return (1 - taper(t / ramp)) * carrier(hertz, t, is_analytic); },
          2 * (ramp + gentle), is_analytic};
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

}  // namespace

Waveform make_waveform(const Pulse& pulse, const PulseTask& task) {
  constexpr double kMostSteps = 1e12;
  const auto [height, horizon, is_analytic] = shape_of(pulse, task);
  if (!(horizon / task.step < kMostSteps)) {
    throw InputError(pulse.where, fmt::format("the pulse would take {:.2g} steps of {:.3g} s; check the "
                                              "units of the pulse, the frequency and the "
                                              "lengths, or use --method fdfd",
                                              horizon / task.step, task.step));
  }
  Waveform waveform({[height = height, task](double n) { return height(task.start + n * task.step); },
                     std::max(1.0, horizon / task.step), is_analytic});
  if (waveform.peak() == 0) {
    throw InputError(
        pulse.where,
        fmt::format("the pulse is zero at every step of {:.3g} s up to {:.3g} s; check its units", task.step,
                    horizon));
  }
  return waveform;
}

}  // namespace afdfd
