// Pulses, traces and the length of a run.

#include <functional>

#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

/// Light takes 1 ns for each unit of length. Glass of index 2 begins at 3.
const std::string kLine = R"(
  parameters: {l: c0*1 ns}
  frequency: $frequency
  domain: {z: {range: [0, 6*l], boundary: pml}}
  grid: {step: l/200}
  time: {$time}
  materials: {glass: {index: 2}}
  objects: [{type: box, z: [3*l, .inf], material: glass}]
  sources: {w: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}}
  monitors:
    rt: {type: diffraction}
    total: {type: probe, at: [0, 0, l]}
    echo: {type: probe, at: [0, 0, l], field: scattered}
    stored: {type: energy, every: 0.1 ns}
  method: fdtd)";

std::string line(const std::string& time, const std::string& frequency = "1 GHz") {
  return filled(kLine, {{"time", time}, {"frequency", frequency}});
}

/// Of the time in nanoseconds.
using Shape = std::function<double(double)>;

double gaussian(double t, double width) { return std::pow(1e-4, t * t / (width * width)); }

double trace_error(const Trace& trace, Axis component, const Shape& wanted) {
  double worst = 0;
  for (Index n = 0; n < trace.frames; ++n)
    worst = std::max(worst, std::abs(trace.values[3 * n + component] - wanted(1e9 * time_of(trace, n))));
  return worst;
}

TEST_CASE("probes see the pulse and then Fresnel's echo of it") {
  const auto [pulse, shape] = GENERATE(table<std::string, Shape>(
      {{"{type: gaussian, width: 1 ns}", [](double t) { return gaussian(t - 1.4, 1); }},
       {"{type: modulated_gaussian, width: 2 ns, delay: 3 ns, frequency: 0.8 GHz}",
        [](double t) { return gaussian(t - 3, 2) * std::sin(2 * kPi * 0.8 * (t - 3)); }},
       {"5*(t/(1 ns) - 2)*exp(-(3*(t/(1 ns) - 2))^2)",
        [](double t) { return 5 * (t - 2) * std::exp(-9 * (t - 2) * (t - 2)); }}}));
  CAPTURE(pulse);
  const Report report = step(line("pulse: " + pulse));
  const Shape incident = [shape = shape](double t) { return shape(t - 1); };
  const Shape echo = [shape = shape](double t) { return -shape(t - 5) / 3; };
  CHECK(trace_error(trace(report, "echo.E_t"), 0, echo) < 1e-3);
  CHECK(trace_error(trace(report, "total.E_t"), 0, [&](double t) { return incident(t) + echo(t); }) < 1e-3);
  CHECK(trace_error(trace(report, "total.H_t"), 1, [&](double t) {
          return (incident(t) - echo(t)) / kVacuumImpedance;
        }) < 1e-3 / kVacuumImpedance);
  CHECK(real(report.rows[0], "rt.R") == Approx(1.0 / 9).margin(3e-4));
  CHECK(report.warnings.empty());
}

/// ∫ E²/η₀ dt, for a Gaussian whose square falls to 1e-8 in 1 ns.
const double kEnergyOfPulse = 1e-9 * std::sqrt(kPi / std::log(1e8)) / kVacuumImpedance;

TEST_CASE("the stored energy is what the pulse brought") {
  const Row row = step(line("pulse: {type: gaussian, width: 1 ns}")).rows[0];
  CHECK(real(row, "stored.peak") == Approx(kEnergyOfPulse).epsilon(1e-3));
  CHECK(real(row, "stored.final") < 1e-8 * kEnergyOfPulse);
}

TEST_CASE("a ramped sine gives the steady state with a run for each frequency") {
  const Report report = step(line("pulse: {type: ramped_sine, ramp: 6 ns}", "[1 GHz, 0.7 GHz]"));
  CHECK(report.stats.stepping->runs == 2);
  for (const Row& row : report.rows) {
    const Complex exact = -std::polar(1.0 / 3, -2 * kPi * row.frequency * 6e-9);
    CHECK(std::abs(row.value("rt.reflected.0,0.E.0") - exact) < 1e-3);
  }
  const Trace& echo = trace(report, "echo.E_t");
  const Index last = echo.frames - 1;
  CHECK(echo.values[3 * last] ==
        Approx(-std::sin(2 * kPi * 0.7e9 * (time_of(echo, last) - 5e-9)) / 3).margin(1e-3));
  CHECK(report.warnings.empty());
}

TEST_CASE("a fixed run takes exactly its steps and says if it was too short") {
  for (const int steps : {1, 900, 1400, 5000}) {
    const Report report = step(line("pulse: {type: gaussian, width: 1 ns}, steps: " + number(steps)));
    CAPTURE(steps, report.warnings);
    CHECK(report.stats.stepping->steps == steps);
    CHECK(trace(report, "total.E_t").frames == steps);
    CHECK(warns_of(report, "still ringing") == (steps < 5000));
  }
}

TEST_CASE("a run waits for a sharp resonance to settle") {
  // At a half wave, a slab reflects nothing, however many round trips that takes.
  const std::string scene = R"(
    frequency: c0/(30*pi*1 mm)*sin(pi/40)
    domain: {z: {range: [-0.02, 0.04], boundary: pml}}
    grid: {step: 0.001}
    materials: {dense: {index: 30}}
    objects: [{type: box, z: [0, 0.02], material: dense}]
    sources: {w: {type: plane_wave, direction: +z, polarization: s}}
    monitors: {rt: {type: diffraction}})";
  const Report report = step(scene);
  CHECK(real(report.rows[0], "rt.T") == Approx(1).margin(1e-4));
  CHECK(report.rows[0].residual < 1e-5);
}

TEST_CASE("a weak and narrow line is waited for or warned of") {
  const auto through = [](const std::string& term) {
    const std::string material = "{epsilon_terms: {type: lorentz, frequency: 1 GHz, " + term + "}}";
    return step(replaced(replaced(line(""), "{index: 2}", material), ".inf]", "4*l]"));
  };
  // On the line ε″ is the strength times Q, and the layer is a wavelength thick.
  const Report slow = through("strength: 2e-7, damping: 1 MHz");
  CHECK(real(slow.rows[0], "rt.A") == Approx(1 - std::exp(-2 * kPi * 2e-4)).margin(3e-5));
  CHECK(slow.warnings.empty());
  CHECK(warns_of(through("strength: 1e-12, damping: 1e-3"), "line at 1 GHz is too narrow"));
}

TEST_CASE("a pulse with a steady part can be circularly polarised") {
  const Report report = step(replaced(line("pulse: gaussian"), "[1, 0, 0]", "[1, 1j, 0]"));
  const ComplexVector echo = vector(report.rows[0], "rt.reflected.0,0.E");
  CHECK(std::abs(echo[1] - kJ * echo[0]) < 3e-5);  // each has settled to about 1e-5
  CHECK(length(echo) == Approx(1.0 / 3).margin(3e-4));
}

TEST_CASE("a run waits for the last part of a formula") {
  const std::string twice = "pulse: 1e-4^((t/(1 ns) - 2)^2) + 5*1e-4^((t/(1 ns) - 90)^2)";
  const Row row = step(replaced(line(twice), "every: 0.1 ns", "every: 1 s")).rows[0];
  CHECK(real(row, "stored.peak") == Approx(25 * kEnergyOfPulse).epsilon(1e-3));
}

TEST_CASE("a pulse that misses a frequency is refused") {
  const auto [pulse, words] = GENERATE(
      table<std::string, std::string>({{"{type: gaussian, width: 20 ns}", "round-off would swamp"},
                                       {"{type: ramped_sine, frequency: 2 GHz}", "gives no results at 1 GHz"},
                                       {"0*t", "zero at every step"},
                                       {"{type: gaussian, width: 100}", "check the units"}}));
  const std::string message = refusal(line("pulse: " + pulse));
  CAPTURE(message);
  CHECK(message.starts_with("scene:6:"));
  CHECK(contains(message, words));
}

}  // namespace
}  // namespace afdfd::test
