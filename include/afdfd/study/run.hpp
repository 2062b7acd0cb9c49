#pragma once

#include <filesystem>

#include "afdfd/core/progress.hpp"
#include "afdfd/output/report.hpp"

namespace afdfd {

/// One of several shares of a run's rows.
struct Shard {
  /// From 1.
  int index = 1;
  int count = 1;
};

struct RunOptions {
  /// The HDF5 file to write. Empty writes none.
  std::filesystem::path output;
  SolverKind solver = SolverKind::automatic;
  /// In all. 0 takes as many as the process has cores.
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
  /// Whether to go on from the rows or the checkpoint that earlier runs stored beside `output`.
  bool resume = false;
  /// If given, it takes the place of the scene's.
  std::optional<Precision> precision{};
  /// The time stepper's instruction set. Empty chooses the fastest.
  std::string kernel{};
  /// Whether to solve each frequency in full, with no reduced model.
  bool every_frequency = false;
  /// If given, only this share is solved. It is stored beside `output`, for a run with `resume` to gather.
  std::optional<Shard> shard{};
  /// Whether independent solves may run in child processes. They are forked, so no other thread of the
  /// program may be in this library meanwhile.
  bool side_by_side = false;
  /// The table of results to write. Empty writes none.
  std::filesystem::path csv{};
  /// A folder in which MUMPS keeps its factors. Empty keeps them in memory.
  std::filesystem::path out_of_core{};
};

/// Solves a scene at each point of its sweep, at each frequency and for each source. Throws InputError or
/// RunError, unless only some points of a sweep fail: the report lists those.
Report run(const Scene& scene, const RunOptions& options = {});

/// Checks each point of a scene on its grid and predicts the memory, but solves nothing. Throws InputError.
Plan plan(const Scene& scene, const RunOptions& options = {});

}  // namespace afdfd
