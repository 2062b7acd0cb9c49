// The tuned kernels and the threads against the plain kernel on one thread.

#include <algorithm>

#include "core/parallel.hpp"
#include "fdtd/kernel.hpp"
#include "support/random_media.hpp"
#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

/// Holds each kind of cell: plain, lossy, dispersive, coupled, varying, cut, and cut by a conductor.
const std::string kMixture = R"(
  wavelength: 8
  domain: $domain
  grid: {step: 1, pml_cells: 5}
  time: {steps: 70, pulse: {type: modulated_gaussian, width: 8 m/c0}}
  materials:
    lossy: {epsilon: 2, conductivity: 1e-3}
    crystal: {epsilon: $epsilon, mu: $mu, conductivity: [0, 1e-3, 0]}
    metal: {epsilon_terms: [{type: drude, frequency: 5e7, damping: 1e7}, {type: debye, strength: [0, 1, 2], relaxation_time: 1 ns}]}
    twisted: {epsilon: [2, 3, 4], rotate: [{y: 9*z}]}
  objects:
    - {type: box, z: [-4.3, -2], material: lossy}
    - {type: box, z: [3, 4.5], material: twisted}
    $round
  sources: {s: $source}
  monitors: {all: {type: fields}, stored: {type: energy, every: 35}, $more})";

const std::string kDipoles =
    "[{type: dipole, at: [0.2, 0, 5], moment: [1, 2, 3]}, {type: dipole, at: [-5.4, 0, -5], moment: [3, 1, "
    "1j]}]";

std::string rods(const std::string& type) {
  return filled(R"(- {type: $type, center: [0.2, 0, 0], radius: 3.3, material: crystal}
    - {type: $type, center: [-2, 0, 1], radius: 1.7, material: metal}
    - {type: $type, center: [2, 0, -1], radius: 1.4, material: pec})",
                {{"type", type}});
}

std::string axis(char name, int cells, const std::string& boundary) {
  return fmt::format("{}: {{range: [{}, {}], boundary: {}}}, ", name, -cells / 2.0, cells / 2.0, boundary);
}

/// Of awkward sizes, large enough for three threads and, the last, for the kernel to work in bands.
std::string mixture(int number) {
  const std::string oblique = "{type: plane_wave, direction: +z, theta: 25, phi: 40, polarization: p}";
  const std::string spheres = rods("sphere");
  const std::string cylinders = rods("cylinder, axis: y");
  const std::vector<std::array<std::string, 3>> cases{
      {axis('z', 37, "pml"), "", oblique},
      {axis('x', 13, "periodic") + axis('z', 19, "pml"), cylinders, oblique},
      {axis('x', 331, "[pmc, pml]") + axis('z', 113, "periodic"), cylinders, kDipoles},
      {axis('x', 27, "pml") + axis('y', 23, "pml") + axis('z', 21, "pml"), spheres, oblique},
      {axis('x', 33, "periodic") + axis('y', 31, "periodic") + axis('z', 29, "pml"), spheres, oblique},
      {axis('x', 13, "[pec, pmc]") + axis('y', 131, "periodic") + axis('z', 115, "[pml, pec]"), spheres,
       kDipoles}};
  Random random(number);
  const auto& [domain, round, source] = cases[number];
  std::string scene = filled(kMixture, {{"domain", "{" + domain + "}"},
                                        {"round", round},
                                        {"source", source},
                                        {"more", ""},
                                        {"epsilon", yaml(random.crystal())},
                                        {"mu", yaml(random.crystal())}});
  if (number != 3) return scene;
  return replaced(replaced(scene, "z: [-4.3, -2]", "x: [-7, 7], y: [-6, 5.5], z: [-4.3, -2]"), "z: [3, 4.5]",
                  "x: [-7, 7], y: [-6, 5.5], z: [3, 4.5]");
}

Report step_with(const std::string& scene, const std::string& kernel, int threads, Precision precision) {
  RunOptions options;
  options.kernel = kernel;
  options.threads = threads;
  options.precision = precision;
  const int usual = thread_count();
  Report report = step(scene, options);
  set_thread_count(usual);
  REQUIRE(report.stats.stepping->kernel == kernel);
  return report;
}

TEST_CASE("results depend on neither kernel nor threads") {
  const int number = GENERATE(range(0, 6));
  const std::string scene = mixture(number);
  const Report plain = step_with(scene, "reference", 1, Precision::double_precision);
  int threads = 0;
  for (const Kernel& kernel : vector_kernels()) {
    for (const auto& [precision, bound] :
         {std::pair(Precision::double_precision, 1e-12), std::pair(Precision::single_precision, 2e-5)}) {
      threads = threads % 3 + 1;
      const Report tuned = step_with(scene, kernel.name, threads, precision);
      for (const char* result :
           {"all.Ex", "all.Ey", "all.Ez", "all.Hx", "all.Hy", "all.Hz", "stored.final"}) {
        CAPTURE(number, kernel.name, threads, result);
        CHECK(difference(tuned, plain, result) < bound);
      }
    }
  }
}

TEST_CASE("steps that overlap give what whole steps do") {
  const std::string scene = filled(
      kMixture,
      {{"domain", "{" + axis('x', 71, "pml") + axis('y', 53, "periodic") + axis('z', 97, "[pec, pml]") + "}"},
       {"round", rods("sphere")},
       {"source", kDipoles},
       {"epsilon", yaml(Random(1).crystal())},
       {"mu", yaml(Random(2).crystal())},
       {"more", "point: {type: probe, at: [3.1, 1, 4.6]}, movie: {type: fields, y: [0, 0], every: 23}"}});
  const Report whole = step_with(scene, "reference", 1, Precision::double_precision);
  const Report overlapped = step_with(scene, vector_kernels()[0].name, 3, Precision::double_precision);
  REQUIRE(whole.stats.cells > 400'000);
  for (const char* result : {"all.Ex", "all.Ez", "all.Hy", "stored.final", "point.H"})
    CHECK(difference(overlapped, whole, result) < 1e-12);
  for (const char* name : {"point.E_t", "point.H_t", "movie.Ex_t"}) {
    const std::vector<double>& wanted = trace(whole, name).values;
    const double size = *std::max_element(wanted.begin(), wanted.end());
    CHECK_THAT(trace(overlapped, name).values, Catch::Approx(wanted).epsilon(0).margin(1e-12 * size));
  }
}

TEST_CASE("an unknown kernel is refused") {
  CHECK_THROWS_WITH(find_kernel("referense"), Catch::Contains("did you mean 'reference'?"));
}

}  // namespace
}  // namespace afdfd::test
