// One device, written or solved in several ways, gives one answer.

#include "support/random_media.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

/// A lossy conical grating, with the ways to write it as settings.
struct Grating {
  explicit Grating(int seed) {
    Random random(seed);
    medium = {random.general(), random.general()};
  }

  std::string scene() const {
    const auto name = [&](Axis a) { return std::string{axis_name((a + turns) % 3)}; };
    const auto point = [&](double x, double y, double z) {
      std::array<std::string, 3> p;
      for (const Axis a : kAxes) p[(a + turns) % 3] = fmt::format("{}*L", RealVector(x, y, z)[a]);
      return fmt::format("[{}, {}, {}]", p[0], p[1], p[2]);
    };
    std::string tensors = yaml(cycled(medium, turns));
    if (physics) tensors = yaml(Medium{conjugate(medium.epsilon), conjugate(medium.mu)});
    return filled(R"(
length_unit: $unit
convention: $convention
parameters: {L: $scale, shift: $shift}
wavelength: 1 um
domain:
  $x: {range: [shift*L, (shift + 1.2)*L], boundary: periodic}
  $z: {range: [-0.5*L, 0.5*L], boundary: pml}
  $extra
grid: {step: 0.05*L, pml_cells: 20}
materials: {m: $tensors}
objects:
  - {type: cylinder, axis: $y, center: $centre, radius: 0.22*L, material: m}
  - {type: box, $x: [0.71*L, 0.98*L], $z: [0, 0.17*L], material: m}
sources: {w: {type: plane_wave, direction: +$z, theta: 25, phi: 40, polarization: p}}
monitors: {rt: {type: diffraction}, at: {type: probe, at: $probe}})",
                  {{"unit", unit},
                   {"scale", number(micron)},
                   {"shift", number(shift)},
                   {"convention", physics ? "physics" : "engineering"},
                   {"x", name(0)},
                   {"y", name(1)},
                   {"z", name(2)},
                   {"extra", extra_axis},
                   {"tensors", tensors},
                   {"centre", point(0.13, 0, 0.02)},
                   {"probe", point(0.27, 0, -0.09)}});
  }

  static Tensor conjugate(const Tensor& t) { return t.adjoint().transposed(); }

  Medium medium;
  int turns = 0;
  std::string unit = "um";
  double micron = 1;
  double shift = 0;
  bool physics = false;
  std::string extra_axis;
};

/// The largest difference between the results, after `undo` has been applied to each vector of the second.
template <class Undo = std::identity>
double row_difference(const Row& first, const Row& second, Undo undo = {}) {
  double worst = 0;
  for (const char* path : {"rt.R", "rt.T", "rt.reflected.-1,0.s", "rt.transmitted.-1,0.p"})
    worst = std::max(worst, std::abs(real(first, path) - real(second, path)));
  for (const char* path : {"at.E", "rt.reflected.-1,0.E", "rt.transmitted.0,0.E"})
    worst = std::max(worst, length(vector(first, path) - undo(vector(second, path))));
  return std::max(worst, kVacuumImpedance * length(vector(first, "at.H") - undo(vector(second, "at.H"))));
}

TEST_CASE("the answer does not depend on the names of the axes") {
  Grating grating(GENERATE(range(0, 3)));
  const Row plain = solve_row(grating.scene());
  for (grating.turns = 1; grating.turns < 3; ++grating.turns) {
    const auto back = [&](const ComplexVector& v) { return cycled(v, 3 - grating.turns); };
    CHECK(row_difference(plain, solve_row(grating.scene()), back) < 1e-8);
  }
}

TEST_CASE("the answer does not depend on the length unit") {
  Grating grating(3);
  const Row plain = solve_row(grating.scene());
  std::tie(grating.unit, grating.micron) =
      GENERATE(table<std::string, double>({{"nm", 1e3}, {"m", 1e-6}, {"mil", 1 / 25.4}}));
  CHECK(row_difference(plain, solve_row(grating.scene())) < 1e-8);
}

TEST_CASE("the other convention conjugates all numbers in and out") {
  Grating grating(GENERATE(range(4, 6)));
  const Row plain = solve_row(grating.scene());
  grating.physics = true;
  const auto conjugate = [](const ComplexVector& v) {
    return ComplexVector{std::conj(v[0]), std::conj(v[1]), std::conj(v[2])};
  };
  CHECK(row_difference(plain, solve_row(grating.scene()), conjugate) < 1e-8);
}

TEST_CASE("objects wrap so that any period will do") {
  Grating grating(6);
  const Row plain = solve_row(grating.scene());
  grating.shift = GENERATE(-0.4, 0.15, 0.85, 3.0);
  CHECK(row_difference(plain, solve_row(grating.scene())) < 1e-8);
}

TEST_CASE("a 3D run of a 2D scene equals the 2D run") {
  Grating grating(GENERATE(range(7, 9)));
  const auto in_plane = [&] {
    std::string scene = grating.scene();
    return scene.replace(scene.find("phi: 40"), 7, "phi: 0");
  };
  const Row plane = solve_row(in_plane());
  grating.extra_axis = fmt::format("y: {{range: [0, {}], boundary: periodic}}", GENERATE(0.05, 0.1, 0.25));
  CHECK(row_difference(plane, solve_row(in_plane())) < 1e-8);
}

TEST_CASE("a thin periodic axis tends to a uniform one") {
  Grating grating(9);
  const Row plane = solve_row(grating.scene());
  grating.extra_axis = "y: {range: [-0.0005, 0.0005], boundary: periodic}";
  CHECK(row_difference(plane, solve_row(grating.scene())) < 1e-5);
}

TEST_CASE("UMFPACK and MUMPS agree") {
  if (!is_available(SolverKind::mumps)) {
    CHECK_THROWS_AS(solve(Grating(0).scene(), SolverKind::mumps), InputError);
    return;
  }
  Grating grating(GENERATE(range(10, 12)));
  grating.extra_axis = GENERATE("", "y: {range: [0, 0.3], boundary: periodic}");
  const Report umfpack = solve(grating.scene(), SolverKind::umfpack);
  const Report mumps = solve(grating.scene(), SolverKind::mumps);
  CHECK(umfpack.stats.solver == SolverKind::umfpack);
  CHECK(mumps.stats.solver == SolverKind::mumps);
  CHECK(row_difference(umfpack.rows[0], mumps.rows[0]) < 1e-8);
}

TEST_CASE("sources driven together add up") {
  const Report report = solve(R"(
wavelength: 1
domain: {x: {range: [-0.5, 0.5], boundary: pml}, y: {range: [-0.5, 0.5], boundary: pml}}
materials: {m: {epsilon: 3}}
objects: [{type: cylinder, axis: z, center: [0, 0, 0], radius: 0.2, material: m}]
sources:
  a: &a {type: plane_wave, direction: +x, polarization: [0, 0, 1]}
  b: &b {type: plane_wave, direction: [1, -2, 0], polarization: [2, 1, 0]}
  c: &c {type: dipole, at: [0.3, 0.3, 0], moment: [0, 0.002j, 0.001]}
  all: [*a, *b, *c]
monitors: {at: {type: probe, at: [0.1, -0.3, 0]}})");
  const auto field = [&](int n) { return vector(report.rows[n], "at.E"); };
  CHECK(report.stats.factorizations == 1);
  CHECK(length(field(0) + field(1) + field(2) - field(3)) < 1e-8);
}

}  // namespace
}  // namespace afdfd::test
