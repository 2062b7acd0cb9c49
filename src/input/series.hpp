#pragma once

#include <functional>

#include "input/scope.hpp"

namespace afdfd {

/// The form {from, to, count}.
class Range {
 public:
  Range(const Value& value, int most, Scope& scope);

  /// Evenly spaced, with both ends. `read` gives the number at each end.
  std::vector<Complex> numbers(const std::function<Complex(const Value&)>& read) const;
  int count(int least = 1) const;

 private:
  Record record_;
  int most_;
  Scope& scope_;
};

/// Calls `read` with each item of a list, or else with the value itself. Since the list may have any length,
/// a decimal comma would go unnoticed, and gets a warning.
void read_listed(const Value& value, int most, Scope& scope, const std::function<void(const Value&)>& read);

/// One value, a list, or {from, to, count}.
std::vector<double> read_series(const Value& value, int most, Scope& scope,
                                const std::function<double(const Value&)>& read);

/// In vacuum. Its frequency is finite.
double read_wavelength(const Value& value, Scope& scope);

}  // namespace afdfd
