#include "support/solving.hpp"

#include <algorithm>

namespace afdfd::test {

std::string filled(std::string text, const std::map<std::string, std::string>& values) {
  for (auto entry = values.rbegin(); entry != values.rend(); ++entry) {  // $ab before $a
    const std::string mark = "$" + entry->first;
    for (auto at = text.find(mark); at != std::string::npos; at = text.find(mark, at + entry->second.size()))
      text.replace(at, mark.size(), entry->second);
  }
  return text;
}

std::string number(double value) { return fmt::format("{}", value); }

Report solve(const std::string& scene, SolverKind solver) {
  RunOptions options;
  options.solver = solver;
  options.keep_fields = true;
  return run(parse_scene(scene), options);
}

Scene example(const std::string& name, const std::vector<Override>& overrides) {
  return read_scene(AFDFD_SOURCE_DIR "/scenes/" + name + ".yaml", {overrides, ""});
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(contains(text, from));
  return text.replace(text.find(from), from.size(), to);
}

Row solve_row(const std::string& scene) { return solve(scene).rows.at(0); }

std::string refusal(const std::string& scene) {
  try {
    solve(scene);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

double real(const Row& row, const std::string& path) { return row.value(path).real(); }

ComplexVector vector(const Row& row, const std::string& path) {
  return {row.value(path + ".0"), row.value(path + ".1"), row.value(path + ".2")};
}

bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

bool warns_of(const Report& report, const std::string& part) {
  return std::any_of(report.warnings.begin(), report.warnings.end(),
                     [&](const std::string& warning) { return contains(warning, part); });
}

}  // namespace afdfd::test
