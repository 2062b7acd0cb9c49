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

void check_scene(const std::string& name) {
  const std::string root = AFDFD_SOURCE_DIR;
  const Report report = run(read_scene(root + "/scenes/" + name + ".yaml"));
  const Json reference = Json::parse(std::ifstream(root + "/tests/reference/" + name + ".json"));
  REQUIRE(!reference["checks"].empty());
  for (const Json& check : reference["checks"]) {
    const Json& equals = check["equals"];
    const Complex wanted = equals.is_array() ? Complex(equals[0], equals[1]) : Complex(equals.get<double>());
    const Complex found = measured(check, report.rows);
    CAPTURE(check.dump(), found);
    CHECK(std::abs(found - wanted) <= check["within"].get<double>());
  }
  CHECK(report.warnings.empty());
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
TEST_CASE("scene sphere") { check_scene("sphere"); }

}  // namespace
}  // namespace afdfd::test
