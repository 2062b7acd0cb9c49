#pragma once

#include <map>

#include "afdfd/study/run.hpp"

namespace afdfd {

/// Holds a scene's expectations against its results.
class Checker {
 public:
  /// Throws InputError if there are no expectations, or if one selects no row.
  explicit Checker(const Scene& scene);

  /// Throws InputError if an extra run could not be made.
  void validate(const RunOptions& options) const;

  /// The results for an expectation's `parameters`. If there are none, such expectations are passed over.
  using ExtraRun =
      std::function<std::optional<Report>(const std::vector<Override>& parameters, const Scene& variant)>;
  /// Throws InputError for a path that a selected row lacks.
  std::vector<Verdict> verdicts(const Report& report, const ExtraRun& extra_run) const;
  /// Adds those to the report, and makes the extra runs itself.
  void judge(Report& report, const RunOptions& options) const;

 private:
  const Scene& scene_for(const Expectation& expectation) const;

  const Scene& scene_;
  std::map<std::vector<Override>, Scene> variants_;
};

}  // namespace afdfd
