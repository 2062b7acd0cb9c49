#pragma once

#include <string>
#include <vector>

namespace afdfd {

/// Whether a value has a place in a picture: it is finite, and so are differences of such values.
bool is_plottable(double value);

/// What an axis shows, from one end to the other.
struct AxisRange {
  double low = 0;
  double high = 1;

  /// Widened if its ends are equal to round-off, and from 0 to 1 if either is not plottable.
  static AxisRange between(double one, double other);

  double span() const { return high - low; }
  /// 0 at `low` and 1 at `high`.
  double share(double value) const { return (value - low) / span(); }
  AxisRange padded(double by_share) const { return {low - by_share * span(), high + by_share * span()}; }
};

struct Tick {
  double value = 0;
  std::string text;
};

struct Ticks {
  std::vector<Tick> marks;
  /// The axis's label, with any power of ten or offset that the ticks' texts leave out.
  std::string label;
};

/// Every way of marking a range at round values, from the finest to one with a single mark or none.
std::vector<Ticks> tick_choices(const AxisRange& range, const std::string& label, bool is_in_degrees);

/// With a true minus sign, but not on a zero.
std::string tick_text(double value, int decimals);

}  // namespace afdfd
