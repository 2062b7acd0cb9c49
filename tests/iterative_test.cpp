#include <algorithm>

#include "linalg/krylov.hpp"
#include "study/job.hpp"
#include "support/assembling.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

Report solve_keeping_fields(const std::string& scene, SolverKind solver, int threads = 0) {
  RunOptions options;
  options.solver = solver;
  options.threads = threads;
  options.keep_fields = true;
  return run(parse_scene(scene), options);
}

/// The largest difference in any result, over the largest of its monitor with the same unit.
double departure_from_factors(const Report& iterated, const std::string& scene) {
  REQUIRE(iterated.stats.solver == SolverKind::iterative);
  REQUIRE(iterated.stats.factorizations == 0);
  const Report direct =
      solve_keeping_fields(scene, is_available(SolverKind::mumps) ? SolverKind::mumps : SolverKind::umfpack);
  double largest = 0;
  for (std::size_t n = 0; n < direct.rows.size(); ++n) {
    std::map<std::string, std::array<double, 2>> by_kind;
    for (const Result& wanted : direct.rows[n].results) {
      auto& [change, size] = by_kind[wanted.path[0] + wanted.unit];
      const std::vector<Complex>& found = iterated.rows[n].find(wanted.name())->values;
      for (std::size_t i = 0; i < wanted.values.size(); ++i) {
        change = std::max(change, std::abs(found.at(i) - wanted.values[i]));
        size = std::max(size, std::abs(wanted.values[i]));
      }
    }
    for (const auto& [kind, both] : by_kind) largest = std::max(largest, both[0] / std::max(both[1], 1e-300));
  }
  return largest;
}

double departure_from_factors(const std::string& scene) {
  return departure_from_factors(solve_keeping_fields(scene, SolverKind::iterative), scene);
}

const std::array<std::string, 7> kEnds{"pml",        "periodic",   "pec",       "pmc",
                                       "[pml, pec]", "[pmc, pml]", "[pec, pmc]"};

std::string random_domain(Random& random, int dimensions, int first) {
  std::string domain;
  for (int n = 0; n < dimensions; ++n) {
    domain +=
        fmt::format("\n  {}: {{range: [0, {:.2f}], boundary: {}}}", axis_name((first + n) % 3),
                    random.between(0.55, 0.75), kEnds.at(static_cast<int>(random.between(0, kEnds.size()))));
  }
  return domain;
}

TEST_CASE("both Krylov methods solve a dense system, and report a stall") {
  const bool is_symmetric = GENERATE(true, false);
  Random random(1);
  Eigen::MatrixXcd a = Eigen::MatrixXcd::NullaryExpr(40, 40, [&] { return random.complex(0.2); });
  if (is_symmetric) a += a.transpose().eval();
  const Vector diagonal = Vector::LinSpaced(40, 2, 30);
  a += diagonal.asDiagonal();
  const Vector b = random_vector(random, 40);
  const KrylovSystem system{[&](const Vector& x, Vector& y) { y = a * x; },
                            [&](const Vector& x, Vector& y) { y = x.cwiseQuotient(diagonal); }, is_symmetric};
  Team team(2);
  const Iterated found = iterate(
      system, nullptr, b, 1e-12, [](int count, double) { return count < 60; }, team);
  CHECK_FALSE(found.has_stalled);
  CHECK(relative_difference(b, Vector(a * found.x)) <= 1e-12);
  const Iterated cut_short = iterate(
      system, nullptr, b, 1e-12, [](int count, double) { return count < 3; }, team);
  CHECK(cut_short.has_stalled);
  CHECK(cut_short.residual == Approx((b - a * cut_short.x).norm() / b.norm()));
}

TEST_CASE("the layers' solver is exact in layers, between any walls and on a graded grid") {
  const int seed = GENERATE(range(0, 24));
  Random random(seed);
  const char normal = axis_name(seed % 3);
  std::string domain = random_domain(random, 1 + seed / 3 % 3, seed % 3);
  // Layers across a periodic axis are no exact case.
  const bool is_layered = domain.substr(0, domain.find('}')).find("periodic") == std::string::npos;
  const std::string scene =
      filled(R"(
wavelength: 1
domain: $domain
grid: {cells_per_wavelength: 9, pml_cells: 4}
materials: {film: {epsilon: 3-0.2j, mu: 1.5}}
objects: [$objects]
sources: {d: {type: dipole, at: [0.3, 0.25, 0.35], moment: [1, 2, 3]}})",
             {{"domain", domain},
              {"objects", is_layered ? fmt::format("{{type: box, {0}: [0.1, 0.2], material: film}}, {{type: "
                                                   "box, {0}: [0.5, inf], material: pec}}",
                                                   normal)
                                     : ""}});
  CAPTURE(scene);
  const Report iterated = solve_keeping_fields(scene, SolverKind::iterative);
  CHECK(iterated.stats.iterations <= 2);
  CHECK(departure_from_factors(iterated, scene) < 1e-7);
}

TEST_CASE("the iteration agrees with the factors for any tensor, wall and grid") {
  const int seed = GENERATE(range(0, 18));
  Random random(seed);
  const std::array<Medium, 3> media{Medium{random.lossy_crystal()},
                                    Medium{random.lossy_crystal(), random.crystal()},
                                    Medium{random.general(), random.general()}};
  const bool is_flat = seed % 6 == 5;
  const std::string scene = filled(R"(
wavelength: 1
domain: $domain
grid: {$grid, pml_cells: 3}
materials: {m: $m}
objects:
  - {type: $round, center: [0.3, 0.3, 0.3], radius: 0.11, material: m}
  - {type: $round, center: [0.36, 0.27, 0.33], radius: 0.07, material: $core}
sources: {d: {type: dipole, at: [0.1, 0.15, 0.45], moment: [1, 2, 3]}})",
                                   {{"domain", random_domain(random, is_flat ? 2 : 3, 0)},
                                    {"grid", seed % 4 == 0 ? "cells_per_wavelength: 6" : "step: 0.05"},
                                    {"m", yaml(media.at(seed % 3))},
                                    {"round", is_flat ? "cylinder, axis: z" : "sphere"},
                                    {"core", seed % 2 == 0 ? "m" : "pec"}});
  CAPTURE(scene);
  CHECK(departure_from_factors(scene) < 1e-7);
}

TEST_CASE("the iteration agrees with the factors on a gyrotropic crossed grating on a metal") {
  CHECK(departure_from_factors(R"(
length_unit: um
wavelength: 1
domain:
  x: {range: [0, 0.8], boundary: periodic}
  y: {range: [0, 0.7], boundary: periodic}
  z: {range: [-0.3, 0.5], boundary: pml}
grid: {step: 0.05, pml_cells: 8}
materials: {metal: {epsilon: -40-3j}, garnet: {epsilon: [[5, 0.8j, 0], [-0.8j, 5, 0], [0, 0, 5]]}}
objects:
  - {type: box, z: [0.28, inf], material: metal}
  - {type: cylinder, axis: z, center: [0.4, 0.35, 0.14], radius: 0.25, length: 0.28, material: garnet}
sources:
  s: {type: plane_wave, direction: +z, theta: 25, phi: 30, polarization: s}
  p: {type: plane_wave, direction: +z, theta: 25, phi: 30, polarization: p}
monitors: {rt: {type: diffraction}})") < 1e-7);
}

const std::string kLitBody = R"(
length_unit: nm
convention: physics
wavelength: 633
domain: {x: &axis {range: [-$half, $half], boundary: pml}, y: *axis, z: *axis}
grid: {step: $half/7, pml_cells: 4}
materials: {body: $body}
objects: [{type: $shape, material: body}]
sources: {s: {type: plane_wave, direction: +z, theta: 20, polarization: s}}
monitors: {cs: {type: scattering}})";

std::string lit_sphere(const std::string& body, double radius) {
  return filled(kLitBody, {{"half", number(1.4 * radius)},
                           {"body", body},
                           {"shape", "sphere, center: [0, 0, 0], radius: " + number(radius)}});
}

TEST_CASE("the iteration agrees with the factors on a gold sphere, an off-diagonal mu and a copper brick") {
  const std::string scene =
      GENERATE(lit_sphere("{epsilon: -11.685+1.2672j}", 50),
               lit_sphere("{epsilon: 2, mu: [[1.5, 0.4, 0.2j], [0.4, 1.2, 0], [-0.2j, 0, 2]]}", 150),
               filled(kLitBody, {{"half", "200"},
                                 {"body", "{epsilon: 1+1e8j}"},
                                 {"shape", "box, x: [-90, 100], y: [-70, 60], z: [-50, 30]"}}));
  CAPTURE(scene);
  CHECK(departure_from_factors(scene) < 1e-6);
}

TEST_CASE("the iteration on a folded grid gives the whole scene's fields") {
  const std::string whole = replaced(lit_sphere("{epsilon: [2, 3, 4]}", 150), "theta: 20, ", "");
  const std::string mirrored = "{range: [-210, 210], boundary: pml, symmetry: true}";
  const Report folded = solve_keeping_fields(
      replaced(whole, "y: *axis, z: *axis", "z: *axis, y: " + mirrored), SolverKind::iterative);
  CHECK(folded.stats.cells == Index{22} * 11 * 22);
  CHECK(departure_from_factors(folded, whole) < 1e-7);
}

TEST_CASE("the iteration gives the same bits with any number of threads") {
  const std::string scene = lit_sphere("{epsilon: [2, 3, 4], rotate: [{x: 50}]}", 150);
  const Row alone = solve_keeping_fields(scene, SolverKind::iterative, 1).rows[0];
  CHECK(solve_keeping_fields(scene, SolverKind::iterative, 3).rows[0].find("fields.Ey")->values ==
        alone.find("fields.Ey")->values);
}

TEST_CASE("the iteration serves the fast sweep") {
  const std::string scene = replaced(lit_sphere("{epsilon: 4}", 100), "wavelength: 633",
                                     "wavelength: {from: 620, to: 640, count: 20}");
  const Report fast = solve(scene, SolverKind::iterative);
  const auto modelled =
      std::find_if(fast.rows.begin(), fast.rows.end(), [](const Row& row) { return !row.solved_in_full; });
  REQUIRE(modelled != fast.rows.end());
  const Row direct = solve(replaced(lit_sphere("{epsilon: 4}", 100), "wavelength: 633",
                                    "frequency: " + number(modelled->frequency)),
                           is_available(SolverKind::mumps) ? SolverKind::mumps : SolverKind::umfpack)
                         .rows[0];
  CHECK(real(*modelled, "cs.extinction") == Approx(real(direct, "cs.extinction")).epsilon(1e-5));
}

TEST_CASE("a stall is an error, unless a direct solve can take over") {
  const std::string text = replaced(lit_sphere("{epsilon: [1+1e9j, 1+1e9j, 1]}", 150), "/7", "/5");
  CHECK_THROWS_WITH(solve(text, SolverKind::iterative),
                    Catch::Contains("stalled") && Catch::Contains("--solver mumps"));

  const Scene scene = parse_scene(text);
  Job job(scene, {}, std::nullopt);
  const SampledGeometry geometry(scene, job.grid, job.warnings);
  const SampledMedia media = geometry.media_at(scene.frequencies[0]);
  SolverSettings settings{SolverKind::iterative};
  settings.fallback = SolverKind::umfpack;
  settings.patience_seconds = 0.05;
  std::vector<double> residuals;
  const SolveReport report =
      solve_drives(group_drives(scene, media, job.warnings)[0], media, settings, nullptr, job.warnings,
                   [&](const Drive& /*drive*/, const Fields& /*fields*/, double residual) {
                     residuals.push_back(residual);
                   });
  CHECK(report.switched);
  CHECK(report.factorizations == 1);
  REQUIRE(residuals.size() == 1);
  CHECK(residuals[0] < 1e-10);
}

TEST_CASE("auto iterates on a large 3D scene, but not on a small one or a curved layered conductor") {
  const auto choice = [](const std::string& body, const std::string& cells) {
    return plan(parse_scene(replaced(lit_sphere(body, 150), "/7", cells))).solver;
  };
  CHECK(choice("{epsilon: 4}", "/18") == SolverKind::iterative);
  CHECK(choice("{epsilon: 4}", "/4") != SolverKind::iterative);
  CHECK(choice("{epsilon: [1+1e9j, 1+1e9j, 1]}", "/12") != SolverKind::iterative);
}

TEST_CASE("what cannot fit is refused with the need, the limit and what would help") {
  CHECK_THROWS_WITH(
      solve(replaced(lit_sphere("{epsilon: 4}", 150), "/7", "/4000")),
      Catch::Contains("needs about") && Catch::Contains("limit here") && Catch::Contains("larger grid step"));
}

}  // namespace
}  // namespace afdfd::test
