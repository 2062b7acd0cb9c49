#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "afdfd/model/sweep.hpp"

namespace afdfd {

/// An axis of an array, with either coordinates or labels.
struct Dimension {
  std::string name;
  std::string unit;
  std::vector<double> coordinates;
  std::vector<std::string> labels;

  std::size_t size() const { return coordinates.size() + labels.size(); }
  bool operator==(const Dimension&) const = default;
};

/// A monitor's number or array, in the scene's sign convention.
struct Result {
  /// A `map` has no values: it holds the results whose paths extend its own, and may hold none.
  enum class Type { real, complex, map };

  /// The monitor's name first, as in {"rt", "reflected", "0,0", "E"}.
  std::vector<std::string> path;
  Type type = Type::real;
  std::string unit;
  std::vector<Dimension> dimensions;
  /// The last dimension varies fastest.
  std::vector<Complex> values;

  /// As in "rt.reflected.0,0.E".
  std::string name() const;
  /// Arrays over the grid are left out of the table and the JSON.
  bool is_spatial() const { return dimensions.size() > 2; }
  /// What follows the name in the path of one value, as in ".1.0".
  std::string index_text(std::size_t value) const;
};

/// The results for one frequency and one source. For a whole spectrum, the frequency is zero.
struct Row {
  double frequency = 0;
  std::string source;
  /// ‖b - Ax‖ / ‖b‖, or in the time domain the share by which the results might still change.
  double residual = 0;
  std::vector<Result> results;
  /// From a convergence study, shaped like `results` without the arrays over the grid: the values for a
  /// vanishing step, and a bound on the error in each of their real and imaginary parts.
  std::vector<Result> extrapolated;
  std::vector<Result> error;
  /// The observed order, for each result that changes with the grid.
  std::vector<Result> order;
  /// False if the fields come from the reduced model of a fast frequency sweep.
  bool solved_in_full = true;
  /// In a sweep, all of the scene's at this point. Otherwise empty.
  Parameters parameters{};

  /// Null if there is no such result.
  const Result* find(std::string_view name) const;
  /// A number by its path, as in "rt.R", "rt.reflected.0,0.E.1" or "far.rcs.18.0". Throws
  /// std::out_of_range if there is none.
  Complex value(std::string_view path) const;
  std::optional<Complex> value_if_any(std::string_view path) const;
};

/// A monitor's real values over time, in one run of the time-domain method.
struct Trace {
  /// As in {"point", "E_t"}.
  std::vector<std::string> path;
  std::string unit;
  /// Of one frame.
  std::vector<Dimension> dimensions;
  std::string source;
  /// Which of the source's runs it is from.
  int run = 0;
  /// H is known half a step before E.
  bool is_between_steps = false;
  /// In seconds.
  double start = 0;
  double interval = 0;
  Index frames = 0;
  /// Frame after frame, if they were kept.
  std::vector<double> values{};

  Index frame_size() const;
};

}  // namespace afdfd
