#include "linalg/direct_solver.hpp"

#include <algorithm>
#include <optional>

#include "core/checksum.hpp"
#include "core/parallel.hpp"
#include "core/stopwatch.hpp"
#include "linalg/blas.hpp"
#include "linalg/blocks.hpp"
#include "linalg/condensation.hpp"
#include "linalg/mumps.hpp"
#include "linalg/ranks.hpp"
#include "linalg/refinement.hpp"

namespace afdfd {
namespace {

enum class Precision { single, full };

std::uint64_t pattern_of(const SparseMatrix& a, const std::vector<signed char>& signs) {
  Checksum sum;
  sum.add(std::as_bytes(std::span(a.outerIndexPtr(), a.rows() + 1)));
  sum.add(std::as_bytes(std::span(a.innerIndexPtr(), a.nonZeros())));
  sum.add(std::as_bytes(std::span(signs)));
  return sum.value();
}

/// How many solves with some factors take about half as long as making them.
int affordable_solves(const Factorization& factors) {
  // A solve reads each entry once at the speed of memory, in which time a factorisation does this much.
  constexpr double kFlopsPerEntry = 100;
  return factors.entries() > 0
             ? static_cast<int>(0.5 * factors.flops() / (kFlopsPerEntry * factors.entries()))
             : 0;
}

/// In 3D, condensing takes half as much memory again and saves little time. It also holds most of the factors
/// in this process's memory.
[[maybe_unused]] bool is_condensed(const Dissection& dissection, const SolverSettings& settings) {
  return dissection.dimensions < 3 && settings.out_of_core.empty() && !ranks().are_several();
}

/// One independent part of a system, with its rows signed to make it symmetric if they can be.
class BlockSystem {
 public:
  /// Takes the precedent that fits it, if there is one.
  BlockSystem(const LinearSystem& system, Block block, Precedents* precedents)
      : block_(std::move(block)), a_(submatrix(system.a, block_)) {
    if (a_.nonZeros() == 0) throw SingularMatrix();
    signs_ = symmetrizing_signs(a_);
    for (int row = 0; row < a_.rows(); ++row) {
      if (is_negated(row)) a_.row(row) *= -1;
    }
    if (precedents != nullptr) {
      own_.pattern = pattern_of(a_, signs_);
      const auto same = std::find_if(precedents->begin(), precedents->end(),
                                     [&](const Precedent& other) { return other.pattern == own_.pattern; });
      if (same != precedents->end()) {
        own_ = std::move(*same);
        precedents->erase(same);
        return;
      }
    }
    std::vector<Site> sites(block_.size());
    std::transform(block_.begin(), block_.end(), sites.begin(), [&](int n) { return system.sites[n]; });
    own_.dissection = dissect(a_, sites);
  }

  Precedent take_precedent(const SolverSettings& settings) {
    // In 2D a factorisation takes only about ten solves, and its subdomains have no analysis to lend.
    if (!settings.may_keep_factors || own_.dissection.dimensions == 2) own_.factors.reset();
    return std::move(own_);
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
      std::optional<Refined> nearby =
          is_factored_ ? std::nullopt : try_precedent(b, settings, std::ssize(vectors));
      const Refined solution = nearby ? std::move(*nearby) : solve_one(b, settings, report);
      whole(block_) = solution.x;
      errors.push_back(solution.residual * b.norm());
    }
    return errors;
  }

 private:
  bool is_negated(int row) const { return !signs_.empty() && signs_[row] < 0; }

  std::optional<Refined> try_precedent(const Vector& b, const SolverSettings& settings,
                                       Index right_hand_sides) {
    constexpr Index kFewestSteps = 5;
    constexpr Index kMostSteps = 24;  // each keeps two vectors
    if (!own_.factors || own_.tries_to_skip-- > 0) return std::nullopt;
    const Index steps =
        std::min(kMostSteps, kUsualSteps + affordable_solves(*own_.factors) / right_hand_sides);
    if (steps < kFewestSteps) return std::nullopt;
    Refined solution = solve_with_nearby(a_, *own_.factors, b, settings.goal, static_cast<int>(steps));
    const bool has_served = solution.residual <= settings.goal;
    // A failure after a success shows only that the factors have aged.
    own_.tries_to_skip = has_served ? 0 : own_.last_pause;
    own_.last_pause = has_served ? 0 : 2 * own_.last_pause + 1;
    return has_served ? std::optional(std::move(solution)) : std::nullopt;
  }

  Refined solve_one(const Vector& b, const SolverSettings& settings, SolveReport& report) {
    if (settings.kind == SolverKind::mumps && settings.try_single_precision && !single_failed_) {
      try {
        if (!is_factored_) factor(settings, Precision::single, report);
        Refined solution = solve_and_refine(a_, *own_.factors, b, settings.goal);
        if (solution.residual <= settings.goal_for_single) return solution;
      } catch (const SingularMatrix&) {
        // It may be singular only in single precision.
      }
      single_failed_ = report.fell_back = true;
      is_factored_ = false;
    }
    if (!is_factored_) factor(settings, Precision::full, report);
    return solve_and_refine(a_, *own_.factors, b, settings.goal);
  }

  std::unique_ptr<Factorization> factors_of([[maybe_unused]] const SolverSettings& settings,
                                            [[maybe_unused]] Precision precision) const {
#ifdef AFDFD_WITH_MUMPS
    const bool symmetric = !signs_.empty();
    const auto with_mumps = [&](auto a, const Ordering& ordering) {
      return factor_with_mumps(std::move(a), ordering, settings.out_of_core);
    };
    if (settings.kind == SolverKind::mumps && precision == Precision::full)
      return with_mumps(to_triplets<Complex>(a_, symmetric), own_.dissection.ordering);
    if (settings.kind == SolverKind::mumps) {
      return is_condensed(own_.dissection, settings)
                 ? condense_and_factor(a_, symmetric, own_.dissection, with_mumps)
                 : with_mumps(to_triplets<Single>(a_, symmetric), own_.dissection.ordering);
    }
#endif
    return factor_with_umfpack(a_, own_.dissection.ordering);
  }

  void factor(const SolverSettings& settings, Precision precision, SolveReport& report) {
    const SolverKind kind = settings.kind;
    const Stopwatch stopwatch;
    report.factorizations = 1;
    const bool is_single = precision == Precision::single;
    if (!own_.factors || own_.kind != kind || own_.is_single != is_single || !own_.factors->refactor(a_)) {
      own_.factors.reset();
      own_.factors = factors_of(settings, precision);
    }
    own_.kind = kind;
    own_.is_single = is_single;
    is_factored_ = true;
    report.factor_seconds += stopwatch.seconds();
    report.factor_flops += own_.factors->flops();
  }

  /// Of refinement with a matrix's own factors in single precision.
  static constexpr Index kUsualSteps = 3;

  Block block_;
  SparseMatrix a_;
  std::vector<signed char> signs_;
  Precedent own_;
  /// Whether the factors are those of this matrix.
  bool is_factored_ = false;
  bool single_failed_ = false;
};

}  // namespace

SolveReport solve_in_place(LinearSystem& system, const SolverSettings& settings, Precedents* precedents) {
  const Stopwatch stopwatch;
  // OpenBLAS's threads wait for one another by yielding, which is ten times slower than one thread on busy
  // cores.
  constexpr Index kSmallSystem = 5000;
  const BlasThreads threads(system.a.rows() < kSmallSystem ? 1 : std::min(blas_threads(), idle_cores()));
  std::vector<std::unique_ptr<BlockSystem>> blocks;
  for (Block& block : driven_blocks(system.a, system.vectors)) {
    blocks.push_back(std::make_unique<BlockSystem>(system, std::move(block), precedents));
  }
  if (precedents != nullptr) precedents->clear();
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
    if (precedents != nullptr) precedents->push_back(block->take_precedent(settings));
    block.reset();
  }
  if (report.fell_back) ++report.factorizations;
  report.seconds = stopwatch.seconds();
  return report;
}

}  // namespace afdfd
