// A run on a folded grid against the run of the whole domain, which knows nothing of mirrors.

#include "afdfd/input/read_scene.hpp"
#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

/// $m marks each axis that is a mirror, and stands for this or for nothing.
std::string with_mirrors(const std::string& scene) { return filled(scene, {{"m", ", symmetry: true"}}); }
std::string without_mirrors(const std::string& scene) { return filled(scene, {{"m", ""}}); }

/// The largest difference between two runs, and the largest value, among results that are judged together.
/// Those are a source's in one unit, since some are zero but for round-off.
class Discrepancies {
 public:
  template <class Value>
  void add(const std::string& name, const std::vector<Value>& found, const std::vector<Value>& wanted) {
    REQUIRE(found.size() == wanted.size());
    auto& [gap, size] = by_name_[name];
    for (std::size_t n = 0; n < wanted.size(); ++n) {
      if (const double own = std::abs(found[n] - wanted[n]); !(own <= gap)) gap = own;
      size = std::max(size, std::abs(wanted[n]));
    }
  }

  void check(double tolerance) const {
    for (const auto& [name, gap_and_size] : by_name_) {
      const auto [gap, size] = gap_and_size;
      CAPTURE(name, gap / size);
      CHECK(gap <= tolerance * size);
    }
  }

 private:
  std::map<std::string, std::pair<double, double>> by_name_;
};

void check_same_results(const Report& folded, const Report& whole, double tolerance) {
  Discrepancies all;
  REQUIRE(folded.rows.size() == whole.rows.size());
  for (std::size_t row = 0; row < whole.rows.size(); ++row) {
    REQUIRE(folded.rows[row].results.size() == whole.rows[row].results.size());
    auto found = folded.rows[row].results.begin();
    for (const Result& wanted : whole.rows[row].results) {
      REQUIRE((found->path == wanted.path && found->dimensions == wanted.dimensions));
      all.add(whole.rows[row].source + " in " + wanted.unit, found++->values, wanted.values);
    }
  }
  REQUIRE(folded.traces.size() == whole.traces.size());
  auto found = folded.traces.begin();
  for (const Trace& wanted : whole.traces) {
    REQUIRE((found->path == wanted.path && found->source == wanted.source &&
             found->dimensions == wanted.dimensions));
    all.add(wanted.source + " over time, in " + wanted.unit, found++->values, wanted.values);
  }
  all.check(tolerance);
}

void check_solved_alike(const std::string& scene, int copies) {
  const Report folded = solve(with_mirrors(scene));
  const Report whole = solve(without_mirrors(scene));
  CHECK(folded.stats.cells * copies == whole.stats.cells);
  CHECK(folded.warnings.size() == whole.warnings.size());
  check_same_results(folded, whole, 1e-8);
}

/// With a fixed number of steps, the two runs differ only by round-off even if they have not settled.
void check_stepped_alike(const std::string& scene, int copies) {
  const std::string time = "\n  time: {steps: 400, precision: double}";
  const Report folded = step(with_mirrors(scene) + time);
  const Report whole = step(without_mirrors(scene) + time);
  CHECK(folded.stats.cells * copies == whole.stats.cells);
  check_same_results(folded, whole, 1e-8);
}

void check_both_methods(const std::string& scene, int copies) {
  CAPTURE(scene);
  SECTION("fdfd") { check_solved_alike(scene, copies); }
  SECTION("fdtd") { check_stepped_alike(scene, copies); }
}

/// Each of these is symmetric in x about 0.
const std::string kMirrorableMaterials = R"(
  materials:
    glass: {epsilon: 4, conductivity: 0.002}
    tilted: {epsilon: [2, 3, 5], mu: [1.5, 1, 2], rotate: [{x: 35}]}
    ferrite: {epsilon: 3, mu: [[1, 0, 0], [0, 1.2, 0.4j], [0, -0.4j, 1.2]]}
    fan: {epsilon: [2, 3, 5], mu: [1.5, 1, 2], rotate: [{x: 20}, {y: 150*x}, {z: 90*x}]}
    metal: {epsilon: 2, epsilon_terms: {type: drude, frequency: 1.2 GHz, damping: 20 MHz}}
    left: {epsilon: [2, 3, 5], rotate: [{y: 30}]}
    right: {epsilon: [2, 3, 5], rotate: [{y: -30}]})";

const std::string kMirroredRod = R"(
  wavelength: 1
  domain:
    x: {range: [-0.5, 0.5], boundary: $boundary $m}
    z: {range: [-0.4, 0.5], boundary: pml}
  grid: {step: 0.05, pml_cells: 8}
  objects: $objects
  sources: $sources
  monitors:
    near: {type: probe, at: [0.01, 0, 0.19]}
    far: {type: probe, at: [-0.33, 0, 0.31], field: scattered}
    through: {type: flux, x: [-0.12, 0.41], z: [0.35, 0.35]}
    around: {type: flux, x: [0, 0.3], z: [-0.1, 0.3]}
    map: {type: fields, tensors: true, every: 150}
    cut: {type: fields, x: [0, 0], field: scattered}
    stored: {type: energy}
    part: {type: energy, x: [-0.13, 0.3], z: [0, 1]}
    $extra)" + kMirrorableMaterials;

const std::string kWavesOfBothParities = R"({
    s: {type: plane_wave, direction: +z, polarization: s},
    p: {type: plane_wave, direction: +z, polarization: p},
    askew: {type: plane_wave, direction: +z, theta: 25, phi: 90, polarization: s}})";

std::string mirrored_rod(std::map<std::string, std::string> values) {
  values.insert(
      {{"boundary", "pml"},
       {"objects", "[{type: cylinder, axis: y, center: [0, 0, 0.01], radius: 0.17, material: $rod}]"},
       {"sources", kWavesOfBothParities},
       {"extra", ""},
       {"rod", "glass"}});
  return filled(filled(kMirroredRod, values), values);
}

TEST_CASE("symmetry: a rod that the plane cuts scatters as in the whole domain") {
  const std::string rod = GENERATE("glass", "tilted", "ferrite", "fan", "metal", "pec");
  check_both_methods(mirrored_rod({{"rod", rod}, {"extra", "cs: {type: scattering}"}}), 2);
}

TEST_CASE("symmetry: a grating has all its orders, with objects on both of its planes") {
  const std::string objects = R"([
    {type: box, z: [0.26, .inf], material: glass},
    {type: cylinder, axis: y, center: [0.5, 0, 0], radius: 0.13, material: tilted},
    {type: box, x: [-0.21, 0], z: [-0.1, 0.12], material: left},
    {type: box, x: [0, 0.21], z: [-0.1, 0.12], material: right}])";
  const std::string scene =
      mirrored_rod({{"boundary", "periodic"}, {"objects", objects}, {"extra", "rt: {type: diffraction}"}});
  check_both_methods(replaced(scene, "wavelength: 1", "wavelength: 0.83"), 2);
}

TEST_CASE("symmetry: thin layers and sheets may lie on the plane") {
  const std::string objects =
      GENERATE("[{type: box, x: [0, 0], z: [-0.1, 0.22], material: pec}]",
               "[{type: box, x: [-0.22, 0.22], z: [0.1, 0.1], material: pec}]",
               "[{type: box, x: [-0.013, 0.013], z: [-0.1, 0.22], material: tilted}]");
  check_both_methods(mirrored_rod({{"objects", objects}}), 2);
}

TEST_CASE("symmetry: a conductor on the plane may touch other media") {
  check_both_methods(mirrored_rod({{"objects", R"([
    {type: box, x: [-0.032, 0.032], z: [-0.2, 0.2], material: tilted},
    {type: cylinder, axis: y, center: [0, 0, 0.013], radius: 0.094, material: pec}])"}}),
                     2);
}

TEST_CASE("symmetry: dipoles on the plane, beside it and far from it") {
  const std::string boundary = GENERATE("pml", "periodic", "pec", "pmc");
  const std::string sources = R"({
    along: {type: dipole, at: [0, 0, 0.07], moment: [0, 1, 2j]},
    across: {type: dipole, at: [0, 0, 0.16], moment: [1, 0, 0]},
    close: [{type: dipole, at: [0.011, 0, -0.23], moment: [1, 2, 3]},
            {type: dipole, at: [-0.011, 0, -0.23], moment: [1, -2, -3]}],
    apart: [{type: dipole, at: [0.49, 0, 0], moment: [1, 2, 3]},
            {type: dipole, at: [-0.49, 0, 0], moment: [-1, 2, 3]}]})";
  check_both_methods(mirrored_rod({{"boundary", boundary}, {"sources", sources}, {"rod", "tilted"}}), 2);
}

TEST_CASE("symmetry: a dipole on the end of a period is its own image") {
  check_both_methods(mirrored_rod({{"boundary", "periodic"},
                                   {"sources", "{d: {type: dipole, at: [0.5, 0, 0], moment: [0, 1, 1]}}"}}),
                     2);
}

TEST_CASE("symmetry: a wave may light only a shape") {
  check_both_methods(mirrored_rod({{"sources", R"({w: {type: plane_wave, direction: +z, polarization: p,
    total_field: {type: cylinder, axis: y, center: [0, 0, 0], radius: 0.313}}})"}}),
                     2);
}

TEST_CASE("symmetry: a graded grid, with the plane away from the origin") {
  check_both_methods(R"(
  wavelength: 1
  domain:
    x: {range: [0.1, 1.3], boundary: periodic $m}
    z: {range: [-0.4, 0.5], boundary: pml}
  grid: {cells_per_wavelength: 14, refine: [{x: [0.7, 0.7], step: 0.02}]}
  materials: {a: {epsilon: 6}, b: {epsilon: 2}}
  objects:
    - {type: box, x: [0.45, 0.7], z: [0, 0.2], material: a}
    - {type: box, x: [0.7, 0.95], z: [0, 0.2], material: a}
    - {type: box, z: [0.2, .inf], material: b}
  sources:
    s: {type: plane_wave, direction: +z, polarization: s}
    p: {type: plane_wave, direction: +z, polarization: p}
  monitors: {rt: {type: diffraction}, map: {type: fields}, stored: {type: energy}})",
                     2);
}

TEST_CASE("symmetry: a Bloch phase along another periodic axis") {
  check_both_methods(R"(
  wavelength: 1
  domain:
    x: {range: [-0.3, 0.3], boundary: periodic $m}
    y: {range: [0, 0.7], boundary: periodic}
    z: {range: [-0.4, 0.4], boundary: pml}
  grid: {step: 0.1, pml_cells: 6}
  objects: [{type: sphere, center: [0, 0.113, 0.02], radius: 0.21, material: tilted}]
  sources:
    s: {type: plane_wave, direction: +z, theta: 40, phi: 90, polarization: s}
    p: {type: plane_wave, direction: +z, theta: 40, phi: 90, polarization: p}
  monitors: {rt: {type: diffraction}, point: {type: probe, at: [0.17, 0.93, 0.1]}})" +
                         kMirrorableMaterials,
                     2);
}

TEST_CASE("symmetry: three planes leave an eighth") {
  const std::string material = GENERATE("radial", "pec");
  check_both_methods(filled(R"(
  wavelength: 1
  domain:
    x: {range: [-0.4, 0.4], boundary: pml $m}
    y: {range: [-0.3, 0.3], boundary: periodic $m}
    z: {range: [-0.4, 0.4], boundary: pec $m}
  grid: {step: [0.1, 0.075, 0.08], pml_cells: 6}
  materials: {radial: {coordinates: spherical, epsilon: [4, 2, 2], mu: [1, 2, 2]}}
  objects:
    - {type: sphere, center: [0, 0, 0], radius: 0.27, material: $shell}
    - {type: cylinder, axis: z, center: [0, 0, 0], radius: 0.13, material: vacuum}
  sources:
    x: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}
    z: {type: dipole, at: [0, 0, 0], moment: [0, 0, 1]}
  monitors:
    map: {type: fields, tensors: true}
    out: {type: flux, x: [-0.3, 0.35], y: [-0.1, 0.3], z: [-0.35, 0.3]}
    stored: {type: energy, x: [-0.1, 1], z: [-1, 0.25]})",
                            {{"shell", material}}),
                     8);
}

TEST_CASE("symmetry: a current sheet in 1D radiates half of the impedance to each side") {
  const Row row = solve_row(R"(
  wavelength: 1
  domain: {z: {range: [-0.5, 0.5], boundary: pml, symmetry: even}}
  sources: {sheet: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}}
  monitors: {point: {type: probe, at: [0, 0, 0.25]}})");
  CHECK(std::abs(row.value("point.E.0") / (kJ * kVacuumImpedance / 2.0) - 1.0) < 1e-3);
  CHECK(std::abs(row.value("point.H.1") / (kJ / 2.0) - 1.0) < 1e-3);
}

TEST_CASE("symmetry: the fast sweep serves sources of both parities") {
  const std::string scene = replaced(mirrored_rod({{"extra", "cs: {type: scattering}"}}), "wavelength: 1",
                                     "wavelength: {from: 1, to: 1.1, count: 30}");
  RunOptions in_full;
  in_full.every_frequency = in_full.keep_fields = true;
  const Report folded = solve(with_mirrors(scene));
  CHECK(std::count_if(folded.rows.begin(), folded.rows.end(),
                      [](const Row& row) { return !row.solved_in_full; }) > 30);
  check_same_results(folded, run(parse_scene(without_mirrors(scene)), in_full), 1e-6);
}

TEST_CASE("symmetry: an odd number of cells gains one with a warning, and the plan shows the half") {
  const Plan half = plan(parse_scene(replaced(with_mirrors(mirrored_rod({})), "step: 0.05", "step: 1/19")));
  CHECK(half.cells[0] == 8 + 10);
  CHECK(half.pml_cells[0] == std::array{8, 0});
  CHECK(contains(half.warnings.at(0), "has 20 cells in place of 19"));
}

TEST_CASE("symmetry: it is what shows that counts, not how it is listed") {
  const std::string objects = GENERATE(
      "[{type: box, x: [-0.2, 0.05], z: [0, 0.2], material: glass}, {type: box, x: [0, 0.2], z: [0, 0.2], "
      "material: glass}]",
      "[{type: box, x: [0.1, 0.15], z: [0, 0.1], material: left}, {type: box, x: [-0.2, 0.2], z: [0, 0.2], "
      "material: pec}]",
      "[{type: box, x: [-7, 9], z: [0, 0.2], material: glass}]",
      "[{type: cylinder, axis: y, center: [0.1 + 0.2, 0, 0], radius: 0.1, material: right},"
      " {type: cylinder, axis: y, center: [-0.3, 0, 0], radius: 0.1, material: left}]");
  check_solved_alike(mirrored_rod({{"objects", objects},
                                   {"sources", "{d: {type: dipole, at: [0, 0, -0.2], moment: [1, 0, 0]}}"}}),
                     2);
}

void check_refused(const std::string& scene, const std::string& reason) {
  const std::string message = refusal(with_mirrors(scene));
  CAPTURE(scene, message, reason);
  CHECK(contains(message, reason));
}

TEST_CASE("symmetry: shapes that lack it are refused") {
  const std::string objects =
      GENERATE("[{type: box, x: [-0.2, 0.200001], z: [0, 0.2], material: glass}]",
               "[{type: box, x: [0.101, 0.102], z: [0.101, 0.102], material: glass}]",
               "[{type: box, x: [-0.2, 0.21], z: [0.1, 0.1], material: pec}]",
               "[{type: box, x: [0.1, 0.1], z: [0, 0.1], material: pec}]",
               "[{type: cylinder, axis: y, center: [1e-6, 0, 0], radius: 0.1, material: glass}]",
               "[{type: box, x: [-0.2, 0], z: [0, 0.2], material: left}, {type: box, x: [0, 0.2], z: [0, "
               "0.2], material: glass}]",
               "[{type: box, x: [-0.2, 0.1], z: [0, 0.2], material: left}, {type: box, x: [-0.1, 0.2], z: "
               "[0, 0.2], material: right}]",
               "[{type: cylinder, axis: y, center: [0.2, 0, 0], radius: 0.1, material: glass},"
               " {type: cylinder, axis: y, center: [-0.2, 0, 1e-6], radius: 0.1, material: glass}]");
  check_refused(mirrored_rod({{"objects", objects}}), "is not symmetric about x = 0 m");
}

TEST_CASE("symmetry: tensors that lack it are refused, with the element") {
  const auto [material, reason] = GENERATE(table<std::string, std::string>(
      {{"{epsilon: [2, 3, 5], rotate: [{z: 0.001}]}", "element xy of its 'epsilon' is not zero"},
       {"{mu: [[1, 0, 0.3j], [0, 1, 0], [-0.3j, 0, 1]]}", "element xz of its 'mu' is not zero"},
       {"{conductivity: [1, 2, 1], rotate: [{z: 10}]}", "element xy of its 'conductivity'"},
       {"{epsilon_terms: {type: lorentz, strength: 1, frequency: [1 GHz, 2 GHz, 2 GHz]}, rotate: [{y: 10}]}",
        "element xz of its 'epsilon_terms'"},
       {"{mu_terms: {type: debye, strength: 1, relaxation_time: (1 + x)*1 ns}}",
        "of its 'mu_terms' must be equal"},
       {"{epsilon: 2 + 1e-4*x}", "element xx of its 'epsilon' must be equal"},
       {"{epsilon: [2, 3, 5], rotate: [{y: 90*abs(x)}]}", "element xz of its 'epsilon' must be opposite"}}));
  check_refused(mirrored_rod({{"rod", "own"}}) + "\n    own: " + material, reason);
}

TEST_CASE("symmetry: sources and boundaries that lack it are refused") {
  const auto [source, reason] = GENERATE(table<std::string, std::string>(
      {{"{type: plane_wave, direction: +z, theta: 1, polarization: s}", "travels partly or wholly along x"},
       {"{type: plane_wave, direction: +z, polarization: [1, 1j, 0]}", "part odd and part even"},
       {"{type: plane_wave, direction: +z, polarization: s, total_field: {type: box, x: [-0.3, 0.4]}}",
        "'total_field' is not centred"},
       {"{type: dipole, at: [0.1, 0, 0], moment: [0, 1, 0]}", "no image at (-0.1, 0, 0) m"},
       {"{type: dipole, at: [0, 0, 0], moment: [1, 1, 0]}", "either along x or across it"},
       {"[{type: dipole, at: [0.1, 0, 0], moment: [1, 1, 0]}, {type: dipole, at: [-0.1, 0, 0], moment: [1, "
        "1, 0]}]",
        "must have this one's moment"},
       {"[{type: plane_wave, direction: +z, polarization: s}, {type: dipole, at: [0, 0, 0], moment: [1, 0, "
        "0]}]",
        "another that is driven with it is even"}}));
  check_refused(mirrored_rod({{"sources", "{a: " + source + "}"}}), reason);
}

TEST_CASE("symmetry: the boundaries and a parity that is given are checked") {
  check_refused(mirrored_rod({{"boundary", "[pml, pec]"}}), "its two sides have different boundaries");
  check_refused(replaced(mirrored_rod({}), "$m", ", symmetry: pmc"), "source 'p' is odd (pec) along x");
  check_refused(replaced(mirrored_rod({}), "$m", ", symmetry: odd"), "source 's' is even (pmc) along x");
}

}  // namespace
}  // namespace afdfd::test
