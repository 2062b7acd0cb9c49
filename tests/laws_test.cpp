// Conservation, reciprocity and causality, on seeded random tensors.

#include "support/random_media.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

const std::string kGrating = R"(
wavelength: 1
domain:
  x: {range: [0, 1.3], boundary: periodic}
  z: {range: [-0.8, 0.8], boundary: pml}
grid: {step: 0.04}
materials: {a: $a, b: $b, glass: {index: 1.4}}
objects:
  - {type: box, z: [0.33, .inf], material: glass}
  - {type: box, x: [0.11, 0.62], z: [-0.13, 0.33], material: a}
  - {type: cylinder, axis: y, center: [1.2, 0, 0], radius: 0.23, material: b}
  - {type: cylinder, axis: y, center: [0.6, 0, 0.1], radius: 0.09, material: $core}
sources:
  s: {type: plane_wave, direction: $direction, theta: $theta, phi: $phi, polarization: s}
  p: {type: plane_wave, direction: $direction, theta: $theta, phi: $phi, polarization: p}
monitors: {rt: {type: diffraction}})";

TEST_CASE("a lossless grating has R + T = 1") {
  const int seed = GENERATE(range(0, 6));
  Random random(seed);
  const Report report = solve(filled(kGrating, {{"a", yaml({random.gyrotropic(), random.gyrotropic()})},
                                                {"b", yaml({random.gyrotropic(), random.crystal()})},
                                                {"core", seed % 3 == 0 ? "pec" : "vacuum"},
                                                {"direction", seed % 2 == 0 ? "+z" : "-z"},
                                                {"theta", number(random.between(0, 40))},
                                                {"phi", number(random.between(0, 360))}}));
  CAPTURE(seed);
  for (const Row& row : report.rows) CHECK(std::abs(real(row, "rt.A")) < 2e-5);
}

TEST_CASE("a lossless crossed grating has R + T = 1") {
  Random random(1);
  const Row row = solve_row(filled(R"(
wavelength: 1
domain:
  x: {range: [-0.6, 0.6], boundary: pml}
  y: {range: [0, 1.1], boundary: periodic}
  z: {range: [0, 0.8], boundary: periodic}
grid: {step: 0.1}
materials: {m: $m}
objects: [{type: sphere, center: [0, 0.1, 0.7], radius: 0.3, material: m}]
sources: {w: {type: plane_wave, direction: -x, theta: 25, phi: 20, polarization: p}}
monitors: {rt: {type: diffraction}})",
                                   {{"m", yaml({random.gyrotropic(), random.gyrotropic()})}}));
  CHECK(real(row, "rt.transmitted.-1,0.efficiency") > 0.01);
  CHECK(std::abs(real(row, "rt.A")) < 1e-4);
}

TEST_CASE("a passive grating absorbs") {
  Random random(GENERATE(range(0, 3)));
  const Report report = solve(filled(kGrating, {{"a", yaml({random.general(), random.general()})},
                                                {"b", yaml({random.general(), random.general()})},
                                                {"core", "pec"},
                                                {"direction", "+z"},
                                                {"theta", "20"},
                                                {"phi", "70"}}));
  for (const Row& row : report.rows) CHECK(real(row, "rt.A") > 0.05);
}

/// q · E at the second point due to a current p at the first, and the reverse.
std::array<Complex, 2> reactions(const std::string& domain, const Medium& medium, int seed) {
  Random random(seed);
  const ComplexVector p{random.complex(1), random.complex(1), random.complex(1)};
  const ComplexVector q{random.complex(1), random.complex(1), random.complex(1)};
  const Report report =
      solve(filled(R"(
wavelength: 1
domain: $domain
grid: {step: 0.08, pml_cells: 4}
materials: {m: $m}
objects:
  - {type: cylinder, axis: z, center: [0.05, 0, 0], radius: 0.21, material: m}
  - {type: box, y: [0.27, .inf], material: m}
  - {type: cylinder, axis: z, center: [-0.2, -0.25, 0], radius: 0.13, material: pec}
sources:
  p: {type: dipole, at: [0.13, 0.04, 0.02], moment: $p}
  q: {type: dipole, at: [-0.31, 0.22, -0.07], moment: $q}
monitors:
  p: {type: probe, at: [0.13, 0.04, 0.02]}
  q: {type: probe, at: [-0.31, 0.22, -0.07]})",
                   {{"domain", domain}, {"m", yaml(medium)}, {"p", yaml(p)}, {"q", yaml(q)}}));
  CHECK(report.stats.factorizations == 1);
  return {dot(q, vector(report.rows[0], "q.E")), dot(p, vector(report.rows[1], "p.E"))};
}

const std::string kOpenPlane =
    "{x: {range: [-0.4, 0.4], boundary: pml}, y: {range: [-0.4, 0.4], boundary: pml}}";
const std::string kWalledSpace =
    "{x: {range: [-0.4, 0.4], boundary: [pmc, pml]}, y: {range: [-0.4, 0.4], boundary: [pec, pml]}, "
    "z: {range: [-0.2, 0.2], boundary: periodic}}";

TEST_CASE("symmetric tensors are reciprocal to round-off") {
  const int seed = GENERATE(range(0, 3));
  const std::string domain = GENERATE(kOpenPlane, kWalledSpace);
  Random random(seed);
  const auto [there, back] = reactions(domain, {random.lossy_crystal(), random.lossy_crystal()}, seed);
  CAPTURE(seed, domain);
  CHECK(std::abs(there - back) < 1e-8 * std::abs(there));
}

TEST_CASE("other tensors are reciprocal only to their transposes") {
  const std::string domain = GENERATE(kOpenPlane, kWalledSpace);
  Random random(7);
  const Medium medium{random.general(), random.general()};
  const auto [there, back] = reactions(domain, medium, 1);
  CHECK(std::abs(there - back) > 1e-2 * std::abs(there));
  const Complex transposed_back =
      reactions(domain, {medium.epsilon.transposed(), medium.mu.transposed()}, 1)[1];
  CHECK(std::abs(there - transposed_back) < 1e-8 * std::abs(there));
}

double largest(const Row& row, const std::string& monitor) {
  double size = 0;
  for (const Result& result : row.results) {
    if (result.path[0] != monitor) continue;
    const double scale = result.path[1][0] == 'H' ? kVacuumImpedance : 1;
    for (const Complex value : result.values) size = std::max(size, scale * std::abs(value));
  }
  return size;
}

TEST_CASE("an empty total-field region leaks only round-off") {
  const auto [domain, region] = GENERATE(table<std::string, std::string>(
      {{kOpenPlane, ""},
       {kOpenPlane, ", total_field: {type: cylinder, axis: z, center: [0.02, 0, 0], radius: 0.25}"},
       {"{x: {range: [-0.3, 0.3], boundary: pml}, y: {range: [-0.3, 0.3], boundary: pml}, z: {range: [0, "
        "0.3], boundary: periodic}}",
        ""},
       {"{x: {range: [-0.2, 0.2], boundary: pml}, y: {range: [-0.2, 0.2], boundary: pml}, z: {range: [-0.2, "
        "0.2], boundary: pml}}",
        ", total_field: {type: sphere, center: [0, 0, 0], radius: 0.15}"}}));
  Random random(GENERATE(range(0, 2)));
  const Row row = solve_row(filled(R"(
wavelength: 1
domain: $domain
grid: {step: 0.05, pml_cells: 3}
materials: {m: {epsilon: 1.7, mu: 1.2}}
background: m
sources: {w: {type: plane_wave, direction: -y, theta: $theta, phi: $phi, polarization: p$region}}
monitors: {leak: {type: fields, field: scattered}, all: {type: fields}})",
                                   {{"domain", domain},
                                    {"region", region},
                                    {"theta", number(random.between(0, 80))},
                                    {"phi", number(random.between(0, 360))}}));
  CAPTURE(domain, region);
  CHECK(largest(row, "all") > 0.5);
  CHECK(largest(row, "leak") < 1e-9);
}

}  // namespace
}  // namespace afdfd::test
