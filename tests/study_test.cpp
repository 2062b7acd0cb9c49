// Resonances, expectations and extrapolation.

#include <functional>

#include "study/extrapolation.hpp"
#include "support/exact.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

Report checked(const Scene& scene) {
  RunOptions options;
  options.check = true;
  return run(scene, options);
}

const std::string kEtalon = R"(
length_unit: um
parameters: {n: 10}
wavelength: {from: 0.8, to: 1.3, count: 81}
domain: {z: {range: [-0.1, 0.2], boundary: pml}}
materials: {m: {index: n}}
objects: [{type: box, z: [0, 0.05], material: m}]
sources: {w: {type: plane_wave, direction: +z, polarization: s}}
monitors: {peak: {type: resonance, of: r-t.T}, r-t: {type: diffraction}}
)";

TEST_CASE("a resonance has the centre and width of Airy's formula") {
  const Report report = solve(kEtalon);
  const double width = 2 / kPi * std::asin(20.0 / 99);  // T = 1 / (1 + ((n² - 1) / 2n)² sin²δ)
  const Row& spectrum = report.spectra.at(0);
  CHECK(std::abs(real(spectrum, "peak.center") * 1e-6 / kSpeedOfLight - 1) < 2e-4);
  CHECK(std::abs(real(spectrum, "peak.wavelength") - 1) < 2e-4);
  CHECK(std::abs(real(spectrum, "peak.width") / width - 1) < 1e-3);
  CHECK(std::abs(real(spectrum, "peak.Q") * width - 1) < 1e-3);
  CHECK(std::abs(real(spectrum, "peak.height") - 1) < 1e-4);
  CHECK(warns_of(solve(replaced(kEtalon, "count: 81", "count: 9")), "fewer than 5"));
  CHECK(warns_of(solve(replaced(kEtalon, "from: 0.8", "from: 0.98")), "no peak"));
}

TEST_CASE("expectations pass and fail on the rows that they select") {
  const auto [entry, rows, passes] = GENERATE(table<std::string, int, bool>(
      {{"value: r-t.R + r-t.T, equals: 1, within: 1e-6", 81, true},
       {"value: r-t.T, above: 0.9", 81, false},
       {"value: r-t.T, above: 0.9, wavelength: 1000 nm", 1, true},
       {"value: r-t.T, above: 0.1, below: 0.9, frequency: [c0/1 um]", 1, false},
       {"value: 'r-t.transmitted.0,0.E.1', equals: -exp(0.1j*pi), within: 0.01, wavelength: 1", 1, true},
       {"value: 'r-t.transmitted.0,0.E.1', equals: -exp(-0.1j*pi), within: 0.01, wavelength: 1", 1, false},
       {"value: 'phase(r-t.transmitted.0,0.E.1)', equals: -162, within: 1 deg, wavelength: 1", 1, true},
       {"value: 'abs(r-t.reflected.0,0.E.1)^2 - r-t.R', equals: 0, within: 1e-5, source: w", 81, true},
       {"value: r-t.T/0, above: 0", 81, false},
       {"value: peak.wavelength, equals: 1000 nm, within: 1 nm", 1, true},
       {"value: peak.wavelength, equals: n/10, within: 0.001, parameters: {n: 11}", 1, true},
       {"value: peak.Q, above: 0, parameters: {n: 1.1}", 1, false}}));
  const Report report = checked(parse_scene(kEtalon + "expect: [{" + entry + "}]"));
  CAPTURE(entry);
  CHECK(std::ssize(report.verdicts.at(0).checks) == rows);
  CHECK(report.passed() == passes);
}

TEST_CASE("a check that has nothing to hold is an error") {
  const std::string expect =
      GENERATE("[]", "[{value: r-t.T, above: 0, wavelength: 2}]",
               "[{value: 'r-t.reflected.-1,0.s', below: 1}]", "[{value: 'r-t.reflected.0,0.E.1', below: 2}]");
  CAPTURE(expect);
  CHECK_THROWS_AS(checked(parse_scene(kEtalon + "expect: " + expect)), InputError);
}

TEST_CASE("the lens and the cloak fail their checks once they are removed") {
  const auto [name, parameter] = GENERATE(
      table<std::string, std::string>({{"lens", "lens"}, {"cloak", "cloak"}, {"cloak-free-space", "cloak"}}));
  CHECK(!checked(example(name, {{parameter, "0"}})).passed());
}

TEST_CASE("the filter's peaks part and its check fails once it is isotropic") {
  Scene scene = example("gmr", {{"isotropic", "1"}});
  scene.grid.step = {3e-4, std::nullopt, 1.5e-4};  // for speed
  const Report report = checked(scene);
  const std::vector<Check>& centres = report.verdicts.at(0).checks;
  CHECK(!centres.at(1).passed);
  CHECK(std::abs(centres.at(0).value.value() - 24.94e9) < 0.05e9);
  CHECK(centres.at(1).value.value().real() > 26e9);
}

TEST_CASE("extrapolation covers series of known limit") {
  using Error = std::function<double(double)>;
  const auto [error, order, clean] =
      GENERATE(table<Error, double, bool>({{[](double h) { return h * h + 0.3 * std::pow(h, 4); }, 2, true},
                                           {[](double h) { return h * h - 0.2 * std::pow(h, 3); }, 2, true},
                                           {[](double h) { return h * h + 0.02 * h; }, 2, true},
                                           {[](double h) { return std::pow(h, 4.0 / 3); }, 4.0 / 3, false},
                                           {[](double h) { return h + h * h; }, 1.4, false},
                                           {[](double h) { return h * h * std::cos(7 / h); }, -1, false}}));
  Series series;
  for (std::size_t n = 0; n < series.size(); ++n) series[n] = 5 + error(1.0 / kSeriesParts[n]);
  const Extrapolation found = extrapolate({series}, 1e-12, 0);
  CAPTURE(order, found.order.value());
  CHECK(found.is_clean == clean);
  CHECK(std::abs(found.limits[0].value - 5.0) <= found.limits[0].error);
  if (order > 0) CHECK(std::abs(*found.order - order) < 0.15);
}

TEST_CASE("an error bar covers a PML that is too thin") {
  RunOptions options;
  options.converge = true;
  Scene scene = example("fresnel");
  scene.grid.pml_cells.fill(3);
  Row row = run(scene, options).rows[0];
  row.results = row.extrapolated;
  const double root = std::sqrt(2.25 - 0.5) / std::sqrt(0.5);
  const double error = std::abs(real(row, "rt.R") - std::pow((1 - root) / (1 + root), 2));
  row.results = row.error;
  CHECK(error > 1e-4);
  CHECK(error < real(row, "rt.R"));
}

TEST_CASE("a resonance's error bar covers the spacing of its frequencies") {
  RunOptions options;
  options.converge = true;
  Row spectrum = run(parse_scene(replaced(kEtalon, "count: 81", GENERATE("count: 12", "count: 31"))), options)
                     .spectra[0];
  spectrum.results = spectrum.extrapolated;
  const double error = std::abs(real(spectrum, "peak.width") - 2 / kPi * std::asin(20.0 / 99));
  spectrum.results = spectrum.error;
  CHECK(error < real(spectrum, "peak.width"));
}

TEST_CASE("a dielectric rod converges at second order in both polarisations") {
  const Report coarse = run(example("validation/rod", {{"step", "1/40"}}));
  const Report fine = run(example("validation/rod", {{"step", "1/320"}}));
  for (const int n : {0, 1}) {
    const double exact = exact_rod(0.33, 4, n == 0).scattering;
    const double gain =
        (real(coarse.rows[n], "width.scattering") - exact) / (real(fine.rows[n], "width.scattering") - exact);
    CHECK(std::log(std::abs(gain)) / std::log(8) > 1.7);
  }
}

}  // namespace
}  // namespace afdfd::test
