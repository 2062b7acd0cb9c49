// Schneider and Hudson's printed updates beside ours. See docs/time-method.md.

#include <algorithm>
#include <functional>

#include "grid/lattice.hpp"
#include "support/random_media.hpp"
#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

constexpr double kEpsilon0 = 1 / (kVacuumImpedance * kSpeedOfLight);
constexpr double kMu0 = kVacuumImpedance / kSpeedOfLight;

Tensor inverse(const Tensor& tensor) { return 1.0 / tensor.determinant() * tensor.adjugate(); }

/// One component of a `fields` monitor's snapshots.
class Snapshots {
 public:
  Snapshots(const Report& report, const std::string& component)
      : trace_(trace(report, "all." + component + "_t")) {}

  double operator()(Index frame, const GridPoint& point) const {
    Index index = frame;
    for (const Axis a : kAxes) index = index * static_cast<Index>(trace_.dimensions[a].size()) + point[a];
    return trace_.values.at(index);
  }

 private:
  const Trace& trace_;
};

TEST_CASE("in 1D the update is eqs. 26 to 30") {
  constexpr double kDx = 1e-3;
  constexpr double kDt = 2e-12;
  const double hertz = GENERATE(1e3, 2e10);
  const Tensor relative = Tensor::from_columns({2, 0, 0}, {0, 3, 0.8}, {0, 0.8, 5});
  const Tensor given = Tensor::from_columns({1, 0, 0}, {0, 0.9, -0.5}, {0, -0.5, 0.4});
  const Report report =
      step(filled(R"(
    frequency: $hertz
    domain: {x: {range: [0, 0.04], boundary: pec}}
    grid: {step: 1 mm}
    time: {step: 2 ps, steps: 100, precision: double, pulse: {type: gaussian, width: 30 ps}}
    materials: {m: {epsilon: $epsilon, conductivity: $sigma}}
    background: m
    sources: {d: {type: dipole, at: [0.002, 0, 0], moment: [0, 1, 2]}}
    monitors: {all: {type: fields, every: 1}})",
                  {{"hertz", number(hertz)}, {"epsilon", yaml(relative)}, {"sigma", yaml(given)}}));
  const Snapshots ey(report, "Ey");
  const Snapshots ez(report, "Ez");
  const Snapshots hy(report, "Hy");
  const Snapshots hz(report, "Hz");

  // Eq. 8 makes σ too small by cos(θ/2) at a frequency that turns by θ in a step, and we make up for that.
  // At 1 kHz the factor is 1 to round-off.
  const Tensor sigma = 1 / std::sqrt(1 - std::pow(kPi * hertz * kDt, 2)) * given;
  const Tensor plus = kEpsilon0 / kDt * relative + 0.5 * sigma;
  const Tensor minus = kEpsilon0 / kDt * relative - 0.5 * sigma;
  const Complex delta = plus.determinant();
  double worst = 0;
  double size = 0;
  for (Index n = 0; n < 99; ++n) {
    for (int i = 4; i < 39; ++i) {
      const GridPoint below{i - 1, 0, 0};
      const GridPoint here{i, 0, 0};
      const GridPoint above{i + 1, 0, 0};
      const double eq26 = hy(n, here) + kDt / (kMu0 * kDx) * (ez(n, above) - ez(n, here));
      const double eq27 = hz(n, here) - kDt / (kMu0 * kDx) * (ey(n, above) - ey(n, here));
      const Complex y =
          minus(1, 1) * ey(n, here) + minus(1, 2) * ez(n, here) - (hz(n + 1, here) - hz(n + 1, below)) / kDx;
      const Complex z =
          minus(2, 1) * ey(n, here) + minus(2, 2) * ez(n, here) + (hy(n + 1, here) - hy(n + 1, below)) / kDx;
      const Complex eq29 = (-plus(0, 0) * plus(1, 2) * z + plus(0, 0) * plus(2, 2) * y) / delta;
      const Complex eq30 = (-plus(0, 0) * plus(2, 1) * y + plus(0, 0) * plus(1, 1) * z) / delta;
      worst = std::max({worst, kVacuumImpedance * std::abs(hy(n + 1, here) - eq26),
                        kVacuumImpedance * std::abs(hz(n + 1, here) - eq27), std::abs(ey(n + 1, here) - eq29),
                        std::abs(ez(n + 1, here) - eq30)});
      size = std::max(size, std::abs(eq29));
    }
  }
  CHECK(size > 1);
  CHECK(worst < 1e-12 * size);
}

/// A component of a field at a point of the grid.
using Samples = std::function<double(Axis, const GridPoint&)>;

GridPoint moved(GridPoint point, Axis axis, int cells) {
  point[axis] += cells;
  return point;
}

/// With differences towards higher indices for E, and lower ones for H.
double curl(const Samples& field, int towards, Axis a, const GridPoint& p) {
  const auto [u, v] = axes_across(a);
  return towards *
         (field(v, moved(p, u, towards)) - field(v, p) - field(u, moved(p, v, towards)) + field(u, p));
}

/// Eq. 11 without conduction. Eqs. 21–24 amount to the mean of each other component's four nearest curls.
double printed_change(const Tensor& inverse_epsilon, const Samples& curl_h, Axis a, const GridPoint& p) {
  double change = inverse_epsilon(a, a).real() * curl_h(a, p);
  for (const Axis b : axes_across(a)) {
    for (const GridPoint& end : {p, moved(p, a, 1)})
      change += inverse_epsilon(a, b).real() * (curl_h(b, end) + curl_h(b, moved(end, b, -1))) / 4;
  }
  return change;
}

TEST_CASE("in a uniform crystal the update is eqs. 16 to 24 but for a second difference") {
  const Tensor epsilon = Random(3).crystal();
  const Report report = step(filled(R"(
    wavelength: 20
    domain: {x: {range: [0, 8], boundary: pec}, y: {range: [0, 8], boundary: pec}, z: {range: [0, 8], boundary: pec}}
    grid: {step: 1}
    time: {step: 0.5 m/c0, steps: 60, precision: double, pulse: {type: gaussian, width: 8 m/c0}}
    materials: {m: {epsilon: $epsilon}}
    background: m
    sources: {d: {type: dipole, at: [2, 3, 4], moment: [1, 2, 3]}}
    monitors: {all: {type: fields, every: 1}})",
                                    {{"epsilon", yaml(epsilon)}}));
  const std::array e{Snapshots(report, "Ex"), Snapshots(report, "Ey"), Snapshots(report, "Ez")};
  const std::array h{Snapshots(report, "Hx"), Snapshots(report, "Hy"), Snapshots(report, "Hz")};
  const Samples last_h = [&](Axis a, const GridPoint& p) { return kVacuumImpedance * h[a](59, p); };
  const Samples curl_h = [&](Axis a, const GridPoint& p) { return 0.5 * curl(last_h, -1, a, p); };

  double worst = 0;
  double size = 0;
  for_each_point({2, 2, 2}, {6, 6, 6}, [&](const GridPoint& p) {
    for (const Axis a : kAxes) {
      const double second_difference =
          curl_h(a, moved(p, a, -1)) - 2 * curl_h(a, p) + curl_h(a, moved(p, a, 1));
      const double wanted = printed_change(inverse(epsilon), curl_h, a, p) +
                            (inverse(epsilon)(a, a) - 1.0 / epsilon(a, a)).real() * second_difference / 4;
      worst = std::max(worst, std::abs(e[a](59, p) - e[a](58, p) - wanted));
      size = std::max(size, std::abs(wanted));
    }
  });
  CHECK(worst < 1e-12 * size);
}

/// The printed update in a periodic cube around a sphere, with a step of 0.3 cells.
class PrintedCube {
 public:
  static constexpr int kSide = 8;

  explicit PrintedCube(const Tensor& sphere) : inside_(inverse(sphere)) {
    Random random(1);
    for (double& value : h_) value = random.between(-1, 1);
  }

  void step() {
    const Tensor outside = Tensor::identity();
    each([&](Axis a, const GridPoint& p) { h_[index(a, p)] -= 0.3 * curl(samples(e_), 1, a, p); });
    each([&](Axis a, const GridPoint& p) { curl_h_[index(a, p)] = 0.3 * curl(samples(h_), -1, a, p); });
    each([&](Axis a, const GridPoint& p) {
      const RealVector from_centre = RealVector{p[0] - 4.0, p[1] - 4.0, p[2] - 4.0} + 0.5 * unit_vector(a);
      e_[index(a, p)] +=
          printed_change(dot(from_centre, from_centre) < 9 ? inside_ : outside, samples(curl_h_), a, p);
    });
  }
  double largest_h() const { return *std::max_element(h_.begin(), h_.end()); }

 private:
  using Values = std::array<double, std::size_t{3} * kSide * kSide * kSide>;

  static int index(Axis a, const GridPoint& p) {
    for (const int n : p) a = a * kSide + (n + kSide) % kSide;
    return a;
  }
  static Samples samples(const Values& values) {
    return [&values](Axis a, const GridPoint& p) { return values[index(a, p)]; };
  }
  template <class Visit>
  static void each(Visit&& visit) {
    for (const Axis a : kAxes)
      for_each_point({}, {kSide, kSide, kSide}, [&](const GridPoint& p) { visit(a, p); });
  }

  Tensor inside_;
  Values e_{};
  Values h_{};
  Values curl_h_{};
};

// Ours stays bounded around such a sphere: see time_stability_test.cpp.
TEST_CASE("the printed update grows at a crystal's surface and not at an isotropic one") {
  const auto gain = [](const ComplexVector& principal) {
    PrintedCube cube(Tensor::diagonal(principal).rotated(Tensor::rotation(0, 50) * Tensor::rotation(2, 30)));
    for (int n = 0; n < 8000; ++n) cube.step();
    return cube.largest_h();
  };
  CHECK(gain({1, 10, 100}) > 100);
  CHECK(gain({10, 10, 10}) < 5);
}

}  // namespace
}  // namespace afdfd::test
