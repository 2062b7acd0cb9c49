#include <locale>

#include "support/solving.hpp"

namespace afdfd::test {
namespace {

const std::string kScene = R"(length_unit: um
parameters: {depth: 0.2}
wavelength: 1
domain:
  x: {range: [0, 0.5], boundary: periodic}
  z: {range: [-0.5, 0.5], boundary: pml}
grid: {step: 0.05}
materials:
  film: {epsilon: 4}
objects:
  - {type: box, z: [0, depth], material: film}
sources:
  w: {type: plane_wave, direction: +z, polarization: s}
monitors:
  rt: {type: diffraction}
)";

std::string edited(const std::string& from, const std::string& to) { return replaced(kScene, from, to); }

TEST_CASE("a mistake in a scene is refused with its place and cause") {
  // clang-format off
  const auto [from, to, place, words] = GENERATE(table<std::string, std::string, std::string, std::string>({
      {"epsilon", "epsilom", "9:10", "unknown key 'epsilom' in material 'film'; did you mean 'epsilon'?"},
      {"epsilon: 4", "epsilon: 4, epsilon: 5", "9:22", "duplicate key"},
      {"grid:", "wavelength: 2\ngrid:", "7:1", "first given on line 3"},
      {"grid:", "frequency: 2 THz\ngrid:", "3:13", "both 'frequency' and 'wavelength'"},
      {"epsilon: 4", "epsilon:4", "9:10", "space after the colon"},
      {"epsilon: 4", "epsilon: 2,5", "9:21", "decimals with a point"},
      {"epsilon: 4", "epsilon: 4+0.1j", "9:19", "convention"},
      {"epsilon: 4", "epsilon: [[4, 1j, 0], [1j, 4, 0], [0, 0, 4]]", "9:19", "amplifies"},
      {"epsilon: 4", "epsilon: [[4, 1, 0], [0, 4, 0], [0, 0, 4]]", "9:19", "mirror image"},
      {"epsilon: 4", "conductivity: -1", "9:24", "amplifies"},
      {"epsilon: 4", "epsilon: [4, 4]", "9:19", "3 values"},
      {"epsilon: 4", "epsilon: [[4, 0, 0], [0, 4], [0, 0, 4]]", "9:31", "3 values"},
      {"epsilon: 4", "epsilon: 4, index: 2", "9:19", "keep one"},
      {"epsilon: 4", "epsilon: 1/0", "9:19", "not finite"},
      {"epsilon: 4", "epsilon: [2, 0, 4]", "9:3", "material 'film' has a singular 'epsilon'"},
      {"epsilon: 4", "mu: [[1, 2, 0], [2, 4, 0], [0, 0, 1]]", "9:3", "singular 'mu'"},
      {"epsilon: 4", "virtual_position: [x, y, 0]", "9:28", "material 'film' is singular at ("},
      {"epsilon: 4", "virtual_position: [x, y, sqrt(z - 0.1)]", "9:28", "complex value"},
      {"epsilon: 4", "virtual_position: [x*(2 + y), y, z]", "9:28", "depends on y"},
      {"epsilon: 4", "epsilon: 4-1j, virtual_position: [x, y, -z]", "9:43", "folds space"},
      {"epsilon: 4", "coordinates: spherical", "9:23", "no y axis"},
      {"epsilon: 4", "clamp: [3, 2]", "9:17", "least <= most"},
      {"step: 0.05", "step: 0.05, cells_per_wavelength: 20", "7:42", "keep one"},
      {"step: 0.05", "refine: [{z: [3, 4], step: 0.01}]", "7:21", "misses the domain"},
      {"monitors:", "expect: [{value: rt.Q, above: 0}]\nmonitors:", "14:18", "'rt.Q' matches no result"},
      {"monitors:", "expect: [{value: tr.R, above: 0}]\nmonitors:", "14:18", "unknown name 'tr'"},
      {"monitors:", "expect: [{value: depth, above: 0}]\nmonitors:", "14:18", "names no result"},
      {"monitors:", "expect: [{value: rt.R, equals: 0}]\nmonitors:", "14:10", "needs the key 'within'"},
      {"monitors:", "expect: [{value: rt.R}]\nmonitors:", "14:10", "needs 'equals'"},
      {"monitors:", "expect: [{value: rt.reflected.0,0.s, above: 0}]\nmonitors:", "14:33", "quote"},
      {"monitors:", "expect: [{value: rt.R, above: 0, source: v}]\nmonitors:", "14:42", "unknown source"},
      {"monitors:", "monitors:\n  q: {type: resonance, of: rt.R}", "15:6", "needs a spectrum"},
      {"epsilon: 4", "epsilon: 4 + y", "9:19", "no y axis"},
      {"epsilon: 4", "epsilon: 1/floor(z)", "9:19", "not finite at ("},
      {"epsilon: 4", "epsilon: 4 um", "9:19", "a length"},
      {"epsilon: 4", "epsilon: [2, 3, 4], axes: {a: [1, 0, 0], b: [1, 1, 0]}", "9:54", "right angles"},
      {"material: film", "material: flim", "11:42", "did you mean 'film'?"},
      {"[0, depth]", "[0, depht]", "11:24", "did you mean 'depth'?"},
      {"[0, depth]", "[depth, 0]", "11:20", "lower to a higher"},
      {"type: box, z: [0, depth]", "type: sphere, center: [0, 0, 0], radius: 1", "11:5", "no y axis"},
      {"[0, depth]", "[-.inf, depth], x: [0, 0.2]", "13:6", "one uniform medium"},
      {"depth: 0.2", "depth: a, a: 2*depth", "2:", "depth"},
      {"wavelength: 1", "wavelength: 1 GHz", "3:13", "a frequency"},
      {"wavelength: 1", "wavelength: 0", "3:13", "greater than zero"},
      {"wavelength: 1", "wavelength: 1 nm", "13:6", "too coarse"},
      {"periodic", "[periodic, pml]", "5:34", "both"},
      {"periodic", "pec", "13:6", "forbids"},
      {"+z", "+x", "13:6", "enter through a pml"},
      {"polarization: s", "polarization: [1, 0, 1]", "13:54", "right angles"},
      {"+z", "[0, 0, 1]", "13:", "must be a vector"},
      {"plane_wave, direction: +z, polarization: s", "dipole, at: [0, 0, 0], moment: [1, 0, 0]", "15:3", "single plane wave"},
      {"diffraction", "probe, at: [0, 0, 6]", "15:3", "outside the domain"},
      {"diffraction", "probe, at: [0, 0]", "15:25", "3 values"},
      {"  rt:", "\trt:", "15:1", "tab"},
      {"monitors:", "---\nmonitors:", "15:1", "second YAML document"},
      {"{step: 0.05}", "{step: 0.05", "", "not valid YAML"},
      {"grid:", "format: 2\ngrid:", "7:9", "format 2"},
  }));
  // clang-format on
  const std::string message = refusal(edited(from, to));
  CAPTURE(to, message);
  CHECK(message.starts_with("scene:" + place));
  CHECK(contains(message, words));
}

Complex value_of(const std::string& expression) {
  return parse_scene(edited("{depth: 0.2}", "{v: \"" + expression + "\", depth: 0.2}"))
      .parameters.front()
      .second;
}

TEST_CASE("expressions follow the usual rules") {
  const auto [text, wanted] = GENERATE(table<std::string, Complex>({{"1 + 2*3", 7},
                                                                    {"-2^2", -4},
                                                                    {"2^3^2", 512},
                                                                    {"2^-1", 0.5},
                                                                    {"8/4/2", 1},
                                                                    {"1 - 2 - 3", -4},
                                                                    {"010", 10},
                                                                    {"1E+03", 1000},
                                                                    {".5", 0.5},
                                                                    {"2.2-0.05j", {2.2, -0.05}},
                                                                    {"(1+2i)*(3-1j)", {5, 5}},
                                                                    {"sqrt(-4)", {0, 2}},
                                                                    {"exp(1j*pi)", -1},
                                                                    {"sin(pi/6) + cosd(60)", 1},
                                                                    {"atan2d(1, -1)", 135},
                                                                    {"atan2(1, 0)", kPi / 2},
                                                                    {"abs(3+4j)", 5},
                                                                    {"if(depth > 0.1, 2, 3)", 2},
                                                                    {"max(1, min(5, 3))", 3},
                                                                    {"500 nm + depth", 0.7},
                                                                    {"93.75µm", 93.75},
                                                                    {"24.94 GHz", 24.94e9},
                                                                    {"156.25 fs", 156.25e-15}}));
  CAPTURE(text);
  CHECK(std::abs(value_of(text) - wanted) <= 1e-14 * std::abs(wanted));
}

TEST_CASE("malformed expressions are refused") {
  const std::string text =
      GENERATE("1 +", "(1", "1 2", "sin(1, 2)", "sine(1)", "1 um + 1 GHz", "0/0", "1 parsec", "");
  CAPTURE(text);
  CHECK_THROWS_AS(value_of(text), InputError);
}

TEST_CASE("an override reaches the parameters that depend on it") {
  const Scene scene =
      parse_scene(edited("{depth: 0.2}", "{depth: 2*half, half: 0.1}"), "scene", {{{"half", "150 nm"}}, ""});
  CHECK(std::abs(scene.objects[0].shape->bounds()[2].high - 0.3e-6) < 1e-20);
  CHECK_THROWS_AS(parse_scene(kScene, "scene", {{{"width", "1"}}, ""}), InputError);
}

TEST_CASE("a caller's global locale does not change how a scene is read") {
  struct DecimalComma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new DecimalComma));
  Scene scene;
  CHECK_NOTHROW(scene = parse_scene("%YAML 1.2\n---\n" + edited("0.2", "1.250") + "sweep: {depth: [0.125]}"));
  std::locale::global(before);
  CHECK(scene.parameters.at(0).second == 1.25);
  CHECK(scene.sweep.parameters.at(0).texts.at(0) == "0.125");
}

TEST_CASE("a series includes both ends and keeps its order") {
  const Scene scene = parse_scene(edited("wavelength: 1", "wavelength: {from: 1, to: 2000 nm, count: 3}"));
  REQUIRE(scene.frequencies.size() == 3);
  for (const int n : {0, 1, 2})
    CHECK(std::abs(kSpeedOfLight / scene.frequencies[n] - (1 + 0.5 * n) * 1e-6) < 1e-20);
}

TEST_CASE("the step is the next smaller that divides the range") {
  const auto [step, cells] =
      GENERATE(table<std::string, int>({{"0.05", 20}, {"0.1/3", 30}, {"0.06", 17}, {"0.0499", 21}}));
  CHECK(plan(parse_scene(edited("step: 0.05", "pml_cells: 5, step: " + step))).cells[2] == cells + 10);
}

TEST_CASE("doubtful scenes run with a warning") {
  CHECK(solve(kScene).warnings.empty());
  const auto [from, to, words] = GENERATE(table<std::string, std::string, std::string>(
      {{"epsilon: 4", "epsilon: 40", "3.2 cells per wavelength in 'film'"},
       {"epsilon: 4", "epsilon: -100-1j", "0.32 cells per skin depth in 'film'"},
       {"[-0.5, 0.5]", "[-0.5, 40]", "degrees of phase"},
       {"[0, depth]", "[200, 300]", "outside the domain"},
       {"[0, depth]", "[0, 0.7]", "reaches into the PML"},
       {"[0, depth]", "[0, 0]", "no thickness"},
       {"[0, depth]", "[0, 0.01]", "thinner than a cell"},
       {"material: film}", "material: film}\n  - {type: box, z: [0.21, 0.4], material: film}",
        "0.01 um thick"},
       {"[0, depth]", "[-0.48, depth], x: [0, 0.2]", "11:5: the object at"},
       {"polarization: s", "polarization: s, total_field: {type: box, z: [-0.2, 0.1]}",
        "total-field surface"},
       {"[0, depth], material: film", "[0.01, 0.02], material: pec", "cannot resolve"},
       {"step: 0.05", "step: 0.05, pml_cells: 4", "too thin"},
       {"sources:", "sources:\n  d: {type: dipole, at: [0, 0, -0.01], moment: [0, 1, 0]}",
        "0.2 cells from this dipole"},
       {"film: {epsilon: 4}\nobjects:\n  - {type: box, z: [0, depth]",
        "film: {epsilon: -2-1j}\nobjects:\n  - {type: cylinder, axis: y, center: [0, 0, 0], radius: 0.1",
        "converges slowly"},
       {"diffraction", "probe, at: [0, 0, 0.6]", "probe has z = 0.6 um"},
       {"sources:", "sources:\n  d: {type: dipole, at: [0, 0, -0.55], moment: [0, 1, 0]}", "in the PML"}}));
  CAPTURE(to);
  CHECK(warns_of(solve(edited(from, to)), words));
}

TEST_CASE("power from nowhere gives a warning") {
  // What a thin PML reflects upsets the balance, one way or the other.
  const std::string scene = replaced(edited("step: 0.05", "step: 0.05, pml_cells: 2"), "wavelength: 1",
                                     "wavelength: {from: 1, to: 2, count: 9}");
  CHECK(warns_of(solve(scene), "above 1"));
}

TEST_CASE("a bare frequency and the speed of light make a length in any unit") {
  const Scene scene =
      parse_scene(replaced(edited("{depth: 0.2}", "{f: 3e14, depth: c0/f/5}"), "[0, depth]", "[0, c0/f/5]"));
  CHECK(std::abs(scene.objects[0].shape->bounds()[2].high - kSpeedOfLight / 15e14) < 1e-20);
}

TEST_CASE("gain is allowed when it is declared") {
  const Report report = solve(edited("epsilon: 4", "epsilon: 4+0.1j, gain: true"));
  CHECK(real(report.rows[0], "rt.A") < -0.01);
  CHECK(report.warnings.empty());
}

}  // namespace
}  // namespace afdfd::test
