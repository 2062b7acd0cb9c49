#include <cmumps_c.h>
#include <fmt/core.h>
#include <zmumps_c.h>

#include <cstdlib>
#include <mutex>
#include <new>

#include "core/memory.hpp"
#include "core/stopwatch.hpp"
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
  kScaling = 8,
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
    Stopwatch w;
    call(*this);
    if (getenv("DBG"))
      fmt::print(stderr, "job {} {:.3f} s  flops {:.3g} entries {} est {} MB nodes {} delayed {} peak {}\n",
                 int(what), w.seconds(), this->rinfog[2], this->infog[28], this->infog[15], this->infog[5],
                 this->infog[12], peak_memory_bytes() / 1e6);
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
  Mumps(const SparseMatrix& a, const Ordering& ordering, bool symmetric) : mumps_(symmetric) {
    load(a, symmetric);
    analyse(ordering);
    require_memory(mumps_.predicted_bytes(), "the factorisation");
    factor();
  }

  Vector solve(const Vector& b) override { return solve_system(b, false); }
  Vector solve_transposed(const Vector& b) override { return solve_system(b, true); }
  /// RINFOG(3) counts a complex multiply-add as two operations, not eight.
  double flops() const override { return 4.0 * mumps_.rinfog[3 - 1]; }

 private:
  using Native = decltype(Data::a);

  void load(const SparseMatrix& a, bool lower_triangle_only) {
    const Index entries = lower_triangle_only ? a.nonZeros() / 2 + a.rows() : a.nonZeros();
    rows_.reserve(entries);
    columns_.reserve(entries);
    values_.reserve(entries);
    for (int row = 0; row < a.rows(); ++row) {
      for (SparseMatrix::InnerIterator entry(a, row); entry; ++entry) {
        if (lower_triangle_only && entry.col() > row) break;
        rows_.push_back(row + 1);
        columns_.push_back(entry.index() + 1);
        values_.emplace_back(entry.value());
      }
    }
    mumps_.n = static_cast<MUMPS_INT>(a.rows());
    mumps_.nnz = static_cast<MUMPS_INT8>(values_.size());
    mumps_.irn = rows_.data();
    mumps_.jcn = columns_.data();
    mumps_.a = reinterpret_cast<Native>(values_.data());
  }

  void analyse(const Ordering& ordering) {
    std::vector<MUMPS_INT> position(ordering.size());
    for (MUMPS_INT n = 0; n < mumps_.n; ++n) position[ordering[n]] = n + 1;
    mumps_.perm_in = position.data();
    mumps_.control(kOrdering) = 1;  // ours
    mumps_.control(kColumnPermutation) = 0;
    mumps_.control(kSymmetricOrdering) = 1;
    mumps_.control(kSymbolicMethod) = 2;  // from column counts
    if (const char* e = getenv("ICNTL")) {
      int i, v, n;
      while (sscanf(e, "%d=%d,%n", &i, &v, &n) == 2) {
        mumps_.icntl[i - 1] = v;
        e += n;
      }
    }
    if (const char* e = getenv("KEEP")) {
      int i, v, n;
      while (sscanf(e, "%d=%d,%n", &i, &v, &n) == 2) {
        mumps_.keep[i - 1] = v;
        e += n;
      }
    }
    if (const char* e = getenv("PIV")) mumps_.cntl[0] = atof(e);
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

  std::vector<MUMPS_INT> rows_;
  std::vector<MUMPS_INT> columns_;
  std::vector<Scalar> values_;
  Instance<Data> mumps_;
};

}  // namespace

std::unique_ptr<Factorization> factor_with_mumps(const SparseMatrix& a, const Ordering& ordering,
                                                 bool symmetric, Precision precision) {
  if (precision == Precision::single) {
    return std::make_unique<Mumps<CMUMPS_STRUC_C, std::complex<float>>>(a, ordering, symmetric);
  }
  return std::make_unique<Mumps<ZMUMPS_STRUC_C, Complex>>(a, ordering, symmetric);
}

}  // namespace afdfd
