#include "view/expectations.hpp"

#include <set>

#include "output/columns.hpp"
#include "output/saved_results.hpp"
#include "output/verdict_text.hpp"
#include "study/checker.hpp"

namespace afdfd {
namespace {

/// By the place of each in the scene, the verdict with only its worst check.
class WorstVerdicts {
 public:
  void add(const Verdict& verdict) {
    const auto [entry, is_new] =
        worst_.try_emplace(key_of(verdict.expectation), Verdict{verdict.expectation, {verdict.worst()}});
    Verdict& known = entry->second;
    const Verdict both{verdict.expectation, {known.checks.front(), verdict.worst()}};
    if (&both.worst() == &both.checks.back()) known = {verdict.expectation, {verdict.worst()}};
  }

  const Verdict* find(const Expectation& expectation) const {
    const auto found = worst_.find(key_of(expectation));
    return found != worst_.end() ? &found->second : nullptr;
  }

 private:
  using Key = std::tuple<int, int, std::string, std::vector<Override>>;
  static Key key_of(const Expectation& e) {
    return {e.where.line, e.where.column, e.value.text, e.parameters};
  }

  std::map<Key, Verdict> worst_;
};

/// Their names may hold dots, so it is the longest that fits.
std::string monitor_in_path(const std::string& path, const Scene& scene) {
  std::string found;
  for (const Monitor& monitor : scene.monitors) {
    if (monitor.name.size() > found.size() && path.starts_with(monitor.name + ".")) found = monitor.name;
  }
  return found;
}

/// The paths in the file of the monitors' results that the expectations may use.
std::vector<std::string> results_in_formulas(const Subject& subject) {
  std::set<std::string> named;
  for (const Expectation& expectation : subject.scene->expectations) {
    for (const std::string& path : expectation.value.paths)
      named.insert(monitor_in_path(path, *subject.scene));
  }
  std::vector<std::string> paths;
  for (const std::string& monitor : subject.monitors()) {
    if (!named.contains(monitor)) continue;
    for (const Variable& variable : subject.file->variables(monitor)) {
      if (!variable.name.ends_with("_t")) paths.push_back(variable.path.substr(1));
    }
  }
  return paths;
}

void judge_stored(const Subject& subject, WorstVerdicts& worst) {
  const SavedResults saved(subject.file->path(), *subject.scene, results_in_formulas(subject));
  for (Index point = 0; point < subject.sweep().point_count(); ++point) {
    const Scene scene = subject.scene_at(point);
    const Report results = saved.point(point, scene);
    for (Verdict& verdict :
         Checker(scene).verdicts(results, [](const auto&, const auto&) { return std::nullopt; })) {
      for (Check& check : verdict.checks) check.point = subject.sweep().overrides_at(point);
      worst.add(verdict);
    }
  }
}

}  // namespace

std::vector<PageExpectation> page_expectations(const Subject& subject, const std::vector<Verdict>& verdicts) {
  if (subject.scene == nullptr || subject.scene->expectations.empty()) return {};
  WorstVerdicts worst;
  std::string excuse = "it needs another run, which --check makes";
  for (const Verdict& verdict : verdicts) worst.add(verdict);
  if (subject.file == nullptr) {
    excuse = "the scene has not been solved";
  } else if (!subject.file->text("failures").empty() && verdicts.empty()) {
    excuse = "some points of the sweep failed";
  } else if (verdicts.empty()) {
    try {
      judge_stored(subject, worst);
    } catch (const std::runtime_error& error) {
      worst = {};
      excuse = error.what();
    }
  }

  std::vector<PageExpectation> all;
  for (const Expectation& expectation : subject.scene->expectations) {
    const Verdict* verdict = worst.find(expectation);
    if (verdict == nullptr) {
      all.push_back({expectation_title(expectation), "", reference_text(expectation), excuse, std::nullopt});
      continue;
    }
    const Check& check = verdict->worst();
    all.push_back({expectation_title(expectation), check.value ? number_text(*check.value, 7) : "none",
                   reference_text(verdict->expectation), row_text(check), check.passed});
  }
  return all;
}

}  // namespace afdfd
