#pragma once

#include <cstdint>

#include "afdfd/linalg/solver_kind.hpp"
#include "afdfd/model/scene.hpp"
#include "afdfd/monitors/result.hpp"

namespace afdfd {

/// How the time-domain method steps a scene.
struct Stepping {
  /// In seconds.
  double step = 0;
  double stability_limit = 0;
  /// Each is one pulse through the grid.
  int runs = 0;
  /// Of all runs. A plan has them only if the scene fixes them.
  std::int64_t steps = 0;
  Precision precision = Precision::single_precision;
  std::string kernel;
  /// The memory that a step reads and writes.
  double bytes_per_step = 0;
  /// The amplitude that the worst graded absorber reflects, or zero if there is none.
  double absorber_reflection = 0;
};

struct Stats {
  /// With the PML.
  std::int64_t cells = 0;
  SolverKind solver = SolverKind::automatic;
  std::string blas;
  /// The independent blocks of a matrix count as one. Falling back to double precision is another.
  int factorizations = 0;
  double seconds = 0;
  /// The part spent in stepping, or in the linear solver: ordering, factoring, solving and refining.
  double solve_seconds = 0;
  /// The part of that spent in the library's analysis and factorisation, and the real operations done there.
  double factor_seconds = 0;
  double factor_flops = 0;
  double peak_memory_bytes = 0;
  /// Those in which a material's `clamp` changed a tensor.
  std::int64_t clamped_cells = 0;
  /// Empty in the frequency domain.
  std::optional<Stepping> stepping{};
  /// The processes that solved side by side.
  int workers = 1;
  /// Those that an earlier run had stored. The work that they took is not counted here.
  std::int64_t resumed_rows = 0;
  /// Of the iterative solver, for all sources and frequencies.
  std::int64_t iterations = 0;
  /// Of each rank, if several shared the factorisations.
  std::vector<double> rank_peak_memory_bytes{};

  /// Counts the work of another solve too.
  void add_work(const Stats& other);
};

/// An expectation, held against one row.
struct Check {
  std::string source;
  /// Zero for a whole spectrum.
  double frequency = 0;
  /// Empty if it is not finite, or is about a peak that was not found.
  std::optional<Complex> value;
  /// How much further off the value could be and still pass. Negative for a miss.
  double margin = 0;
  bool passed = false;
  /// The row's point in a sweep.
  std::vector<Override> point{};
};

struct Verdict {
  Expectation expectation;
  /// One for each row that it selects, and never none.
  std::vector<Check> checks;

  bool passed() const;
  /// The one with the least margin.
  const Check& worst() const;
};

/// A point of a sweep that has no results.
struct Failure {
  std::vector<Override> point;
  /// All of the scene's, at that point.
  Parameters parameters;
  std::string cause;
};

/// All that a run found.
struct Report {
  /// The HDF5 file, if one was written.
  std::string output;
  /// By point of the sweep, then by frequency, then by source, all in the scene's order.
  std::vector<Row> rows;
  /// By point and source, if the scene has a `resonance` monitor.
  std::vector<Row> spectra;
  /// By expectation, if they were checked.
  std::vector<Verdict> verdicts;
  /// The cells in each grid of a convergence study, from the coarsest.
  std::vector<std::int64_t> grids;
  std::vector<std::string> warnings;
  Stats stats;
  /// From the time domain. They have their values only if the fields were kept.
  std::vector<Trace> traces{};
  /// The other points of a sweep go on when one fails.
  std::vector<Failure> failures{};
  /// Whether an earlier run wrote `output`, and this one took its rows from there.
  bool is_from_output = false;

  /// Whether no expectation was missed.
  bool passed() const;
};

/// What a run would take. In a sweep, for the point that needs the most memory.
struct Plan {
  /// With the PML; 1 on a uniform axis.
  std::array<int, 3> cells{};
  /// On the low and the high side.
  std::array<std::array<int, 2>, 3> pml_cells{};
  /// Of the widest and the narrowest cells, in metres; 0 on a uniform axis.
  RealVector step;
  RealVector least_step;
  SolverKind solver = SolverKind::automatic;
  double predicted_memory_bytes = 0;
  std::vector<std::string> warnings;
  /// Empty in the frequency domain.
  std::optional<Stepping> stepping{};
  /// A rough figure for one frequency on a typical processor. Zero if there is none.
  double predicted_seconds = 0;
  /// Those that would share each factorisation. The memory is predicted for the one that needs the most.
  int ranks = 1;

  double cell_count() const { return 1.0 * cells[0] * cells[1] * cells[2]; }
};

std::string to_json(const Scene& scene, const Report& report);
std::string to_json(const Scene& scene, const Plan& plan);

/// For people to read.
std::string to_table(const Scene& scene, const Report& report);
std::string to_table(const Scene& scene, const Plan& plan);

/// Each expectation with its value, reference and margin.
std::string verdict_table(const Report& report);

/// The XML that CI servers read: of the verdicts, or of the error that left a scene with none.
std::string to_junit(const std::string& scene_file, const Report& report);
std::string to_junit(const std::string& scene_file, const std::string& error);

}  // namespace afdfd
