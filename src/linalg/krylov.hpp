#pragma once

#include <functional>

#include "afdfd/linalg/sparse.hpp"
#include "core/team.hpp"

namespace afdfd {

/// A matrix that is known only by its products.
struct KrylovSystem {
  /// y = A x
  std::function<void(const Vector& x, Vector& y)> multiply;
  /// y ≈ A⁻¹ x
  std::function<void(const Vector& x, Vector& y)> precondition;
  /// Whether both are complex symmetric.
  bool is_symmetric = false;
};

struct Iterated {
  Vector x;
  /// ‖b - Ax‖ / ‖b‖, computed from x. Never NaN.
  double residual = 0;
  int iterations = 0;
  /// False if it met the goal, or if only round-off kept it from that.
  bool has_stalled = false;
};

/// Hears the count and the least residual so far after each product. False gives up.
using IterationWatch = std::function<bool(int iterations, double residual)>;

/// The rows beyond which the preconditioner is exact. A residual that is zero elsewhere stays so, and an
/// iteration needs only these.
struct KrylovCore {
  KrylovSystem system;
  std::vector<Index> rows;
};

/// By conjugate orthogonal conjugate gradients if the system is symmetric, and else by IDR(4). The core may
/// be null.
Iterated iterate(const KrylovSystem& system, const KrylovCore* core, const Vector& b, double goal,
                 const IterationWatch& goes_on, Team& team);

/// How many vectors that holds of the whole system's length, with b, and how many more of the core's.
inline constexpr int kWholeKrylovVectors = 4;
int core_krylov_vectors(bool is_symmetric);

}  // namespace afdfd
