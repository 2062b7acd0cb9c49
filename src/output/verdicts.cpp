#include <fmt/format.h>

#include <algorithm>

#include "afdfd/output/report.hpp"
#include "core/escapes.hpp"
#include "core/text.hpp"
#include "output/columns.hpp"
#include "output/verdict_text.hpp"

namespace afdfd {
namespace {

Line check_line(const Expectation& expectation, const Check& check, const std::string& remark) {
  return {check.passed ? "ok" : "FAIL", expectation_title(expectation),
          row_text(check) + remark,     check.value ? number_text(*check.value, 7) : "none",
          reference_text(expectation),  check.value ? number_text(check.margin, 3) : "-"};
}

Index misses(const Report& report) {
  return std::count_if(report.verdicts.begin(), report.verdicts.end(),
                       [](const Verdict& v) { return !v.passed(); });
}

std::string test_case(const std::string& file, const std::string& name, const std::string& body) {
  return fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", xml_text(file),
                     xml_text(name), body);
}

std::string error_case(const std::string& file, const std::string& name, const std::string& error) {
  return test_case(file, name, fmt::format("<error message=\"{0}\">{0}</error>", xml_text(error)));
}

std::string test_suite(const std::string& file, const std::string& counts, const std::string& cases) {
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {1}>\n  <testsuite name=\"{0}\" {1}>\n{2}  "
      "</testsuite>\n</testsuites>\n",
      xml_text(file), counts, cases);
}

}  // namespace

std::string expectation_title(const Expectation& expectation) {
  std::string text = expectation.name.empty()
                         ? expectation.value.text
                         : fmt::format("{}: {}", expectation.name, expectation.value.text);
  for (const auto& [name, value] : expectation.parameters) text += fmt::format(", {}={}", name, value);
  return text;
}

std::string reference_text(const Expectation& expectation) {
  if (expectation.equals)
    return fmt::format("{} within {}", number_text(*expectation.equals, 7), number_text(expectation.within));
  std::vector<std::string> bounds;
  if (expectation.above) bounds.push_back("above " + number_text(*expectation.above, 7));
  if (expectation.below) bounds.push_back("below " + number_text(*expectation.below, 7));
  return fmt::format("{}", fmt::join(bounds, ", "));
}

std::string row_text(const Check& check) {
  return (check.frequency == 0 ? check.source
                               : fmt::format("{} at {}", check.source, format_frequency(check.frequency))) +
         (check.point.empty() ? "" : ", " + overrides_text(check.point));
}

bool Verdict::passed() const { return worst().passed; }

const Check& Verdict::worst() const {
  const auto rank = [](const Check& check) {
    return std::tuple(check.passed, check.value.has_value(), check.margin);
  };
  return *std::min_element(checks.begin(), checks.end(),
                           [&](const Check& p, const Check& q) { return rank(p) < rank(q); });
}

bool Report::passed() const { return misses(*this) == 0; }

std::string verdict_table(const Report& report) {
  constexpr std::size_t kMostLinesEach = 8;
  if (report.verdicts.empty()) return "";
  std::vector<Line> lines{{"", "expectation", "row", "value", "reference", "margin"}};
  for (const Verdict& verdict : report.verdicts) {
    if (verdict.checks.size() > kMostLinesEach) {
      lines.push_back(check_line(verdict.expectation, verdict.worst(),
                                 fmt::format(", worst of {}", verdict.checks.size())));
      continue;
    }
    for (const Check& check : verdict.checks) lines.push_back(check_line(verdict.expectation, check, ""));
  }
  return aligned(lines) + fmt::format("{} of {} expectations met\n",
                                      std::ssize(report.verdicts) - misses(report), report.verdicts.size());
}

std::string to_junit(const std::string& scene_file, const Report& report) {
  std::string cases;
  int number = 0;
  for (const Verdict& verdict : report.verdicts) {
    const Line line = check_line(verdict.expectation, verdict.worst(), "");
    const std::string summary =
        xml_text(fmt::format("{}: {}: value {}, reference {}, margin {}", verdict.expectation.where.text(),
                             line[2], line[3], line[4], line[5]));
    // Servers tell cases apart by name.
    cases += test_case(scene_file, fmt::format("{}. {}", ++number, line[1]),
                       verdict.passed() ? fmt::format("<system-out>{}</system-out>", summary)
                                        : fmt::format("<failure message=\"{0}\">{0}</failure>", summary));
  }
  for (const Failure& failure : report.failures)
    cases += error_case(scene_file, overrides_text(failure.point), failure.cause);
  return test_suite(scene_file,
                    fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")",
                                report.verdicts.size() + report.failures.size(), misses(report),
                                report.failures.size(), report.stats.seconds),
                    cases);
}

std::string to_junit(const std::string& scene_file, const std::string& error) {
  return test_suite(scene_file, R"(tests="1" failures="0" errors="1")", error_case(scene_file, "run", error));
}

}  // namespace afdfd
