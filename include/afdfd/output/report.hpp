#pragma once

#include <cstdint>

#include "afdfd/linalg/solver_kind.hpp"
#include "afdfd/model/scene.hpp"
#include "afdfd/monitors/result.hpp"

namespace afdfd {

struct Stats {
  /// With the PML.
  std::int64_t cells = 0;
  SolverKind solver = SolverKind::automatic;
  std::string blas;
  /// The independent blocks of a matrix count as one. Falling back to double precision is another.
  int factorizations = 0;
  double seconds = 0;
  /// The part spent in the linear solver: ordering, factoring, solving and refining.
  double solve_seconds = 0;
  /// The part of that spent in the library's analysis and factorisation, and the real operations done there.
  double factor_seconds = 0;
  double factor_flops = 0;
  double peak_memory_bytes = 0;
};

/// All that a run found.
struct Report {
  /// The HDF5 file, if one was written.
  std::string output;
  /// By frequency, then by source, both in the scene's order.
  std::vector<Row> rows;
  std::vector<std::string> warnings;
  Stats stats;
};

/// What a run would take.
struct Plan {
  /// With the PML; 1 on a uniform axis.
  std::array<int, 3> cells{};
  /// On the low and the high side.
  std::array<std::array<int, 2>, 3> pml_cells{};
  /// In metres; 0 on a uniform axis.
  RealVector step;
  SolverKind solver = SolverKind::automatic;
  double predicted_memory_bytes = 0;
  std::vector<std::string> warnings;

  double cell_count() const { return 1.0 * cells[0] * cells[1] * cells[2]; }
};

std::string to_json(const Scene& scene, const Report& report);
std::string to_json(const Scene& scene, const Plan& plan);

/// For people to read.
std::string to_table(const Scene& scene, const Report& report);
std::string to_table(const Scene& scene, const Plan& plan);

}  // namespace afdfd
