#include "view/curves.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace afdfd {

double largest_magnitude(const Curve& curve) {
  double largest = 0;
  for (const double value : curve.y)
    largest = std::isfinite(value) ? std::max(largest, std::abs(value)) : largest;
  return largest;
}

void thin_curve(Curve& curve, double most_points) {
  constexpr double kMostEver = 8000;
  const auto size = std::ssize(curve.x);
  const auto stretch = static_cast<std::ptrdiff_t>(
      std::ceil(2 * static_cast<double>(size) / std::clamp(most_points, 2.0, kMostEver)));
  if (stretch <= 2) return;
  std::set<std::ptrdiff_t> kept{0, size - 1};
  for (std::ptrdiff_t start = 0; start < size; start += stretch) {
    const auto [low, high] =
        std::minmax_element(curve.y.begin() + start, curve.y.begin() + std::min(size, start + stretch));
    kept.insert({low - curve.y.begin(), high - curve.y.begin()});
  }
  Curve thin{curve.name, {}, {}};
  for (const std::ptrdiff_t n : kept) {
    thin.x.push_back(curve.x[n]);
    thin.y.push_back(curve.y[n]);
  }
  curve = std::move(thin);
}

}  // namespace afdfd
