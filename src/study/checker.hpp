#pragma once

#include <map>

#include "afdfd/study/run.hpp"

namespace afdfd {

/// Holds a scene's expectations against its results, and makes the extra runs that they ask for.
class Checker {
 public:
  /// Throws InputError if there are no expectations, or if one selects no row.
  explicit Checker(const Scene& scene);

  /// Throws InputError if an extra run could not be made.
  void validate(const RunOptions& options) const;

  /// Adds the verdicts. Throws InputError for a path that a selected row lacks.
  void judge(Report& report, const RunOptions& options) const;

 private:
  const Scene& scene_for(const Expectation& expectation) const;

  const Scene& scene_;
  std::map<std::vector<Override>, Scene> variants_;
};

}  // namespace afdfd
