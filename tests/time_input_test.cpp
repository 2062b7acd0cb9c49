// The keys of a scene that belong to the time-domain method.

#include "support/solving.hpp"

namespace afdfd::test {
namespace {

const std::string kTimedScene = R"(time: {$time}
monitors: {m: {type: $monitor}}
method: fdtd
length_unit: um
parameters: {tau: 2 ps, n: 5}
frequency: {from: 1 THz, to: 2 THz, count: 5}
domain: {z: {range: [-100, 100], boundary: pml}}
sources: {w: {type: plane_wave, direction: +z, polarization: s}}
)";

std::string scene_with(const std::string& time, const std::string& monitor = "energy") {
  return filled(kTimedScene, {{"time", time}, {"monitor", monitor}});
}

Pulse pulse_of(const std::string& text) { return parse_scene(scene_with("pulse: " + text)).time.pulse; }

bool is_near(const std::optional<double>& value, double wanted) {
  return value && std::abs(*value - wanted) <= 1e-14 * std::abs(wanted);
}

template <class Action>
std::string error_of(Action&& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::string reading_error(const std::string& scene, const std::string& method = "") {
  return error_of([&] { parse_scene(scene, "scene", {{}, method}); });
}

TEST_CASE("the method comes from the options or else the scene") {
  const std::string scene = scene_with("");
  const std::string bare = replaced(scene, "method: fdtd", "");
  CHECK(parse_scene(scene).method == Method::fdtd);
  CHECK(parse_scene(bare).method == Method::fdfd);
  CHECK(parse_scene(scene, "scene", {{}, "fdfd"}).method == Method::fdfd);
  CHECK(parse_scene(bare, "scene", {{}, "fdtd"}).method == Method::fdtd);
  CHECK(contains(reading_error(replaced(scene, "fdtd", "ftdt"), "fdfd"), "unknown method 'ftdt'"));
}

TEST_CASE("time settings are read with their units and places") {
  const TimeSettings time =
      parse_scene(
          scene_with("step: 156.25 fs, steps: 2^n, precision: double, tolerance: 1e-4, checkpoint: 10 min"))
          .time;
  CHECK(is_near(time.step, 156.25e-15));
  CHECK(time.steps == 32);
  CHECK(time.precision == Precision::double_precision);
  CHECK(is_near(time.tolerance, 1e-4));
  CHECK(is_near(time.checkpoint_seconds, 600));
  CHECK(time.where.text() == "scene:1:7");
  CHECK(time.step_where.text() == "scene:1:14");

  const TimeSettings absent = parse_scene(replaced(scene_with(""), "time: {}\n", "")).time;
  CHECK(!(absent.step || absent.steps || absent.tolerance || absent.checkpoint_seconds));
  CHECK(absent.precision == Precision::single_precision);
  CHECK(absent.pulse.kind == Pulse::Kind::automatic);
  CHECK(absent.where.text() == "scene:1:1");
}

TEST_CASE("a pulse is a name or a map") {
  CHECK(pulse_of("gaussian").kind == Pulse::Kind::gaussian);
  CHECK(pulse_of("ramped_sine").kind == Pulse::Kind::ramped_sine);
  CHECK(!pulse_of("{type: modulated_gaussian}").frequency);
  CHECK(pulse_of("{type: gaussian, delay: 0}").delay == 0.0);

  const Pulse burst = pulse_of("{type: modulated_gaussian, wavelength: 200, width: tau, delay: 3*tau}");
  CHECK(burst.kind == Pulse::Kind::modulated_gaussian);
  CHECK(is_near(burst.frequency, kSpeedOfLight / 200e-6));
  CHECK(is_near(burst.width, 2e-12));
  CHECK(is_near(burst.delay, 6e-12));
  CHECK(burst.where.text() == "scene:1:15");

  const Pulse sine = pulse_of("{type: ramped_sine, frequency: 1.5 THz, ramp: 4 ps}");
  CHECK(is_near(sine.frequency, 1.5e12));
  CHECK(is_near(sine.ramp, 4e-12));
}

TEST_CASE("a pulse may be a formula in the time") {
  const Pulse pulse =
      pulse_of(GENERATE("n*exp(-((t - 3 ps)/tau)^2)", "{type: formula, value: n*exp(-((t - 3e-12)/tau)^2)}"));
  REQUIRE(pulse.kind == Pulse::Kind::formula);
  CHECK(is_near(pulse.formula(3e-12), 5));
  CHECK(is_near(pulse.formula(5e-12), 5 / std::numbers::e));
  CHECK(pulse.formula(1e-6) == 0);
}

TEST_CASE("a pulse that is not real or finite names the time") {
  CHECK(contains(error_of([] { pulse_of("sqrt(1 - t/tau)").formula(3e-12); }),
                 "scene:1:15: error: the pulse is not real at t = 3e-12 s"));
  CHECK(contains(error_of([] { pulse_of("sin(t/tau)/t").formula(0); }), "not finite at t = 0 s"));
}

TEST_CASE("a mistake in a pulse is refused only by the method that uses it") {
  const auto [pulse, words] = GENERATE(table<std::string, std::string>(
      {{"gausian", "unknown pulse 'gausian'; did you mean 'gaussian'?"},
       {"ramped-sine", "did you mean 'ramped_sine'?"},
       {"modulated gaussian", "did you mean 'modulated_gaussian'?"},
       {"ricker", "expected gaussian, modulated_gaussian"},
       {"formula", "write the formula itself"},
       {"[1, 2]", "not a list"},
       {"2*tau", "must use the time 't'"},
       {"sin(t/taw)", "did you mean 'tau'?"},
       {"t - 1 um", "cannot combine a time with a length"},
       {"t*z", "only a material"},
       {"{width: 1 ps}", "needs the key 'type'"},
       {"{type: formula}", "needs the key 'value'"},
       {"{type: gaussian, frequency: 1 THz}", "unknown key 'frequency' in this gaussian pulse"},
       {"{type: gaussian, width: 0}", "greater than zero"},
       {"{type: gaussian, width: 1 THz}", "must be a time"},
       {"{type: gaussian, delay: -1 ps}", "cannot be negative"},
       {"{type: ramped_sine, frequency: 1 THz, wavelength: 300}", "keep one"}}));
  const std::string scene = scene_with("pulse: " + pulse);
  const std::string message = reading_error(scene);
  CAPTURE(pulse, message);
  CHECK(message.starts_with("scene:1:"));
  CHECK(contains(message, words));
  CHECK(reading_error(scene, "fdfd") == "no error");
}

TEST_CASE("a parameter named t clashes only with a formula") {
  CHECK(contains(reading_error(replaced(scene_with("pulse: sin(t/tau)"), "n: 5", "t: 5")),
                 "rename the parameter"));
  CHECK(reading_error(replaced(scene_with("pulse: gaussian"), "n: 5", "t: 5")) == "no error");
}

TEST_CASE("other mistakes in time keys are refused by both methods") {
  const auto [time, monitor, words] = GENERATE(table<std::string, std::string, std::string>(
      {{"step: 1 um", "energy", "must be a time"},
       {"steps: 2.5", "energy", "whole number"},
       {"precision: half", "energy", "expected single or double"},
       {"tolerance: 0", "energy", "above 0 and below 1"},
       {"tolerance: 1", "energy", "above 0 and below 1"},
       {"checkpoint: 0", "energy", "greater than zero"},
       {"", "energy, z: [5, 5]", "no width along z"},
       {"", "energy, z: [100, 200]", "no width along z"},
       {"", "energy, z: [200, 300]", "outside the domain"},
       {"", "energy, x: [0, 1]", "no x axis"},
       {"", "energy, every: 0", "whole number from 1"},
       {"", "energy, every: -1 ps", "greater than zero"},
       {"", "fields, every: 2.5", "or a time with its unit"},
       {"", "fields, every: 1e-12", "or a time with its unit"},
       {"", "fields, every: 2 um", "or a time with its unit"}}));
  const std::string message = reading_error(scene_with(time, monitor), GENERATE("fdfd", "fdtd"));
  CAPTURE(time, monitor, message);
  CHECK(message.starts_with(time.empty() ? "scene:2:" : "scene:1:"));
  CHECK(contains(message, words));
}

TEST_CASE("a cadence is in steps unless it has a time unit") {
  const std::string method = GENERATE("fdfd", "fdtd");
  const auto monitor = [&](const std::string& text) {
    return parse_scene(scene_with("", text), "scene", {{}, method}).monitors[0].kind;
  };
  CHECK(!std::get<FieldsMonitor>(monitor("fields")).snapshots.is_given());
  const Cadence steps = std::get<FieldsMonitor>(monitor("fields, every: 2*n")).snapshots;
  CHECK((steps.steps == 10 && !steps.seconds));
  const auto energy = std::get<EnergyMonitor>(monitor("energy, z: [0, .inf], every: tau/4"));
  CHECK((is_near(energy.cadence.seconds, 0.5e-12) && !energy.cadence.steps));
  CHECK(is_near(energy.region[2].width(), 100e-6));
}

TEST_CASE("formulas may use the stored energy under the time-domain method") {
  const std::string scene = scene_with("") + "expect: [{value: m.final/m.peak, below: 1e-6}]";
  CHECK(parse_scene(scene).expectations[0].value.paths == std::vector<std::string>{"m.final", "m.peak"});
  CHECK(
      contains(reading_error(scene, "fdfd"), "scene:9:18: error: 'm.final' is a result of the time-domain"));
  CHECK(contains(reading_error(replaced(scene, "m.peak", "m.peek")), "did you mean 'peak'?"));
  CHECK(reading_error(scene_with("", "energy}, q: {type: resonance, of: m.peak")) == "no error");
}

}  // namespace
}  // namespace afdfd::test
