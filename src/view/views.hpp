#pragma once

#include "afdfd/study/run.hpp"

namespace afdfd {

/// The files to make from a run's results. An empty path asks for none.
struct Views {
  std::filesystem::path report;
  /// Folders.
  std::filesystem::path pictures;
  std::filesystem::path vtk;
  std::filesystem::path touchstone;
  /// What the pictures show, as in "abs(Ez)". Empty gives a default set.
  std::vector<std::string> drawings;
  /// See `Selection`.
  std::vector<Override> at;

  bool any() const { return !report.empty() || !pictures.empty() || !vtk.empty() || !touchstone.empty(); }
};

using Paths = std::vector<std::filesystem::path>;

/// Throws now, and not after a long solve, for what can be seen to be wrong with them.
void check_views(const Views& views, const Scene& scene, bool has_results);

/// Of a run that has just written `results`. These return the files to open, and need `options.progress`.
Paths write_views(const Views& views, const std::filesystem::path& results, const Scene& scene,
                  const std::vector<Verdict>& verdicts, const RunOptions& options);
/// Of an earlier run.
Paths write_views(const Views& views, const std::filesystem::path& results, const RunOptions& options);
/// Of a scene that is not solved: its device and its tensors.
Paths write_views(const Views& views, const Scene& scene, const Plan& plan, const RunOptions& options);

}  // namespace afdfd
