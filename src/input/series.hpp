#pragma once

#include "input/scope.hpp"

namespace afdfd {

/// The form {from, to, count}.
struct Range {
  explicit Range(const Value& value) : record(value, "'" + value.key() + "'", {"from", "to", "count"}) {}

  /// Evenly spaced, with both ends.
  template <class Number>
  std::vector<Number> between(Number from, Number to, int most, Scope& scope) const {
    const int count = scope.whole(record["count"], from == to ? 1 : 2, most);
    std::vector<Number> series;
    for (int n = 0; n + 1 < count; ++n)
      series.push_back(from + (to - from) * static_cast<double>(n) / (count - 1.0));
    series.push_back(to);
    return series;
  }

  const Record record;
};

}  // namespace afdfd
