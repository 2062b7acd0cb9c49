// Dispersive materials against closed forms and published data.

#include "core/degrees.hpp"
#include "grid/choose_grid.hpp"
#include "grid/length_scales.hpp"
#include "support/exact.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

const std::string kDispersive = R"(materials:
  m: {$material}
length_unit: um
frequency: $frequency
domain: {z: {range: [-0.5, 0.5], boundary: pml}}
objects: [{type: box, z: [-0.1, 0.15], material: m}]
sources:
  s: {type: plane_wave, direction: +z, theta: 35, phi: 20, polarization: s}
  p: {type: plane_wave, direction: +z, theta: 35, phi: 20, polarization: p}
monitors: {rt: {type: diffraction}}
)";

const std::string kSpectrum = "{from: 100 THz, to: 400 THz, count: 601}";

std::string dispersive_scene(const std::string& material, const std::string& frequency = "300 THz") {
  return filled(kDispersive, {{"material", material}, {"frequency", frequency}});
}

Properties properties_of(const std::string& material, const RealVector& metres = {}) {
  return parse_scene(dispersive_scene(material)).objects[0].material->at(metres);
}

// Frequencies are in THz, and times in ps.
Complex drude(double f, double plasma, double damping) {
  return -plasma * plasma / (f * f - kJ * f * damping);
}
Complex lorentz(double f, double strength, double f0, double damping) {
  return strength * f0 * f0 / (f0 * f0 - f * f + kJ * f * damping);
}
Complex debye(double f, double strength, double tau) { return strength / (1.0 + kJ * 2.0 * kPi * f * tau); }

/// The principal values a, b and c, turned about an axis.
Tensor turned(Axis axis, double degrees, const ComplexVector& values) {
  const auto [u, v] = axes_across(axis);
  const double c = cosd(degrees);
  const double s = sind(degrees);
  Tensor tensor;
  tensor(axis, axis) = values[axis];
  tensor(u, u) = c * c * values[u] + s * s * values[v];
  tensor(v, v) = s * s * values[u] + c * c * values[v];
  tensor(u, v) = tensor(v, u) = c * s * (values[u] - values[v]);
  return tensor;
}

/// The largest error in E, over the frequencies and both polarisations.
double slab_error(const std::string& material, bool physics, const std::function<Medium(double)>& medium) {
  const Report report = solve(dispersive_scene(material, "[150 THz, 260 THz, 400 THz]") +
                              "grid: {step: 0.0005}\n" + (physics ? "convention: physics" : ""));
  REQUIRE(report.rows.size() == 6);
  const RealVector k{sind(35) * cosd(20), sind(35) * sind(20), cosd(35)};
  const RealVector s{-sind(20), cosd(20), 0};
  double worst = 0;
  for (const Row& row : report.rows) {
    const double micron = 1e-6 * row.frequency / kSpeedOfLight;
    const SlabResponse exact = exact_slab(medium(row.frequency / 1e12), {-0.1 * micron, 0.15 * micron}, k,
                                          to_complex(row.source == "s" ? s : cross(s, k)));
    for (const Axis a : kAxes) {
      const auto error = [&](const std::string& path, Complex wanted) {
        return std::abs(vector(row, path)[a] - (physics ? std::conj(wanted) : wanted));
      };
      worst = std::max({worst, error("rt.reflected.0,0.E", exact.reflected[a]),
                        error("rt.transmitted.0,0.E", exact.transmitted[a])});
    }
  }
  return worst;
}

TEST_CASE("Sellmeier terms give the published indices of fused silica and N-BK7") {
  // Malitson's coefficients, and Schott's.
  const Properties silica = properties_of(
      "epsilon_terms: [{type: sellmeier, strength: 0.6961663, wavelength: 0.0684043},"
      "{type: sellmeier, strength: 0.4079426, wavelength: 116.2414 nm},"
      "{type: sellmeier, strength: 0.8974794, wavelength: 9.896161}]");
  const std::string glass = dispersive_scene(
      "epsilon_terms: [{type: sellmeier, strength: 1.03961212, C: 0.00600069867},"
      "{type: sellmeier, strength: 0.231792344, C: 0.0200179144},"
      "{type: sellmeier, strength: 1.01046945, C: 103.560653}]");
  const Properties bk7 = parse_scene(replaced(glass, "unit: um", "unit: mm")).objects[0].material->at({});
  const auto index = [](const Properties& properties, double nanometres) {
    return std::sqrt(properties.at_frequency(kSpeedOfLight / (1e-9 * nanometres)).epsilon(0, 0));
  };
  CHECK(std::abs(index(silica, 587.56) - 1.45846) < 1e-5);
  CHECK(std::abs(index(silica, 1550) - 1.44402) < 1e-5);
  CHECK(std::abs(index(bk7, 587.56) - 1.51680) < 1e-5);
  CHECK(std::abs(index(bk7, 486.13) - 1.52238) < 1e-5);
}

TEST_CASE("a Drude film matches the transfer matrix in both conventions") {
  const bool physics = GENERATE(false, true);
  constexpr double kElectronVolt = 241.7989242;  // THz
  CHECK(slab_error("index: 1.5, epsilon_terms: {type: drude, frequency: 2eV, damping: 70 meV}", physics,
                   [](double f) {
                     return Medium{(2.25 + drude(f, 2 * kElectronVolt, 0.07 * kElectronVolt)) *
                                   Tensor::identity()};
                   }) < 1e-4);
}

TEST_CASE("a turned slab with Lorentz and Debye terms on each axis matches the transfer matrix") {
  const bool physics = GENERATE(false, true);
  const std::string orientation = GENERATE("rotate: {x: 30}", "axes: {a: [1, 0, 0], b: [0, cosd(30), 0.5]}");
  const std::string material = orientation + R"(, epsilon: [2, 2.5, 3], epsilon_terms: [
      {type: lorentz, strength: [1, 0.5, 0.8], frequency: [250 THz, 250 THz, 330 THz], damping: 60 THz},
      {type: debye, strength: [0, 2, 1], relaxation_time: 1 fs}],
    mu: 1.2, mu_terms: [{type: debye, strength: 0.5, relaxation_time: [1 fs, 2 fs, 0.3 fs]},
      {type: lorentz, strength: [0, 0.3, 0], frequency: 500 THz}])";
  CHECK(slab_error(material, physics, [](double f) {
          return Medium{
              turned(0, 30,
                     {2.0 + lorentz(f, 1, 250, 60), 2.5 + lorentz(f, 0.5, 250, 60) + debye(f, 2, 1e-3),
                      3.0 + lorentz(f, 0.8, 330, 60) + debye(f, 1, 1e-3)}),
              turned(0, 30,
                     {1.2 + debye(f, 0.5, 1e-3), 1.2 + debye(f, 0.5, 2e-3) + lorentz(f, 0.3, 500, 0),
                      1.2 + debye(f, 0.5, 0.3e-3)})};
        }) < 1e-4);
}

TEST_CASE("axes share a pole if they share its denominator") {
  const Properties metal = properties_of(
      "rotate: [{z: 17}, {x: 41}], epsilon_terms: {type: drude, frequency: 1 PHz, damping: 1 THz}");
  REQUIRE(metal.epsilon_poles.size() == 1);
  const Pole& pole = metal.epsilon_poles[0];
  CHECK((pole.strength - pole.strength(0, 0) * Tensor::identity()).magnitude() == 0);
  CHECK(pole.denominator == std::array{0.0, 2 * kPi * 1e12, 1.0});

  const auto count = [](const std::string& term) {
    return properties_of("mu_terms: " + term).mu_poles.size();
  };
  CHECK(count("{type: drude, frequency: [1 PHz, 2 PHz, 0]}") == 1);
  CHECK(count("{type: debye, strength: 1, relaxation_time: [1 ps, 2 ps, 1 ps]}") == 2);
  CHECK(count("{type: debye, strength: [1, 0, 2], relaxation_time: [1 ps, 2 ps, 1 ps]}") == 1);
  CHECK(count("{type: lorentz, strength: 0, frequency: 300 THz}") == 0);
  CHECK(count("[]") == 0);
}

TEST_CASE("a term that is the same at all frequencies joins the constant part") {
  const std::string term =
      GENERATE("sellmeier, C: 0", "sellmeier, wavelength: 0", "debye, relaxation_time: 0");
  const Properties properties =
      properties_of("epsilon: 2, epsilon_terms: {strength: 0.5, type: " + term + "}");
  CHECK(properties.epsilon_poles.empty());
  CHECK(properties.epsilon.matches(2.5 * Tensor::identity()));
}

TEST_CASE("terms follow formulas and frames and maps") {
  const std::string term = "epsilon_terms: {type: debye, strength: [1, 2, 10*z], relaxation_time: 1 fs}";
  const ComplexVector values{1.0 + debye(300, 1, 1e-3), 1.0 + debye(300, 2, 1e-3), 1.0 + debye(300, 3, 1e-3)};
  const auto epsilon = [](const std::string& scene, const RealVector& microns) {
    return parse_scene(scene).objects[0].material->at(1e-6 * microns).at_frequency(300e12).epsilon;
  };
  CHECK(epsilon(dispersive_scene(term + ", virtual_position: [x, y, 2*z]"), {0, 0, 0.3})
            .matches(Tensor::diagonal({2.0 * values[0], 2.0 * values[1], 0.5 * values[2]})));

  const std::string curved =
      replaced(dispersive_scene(term + ", coordinates: {type: cylindrical, axis: z}"), "domain: {",
               "domain: {x: {range: [0, 1], boundary: pml}, y: {range: [0, 1], boundary: pml}, ");
  CHECK(epsilon(curved, {cosd(25), sind(25), 0.3}).matches(turned(2, 25, values)));

  Tensor full = Tensor::diagonal(values);
  full(0, 1) = full(1, 0) = 0.5;
  CHECK(epsilon(dispersive_scene(term + ", epsilon: [[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]]"), {0, 0, 0.3})
            .matches(full));
}

TEST_CASE("a mistake in a term is refused with its place and cause") {
  // clang-format off
  const auto [term, column, words] = GENERATE(table<std::string, int, std::string>({
      {"drude", 22, "each term of 'epsilon_terms' must be a map"},
      {"{frequency: 9 eV}", 22, "needs the key 'type'"},
      {"{type: lorenz}", 29, "did you mean 'lorentz'?"},
      {"{type: drude}", 22, "this drude term needs the key 'frequency'"},
      {"{type: drude, strength: 1}", 36, "unknown key 'strength' in this drude term"},
      {"{type: drude, frequency: 9}", 47, "as in '9 eV'"},
      {"{type: drude, frequency: 9 eV, damping: 0.07}", 62, "as in '0.07 eV'"},
      {"{type: drude, frequency: 1 um}", 47, "must be a frequency"},
      {"{type: drude, frequency: [9 eV, 8 eV]}", 47, "3 values"},
      {"{type: drude, frequency: -9 eV}", 47, "material 'm' has a negative 'frequency'"},
      {"{type: drude, frequency: 9 eV, damping: -1 THz}", 62, "negative 'damping'"},
      {"{type: drude, frequency: x*1 eV}", 47, "no x axis"},
      {"{type: debye, strength: 1, relaxation_time: -1 ps}", 66, "negative 'relaxation_time'"},
      {"{type: debye, strength: -1, relaxation_time: 1 ps}", 46, "add 'gain: true'"},
      {"{type: debye, strength: 1-1j, relaxation_time: 1 ps}", 46, "real numbers"},
      {"{type: debye, strength: 1, relaxation_time: 1 ps}, virtual_position: [x, y, -z]", 91, "folds space"},
      {"{type: sellmeier, strength: 1}", 22, "'wavelength', or 'C'"},
      {"{type: sellmeier, strength: 1, C: -1}", 56, "negative 'C'"},
      {"{type: sellmeier, strength: 1, wavelength: -1}", 65, "negative 'wavelength'"},
      {"{type: sellmeier, strength: 1, C: 1, wavelength: 1}", 56, "keep one"},
      {"{type: lorentz, strength: 1, frequency: 212.5 THz}", 3, "material 'm' has an infinite 'epsilon' at 212.5 THz"},
      {"{type: sellmeier, strength: 1, wavelength: c0/(400 THz)}", 3, "infinite 'epsilon' at 400 THz"},
      {"{type: drude, frequency: 100 THz}", 3, "material 'm' has a singular 'epsilon' at 100 THz"},
      {"{type: drude, frequency: [0, 333 THz, 333 THz]}, rotate: {z: 20}", 3, "singular 'epsilon' at 333 THz"},
      {"{type: lorentz, strength: 3, frequency: 150.25 THz}", 3, "singular 'epsilon' at 300.5 THz"},
      {"{type: drude, frequency: (z > 0)*250e12}", 3, "singular 'epsilon' at 250 THz at ("},
      {"[], mu: 4, mu_terms: {type: drude, frequency: 700 THz}", 3, "singular 'mu' at 350 THz"},
  }));
  // clang-format on
  const std::string message = refusal(dispersive_scene("epsilon_terms: " + term, kSpectrum));
  CAPTURE(term, message);
  CHECK(message.starts_with(fmt::format("scene:2:{}:", column)));
  CHECK(contains(message, words));
}

TEST_CASE("unusual terms are allowed where they make sense") {
  const std::string material =
      GENERATE("epsilon: 0, epsilon_terms: {type: drude, frequency: 300 THz}",
               "epsilon_terms: {type: drude, frequency: 300.0001 THz}",
               "epsilon_terms: {type: drude, frequency: 300 THz}, conductivity: 1",
               "epsilon_terms: {type: drude, frequency: 9 Hz}",
               "epsilon_terms: {type: drude, frequency: [1e19, 0, 0]}, rotate: {z: 30}",
               "epsilon_terms: {type: lorentz, strength: 1, frequency: 300 THz, damping: 1 GHz}");
  CHECK_NOTHROW(properties_of(material));
  const std::string amplifier =
      "gain: true, epsilon_terms: {type: lorentz, strength: -0.01, frequency: 300 THz, damping: 30 THz}";
  CHECK(real(solve_row(dispersive_scene(amplifier)), "rt.A") < -0.01);
}

TEST_CASE("the grid resolves a resonance below the highest frequency") {
  const double damping = GENERATE(0.2, 4.0, 30.0);
  const std::string strength = GENERATE("2", "2 + 0*z");
  const Scene scene =
      parse_scene(dispersive_scene(fmt::format("epsilon: 6, epsilon_terms: {{type: lorentz, strength: {}, "
                                               "frequency: 171.3 THz, damping: {} THz}}",
                                               strength, damping),
                                   kSpectrum) +
                  "grid: {cells_per_wavelength: 20}");
  double shortest = kInfinity;
  for (const double f : scene.frequencies)
    shortest = std::min(shortest,
                        kSpeedOfLight / f / std::sqrt(std::abs(6.0 + lorentz(f / 1e12, 2, 171.3, damping))));
  const std::vector<Body> bodies = place_bodies(scene, {});
  double found = kInfinity;
  for (const WaveScale& wave : LengthScales(scene, bodies, 2).waves())
    found = std::min(found, wave.wavelength);
  CAPTURE(damping, strength);
  CHECK(std::abs(found / shortest - 1) < 1e-9);
  const YeeGrid grid = choose_grid(scene);
  CHECK(grid[2].width(grid[2].cell_at(-0.0999e-6)) < 1.2 * shortest / 20);  // cells grow away from a skin
}

TEST_CASE("a warning about a dispersive material looks at every frequency") {
  // ε = -99 at 100 THz, where the skin depth is 48 nm, and 0.17 at the highest frequency.
  const std::string metal = "epsilon_terms: {type: drude, frequency: 1 PHz}";
  CHECK(warns_of(solve(dispersive_scene(metal, "[1100 THz, 100 THz]") + "grid: {step: 0.05}"),
                 "0.96 cells per skin depth in 'm' at 100 THz"));

  std::string rod = replaced(dispersive_scene(metal, "[100 THz, 450 THz]"), "box, z: [-0.1, 0.15]",
                             "cylinder, axis: y, center: [0, 0, 0], radius: 0.1");
  rod = replaced(rod, "domain: {", "domain: {x: {range: [-0.2, 0.2], boundary: periodic}, ") +
        "grid: {step: 0.02}";
  CHECK(warns_of(solve(rod), "converges slowly"));
  CHECK(!warns_of(solve(replaced(rod, "450 THz", "200 THz")), "converges slowly"));
}

}  // namespace
}  // namespace afdfd::test
