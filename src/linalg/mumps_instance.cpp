#include "linalg/mumps_instance.hpp"

#include <fmt/core.h>

#include <mutex>
#include <new>

#include "core/memory.hpp"
#include "linalg/blas.hpp"
#include "linalg/matrix_shares.hpp"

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
  kMatrixInput = 18,
  kOutOfCore = 22,
  kSymbolicMethod = 58,
};

/// Values of INFO(1), and of INFOG(1), which is the same on all ranks.
enum Status {
  kNoRealMemoryForAnalysis = -5,
  kStructurallySingular = -6,
  kNoMemoryForAnalysis = -7,
  kIntegerWorkspaceFull = -8,
  kWorkspaceFull = -9,
  kSingular = -10,
  kNoMemory = -13,
  kSendBufferFull = -17,
  kReceiveBufferFull = -20,
  kFileError = -90,
};

constexpr MUMPS_INT kCommWorld = -987654;

/// An index of KEEP and its value, which are in MUMPS's source but not in its guide.
constexpr int kFileStrategy = 99;
constexpr MUMPS_INT kBufferedWithoutThread = 3;

/// MUMPS has global state.
std::mutex mumps_mutex;

void call(CMUMPS_STRUC_C& data) { cmumps_c(&data); }
void call(ZMUMPS_STRUC_C& data) { zmumps_c(&data); }

bool needs_more_workspace(MUMPS_INT status) {
  return status == kWorkspaceFull || status == kIntegerWorkspaceFull || status == kSendBufferFull ||
         status == kReceiveBufferFull;
}

}  // namespace

template <class Scalar>
MumpsInstance<Scalar>::MumpsInstance(bool symmetric, std::filesystem::path out_of_core)
    : out_of_core_(std::move(out_of_core)) {
  data_.sym = symmetric ? 2 : 0;
  data_.par = 1;
  data_.comm_fortran = kCommWorld;
  run(kInitialise);
  check();
  for (const Control stream : {kErrorStream, kDiagnosticStream, kInfoStream, kPrintLevel})
    control(stream) = 0;
  control(kOrdering) = 1;  // ours
  control(kColumnPermutation) = 0;
  control(kSymmetricOrdering) = 1;
  control(kSymbolicMethod) = 2;  // from column counts
  if (ranks().are_several()) {
    control(kMatrixInput) = 3;             // in parts
    control(kExtraWorkspacePercent) = 10;  // half the default, since a rank touches all that it has
  }
  if (!out_of_core_.empty()) {
    control(kOutOfCore) = 1;
    // By default a thread writes the files. If the disk fills, it ends without waking the factorisation.
    data_.keep[kFileStrategy - 1] = kBufferedWithoutThread;
  }
}

template <class Scalar>
MumpsInstance<Scalar>::~MumpsInstance() {
  run(kTerminate);
}

template <class Scalar>
void MumpsInstance<Scalar>::factor(Triplets<Scalar> a, const Ordering& ordering) {
  constexpr int kMostRetries = 8;
  if (ranks().are_several()) deal_out(a);
  lend(a);
  if (!is_analysed_) analyse(ordering);
  if (ranks().are_several() || scratch_) release_free_memory();  // in these modes memory comes before time
  run(kFactor);
  // Pivoting can need more room than the analysis foresaw.
  for (int retry = 0; retry < kMostRetries && needs_more_workspace(data_.infog[0]); ++retry) {
    control(kExtraWorkspacePercent) = 2 * control(kExtraWorkspacePercent) + 20;
    run(kFactor);
  }
  // Only MUMPS's own refinement, which is off, would read the matrix again.
  data_.irn = data_.jcn = data_.irn_loc = data_.jcn_loc = nullptr;
  data_.a = data_.a_loc = nullptr;
  check();
}

template <class Scalar>
void MumpsInstance<Scalar>::solve(std::span<Scalar> x, bool transposed) {
  data_.rhs = reinterpret_cast<Native>(x.data());
  data_.nrhs = 1;
  data_.lrhs = static_cast<MUMPS_INT>(x.size());
  control(kTranspose) = transposed ? 0 : 1;
  run(kSolve);
  check();
}

/// RINFOG(3) counts a complex multiply-add as two operations, not eight.
template <class Scalar>
double MumpsInstance<Scalar>::flops() const {
  return 4.0 * data_.rinfog[3 - 1];
}

/// A negative INFOG(29) counts millions.
template <class Scalar>
double MumpsInstance<Scalar>::entries() const {
  return std::max<double>(data_.infog[29 - 1], -1e6 * data_.infog[29 - 1]);
}

template <class Scalar>
void MumpsInstance<Scalar>::run(int job) {
  const std::scoped_lock lock(mumps_mutex);
  data_.job = job;
  call(data_);
}

template <class Scalar>
void MumpsInstance<Scalar>::check() const {
  const MUMPS_INT worst = data_.infog[0];
  if (worst >= 0) return;
  if (worst == kSingular || worst == kStructurallySingular) throw SingularMatrix();
  on_every_rank([&] {
    const MUMPS_INT own = data_.info[0];
    if (own == kNoMemory || own == kNoMemoryForAnalysis || own == kNoRealMemoryForAnalysis)
      throw std::bad_alloc();
    if (own == kFileError && scratch_) scratch_->fail("a write or read failed; is its disk or quota full?");
  });
  throw RunError(fmt::format("MUMPS failed with error {}; try --solver umfpack{}", worst,
                             ranks().are_several() || scratch_ ? ", on one rank and in memory" : ""));
}

/// Until the end of `factor`.
template <class Scalar>
void MumpsInstance<Scalar>::lend(Triplets<Scalar>& a) {
  const bool is_part = ranks().are_several();
  if (ranks().leads()) data_.n = a.size;
  (is_part ? data_.nnz_loc : data_.nnz) = std::ssize(a.values);
  (is_part ? data_.irn_loc : data_.irn) = a.rows.data();
  (is_part ? data_.jcn_loc : data_.jcn) = a.columns.data();
  (is_part ? data_.a_loc : data_.a) = reinterpret_cast<Native>(a.values.data());
}

template <class Scalar>
void MumpsInstance<Scalar>::analyse(const Ordering& ordering) {
  std::vector<MUMPS_INT> position;
  on_every_rank([&] {
    if (!ranks().leads()) reserve_blas_buffers(blas_threads());  // the leader's run has done so
    if (!out_of_core_.empty()) open_scratch_folder();
    position.resize(ordering.size());
  });
  for (MUMPS_INT n = 0; n < std::ssize(ordering); ++n) position[ordering[n]] = n + 1;
  data_.perm_in = position.data();
  run(kAnalyse);
  data_.perm_in = nullptr;
  check();
  on_every_rank([&] { require_room(); });
  is_analysed_ = true;
}

template <class Scalar>
void MumpsInstance<Scalar>::open_scratch_folder() {
  const std::string& path = scratch_.emplace(out_of_core_).path();
  data_.ooc_tmpdir[path.copy(data_.ooc_tmpdir, sizeof data_.ooc_tmpdir - 1)] = '\0';
}

/// This rank's estimates are in megabytes: INFO(15) in memory, and out of core INFO(17) with RINFO(5) on
/// disk.
template <class Scalar>
void MumpsInstance<Scalar>::require_room() const {
  require_memory(1e6 * data_.info[(scratch_ ? 17 : 15) - 1], "the factorisation");
  if (scratch_) scratch_->require_space(1e6 * data_.rinfo[5 - 1]);
}

template class MumpsInstance<Single>;
template class MumpsInstance<Complex>;

}  // namespace afdfd
