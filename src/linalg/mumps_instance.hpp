#pragma once

#include <cmumps_c.h>
#include <zmumps_c.h>

#include <filesystem>
#include <optional>
#include <span>

#include "linalg/factor_folder.hpp"
#include "linalg/factorization.hpp"

namespace afdfd {

/// One rank's part in an instance of MUMPS, from initialisation to termination. All ranks make the same
/// calls, the followers with empty matrices and vectors, and a RunError is thrown on all of them.
template <class Scalar>
class MumpsInstance {
 public:
  /// With a folder, the factors are kept there and not in memory.
  MumpsInstance(bool symmetric, std::filesystem::path out_of_core);
  MumpsInstance(const MumpsInstance&) = delete;
  MumpsInstance& operator=(const MumpsInstance&) = delete;
  ~MumpsInstance();

  /// The first matrix is analysed with this ordering. Later ones must have its pattern.
  void factor(Triplets<Scalar> a, const Ordering& ordering);
  /// Replaces a right-hand side by the solution.
  void solve(std::span<Scalar> x, bool transposed);

  /// Of all ranks together.
  double flops() const;
  double entries() const;

 private:
  using Data = std::conditional_t<std::is_same_v<Scalar, Single>, CMUMPS_STRUC_C, ZMUMPS_STRUC_C>;
  using Native = decltype(Data::a);

  MUMPS_INT& control(int index) { return data_.icntl[index - 1]; }
  void run(int job);
  void check() const;
  void lend(Triplets<Scalar>& a);
  void analyse(const Ordering& ordering);
  void open_scratch_folder();
  void require_room() const;

  Data data_{};
  std::filesystem::path out_of_core_;
  std::optional<FactorFolder> scratch_;
  bool is_analysed_ = false;
};

}  // namespace afdfd
