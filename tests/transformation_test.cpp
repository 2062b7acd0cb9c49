// Transformation optics, curved coordinates and the clamp.

#include "core/eigensystem.hpp"
#include "input/operations.hpp"
#include "support/random_media.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

Properties material_at(const std::string& material, const RealVector& metres, const std::string& unit = "m") {
  return parse_scene(filled(R"(
length_unit: $unit
wavelength: 1
parameters: {a: 0.1, b: 0.45}
domain: {x: &axis {range: [-1, 1], boundary: pml}, y: *axis, z: *axis}
materials: {m: $m}
background: m
sources: {d: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}})",
                            {{"m", material}, {"unit", unit}}))
      .background->at(metres);
}

double distance(const Tensor& a, const Tensor& b) { return (a - b).magnitude() / a.magnitude(); }

TEST_CASE("the lens's map gives eqs. 52 to 57 as printed") {
  constexpr double kW = 0.4;
  constexpr double kG = 0.05;
  constexpr double kL = 0.1;
  const Scene scene = parse_scene(replaced(example("lens").text, "clamp: 15", ""));
  Random random(1);
  for (int n = 0; n < 100; ++n) {
    const double x = random.between(-0.399, 0.399);
    const double y = random.between(kG, kG + kL);
    const double root = std::sqrt(kG * kG + kW * kW - x * x);
    Tensor printed;
    printed(0, 0) = printed(2, 2) = (root - kG) / kL;
    printed(0, 1) = printed(1, 0) = x * (y - kG) / (kL * root);
    printed(1, 1) = (std::pow(x * (y - kG) / root, 2) / kL + kL) / (root - kG);
    const Properties ours = scene.objects[0].material->at({x, y, 0});
    CHECK(distance(printed, ours.epsilon) < 1e-12);
    CHECK(distance(printed, ours.mu) < 1e-12);
  }
}

TEST_CASE("cloaks typed in curved components equal those from their maps") {
  const auto [typed, mapped] = GENERATE(table<std::string, std::string>(
      {{"{coordinates: {type: cylindrical, axis: y, center: [0.01, 0, 0]}, epsilon: [(r - a)/r, r/(r - a), "
        "(b/(b - a))^2*(r - a)/r]}",
        "{define: {u: x - 0.01, s: b/(b - a)*(1 - a/sqrt(u^2 + z^2))}, virtual_position: [s*u, y, s*z]}"},
       {"{coordinates: spherical, epsilon: [b/(b - a)*(1 - a/r)^2, b/(b - a), b/(b - a)]}",
        "{define: {s: b/(b - a)*(1 - a/sqrt(x^2 + y^2 + z^2))}, virtual_position: [s*x, s*y, s*z]}"},
       {"{coordinates: cylindrical, epsilon: [2, 3, 4], rotate: [{z: 20 - phi}]}",
        "{epsilon: [2, 3, 4], rotate: [{z: 20}]}"},
       {"{coordinates: spherical, epsilon: [2, 3, 4 + cos(theta)*sin(phi)]}",
        R"({define: {r: sqrt(x^2 + y^2 + z^2), q: sqrt(x^2 + y^2)}, epsilon: [2, 3, 4 + z/r*y/q], axes: {a: [x, y, z], b: [x*z, y*z, -q^2]}})"}}));
  Random random(2);
  for (int n = 0; n < 10; ++n) {
    const RealVector mm{random.between(0.15, 0.3), random.between(-0.3, 0.3), random.between(-0.3, 0.3)};
    CHECK(distance(material_at(typed, 1e-3 * mm, "mm").epsilon,
                   material_at(mapped, 1e-3 * mm, "mm").epsilon) < 1e-12);
  }
}

TEST_CASE("the Jacobian of every function agrees with finite differences") {
  std::vector<std::string> formulas{
      "-x/(1 + x)",      "x^x",         "(x - 1)^3",     "x*(x < 1)",         "abs(x + x^2*1j)",
      "imag(exp(1j*x))", "arg(x + 1j)", "phase(x + 1j)", "real(sign(x + 1j))"};
  for (const std::string& name : function_names()) {
    const int arity = find_operation(name)->arity;
    const std::string argument = name == "acosh" ? "1 + x^2" : "x^2";
    formulas.push_back(
        fmt::format("{}({}{}{})", name, argument, arity > 1 ? ", 0.07 + x/9" : "", arity > 2 ? ", x" : ""));
  }
  for (const std::string& formula : formulas) {
    const std::string map = "400*x + " + formula;
    const auto value = [&](double x) {
      return material_at("{epsilon: \"" + map + "\"}", {x, 0, 0}).epsilon(0, 0).real();
    };
    const double h = 1e-3;
    const double slope =
        (8 * (value(0.6 + h) - value(0.6 - h)) - value(0.6 + 2 * h) + value(0.6 - 2 * h)) / (12 * h);
    CAPTURE(formula);
    CHECK(std::abs(material_at("{virtual_position: [\"" + map + "\", y, z]}", {0.6, 0, 0}).mu(1, 1) - slope) <
          1e-8);
  }
}

TEST_CASE("a mapped slab of any tensors is its virtual twin") {
  Random random(GENERATE(1, 2));
  std::string material = yaml(Medium{random.general(), random.general()});
  material.pop_back();
  const auto transmitted = [&](const std::string& map) {
    return vector(solve_row(filled(R"(
wavelength: 1
domain: {z: {range: [-0.2, 0.6], boundary: pml}}
grid: {step: 0.0005}
materials: {m: $m, conductivity: [0.001, 0.002, 0], rotate: [{x: 20}]$map}}
objects: [{type: box, z: [0, 0.4], material: m}]
sources: {w: {type: plane_wave, direction: +z, theta: 40, phi: 20, polarization: p}}
monitors: {rt: {type: diffraction}})",
                                   {{"m", material}, {"map", map}})),
                  "rt.transmitted.0,0.E");
  };
  CHECK(length(transmitted("") -
               transmitted(
                   ", define: {u: sin(pi*z/0.4)}, virtual_position: [x + 0.1*u, y - 0.05*u, z + 0.06*u]")) <
        1e-4);
}

TEST_CASE("a clamp limits principal values and keeps their axes and signs") {
  const std::string turn = ", rotate: [{x: 20}, {z: 50}]}";
  const Properties clamped = material_at("{clamp: [0.5, 10], epsilon: [0, 2-0.1j, -100-5j]" + turn, {});
  CHECK(clamped.clamped);
  CHECK(distance(clamped.epsilon, material_at("{epsilon: [0.5, 2-0.1j, -10-0.5j]" + turn, {}).epsilon) <
        1e-12);
  CHECK(!material_at("{clamp: 5, epsilon: [0.2, 2, 5]" + turn, {}).clamped);

  const RealVector values =
      hermitian_eigenvalues(material_at("{clamp: 8, virtual_position: [x^2, y, z]}", {}).mu);
  CHECK(length(values - RealVector{0.125, 0.125, 8}) < 1e-12);
}

TEST_CASE("a run says how many cells a clamp changed") {
  const Report report = solve(R"(
wavelength: 1
domain: {x: {range: [0, 0.1], boundary: periodic}, z: {range: [-0.2, 0.5], boundary: pml}}
grid: {step: 0.01}
materials: {ramp: {epsilon: 1 + 20*z, clamp: 5}}
objects: [{type: box, z: [0, 0.3], material: ramp}]
sources: {w: {type: plane_wave, direction: +z, polarization: s}})");
  CHECK(report.stats.clamped_cells == 100);
  CHECK(warns_of(report, "'ramp' changed 100 cells"));
}

TEST_CASE("the cloak scatters less as the grid is refined") {
  std::array<double, 2> before{kInfinity, kInfinity};
  for (const char* step : {"8 mm", "4 mm", "2 mm"}) {
    const Report report = run(example("cloak-free-space", {{"step", step}}));
    for (const int n : {0, 1})
      CHECK(real(report.rows[n], "width.scattering") <
            std::exchange(before[n], real(report.rows[n], "width.scattering")));
  }
}

}  // namespace
}  // namespace afdfd::test
