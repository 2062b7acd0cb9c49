#include "linalg/direct_solver.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "core/stopwatch.hpp"
#include "linalg/blas.hpp"
#include "linalg/blocks.hpp"
#include "linalg/condensation.hpp"
#include "linalg/refinement.hpp"

namespace afdfd {
namespace {

enum class Precision { single, full };

/// One independent part of a system, with its rows signed to make it symmetric if they can be.
class BlockSystem {
 public:
  BlockSystem(const LinearSystem& system, Block block)
      : block_(std::move(block)), a_(submatrix(system.a, block_)) {
    if (a_.nonZeros() == 0) throw SingularMatrix();
    signs_ = symmetrizing_signs(a_);
    for (int row = 0; row < a_.rows(); ++row) {
      if (is_negated(row)) a_.row(row) *= -1;
    }
    std::vector<Site> sites(block_.size());
    std::transform(block_.begin(), block_.end(), sites.begin(), [&](int n) { return system.sites[n]; });
    dissection_ = dissect(a_, sites);
  }

  /// Replaces this block's part of each right-hand side by the solution. Returns the norms of b - Ax.
  std::vector<double> solve(std::vector<Vector>& vectors, const SolverSettings& settings,
                            SolveReport& report) {
    report.symmetric = report.symmetric && !signs_.empty();
    std::vector<double> errors;
    errors.reserve(vectors.size());
    for (Vector& whole : vectors) {
      Vector b = whole(block_);
      for (int row = 0; row < b.size(); ++row) {
        if (is_negated(row)) b[row] = -b[row];
      }
      const Refined solution = solve_one(b, settings, report);
      whole(block_) = solution.x;
      errors.push_back(solution.residual * b.norm());
    }
    return errors;
  }

 private:
  bool is_negated(int row) const { return !signs_.empty() && signs_[row] < 0; }

  Refined solve_one(const Vector& b, const SolverSettings& settings, SolveReport& report) {
    if (settings.kind == SolverKind::mumps && settings.try_single_precision && !single_failed_) {
      try {
        if (!factors_) factor(settings.kind, Precision::single, report);
        Refined solution = solve_and_refine(a_, *factors_, b);
        if (solution.residual <= kResidualGoal) return solution;
      } catch (const SingularMatrix&) {
        // It may be singular only in single precision.
      }
      single_failed_ = report.fell_back = true;
      factors_.reset();
    }
    if (!factors_) factor(settings.kind, Precision::full, report);
    return solve_and_refine(a_, *factors_, b);
  }

  std::unique_ptr<Factorization> factors_of([[maybe_unused]] SolverKind kind,
                                            [[maybe_unused]] Precision precision) const {
#ifdef AFDFD_WITH_MUMPS
    const bool symmetric = !signs_.empty();
    if (kind == SolverKind::mumps && precision == Precision::full)
      return factor_with_mumps(to_triplets<Complex>(a_, symmetric), dissection_.ordering);
    if (kind == SolverKind::mumps) {
      const FactorSingle with_mumps = [](Triplets<Single> a, const Ordering& ordering) {
        return factor_with_mumps(std::move(a), ordering);
      };
      // In 3D, condensing takes half as much memory again and saves little time.
      return dissection_.dimensions < 3
                 ? condense_and_factor(a_, symmetric, dissection_, with_mumps)
                 : with_mumps(to_triplets<Single>(a_, symmetric), dissection_.ordering);
    }
#endif
    return factor_with_umfpack(a_, dissection_.ordering);
  }

  void factor(SolverKind kind, Precision precision, SolveReport& report) {
    const Stopwatch stopwatch;
    factors_ = factors_of(kind, precision);
    report.factor_seconds += stopwatch.seconds();
    report.factor_flops += factors_->flops();
  }

  Block block_;
  SparseMatrix a_;
  std::vector<signed char> signs_;
  Dissection dissection_;
  std::unique_ptr<Factorization> factors_;
  bool single_failed_ = false;
};

}  // namespace

SolveReport solve_in_place(LinearSystem& system, const SolverSettings& settings) {
  const Stopwatch stopwatch;
  // OpenBLAS's threads wait for one another by yielding, which is ten times slower than one thread on busy
  // cores.
  constexpr Index kSmallSystem = 5000;
  const BlasThreads threads(system.a.rows() < kSmallSystem ? 1 : std::min(blas_threads(), idle_cores()));
  std::vector<std::unique_ptr<BlockSystem>> blocks;
  for (Block& block : driven_blocks(system.a, system.vectors)) {
    blocks.push_back(std::make_unique<BlockSystem>(system, std::move(block)));
  }
  SparseMatrix().swap(system.a);
  std::vector<Site>().swap(system.sites);

  std::vector<double> norms;
  norms.reserve(system.vectors.size());
  for (const Vector& b : system.vectors) norms.push_back(b.norm());

  SolveReport report;
  report.blocks = static_cast<int>(blocks.size());
  report.residuals.resize(norms.size());
  for (auto& block : blocks) {
    const std::vector<double> errors = block->solve(system.vectors, settings, report);
    for (std::size_t n = 0; n < norms.size(); ++n) {
      if (norms[n] != 0) report.residuals[n] = std::hypot(report.residuals[n], errors[n] / norms[n]);
    }
    block.reset();
  }
  report.factorizations = (blocks.empty() ? 0 : 1) + (report.fell_back ? 1 : 0);
  report.seconds = stopwatch.seconds();
  return report;
}

}  // namespace afdfd
