#include "monitors/sky.hpp"

#include <algorithm>

#include "core/degrees.hpp"

namespace afdfd {
namespace {

struct QuadraturePoint {
  double position;
  double weight;
};

/// On [-1, 1], by Newton's method on the Legendre polynomial.
std::vector<QuadraturePoint> gauss_legendre(int count) {
  std::vector<QuadraturePoint> points;
  for (int n = 0; n < count; ++n) {
    double x = std::cos(kPi * (n + 0.75) / (count + 0.5));
    double slope = 0;
    for (int step = 0; step < 6; ++step) {
      double before = 1;
      double value = x;
      for (int l = 2; l <= count; ++l)
        before = std::exchange(value, ((2 * l - 1) * x * value - (l - 1) * before) / l);
      slope = count * (x * value - before) / (x * x - 1);
      x -= value / slope;
    }
    points.push_back({x, 2 / ((1 - x * x) * slope * slope)});
  }
  return points;
}

bool is_dimmer(const Sky::Spot& p, const Sky::Spot& q) { return p.intensity < q.intensity; }

}  // namespace

PolarFrame::PolarFrame(const YeeGrid& grid) {
  for (const Axis a : kAxes) {
    if (grid.dimensions() == 2 ? grid[a].is_uniform() : !grid[a].is_uniform()) pole_ = a;
  }
}

std::array<RealVector, 3> PolarFrame::basis(double cos_theta, double sin_theta, double phi) const {
  const auto [u, v] = axes_across(pole_);
  const RealVector up = unit_vector(pole_);
  const RealVector out = cosd(phi) * unit_vector(u) + sind(phi) * unit_vector(v);
  return {sin_theta * out + cos_theta * up, cos_theta * out - sin_theta * up, cross(up, out)};
}

std::array<double, 2> PolarFrame::angles_of(const RealVector& direction) const {
  const auto [u, v] = axes_across(pole_);
  const auto degrees = [](double radians) { return std::round(100 * radians / kRadiansPerDegree) / 100; };
  const double theta = degrees(std::atan2(std::hypot(direction[u], direction[v]), direction[pole_]));
  const double phi = theta == 0 || theta == 180 ? 0 : degrees(std::atan2(direction[v], direction[u]));
  return {theta, phi < 0 ? phi + 360 : phi};
}

// The intensity has no harmonics much above the electrical size, and both rules are exact up to there.
Sky::Sky(const Radiator& radiator) : radiator_(radiator), frame_(radiator.grid()) {
  const int dimensions = radiator.grid().dimensions();
  const double size = radiator.electrical_size();
  const int quarter = 1 + static_cast<int>((size + 4 * std::cbrt(size) + 4) / 4);
  const int around = std::array{1, 8 * quarter, 4 * quarter}[dimensions - 1];
  spacing_ = 2 * kPi / around;
  const std::vector<QuadraturePoint> rings =
      dimensions == 3   ? gauss_legendre(2 * quarter)
      : dimensions == 2 ? std::vector<QuadraturePoint>{{radiator.drift()[frame_.pole()], 1}}
                        : std::vector<QuadraturePoint>{{-1, 1 / spacing_}, {1, 1 / spacing_}};

  std::vector<RealVector> directions;
  for (const auto& [cosine, weight] : rings) {
    for (int n = 0; n < around; ++n)
      directions.push_back(frame_.basis(cosine, std::sqrt(1 - cosine * cosine), 360.0 * n / around)[0]);
  }
  const std::vector<double> intensities = radiator.intensities(directions);
  for (std::size_t n = 0; n < directions.size(); ++n) {
    spots_.push_back({directions[n], intensities[n]});
    power_ += rings[n / around].weight * spacing_ * intensities[n];
  }
  for (const Axis a : kAxes) power_ /= radiator.wall(a) ? 2 : 1;
}

std::vector<RealVector> Sky::neighbours(const RealVector& direction, double radians) const {
  const Axis pole = frame_.pole();
  std::vector<RealVector> all;
  if (radiator_.grid().dimensions() == 2) {
    const RealVector out = direction - radiator_.drift();
    for (const double turn : {-radians, radians})
      all.push_back(radiator_.drift() + std::cos(turn) * out +
                    std::sin(turn) * cross(unit_vector(pole), out));
    return all;
  }
  const RealVector east =
      normalized(cross(unit_vector(std::abs(direction[pole]) < 0.99 ? pole : 0), direction));
  for (int n = 0; n < 6; ++n)
    all.push_back(
        normalized(direction + radians * (cosd(60 * n) * east + sind(60 * n) * cross(direction, east))));
  return all;
}

Sky::Spot Sky::climb(Spot spot, double first_step, double last_step) const {
  // So that it does not wander along a ridge that is level but for round-off.
  constexpr double kLeastGain = 1e-8;
  constexpr int kMostMoves = 60;
  double step = first_step;
  for (int move = 0; move < kMostMoves && step > last_step; ++move) {
    const std::vector<RealVector> around = neighbours(spot.direction, step);
    const std::vector<double> intensities = radiator_.intensities(around);
    const auto best = std::max_element(intensities.begin(), intensities.end());
    if (*best > (1 + kLeastGain) * spot.intensity) {
      spot = {around[best - intensities.begin()], *best};
    } else {
      step /= 3;
    }
  }
  return spot;
}

/// A sample may miss the top of its lobe by half, so the brightest sample need not be in the brightest lobe.
std::vector<Sky::Spot> Sky::brightest_lobes() const {
  constexpr std::size_t kMostLobes = 12;
  constexpr double kFaintestRival = 0.4;
  std::vector<Spot> sorted = spots_;
  std::stable_sort(sorted.rbegin(), sorted.rend(), is_dimmer);
  std::vector<Spot> lobes;
  for (auto spot = sorted.begin(); spot != sorted.end() && lobes.size() < kMostLobes; ++spot) {
    if (spot->intensity < kFaintestRival * sorted[0].intensity) break;
    const auto is_beside = [&](const Spot& other) {
      const RealVector gap = other.direction - spot->direction;
      return dot(gap, gap) < std::pow(1.3 * spacing_ * radiator_.spread(), 2);
    };
    if (std::none_of(sorted.begin(), spot, is_beside)) lobes.push_back(*spot);
  }
  return lobes;
}

Sky::Spot Sky::peak() const {
  constexpr double kFinestStep = 5e-5;
  constexpr double kTie = 1e-6;
  if (power_ == 0) return {spots_[0].direction, 0};
  std::vector<Spot> lobes = brightest_lobes();
  for (Spot& lobe : lobes) lobe = climb(lobe, spacing_ / 2, spacing_ / 60);
  Spot best = climb(*std::max_element(lobes.begin(), lobes.end(), is_dimmer), spacing_ / 60, kFinestStep);

  std::vector<RealVector> axes;
  for (const Axis a : kAxes) {
    if (radiator_.grid()[a].is_uniform()) continue;
    for (const double sign : {1, -1})
      axes.push_back(radiator_.drift() + sign * radiator_.spread() * unit_vector(a));
  }
  const std::vector<double> on_axes = radiator_.intensities(axes);
  const auto tied = std::find_if(on_axes.begin(), on_axes.end(),
                                 [&](double intensity) { return intensity > (1 - kTie) * best.intensity; });
  if (tied != on_axes.end()) best = {axes[tied - on_axes.begin()], std::max(*tied, best.intensity)};
  for (const Axis a : kAxes) {
    if (const std::optional<Side> wall = radiator_.wall(a))
      best.direction[a] = (*wall == 0 ? 1 : -1) * std::abs(best.direction[a]);
  }
  return best;
}

}  // namespace afdfd
