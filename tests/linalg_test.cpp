#include <atomic>
#include <numeric>

#include "core/parallel.hpp"
#include "linalg/blocks.hpp"
#include "linalg/condensation.hpp"
#include "linalg/direct_solver.hpp"
#include "linalg/refinement.hpp"
#include "linalg/row_builder.hpp"
#include "support/assembling.hpp"
#include "support/catch.hpp"

namespace afdfd::test {
namespace {

/// Random couplings between the neighbours of a plane, around a ring in x if asked.
LinearSystem plane_system(Random& random, int nx, int ny, bool symmetric, bool ring) {
  LinearSystem system;
  std::vector<Eigen::Triplet<Complex>> entries;
  const auto couple = [&](int p, int q) {
    const Complex value = random.complex(1);
    entries.emplace_back(p, q, value);
    entries.emplace_back(q, p, symmetric ? value : random.complex(1));
  };
  for (int n = 0; n < nx * ny; ++n) {
    system.sites.push_back({2 * (n / ny), 2 * (n % ny), 0});
    entries.emplace_back(n, n, 4.0 + random.complex(1));
    if (n % ny > 0) couple(n, n - 1);
    if (n >= ny || ring) couple(n, (n + (nx - 1) * ny) % (nx * ny));
  }
  system.a.resize(Index{nx} * ny, Index{nx} * ny);
  system.a.setFromTriplets(entries.begin(), entries.end());
  system.vectors = {random_vector(random, system.a.rows())};
  return system;
}

std::unique_ptr<Factorization> factor_triplets(const Triplets<Single>& triplets, const Ordering& ordering) {
  std::vector<Eigen::Triplet<Complex>> entries;
  for (std::size_t n = 0; n < triplets.values.size(); ++n) {
    const int row = triplets.rows[n] - 1;
    const int column = triplets.columns[n] - 1;
    entries.emplace_back(row, column, triplets.values[n]);
    if (triplets.symmetric && row != column) entries.emplace_back(column, row, triplets.values[n]);
  }
  SparseMatrix a(triplets.size, triplets.size);
  a.setFromTriplets(entries.begin(), entries.end());
  return factor_with_umfpack(a, ordering);
}

TEST_CASE("condensed factors solve a system and its transpose to single precision") {
  const auto [nx, ny] = GENERATE(table<int, int>({{1, 1}, {1, 7}, {3, 50}, {200, 1}, {37, 41}, {130, 61}}));
  const bool symmetric = GENERATE(true, false);
  const bool ring = GENERATE(true, false);
  Random random(nx);
  const LinearSystem system = plane_system(random, nx, ny, symmetric, ring);
  const auto factors =
      condense_and_factor(system.a, symmetric, dissect(system.a, system.sites), factor_triplets);
  const Vector& b = system.vectors[0];
  CAPTURE(nx, ny, symmetric, ring);
  CHECK(relative_difference(b, Vector(system.a * factors->solve(b))) < 1e-5);
  CHECK(relative_difference(b, Vector(system.a.transpose() * factors->solve_transposed(b))) < 1e-5);
}

TEST_CASE("a dissection orders each unknown once and its separators separate") {
  Random random(1);
  const LinearSystem system = plane_system(random, GENERATE(3, 40), 23, true, GENERATE(true, false));
  const Dissection dissection = dissect(system.a, system.sites);
  Ordering all(system.a.rows());
  std::iota(all.begin(), all.end(), 0);
  REQUIRE(
      std::is_permutation(all.begin(), all.end(), dissection.ordering.begin(), dissection.ordering.end()));

  std::vector<const Region*> owner(all.size());
  for (const Region& region : dissection.regions) {
    for (int n = region.separator; n < region.end; ++n) owner[dissection.ordering[n]] = &region;
  }
  int crossings = 0;
  for (int row = 0; row < system.a.rows(); ++row) {
    for (SparseMatrix::InnerIterator entry(system.a, row); entry; ++entry)
      crossings += owner[row]->end <= owner[entry.col()]->begin ? 1 : 0;
  }
  CHECK(dissection.regions.size() > 3);
  CHECK(crossings == 0);
}

SolverKind best_solver() { return is_available(SolverKind::mumps) ? SolverKind::mumps : SolverKind::umfpack; }

TEST_CASE("rows are signed to make a matrix symmetric only where they can be") {
  Random random(2);
  LinearSystem system = plane_system(random, 20, 20, true, true);
  for (int row = 0; row < system.a.rows(); row += 3) system.a.row(row) *= -1;
  const bool spoilt = GENERATE(false, true);
  if (spoilt) system.a.coeffRef(210, 211) *= -1;
  const LinearSystem before = system;
  const SolveReport report = solve_in_place(system, {best_solver()});
  CHECK(report.symmetric == !spoilt);
  CHECK(report.factorizations == 1);
  CHECK(relative_difference(before.vectors[0], Vector(before.a * system.vectors[0])) <= kResidualGoal);
}

TEST_CASE("an entry with no mirror image is not lost") {
  Random random(5);
  LinearSystem system = plane_system(random, 20, 20, true, false);
  const bool above = GENERATE(true, false);
  system.a.prune([&](Index row, Index column, Complex /*value*/) {
    return (above ? column - row : row - column) != 20;
  });
  const LinearSystem before = system;
  CHECK(!solve_in_place(system, {best_solver()}).symmetric);
  CHECK(relative_difference(before.vectors[0], Vector(before.a * system.vectors[0])) <= kResidualGoal);
}

TEST_CASE("only driven blocks are factored") {
  Random random(3);
  LinearSystem system = plane_system(random, 3, 10, false, false);
  // Three lines that do not touch, of which the last is singular.
  system.a.prune(
      [](Index row, Index column, Complex /*value*/) { return row / 10 == column / 10 && row != 25; });
  system.vectors = {Vector::Unit(30, 4), Vector::Unit(30, 14), Vector::Zero(30)};
  const LinearSystem before = system;
  CHECK(solve_in_place(system, {best_solver()}).blocks == 2);
  for (const int n : {0, 1, 2})
    CHECK((before.a * system.vectors[n] - before.vectors[n]).norm() <= kResidualGoal);

  system = before;
  system.vectors = {Vector::Unit(30, 24)};
  CHECK_THROWS_AS(solve_in_place(system, {best_solver()}), SingularMatrix);
}

TEST_CASE("a matrix that is singular in single precision is solved in double") {
  // Each pair of rows is [1 1; 1 1 + 1e-9], and weak links join the pairs.
  constexpr int kSize = 400;
  RowBuilder rows(kSize, kSize, 0);
  LinearSystem system;
  Vector x(kSize);
  for (int n = 0; n < kSize; ++n) {
    rows.add(n, 1 + (n % 2) * 1e-9 * (1 + n));
    rows.add(n ^ 1, 1);
    if (n > 0 && n < kSize - 1) rows.add(((n - 1) ^ 1) + 1, 1e-12);
    rows.end_row();
    system.sites.push_back({2 * n, 0, 0});
    x[n] = n % 3;
  }
  rows.finish().swap(system.a);
  system.vectors = {system.a * x};
  const SolveReport report = solve_in_place(system, {best_solver()});
  CHECK(report.fell_back == is_available(SolverKind::mumps));
  CHECK(relative_difference(x, system.vectors[0]) < 1e-6);
}

/// Gives the same answer to every question.
class BrokenFactors final : public Factorization {
 public:
  explicit BrokenFactors(Complex answer) : answer_(answer) {}
  Vector solve(const Vector& b) override { return Vector::Constant(b.size(), answer_); }
  Vector solve_transposed(const Vector& b) override { return solve(b); }
  double flops() const override { return 0; }

 private:
  Complex answer_;
};

TEST_CASE("refinement reports the true residual of useless factors") {
  Random random(4);
  const LinearSystem system = plane_system(random, 10, 10, false, false);
  BrokenFactors factors(GENERATE(0.0, 1.0, std::nan("")));
  const Refined solution = solve_and_refine(system.a, factors, system.vectors[0]);
  CHECK(solution.residual > 0.5);
  CHECK(std::abs(solution.residual - relative_difference(system.vectors[0], Vector(system.a * solution.x))) <
        1e-12);
}

TEST_CASE("a parallel loop runs each task once and passes on the first failure") {
  std::vector<std::atomic<int>> visits(100'000);
  parallel_ranges(std::ssize(visits), [&](Index begin, Index end) {
    for (Index n = begin; n < end; ++n) ++visits[n];
  });
  CHECK(std::count(visits.begin(), visits.end(), 1) == std::ssize(visits));
  const auto fail_from_seven = [](Index n) {
    if (n >= 7) throw RunError(std::to_string(n));
  };
  CHECK_THROWS_WITH(parallel_for(100, fail_from_seven), "7");
}

}  // namespace
}  // namespace afdfd::test
