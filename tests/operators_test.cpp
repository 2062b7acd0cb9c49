#include "core/constants.hpp"
#include "support/assembling.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

std::string scene_in(const std::string& domain, const Medium& medium) {
  return filled(R"(
wavelength: 1
domain: $domain
grid: {step: {x: 0.1}, pml_cells: 2}
materials: {m: $m}
objects: [{type: box, x: [0.13, 0.31], material: m}]
sources: {d: {type: dipole, at: [0.2, 0.1, 0.1], moment: [1, 1, 1]}})",
                {{"domain", domain}, {"m", yaml(medium)}});
}

const std::vector<std::string> kDomains{
    "{x: {range: [0, 0.5], boundary: pml}}",
    "{x: {range: [0, 0.5], boundary: periodic}, z: {range: [0, 0.2], boundary: [pmc, pml]}}",
    "{x: {range: [0, 0.4], boundary: [pec, pmc]}, y: {range: [0, 0.2], boundary: periodic}, z: {range: [0, "
    "0.2], boundary: pml}}"};

RealVector random_bloch(Random& random, const std::string& domain) {
  const Scene scene = parse_scene(scene_in(domain, {}));
  RealVector bloch;
  for (const Axis a : kAxes) {
    if (!scene.domain[a] || scene.domain[a]->boundary[0] == Boundary::periodic)
      bloch[a] = random.between(-4, 4);
  }
  return bloch;
}

TEST_CASE("the divergence of a curl and the curl of a gradient are zero") {
  const std::string domain = GENERATE(from_range(kDomains));
  Random random(GENERATE(1, 2));
  const Assembled grid(scene_in(domain, {}), random_bloch(random, domain));
  const Vector curl = grid.maxwell.curl_e * random_vector(random, grid.maxwell.curl_e.cols());
  const Vector potential = random_vector(random, grid.grid.nodes().count());

  Vector divergence = Vector::Zero(grid.grid.cells().count());
  Vector gradient(grid.grid.size(kElectric));
  for (const Axis a : kAxes) {
    const Lattice h = grid.grid.component(kMagnetic, a);
    const Lattice e = grid.grid.component(kElectric, a);
    divergence += grid.operators.derivative(a, h.place).matrix() * curl.segment(h.offset, h.count());
    gradient.segment(e.offset, e.count()) =
        grid.operators.derivative(a, grid.grid.nodes().place).matrix() * potential;
  }
  CAPTURE(domain);
  CHECK(curl.norm() > 1);
  CHECK(divergence.norm() < 1e-13 * curl.norm());
  CHECK((grid.operators.curl_e() * gradient).norm() < 1e-13 * gradient.norm());
}

TEST_CASE("D and R act on a Bloch wave as a sine and a cosine") {
  const RealVector k{3.1, -2, 0};
  const Assembled line(scene_in("{x: {range: [0, 0.5], boundary: periodic}}", {}), k);
  const auto wave = [&](double first) {
    Vector samples(5);
    for (int n = 0; n < 5; ++n) samples[n] = std::exp(-kJ * k[0] * (first + 0.1 * n));
    return samples;
  };
  const Staggering nodes{kNode, kNode, kNode};
  const double half = k[0] * 0.1 / 2;
  const auto error = [](const AxisMatrix& matrix, const Vector& from, const Vector& to) {
    return relative_difference(Vector(matrix.matrix() * from), to);
  };
  CHECK(error(line.operators.derivative(0, nodes), wave(0), -kJ * std::sin(half) / (0.1 * kPi) * wave(0.05)) <
        1e-13);
  CHECK(error(line.operators.derivative(1, nodes), wave(0), -kJ * k[1] / (2 * kPi) * wave(0)) < 1e-13);
  CHECK(error(line.operators.interpolation(0, nodes), wave(0), std::cos(half) * wave(0.05)) < 1e-13);
  CHECK(error(line.operators.interpolation(0, {kMid, kNode, kNode}), wave(0.05), std::cos(half) * wave(0)) <
        1e-13);
  CHECK(error(line.operators.interpolation(0, nodes).adjoint(), wave(0.05), std::cos(half) * wave(0)) <
        1e-13);
}

TEST_CASE("the wave matrices for E and for H give the same fields") {
  const std::string domain = kDomains[GENERATE(0, 1)];
  Random random(3);
  const Scene scene = parse_scene(scene_in(domain, {random.general(), random.general()}));
  const MaxwellMatrices maxwell = maxwell_matrices(scene, scene.frequencies[0], random_bloch(random, domain));
  const WaveMatrix for_e = e_wave_matrix(maxwell);
  const WaveMatrix for_h = h_wave_matrix(maxwell);
  REQUIRE(!for_e.kept.empty());
  REQUIRE(!for_h.kept.empty());

  // With Cʰ h - ε e = j and Cᵉ e - μ h = 0, for a j on just the edges whose E the second matrix keeps.
  Vector current = Vector::Zero(for_e.a.rows());
  Vector b_for_h = Vector::Zero(for_h.a.rows());
  for (std::size_t n = 0; n < for_h.kept.size(); ++n)
    current[for_h.kept[n]] = b_for_h[maxwell.mu.rows() + static_cast<Index>(n)] = random.complex(1);
  const Vector x_e = solve_with_umfpack(for_e.a, current);
  const Vector x_h = solve_with_umfpack(for_h.a, b_for_h);
  CHECK(relative_difference(Vector(x_e.head(maxwell.epsilon.rows())), Vector(for_h.other_field * x_h)) <
        1e-8);
  CHECK(relative_difference(Vector(x_h.head(maxwell.mu.rows())), Vector(for_e.other_field * x_e)) < 1e-8);
}

TEST_CASE("only the polarisation that is driven is assembled") {
  const auto components = [](const Tensor& epsilon, const RealVector& bloch) {
    const Assembled plane(scene_in(kDomains[1], {epsilon, Tensor::identity()}), bloch);
    return with_coupled({{{false, true, false}, {}}}, plane.media, bloch);
  };
  const Tensor crystal = Tensor::diagonal({2, 3, 4});
  const Components one_polarization{{{false, true, false}, {true, false, true}}};
  CHECK(components(crystal.rotated(Tensor::rotation(1, 30)), {1, 0, 0}) == one_polarization);
  CHECK(components(crystal.rotated(Tensor::rotation(0, 30)), {}) == kAllComponents);
  CHECK(components(crystal, {0, 1, 0}) == kAllComponents);
}

}  // namespace
}  // namespace afdfd::test
