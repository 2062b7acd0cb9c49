#pragma once

#include <filesystem>

#include "afdfd/core/progress.hpp"
#include "afdfd/output/report.hpp"

namespace afdfd {

struct RunOptions {
  /// The HDF5 file to write. Empty writes none.
  std::filesystem::path output;
  SolverKind solver = SolverKind::automatic;
  /// For the BLAS library. 0 leaves its own choice.
  int threads = 0;
  /// Whether the report keeps the arrays of `fields` monitors and the traces, which otherwise go only to the
  /// file.
  bool keep_fields = false;
  /// Whether to check the scene's expectations. It is an error if there are none.
  bool check = false;
  /// Whether to solve on a series of grids and estimate each result's error. The rows are the finest grid's.
  bool converge = false;
  /// May be null.
  Progress* progress = nullptr;
  /// Whether a time-domain solve goes on from the checkpoint beside `output`, if there is one.
  bool resume = false;
  /// If given, it takes the place of the scene's.
  std::optional<Precision> precision{};
  /// The time stepper's instruction set. Empty chooses the fastest.
  std::string kernel{};
};

/// Solves a scene at each frequency for each source. Throws InputError or RunError.
Report run(const Scene& scene, const RunOptions& options = {});

/// Checks a scene on its grid and predicts the memory, but solves nothing. Throws InputError.
Plan plan(const Scene& scene, const RunOptions& options = {});

}  // namespace afdfd
