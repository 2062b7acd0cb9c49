#pragma once

#include <functional>
#include <optional>

#include "afdfd/core/error.hpp"

namespace afdfd {

enum class Method { fdfd, fdtd };

enum class Precision { single_precision, double_precision };

/// As scenes and flags write them.
constexpr const char* method_name(Method method) { return method == Method::fdfd ? "fdfd" : "fdtd"; }
constexpr const char* precision_name(Precision precision) {
  return precision == Precision::single_precision ? "single" : "double";
}

/// How the sources vary in time. What is absent is chosen to cover the scene's frequencies.
struct Pulse {
  enum class Kind { automatic, gaussian, modulated_gaussian, ramped_sine, formula };

  Kind kind = Kind::automatic;
  /// The time in which a Gaussian falls from its peak to a ten-thousandth of it, and the time of the peak.
  std::optional<double> width;
  std::optional<double> delay;
  /// Of the carrier.
  std::optional<double> frequency;
  /// The time that a sine takes to reach its full height.
  std::optional<double> ramp;
  /// Of the time in seconds. May throw InputError.
  std::function<double(double)> formula;
  Location where;
};

/// How often something is recorded: in steps, in seconds, or if neither is given, not at all or by default.
struct Cadence {
  std::optional<int> steps;
  std::optional<double> seconds;

  bool is_given() const { return steps || seconds; }
};

/// Used only by the time-domain method. What is absent is chosen for the scene.
struct TimeSettings {
  std::optional<double> step;
  std::optional<int> steps;
  Pulse pulse;
  Precision precision = Precision::single_precision;
  /// The results have settled when they change by less than this share of their size.
  std::optional<double> tolerance;
  /// Between checkpoints, by the clock on the wall.
  std::optional<double> checkpoint_seconds;
  Location where;
  Location step_where;
};

}  // namespace afdfd
