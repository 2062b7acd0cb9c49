// Layers against the 4×4 transfer matrix and Fresnel's equations.

#include "core/degrees.hpp"
#include "support/exact.hpp"
#include "support/random_media.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

struct Slab {
  explicit Slab(int seed) {
    Random random(seed);
    medium = {random.general(), random.general()};
    span = {random.between(-0.3, -0.1), random.between(0.1, 0.3)};
    theta = random.between(10, 60);
    phi = random.between(0, 360);
  }

  /// The largest error in E over both polarisations, with the normal along any axis.
  double error(Axis normal, int sign, double step) const {
    const int turns = (normal + 1) % 3;
    const Report report = solve(filled(R"(
wavelength: 1
domain: {$n: {range: [-0.5, 0.5], boundary: pml}}
grid: {step: $step}
materials: {m: $medium}
objects: [{type: box, $n: [$low, $high], material: m}]
sources:
  s: {type: plane_wave, direction: $sign$n, theta: $theta, phi: $phi, polarization: s}
  p: {type: plane_wave, direction: $sign$n, theta: $theta, phi: $phi, polarization: p}
monitors: {rt: {type: diffraction}})",
                                       {{"n", {axis_name(normal)}},
                                        {"sign", sign > 0 ? "+" : "-"},
                                        {"step", number(step)},
                                        {"medium", yaml(cycled(medium, turns))},
                                        {"low", number(span.low)},
                                        {"high", number(span.high)},
                                        {"theta", number(theta)},
                                        {"phi", number(phi)}}));
    const RealVector k{sind(theta) * cosd(phi), sind(theta) * sind(phi), sign * cosd(theta)};
    const RealVector s{-sind(phi), cosd(phi), 0};
    double worst = 0;
    for (const Row& row : report.rows) {
      const SlabResponse exact = exact_slab(medium, span, k, to_complex(row.source == "s" ? s : cross(s, k)));
      worst = std::max({worst, length(vector(row, "rt.reflected.0,0.E") - cycled(exact.reflected, turns)),
                        length(vector(row, "rt.transmitted.0,0.E") - cycled(exact.transmitted, turns))});
    }
    return worst;
  }

  Medium medium;
  Interval span;
  double theta;
  double phi;
};

TEST_CASE("a slab of any tensors matches the transfer matrix on each axis and from each side") {
  const int seed = GENERATE(range(0, 3));
  const Axis normal = GENERATE(0, 1, 2);
  const int sign = GENERATE(1, -1);
  CAPTURE(seed, normal, sign);
  CHECK(Slab(seed).error(normal, sign, 1.0 / 1000) < 2e-4);
}

TEST_CASE("a tilted crystal whose faces cut cells converges at second order") {
  const Slab slab(GENERATE(range(10, 14)));
  const double order = std::log(slab.error(2, 1, 1.0 / 100) / slab.error(2, 1, 1.0 / 6400)) / std::log(64);
  CHECK(order > 1.85);
}

const std::string kInterface = R"(
wavelength: 1
domain: {z: {range: [-0.5, 0.5], boundary: pml}}
grid: {step: 0.001}
materials: {a: {epsilon: $a}, b: {epsilon: $b}}
background: a
objects: [{type: box, z: [0.0104, .inf], material: b}]
sources:
  s: {type: plane_wave, direction: +z, theta: $theta, polarization: s}
  p: {type: plane_wave, direction: +z, theta: $theta, polarization: p}
monitors: {rt: {type: diffraction}})";

TEST_CASE("an interface obeys Fresnel's equations with loss and metals and total reflection") {
  const auto [a, b, theta] = GENERATE(table<double, Complex, double>(
      {{1, 2.25, 85}, {2.25, 1, 30}, {2.25, 1, 60}, {1, {12, -3}, 50}, {1.8, {-11, -1}, 40}, {1, 0.3, 20}}));
  const Report report =
      solve(filled(kInterface, {{"a", number(a)}, {"b", yaml(b)}, {"theta", number(theta)}}));
  const double in = std::sqrt(a) * cosd(theta);
  Complex out = std::sqrt(b - a * sind(theta) * sind(theta));
  if (out.imag() > 0) out = -out;
  for (const Row& row : report.rows) {
    CAPTURE(a, b, theta, row.source);
    const Complex ratio = row.source == "s" ? out / in : out / b * a / in;
    const double r = std::norm((1.0 - ratio) / (1.0 + ratio));
    CHECK(std::abs(real(row, "rt.R") - r) < 1e-4);
    CHECK(std::abs(real(row, "rt.T") - (1 - r)) < 2e-4);
  }
}

TEST_CASE("conductivity and loss keys mean what an imaginary part does") {
  const auto reflected = [](const std::string& material) {
    return vector(solve_row(filled(R"(
frequency: 1 GHz
domain: {z: {range: [-0.1, 0.1], boundary: pml}}
grid: {step: 0.002}
materials: {m: $m}
objects: [{type: box, z: [0, 0.05], material: m}]
sources: {w: {type: plane_wave, direction: +z, theta: 30, phi: 10, polarization: p}}
monitors: {rt: {type: diffraction}})",
                                   {{"m", material}})),
                  "rt.reflected.0,0.E");
  };
  const auto [written, meant] = GENERATE(table<std::string, std::string>(
      {{"{epsilon: 4, loss_tangent: 0.1}", "{epsilon: 4-0.4j}"},
       {"{index: 2, extinction: 0.5}", "{epsilon: 3.75-2j}"},
       {"{epsilon: 4, conductivity: 0.05563250277}", "{epsilon: 4-1j}"},
       {"{conductivity: [0, 0.05563250277, 0], rotate: [{z: 45}]}",
        "{epsilon: [[1-0.5j, 0.5j, 0], [0.5j, 1-0.5j, 0], [0, 0, 1]]}"},
       {"{epsilon: [2, 3, 4], rotate: [{z: 90}, {x: 90}]}", "{epsilon: [3, 4, 2]}"},
       {"{epsilon: [2, 4, 1], axes: {a: [1, 1, 0], b: [-1, 1, 0]}}",
        "{epsilon: [[3, -1, 0], [-1, 3, 0], [0, 0, 1]]}"}}));
  CAPTURE(written);
  CHECK(length(reflected(written) - reflected(meant)) < 1e-8);
}

TEST_CASE("a graded layer matches the exact reflection of a tanh step") {
  // Epstein's layer: R = sinh²(π(k₁ - k₂)w/2) / sinh²(π(k₁ + k₂)w/2).
  const Row row = solve_row(R"(
wavelength: 1
domain: {x: {range: [-1, 1], boundary: pml}}
grid: {step: 0.001}
materials: {ramp: {define: {u: tanh(x/0.05)}, epsilon: 2.5 + 1.5*u}}
objects: [{type: box, x: [-0.9, .inf], material: ramp}]
sources: {w: {type: plane_wave, direction: +x, polarization: s}}
monitors: {rt: {type: diffraction}})");
  const double scale = kPi * 2 * kPi * 0.05 / 2;
  CHECK(std::abs(real(row, "rt.R") - std::pow(std::sinh(scale) / std::sinh(3 * scale), 2)) < 1e-5);
}

TEST_CASE("a twisted crystal turns the polarisation as Gooch and Tarry found") {
  // A quarter turn over a thickness d leaves sin²(π√(1 + u²)/2) / (1 + u²) along the entry axis, u = 2dΔn/λ.
  const Row row = solve_row(R"(
wavelength: 1
domain: {z: {range: [-0.5, 50.5], boundary: pml}}
grid: {step: 0.005}
materials: {glass: {index: 1.5}, twist: {index: [1.505, 1.495, 1.495], rotate: [{z: 90*z/50}]}}
background: glass
objects: [{type: box, z: [0, 50], material: twist}]
sources: {w: {type: plane_wave, direction: +z, polarization: p}}
monitors: {rt: {type: diffraction}})");
  CHECK(std::abs(real(row, "rt.transmitted.0,0.p") - std::pow(std::sin(kPi / std::sqrt(2)), 2) / 2) < 1e-3);
}

}  // namespace
}  // namespace afdfd::test
