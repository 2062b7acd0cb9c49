#include <unistd.h>

#include <fstream>

#include "core/control_group.hpp"
#include "support/exact.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

const std::string kFilm = R"(
length_unit: um
parameters: {depth: 0.3, angle: 0, turn: 30, loss: 0, step: 0.004, half: depth/2}
wavelength: 1
domain: {z: {range: [-0.3, 0.8], boundary: pml}}
grid: {step: step}
materials: {film: {epsilon: [2 + loss, 3, 4], rotate: [{z: turn}]}}
objects: [{type: box, z: [0, 2*half], material: film}]
sources: {p: {type: plane_wave, direction: +z, theta: angle, polarization: p}}
monitors: {rt: {type: diffraction}}
)";

Complex parameter(const Row& row, const std::string& name) {
  return std::map<std::string, Complex>(row.parameters.begin(), row.parameters.end()).at(name);
}

double exact_reflectance(const Row& row) {
  const double angle = parameter(row, "angle").real() * kPi / 180;
  const double c = std::cos(parameter(row, "turn").real() * kPi / 180);
  const double s = std::sin(parameter(row, "turn").real() * kPi / 180);
  const Complex first = 2.0 + parameter(row, "loss");
  Medium film;
  film.epsilon(0, 0) = first * c * c + 3 * s * s;
  film.epsilon(1, 1) = first * s * s + 3 * c * c;
  film.epsilon(0, 1) = film.epsilon(1, 0) = (first - 3.0) * c * s;
  film.epsilon(2, 2) = 4;
  const SlabResponse exact =
      exact_slab(film, {0, parameter(row, "depth").real()}, {std::sin(angle), 0, std::cos(angle)},
                 {std::cos(angle), 0, -std::sin(angle)});
  return std::pow(length(exact.reflected), 2);
}

TEST_CASE("a sweep over a shape, a material, a rotation, an angle and the grid gives the exact film") {
  const Report report = solve(kFilm + R"(
sweep:
  depth: [210 nm, 0.37]
  loss: [0, -0.2j]
  turn: {from: 10, to: 70, count: 3}
  angle: [0, 35]
  step: [0.004, 0.002])");
  REQUIRE(report.rows.size() == 48);
  CHECK(parameter(report.rows[1], "step") == 0.002);
  CHECK(parameter(report.rows[2], "angle") == 35.0);
  CHECK(parameter(report.rows[4], "turn") == 40.0);
  CHECK(parameter(report.rows[12], "loss") == Complex(0, -0.2));
  CHECK(parameter(report.rows[0], "half") == 0.105);
  for (const Row& row : report.rows)
    CHECK(real(row, "rt.R") == Approx(exact_reflectance(row)).margin(40 * std::norm(parameter(row, "step"))));
}

TEST_CASE("listed points keep the scene's values for what they leave out, and an override pins one") {
  const std::string scene = kFilm + "sweep: [{depth: 0.2, angle: 10}, {depth: 0.4}, {turn: 0}]";
  const Report report = run(parse_scene(scene, "scene.yaml", {{{"turn", "55"}}, ""}));
  REQUIRE(report.rows.size() == 3);
  CHECK(parameter(report.rows[1], "angle") == 0.0);
  CHECK(parameter(report.rows[2], "depth") == 0.3);
  for (const Row& row : report.rows) {
    CHECK(parameter(row, "turn") == 55.0);
    CHECK(real(row, "rt.R") == Approx(exact_reflectance(row)).margin(1e-3));
  }
}

TEST_CASE("in 3D a point is solved with the factors of the one before, to the same result") {
  const std::string scene = R"(
parameters: {e: 4, r: 0.2}
wavelength: 1
domain: {x: &axis {range: [-0.3, 0.3], boundary: pml}, y: *axis, z: *axis}
grid: {step: 0.05, pml_cells: 4}
materials: {body: {epsilon: [2, 3, e], rotate: [{x: 50}, {z: 35}]}}
objects: [{type: sphere, center: [0, 0, 0], radius: r, material: body}]
sources: {d: {type: dipole, at: [0.1, 0.05, 0], moment: [0, 0, 1]}}
monitors: {spot: {type: probe, at: [-0.2, 0.15, 0]}}
)";
  const Report swept = solve(scene + "sweep: [{}, {e: 4.001}, {e: 4.002}, {e: 9, r: 0.17}]");
  CHECK(swept.stats.factorizations == 2);
  for (const Row& row : {swept.rows[2], swept.rows[3]}) {
    const Report alone = run(parse_scene(
        scene, "scene.yaml",
        {{{"e", number(parameter(row, "e").real())}, {"r", number(parameter(row, "r").real())}}, ""}));
    CHECK(std::abs(row.value("spot.E.2") / alone.rows[0].value("spot.E.2") - 1.0) < 1e-8);
  }
}

TEST_CASE("a warning whose figures vary gives both extremes") {
  const Report report = solve(kFilm + "sweep: {step: [0.08, 0.125, 0.1]}");
  CAPTURE(report.warnings);
  for (const auto& [figure, point] : {std::pair{"only 4.", "step=0.125"}, {"only 5.", "step=0.1)"}}) {
    CHECK(std::any_of(report.warnings.begin(), report.warnings.end(),
                      [&, figure = figure, point = point](const std::string& text) {
                        return contains(text, figure) && contains(text, point);
                      }));
  }
}

TEST_CASE("a bad sweep is refused with its cause") {
  const auto [sweep, cause] = GENERATE(table<std::string, std::string>(
      {{"{deph: [1]}", "did you mean 'depth'"},
       {"{wavelength: [1, 2]}", "the scene's own 'wavelength'"},
       {"{}", "must give parameters their values"},
       {"{depth: []}", "depth"},
       {"{depth: [0.2, 200 nm]}", "twice"},
       {"{depth: {from: 1 um, to: 2 GHz, count: 3}}", "this range goes from"},
       {"{depth: [0.2, 0.3], step: [half/50]}", "which is swept too"},
       {"{depth: {from: 0.1, to: 0.2, count: 2000}, angle: {from: 0, to: 1, count: 2000}}", "4000000 points"},
       {"[0.2, 0.3]", "must be a map"},
       {"{step: [0.004, -1]}", "step=-1"},
       {"{angle: [0, 10, 90]}", "angle=90"}}));
  const std::string message = refusal(kFilm + "sweep: " + sweep);
  CAPTURE(sweep, message);
  CHECK(contains(message, cause));
}

TEST_CASE("a scene with one frequency can decline its fields") {
  const auto with = [](const std::string& monitors) {
    return replaced(kFilm, "{rt: {type: diffraction}}", monitors);
  };
  CHECK(parse_scene(kFilm).monitors.size() == 2);
  CHECK(parse_scene(with("{rt: {type: diffraction}, fields: none}")).monitors.size() == 1);
  CHECK(contains(refusal(with("{fields: none}")), "no results"));
}

TEST_CASE("what one point leaves for the next does not change its results") {
  const std::string y = GENERATE("", "y: {range: [0, 0.6], boundary: periodic},");
  const std::string scene = filled(R"(
parameters: {radius: 0.2, index: 1.5}
wavelength: 1
domain: {x: {range: [0, 0.6], boundary: periodic}, $y z: {range: [-0.3, 0.3], boundary: pml}}
grid: {step: 0.05, pml_cells: 5}
materials: {ball: {index: [index, 1.2, 1.7], rotate: [{y: 20}]}}
objects: [{type: cylinder, axis: y, center: [0.3, 0, 0], radius: radius, material: ball}]
sources: {p: {type: plane_wave, direction: +z, polarization: p}}
monitors: {rt: {type: diffraction}}
sweep: {radius: [0.2, 0.15], index: [1.5, 1.5001, 3]})",
                                   {{"y", y}});
  const Report report = run(parse_scene(scene));
  REQUIRE(report.rows.size() == 6);
  for (const Row& row : report.rows) {
    const ReadOptions alone{{{"radius", number(parameter(row, "radius").real())},
                             {"index", number(parameter(row, "index").real())}},
                            ""};
    CHECK(std::abs(row.value("rt.R") -
                   run(parse_scene(scene, "scene.yaml", alone)).rows.at(0).value("rt.R")) < 1e-8);
  }
}

TEST_CASE("the tightest limit of a control group and its parents counts") {
  const std::filesystem::path root =
      std::filesystem::temp_directory_path() / fmt::format("afdfd-groups-{}", getpid());
  const auto write = [&](const std::string& path, const std::string& text) {
    std::filesystem::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text << "\n";
  };
  CHECK(std::isinf(control_group_cores(root)));
  write("proc/self/cgroup", "0::/job/step");
  write("sys/fs/cgroup/job/cpu.max", "150000 100000");
  write("sys/fs/cgroup/job/memory.max", "max");
  write("sys/fs/cgroup/job/step/cpu.max", "max 100000");
  write("sys/fs/cgroup/job/step/memory.max", "3000000");
  CHECK(control_group_cores(root) == 1.5);
  CHECK(control_group_bytes(root) == 3e6);

  write("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/job\n3:memory:/job");
  write("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "200000");
  write("sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "50000");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000000");
  CHECK(control_group_cores(root) == 4);
  CHECK(control_group_bytes(root) == 5e6);
  std::filesystem::remove_all(root);
}

}  // namespace
}  // namespace afdfd::test
