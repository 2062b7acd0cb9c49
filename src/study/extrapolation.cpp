#include "study/extrapolation.hpp"

#include <algorithm>

namespace afdfd {
namespace {

constexpr double kLeastCleanOrder = 1.7;
constexpr double kMostCleanOrder = 3.2;
constexpr double kLeastUsableOrder = 0.5;
/// A component may look settled by chance, so its error is at least this share of the largest one's.
constexpr double kShareOfLargest = 0.25;

/// From grids n and n + 1, if the error goes as the step to this power.
Complex richardson(const Series& v, int n, double order) {
  return v[n + 1] + (v[n + 1] - v[n]) / (std::pow(1.0 * kSeriesParts[n + 1] / kSeriesParts[n], order) - 1);
}

// The three extrapolations differ by what second order leaves unexplained. If that goes as the step to the
// power 4, 3 or 1, the last difference is 3, 1.9 or 0.4 times the error, and the one before it 4, 2.8 or 1.3
// times that.
struct Remainder {
  explicit Remainder(const Series& v)
      : late(richardson(v, 1, 2) - richardson(v, 2, 2)), early(richardson(v, 0, 2) - richardson(v, 1, 2)) {}

  bool is_of_higher_order() const { return std::abs(early - 4.0 * late) <= 1.5 * std::abs(late); }
  double error() const {
    return is_of_higher_order() ? 1.5 * std::abs(late)
                                : std::max(2.5 * std::abs(late), std::abs(early + late) / 2);
  }

  Complex late;
  Complex early;
};

Limit second_order_limit(const Series& v) { return {richardson(v, 2, 2), Remainder(v).error()}; }

/// As at a sharp edge.
Limit low_order_limit(const Series& v, double order) {
  const Complex last = richardson(v, 2, order);
  return {last, std::max({second_order_limit(v).error, 2.5 * std::abs(richardson(v, 1, order) - last),
                          std::abs(last - v[3]) / 2})};
}

/// With no order to go by, all that is known is how much the value moves.
Limit erratic_limit(const Series& v) {
  return {v[3],
          std::max(3 * std::max(std::abs(v[3] - v[2]), std::abs(v[3] - v[1])), std::abs(v[3] - v[0]) / 2)};
}

}  // namespace

Extrapolation extrapolate(const std::vector<Series>& components, double noise, double doubt) {
  // The two changes over a halving of the step are 1.5 to the order apart, and point the same way.
  double coarse = 0;
  double fine = 0;
  double alignment = 0;
  for (const Series& v : components) {
    coarse += std::norm(v[2] - v[0]);
    fine += std::norm(v[3] - v[1]);
    alignment += ((v[2] - v[0]) * std::conj(v[3] - v[1])).real();
  }
  Extrapolation result;
  if (std::min(coarse, fine) > noise * noise) result.order = std::log(coarse / fine) / 2 / std::log(1.5);
  const double order = alignment > 0.9 * std::sqrt(coarse * fine) ? result.order.value_or(0) : 0;
  // Where the error of second order happens to be small, the next term sways the order that is observed.
  const bool is_smooth = doubt == 0 && std::all_of(components.begin(), components.end(), [](const Series& v) {
                           return Remainder(v).is_of_higher_order();
                         });
  const bool is_second_order = is_smooth || (order >= kLeastCleanOrder && order <= kMostCleanOrder);
  const bool is_low_order = order >= kLeastUsableOrder && order < kLeastCleanOrder;
  result.is_clean = is_second_order || std::max(coarse, fine) <= 9 * noise * noise;

  double largest = 0;
  for (const Series& v : components) {
    result.limits.push_back(is_second_order ? second_order_limit(v)
                            : is_low_order  ? low_order_limit(v, order)
                                            : erratic_limit(v));
    result.limits.back().error += doubt * std::abs(richardson(v, 2, 2) - v[3]);
    largest = std::max(largest, result.limits.back().error);
  }
  for (Limit& limit : result.limits) limit.error = std::max(limit.error, kShareOfLargest * largest);
  return result;
}

}  // namespace afdfd
