// The time domain against exact solutions and against the frequency domain.

#include "support/exact.hpp"
#include "support/random_media.hpp"
#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

/// In vacuum wavelengths of 1 m.
const std::string kSlab = R"(
  wavelength: $wavelength
  domain: {z: {range: [-0.3, 0.6], boundary: pml}}
  grid: $grid
  materials: {m: $material}
  objects: [{type: box, z: [0.0013, 0.2071], material: m}]
  sources: {w: {type: plane_wave, direction: +z, theta: $theta, phi: 20, polarization: p}}
  monitors: {rt: {type: diffraction}})";

/// The largest error in the reflected and transmitted amplitudes of a row.
double slab_error(const Row& row, const Medium& medium, double theta) {
  const double wavelength = kSpeedOfLight / row.frequency;
  const double polar = theta * kPi / 180;
  const double azimuth = 20 * kPi / 180;
  const RealVector sideways{std::cos(azimuth), std::sin(azimuth), 0};
  const SlabResponse exact =
      exact_slab(medium, {0.0013 / wavelength, 0.2071 / wavelength},
                 std::sin(polar) * sideways + std::cos(polar) * unit_vector(2),
                 to_complex(std::cos(polar) * sideways - std::sin(polar) * unit_vector(2)));
  return std::max(length(vector(row, "rt.reflected.0,0.E") - exact.reflected),
                  length(vector(row, "rt.transmitted.0,0.E") - exact.transmitted));
}

TEST_CASE("at one frequency any passive constant is matched") {
  Random random(GENERATE(1, 2));
  const Tensor one = Tensor::identity();
  const std::vector<Medium> media{{random.lossy_crystal(), random.lossy_crystal()},
                                  {random.gyrotropic(), random.gyrotropic()},
                                  {random.general(), one},
                                  {Complex(-11.7, -1.3) * one, one},
                                  {Complex(-2, -0.1) * one, Complex(-1, -0.1) * one}};
  for (const Medium& medium : media) {
    CAPTURE(yaml(medium));
    const Report report = step(filled(
        kSlab,
        {{"wavelength", "1"}, {"grid", "{step: 1/400}"}, {"material", yaml(medium)}, {"theta", "35"}}));
    CHECK(slab_error(report.rows[0], medium, 35) < 1e-3);
    CHECK(report.warnings.empty());
  }
}

TEST_CASE("over a band such constants are refused with the alternatives") {
  const std::string material =
      GENERATE("{epsilon: 2-0.01j}", "{epsilon: -3}", "{mu: [1, 1, 1-1e-9j]}", "{index: 2, extinction: 0.1}",
               "{epsilon: 2, loss_tangent: 0.01}", "{mu: [[1, 0.4j, 0], [-0.4j, 1, 0], [0, 0, 1]]}");
  const std::string message = refusal(
      filled(kSlab,
             {{"wavelength", "[1, 2]"}, {"grid", "{step: 0.02}"}, {"material", material}, {"theta", "0"}}) +
      "\n  method: fdtd");
  CAPTURE(material, message);
  CHECK(message.starts_with("scene:5:"));
  CHECK((contains(message, "_terms'") && contains(message, "one frequency at a time") &&
         contains(message, "--method fdfd")));
}

TEST_CASE("a Drude film is the same under both methods and at the angle asked for in every row") {
  const double theta = GENERATE(0, 50);
  const std::string scene = filled(
      kSlab, {{"wavelength", "{from: 0.7, to: 2.5, count: 7}"},
              {"grid", "{step: 1/400}"},
              {"material",
               "{epsilon: 2, epsilon_terms: {type: drude, frequency: c0/(1 m)*1.5, damping: c0/(1 m)*0.1}}"},
              {"theta", number(theta)}});
  const Report report = step(scene);
  // The methods average the cut cells differently, at the order of (kΔ)² = 5e-4.
  for (const char* result : {"rt.reflected.0,0.E", "rt.transmitted.0,0.E", "rt.A"})
    CHECK(difference(report, solve(scene), result) < 2e-4);
  for (const Row& row : report.rows) {
    const double f = row.frequency / kSpeedOfLight;
    const Complex epsilon = 2.0 - 1.5 * 1.5 / (f * f - kJ * 0.1 * f);
    CHECK(slab_error(row, {epsilon * Tensor::identity(), Tensor::identity()}, theta) < 5e-4);
  }
  CHECK(report.stats.stepping->runs == (theta == 0 ? 1 : 7));
  CHECK(report.warnings.empty());
}

TEST_CASE("every kind of term turns with its material") {
  const std::string grid = GENERATE("{step: 1/400}", "{cells_per_wavelength: 120}");
  const Report report =
      step(filled(kSlab, {{"wavelength", "[0.9, 1.2, 2]"}, {"grid", grid}, {"theta", "0"}, {"material", R"({
    epsilon: [1, 2, 3], rotate: [{z: 30}, {x: 50}], mu_terms: {type: lorentz, strength: [0, 0.5, 1], frequency: c0/(1 m)*2, damping: c0/(1 m)*0.2},
    epsilon_terms: [{type: debye, strength: [2, 0, 0], relaxation_time: 0.2 m/c0}, {type: sellmeier, strength: [0, 1, 0], wavelength: 0.2},
                    {type: drude, frequency: [0, 0, c0/(1 m)*0.5], damping: c0/(1 m)*0.3}]})"}}));
  const Tensor turn = Tensor::rotation(0, 50) * Tensor::rotation(2, 30);
  for (const Row& row : report.rows) {
    const double f = row.frequency / kSpeedOfLight;
    const Complex lorentz = 4.0 / (4 - f * f + kJ * 0.2 * f);
    const Medium medium{Tensor::diagonal({1.0 + 2.0 / (1.0 + kJ * 2.0 * kPi * f * 0.2),
                                          2 + 1 / (1 - 0.04 * f * f), 3.0 - 0.25 / (f * f - kJ * 0.3 * f)})
                            .rotated(turn),
                        Tensor::diagonal({1, 1.0 + 0.5 * lorentz, 1.0 + lorentz}).rotated(turn)};
    CAPTURE(grid, f);
    CHECK(slab_error(row, medium, 0) < 2e-3);
  }
}

TEST_CASE("stepped rods match the Mie series") {
  const auto [material, epsilon] =
      GENERATE(table<std::string, Complex>({{"m", {4, -1}}, {"pec", kInfinity}}));
  const Report report = step(filled(R"(
    wavelength: 1
    domain: {x: {range: [-0.6, 0.6], boundary: pml}, y: {range: [-0.6, 0.6], boundary: pml}}
    grid: {step: 1/60}
    materials: {m: {epsilon: 4-1j}}
    objects: [{type: cylinder, axis: z, center: [0.003, 0.007, 0], radius: 0.3, material: $material}]
    sources:
      along: {type: plane_wave, direction: [3, 4, 0], polarization: [0, 0, 1]}
      across: {type: plane_wave, direction: [3, 4, 0], polarization: [4, -3, 0]}
    monitors: {width: {type: scattering}})",
                                    {{"material", material}}));
  for (const Row& row : report.rows) {
    const RodWidths exact = exact_rod(0.3, epsilon, row.source == "along");
    CAPTURE(material, row.source);
    CHECK(real(row, "width.scattering") == Approx(exact.scattering).epsilon(0.01));
    CHECK(real(row, "width.absorption") == Approx(exact.absorption).margin(0.005));
  }
  CHECK(report.warnings.empty());
}

TEST_CASE("in 3D the two methods draw together as the grid is refined") {
  const auto both = [](const std::string& shape, const std::string& cell) {
    const std::string scene = filled(R"(
      wavelength: 1
      domain: {x: {range: [-0.25, 0.25], boundary: periodic}, y: {range: [-0.25, 0.25], boundary: periodic}, z: {range: [-0.25, 0.25], boundary: pml}}
      grid: {step: $cell, pml_cells: 8}
      materials: {m: {epsilon: [2, 3, 4], mu: [1, 1.5, 2], conductivity: [0.02, 0, 0.01], rotate: [{z: 30}, {x: 50}]}}
      objects: [{$shape, material: m}]
      sources: {w: {type: plane_wave, direction: +z, polarization: s}}
      monitors: {rt: {type: diffraction}})",
                                     {{"shape", shape}, {"cell", cell}});
    return std::array{step(scene), solve(scene)};
  };
  const auto gap = [](const std::array<Report, 2>& reports) {
    return std::max(difference(reports[0], reports[1], "rt.transmitted.0,0.E"),
                    difference(reports[0], reports[1], "rt.A"));
  };
  const std::string box = "type: box, x: [-0.15, 0.15], y: [-0.15, 0.15], z: [-0.1, 0.1]";
  const double of_box = gap(both(box, "1/40"));
  CHECK(of_box < 0.01);
  CHECK(of_box < gap(both(box, "1/20")) / 3);

  // On a curve the steps are of first order, so it is their limit that must agree.
  const std::string sphere = "type: sphere, center: [0, 0, 0], radius: 0.15";
  const std::array coarse = both(sphere, "1/30");
  const std::array fine = both(sphere, "1/40");
  const auto absorbed = [](const Report& report) { return real(report.rows.at(0), "rt.A"); };
  CHECK(gap(fine) < gap(coarse));
  CHECK(difference(fine[0], fine[1], "rt.transmitted.0,0.E") < 0.01);
  CHECK(std::abs((4 * absorbed(fine[0]) - 3 * absorbed(coarse[0])) / absorbed(fine[1]) - 1) < 0.005);
}

TEST_CASE("with isotropic media every monitor is the same under both methods") {
  const std::string source = GENERATE("{type: plane_wave, direction: [1, 0, 2], polarization: [2, 1j, -1]}",
                                      "[{type: dipole, at: [0.31, 0, -0.4], moment: [1, 1j, 0]}, {type: "
                                      "dipole, at: [-0.2, 0, -0.33], moment: [0, 2, -1]}]");
  const std::string scene = filled(R"(
    convention: physics
    wavelength: [1.4, 1, 1.2]
    domain: {x: {range: [-0.6, 0.6], boundary: pml}, z: {range: [-0.6, 0.6], boundary: pml}}
    grid: {step: 0.05, refine: [{x: [0, 0.1], step: 0.02}]}
    materials: {m: {epsilon: 3}}
    objects: [{type: box, x: [-0.2, 0.1], z: [-0.1, 0.2], material: m}]
    sources: {s: $source}
    monitors:
      point: {type: probe, at: [0.33, 0, 0.41]}
      echo: {type: probe, at: [-0.4, 0, 0.1], field: scattered}
      through: {type: flux, z: [0.4, 0.4]}
      all: {type: fields})",
                                   {{"source", source}});
  const Report stepped = step(scene);
  const Report solved = solve(scene);
  for (const char* result : {"point.E", "point.H", "echo.E", "through.power", "all.Ex", "all.Ey", "all.Hz"}) {
    CAPTURE(source, result);
    CHECK(difference(stepped, solved, result) < 2e-4);
  }
}

TEST_CASE("an oblique wave in an empty box scatters only round-off") {
  const Report report = step(R"(
    wavelength: [1, 1.3]
    domain: {x: {range: [0, 0.8], boundary: pml}, y: {range: [0, 0.7], boundary: pml}, z: {range: [0, 0.9], boundary: pml}}
    grid: {step: 0.1, pml_cells: 6}
    sources: {w: {type: plane_wave, direction: -y, theta: 37, phi: 61, polarization: p}}
    monitors: {echo: {type: probe, at: [0.4, 0.3, 0.5], field: scattered}, total: {type: probe, at: [0.4, 0.3, 0.5]}})");
  for (const Row& row : report.rows) {
    CHECK(length(vector(row, "echo.E")) < 1e-5);
    CHECK(length(vector(row, "total.E")) == Approx(1).epsilon(0.05));
  }
}

}  // namespace
}  // namespace afdfd::test
