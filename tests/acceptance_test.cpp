// The scenes in scenes/ against the answers in reference/, each of which names its origin.

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "support/solving.hpp"

namespace afdfd::test {
namespace {

using Json = nlohmann::json;

/// The frequencies at which a peak passes half its height.
Interval half_maximum(const std::vector<Row>& rows, const std::string& path) {
  double half = 0;
  for (const Row& row : rows) half = std::max(half, real(row, path) / 2);
  std::vector<double> crossings;
  for (std::size_t n = 1; n < rows.size(); ++n) {
    const double share = (half - real(rows[n - 1], path)) / (real(rows[n], path) - real(rows[n - 1], path));
    if (share >= 0 && share < 1)
      crossings.push_back(std::lerp(rows[n - 1].frequency, rows[n].frequency, share));
  }
  REQUIRE(crossings.size() == 2);
  return {crossings[0], crossings[1]};
}

Complex measured(const Json& check, std::vector<Row> rows) {
  std::erase_if(rows, [&](const Row& row) {
    return row.source != check["source"].get<std::string>() ||
           std::abs(row.frequency / check.value("frequency", row.frequency) - 1) > 1e-9;
  });
  const std::string kind = check.value("kind", "value");
  if (kind == "centre" || kind == "width") {
    const Interval peak = half_maximum(rows, check["path"]);
    return kind == "centre" ? peak.centre() : peak.width() / peak.centre();
  }
  REQUIRE(rows.size() == 1);
  if (kind == "value") return rows[0].value(check["path"].get<std::string>());
  REQUIRE(kind == "sum");
  Complex sum;
  for (const Json& path : check["path"]) sum += rows[0].value(path.get<std::string>());
  return sum;
}

Json checks_of(const std::string& name) {
  Json checks = Json::parse(std::ifstream(AFDFD_SOURCE_DIR "/tests/reference/" + name + ".json"))["checks"];
  REQUIRE(!checks.empty());
  return checks;
}

Complex wanted(const Json& check) {
  const Json& equals = check["equals"];
  return equals.is_array() ? Complex(equals[0], equals[1]) : Complex(equals.get<double>());
}

Scene example_under(Method method, const std::string& name) {
  Scene scene = example(name);
  scene.method = method;
  return scene;
}

void check_scene(const std::string& name, Method method = Method::fdfd) {
  const Report report = run(example_under(method, name));
  for (const Json& check : checks_of(name)) {
    const Complex found = measured(check, report.rows);
    CAPTURE(check.dump(), found);
    CHECK(std::abs(found - wanted(check)) <= check["within"].get<double>());
  }

  for (const std::string& warning : report.warnings)
    CHECK((name == "crystal-line-current" && contains(warning, "graded absorber")));
}

std::pair<std::vector<Row>, std::vector<Row>> limits_and_errors(const Report& report) {
  std::pair both{report.rows, report.rows};
  for (Row& row : both.first) row.results = row.extrapolated;
  for (Row& row : both.second) row.results = row.error;
  return both;
}

TEST_CASE("the default grid gets efficiencies within 0.01") {
  const std::string name =
      GENERATE("conical-grating", "crystal-film", "ferrite-slab", "fresnel", "gold-film", "laminate");
  Scene scene = example_under(Method::fdfd, name);
  scene.grid = {};
  const Report report = run(scene);
  for (const Json& check : checks_of(name)) {
    CAPTURE(name, check.dump());
    // An amplitude within 0.005 gives an efficiency within 0.01.
    CHECK(std::abs(measured(check, report.rows) - wanted(check)) < 0.005);
  }
  CHECK(report.warnings.empty());
}

TEST_CASE("error bars hold the exact answers and most are tight") {
  RunOptions options;
  options.converge = true;
  int count = 0;
  int tight = 0;
  for (const char* name : {"crystal-film", "crystal-line-current", "cylinder", "ferrite-slab", "fresnel",
                           "gold-film", "laminate", "near-cloak"}) {
    const auto [limits, errors] = limits_and_errors(run(example_under(Method::fdfd, name), options));
    for (const Json& check : checks_of(name)) {
      if (check.contains("kind") || wanted(check) == 0.0) continue;
      CAPTURE(name, check.dump());
      const double error = std::abs(measured(check, limits) - wanted(check));
      const double estimate = measured(check, errors).real();
      CHECK(error <= estimate);
      ++count;
      tight += estimate <= 10 * error ? 1 : 0;
    }
  }
  CHECK(tight > 0.75 * count);
}

TEST_CASE("error bars hold the exact answers in the time domain") {
  RunOptions options;
  options.converge = true;
  const std::string name = GENERATE("fresnel", "gold-film", "laminate");
  const auto [limits, errors] = limits_and_errors(run(example_under(Method::fdtd, name), options));
  for (const Json& check : checks_of(name)) {
    if (check.contains("kind") || wanted(check) == 0.0) continue;
    CAPTURE(name, check.dump());
    CHECK(std::abs(measured(check, limits) - wanted(check)) <= measured(check, errors).real());
  }
}

TEST_CASE("scenes in the time domain") {
  check_scene(GENERATE("crystal-film", "crystal-line-current", "cylinder", "ferrite-slab", "fresnel",
                       "gold-film", "laminate", "sphere"),
              Method::fdtd);
}

TEST_CASE("scene conical-grating") { check_scene("conical-grating"); }
TEST_CASE("scene crystal-film") { check_scene("crystal-film"); }
TEST_CASE("scene crystal-line-current") { check_scene("crystal-line-current"); }
TEST_CASE("scene cylinder") { check_scene("cylinder"); }
TEST_CASE("scene ferrite-slab") { check_scene("ferrite-slab"); }
TEST_CASE("scene fresnel") { check_scene("fresnel"); }
TEST_CASE("scene gmr") { check_scene("gmr"); }
TEST_CASE("scene gold-film") { check_scene("gold-film"); }
TEST_CASE("scene laminate") { check_scene("laminate"); }
TEST_CASE("scene near-cloak") { check_scene("near-cloak"); }
TEST_CASE("scene sphere") { check_scene("sphere"); }

}  // namespace
}  // namespace afdfd::test
