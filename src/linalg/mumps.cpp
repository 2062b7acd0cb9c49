#include <cmumps_c.h>
#include <fmt/core.h>
#include <zmumps_c.h>

#include <mutex>
#include <new>

#include "core/memory.hpp"
#include "linalg/factorization.hpp"

namespace afdfd {
namespace {

enum Job { kInitialise = -1, kTerminate = -2, kAnalyse = 1, kFactor = 2, kSolve = 3 };

/// Indices of ICNTL, as the user's guide numbers them.
enum Control {
  kErrorStream = 1,
  kDiagnosticStream = 2,
  kInfoStream = 3,
  kPrintLevel = 4,
  kColumnPermutation = 6,
  kOrdering = 7,
  kTranspose = 9,
  kSymmetricOrdering = 12,
  kExtraWorkspacePercent = 14,
  kSymbolicMethod = 58,
};

/// Values of INFOG(1).
enum Status {
  kStructurallySingular = -6,
  kNoMemoryForAnalysis = -7,
  kIntegerWorkspaceFull = -8,
  kWorkspaceFull = -9,
  kSingular = -10,
  kNoMemory = -13,
};

constexpr MUMPS_INT kCommWorld = -987654;

/// MUMPS has global state.
std::mutex mumps_mutex;

void call(CMUMPS_STRUC_C& data) { cmumps_c(&data); }
void call(ZMUMPS_STRUC_C& data) { zmumps_c(&data); }

/// One instance of the solver, from initialisation to termination.
template <class Data>
struct Instance : Data {
  explicit Instance(bool symmetric) : Data{} {
    this->sym = symmetric ? 2 : 0;
    this->par = 1;
    this->comm_fortran = kCommWorld;
    run(kInitialise);
    for (const Control stream : {kErrorStream, kDiagnosticStream, kInfoStream, kPrintLevel})
      control(stream) = 0;
  }
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance() { run(kTerminate); }

  MUMPS_INT& control(Control index) { return this->icntl[index - 1]; }
  double predicted_bytes() const { return 1e6 * this->infog[16 - 1]; }

  MUMPS_INT run(Job what) {
    const std::scoped_lock lock(mumps_mutex);
    this->job = what;
    call(*this);
    return this->infog[0];
  }
};

void check(MUMPS_INT status) {
  if (status == kSingular || status == kStructurallySingular) throw SingularMatrix();
  if (status == kNoMemory || status == kNoMemoryForAnalysis) throw std::bad_alloc();
  if (status < 0) throw RunError(fmt::format("MUMPS failed with error {}; try --solver umfpack", status));
}

template <class Data, class Scalar>
class Mumps final : public Factorization {
 public:
  Mumps(Triplets<Scalar> a, const Ordering& ordering) : mumps_(a.symmetric) {
    lend(a);
    analyse(ordering);
    require_memory(mumps_.predicted_bytes(), "the factorisation");
    factor();
  }

  bool refactor(const SparseMatrix& a) override {
    Triplets<Scalar> triplets = to_triplets<Scalar>(a, mumps_.sym != 0);
    lend(triplets);
    factor();
    return true;
  }
  Vector solve(const Vector& b) override { return solve_system(b, false); }
  Vector solve_transposed(const Vector& b) override { return solve_system(b, true); }
  /// RINFOG(3) counts a complex multiply-add as two operations, not eight.
  double flops() const override { return 4.0 * mumps_.rinfog[3 - 1]; }
  /// A negative INFOG(29) counts millions.
  double entries() const override {
    return std::max<double>(mumps_.infog[29 - 1], -1e6 * mumps_.infog[29 - 1]);
  }

 private:
  using Native = decltype(Data::a);

  /// Until the end of `factor`.
  void lend(Triplets<Scalar>& a) {
    mumps_.n = a.size;
    mumps_.nnz = std::ssize(a.values);
    mumps_.irn = a.rows.data();
    mumps_.jcn = a.columns.data();
    mumps_.a = reinterpret_cast<Native>(a.values.data());
  }

  void analyse(const Ordering& ordering) {
    std::vector<MUMPS_INT> position(ordering.size());
    for (MUMPS_INT n = 0; n < mumps_.n; ++n) position[ordering[n]] = n + 1;
    mumps_.perm_in = position.data();
    mumps_.control(kOrdering) = 1;  // ours
    mumps_.control(kColumnPermutation) = 0;
    mumps_.control(kSymmetricOrdering) = 1;
    mumps_.control(kSymbolicMethod) = 2;  // from column counts
    check(mumps_.run(kAnalyse));
    mumps_.perm_in = nullptr;
  }

  void factor() {
    MUMPS_INT status = mumps_.run(kFactor);
    // Pivoting can need more room than the analysis foresaw.
    for (int retry = 0; retry < 8 && (status == kWorkspaceFull || status == kIntegerWorkspaceFull); ++retry) {
      mumps_.control(kExtraWorkspacePercent) = 2 * mumps_.control(kExtraWorkspacePercent) + 20;
      status = mumps_.run(kFactor);
    }
    // Only MUMPS's own refinement, which is off, would read the matrix again.
    mumps_.irn = mumps_.jcn = nullptr;
    mumps_.a = nullptr;
    check(status);
  }

  Vector solve_system(const Vector& b, bool transposed) {
    const double scale = b.norm();  // keeps small residuals within single precision's range
    if (scale == 0) return b;
    Eigen::Matrix<Scalar, Eigen::Dynamic, 1> x = (b / scale).cast<Scalar>();
    mumps_.rhs = reinterpret_cast<Native>(x.data());
    mumps_.nrhs = 1;
    mumps_.lrhs = mumps_.n;
    mumps_.control(kTranspose) = transposed ? 0 : 1;
    check(mumps_.run(kSolve));
    return scale * x.template cast<Complex>();
  }

  Instance<Data> mumps_;
};

}  // namespace

std::unique_ptr<Factorization> factor_with_mumps(Triplets<Single> a, const Ordering& ordering) {
  return std::make_unique<Mumps<CMUMPS_STRUC_C, Single>>(std::move(a), ordering);
}

std::unique_ptr<Factorization> factor_with_mumps(Triplets<Complex> a, const Ordering& ordering) {
  return std::make_unique<Mumps<ZMUMPS_STRUC_C, Complex>>(std::move(a), ordering);
}

}  // namespace afdfd
