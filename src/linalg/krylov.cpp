#include "linalg/krylov.hpp"

#include <numeric>
#include <random>
#include <utility>

#include "core/constants.hpp"
#include "core/plain_complex.hpp"

namespace afdfd {
namespace {

constexpr int kShadows = 4;

/// Hears the norm of the residual after each product. False ends the method.
using GoesOn = std::function<bool(double norm)>;

/// Shares vectors among threads, in pieces that fit the cache. A sum does not depend on the number of
/// threads.
class Pieces {
 public:
  Pieces(Index size, Team& team) : size_(size), team_(team) {}

  /// Calls `task(rows)`.
  template <class Task>
  void for_each(Task&& task) const {
    team_.run(count(), [&](int n) { task(rows(n)); });
  }

  /// Of what `task(rows)` returns.
  template <class Task>
  auto sum(Task&& task) const {
    std::vector<decltype(task(rows(0)))> parts(count());
    team_.run(count(), [&](int n) { parts[n] = task(rows(n)); });
    for (std::size_t n = 1; n < parts.size(); ++n) parts[0] += parts[n];
    return parts[0];
  }

 private:
  static constexpr Index kLength = 4096;

  int count() const { return static_cast<int>(1 + size_ / kLength); }
  Eigen::ArithmeticSequence<Index, Index> rows(int n) const {
    return {n * kLength, std::min(kLength, size_ - n * kLength)};
  }

  Index size_;
  Team& team_;
};

// Both methods solve A M⁻¹ y = r, for the preconditioner M⁻¹, and leave the residual in r.

/// Conjugate gradients with xᵀy in place of xᴴy (van der Vorst and Melissen, 1990). Its residual is erratic,
/// so y and r follow it only as far as that shortens r.
void conjugate_gradients(const KrylovSystem& system, Vector& y, Vector& r, const GoesOn& goes_on,
                         const Pieces& pieces) {
  Vector own_y = y;
  Vector own_r = r;
  Vector w = Vector::Zero(r.size());
  Vector p = w;  // M⁻¹ w
  Vector z(r.size());
  const auto bilinear = [&](const Vector& u, const Vector& v) {
    return pieces.sum([&](const auto& rows) { return u(rows).cwiseProduct(v(rows)).sum(); });
  };
  for (Complex rho = 1;;) {
    system.precondition(own_r, z);
    const Complex before = std::exchange(rho, bilinear(own_r, z));
    pieces.for_each([&](const auto& rows) {
      w(rows) = own_r(rows) + rho / before * w(rows);
      p(rows) = z(rows) + rho / before * p(rows);
    });
    system.multiply(p, z);
    const Complex step = rho / bilinear(p, z);
    const Eigen::Vector2cd sums = pieces.sum([&](const auto& rows) {
      own_y(rows) += step * w(rows);
      own_r(rows) -= step * z(rows);
      z(rows) = own_r(rows) - r(rows);
      return Eigen::Vector2cd(z(rows).dot(r(rows)), z(rows).squaredNorm());
    });
    const Complex share = -sums[0] / sums[1];
    if (!is_finite(share)) return;
    const double square = pieces.sum([&](const auto& rows) {
      y(rows) += share * (own_y(rows) - y(rows));
      r(rows) += share * z(rows);
      return r(rows).squaredNorm();
    });
    if (!goes_on(std::sqrt(square))) return;
  }
}

/// Induced dimension reduction, in the biorthogonal form of van Gijzen and Sonneveld (2011). It takes nearly
/// as few products as GMRES, in a fixed number of vectors.
class InducedDimensions {
 public:
  InducedDimensions(const KrylovSystem& system, Vector& y, Vector& r, const Pieces& pieces)
      : system_(system),
        y_(y),
        r_(r),
        pieces_(pieces),
        shadows_(r.size(), kShadows),
        v_(r.size()),
        t_(r.size()) {
    std::minstd_rand random;  // every run takes the same steps
    for (float& entry : shadows_.reshaped()) entry = static_cast<float>(random() % 1024) - 511.5F;
    for (int k = 0; k < kShadows; ++k) u_[k] = g_[k] = Vector::Zero(r.size());
  }

  void run(const GoesOn& goes_on) {
    const auto continues = [&](double norm) { return norm < kInfinity && goes_on(norm); };
    do {
      Small f = shadows_of(r_);
      for (int k = 0; k < kShadows; ++k) {
        if (!continues(shed_shadow(k, f))) return;
      }
    } while (continues(minimize()));
  }

 private:
  using Small = Eigen::Matrix<Complex, kShadows, 1>;

  Small shadows_of(const Vector& v) const {
    return pieces_.sum([&](const auto& rows) {
      Small sums = Small::Zero();
      for (Index n = rows.first(); n < rows.first() + rows.size(); ++n) {
        for (int k = 0; k < kShadows; ++k) sums[k] += static_cast<double>(shadows_(n, k)) * v[n];
      }
      return sums;
    });
  }

  /// Makes r orthogonal to one more shadow. `f` holds its products with them. Returns its norm, or NaN.
  double shed_shadow(int k, Small& f) {
    Small c = Small::Zero();
    for (int i = k; i < kShadows; ++i) c[i] = (f[i] - m_.row(i).transpose().cwiseProduct(c).sum()) / m_(i, i);
    pieces_.for_each([&](const auto& rows) {
      u_[k](rows) = c[k] * (u_[k](rows) - omega_ * g_[k](rows)) + omega_ * r_(rows);
      for (int i = k + 1; i < kShadows; ++i) u_[k](rows) += c[i] * (u_[i](rows) - omega_ * g_[i](rows));
    });
    system_.precondition(u_[k], v_);
    system_.multiply(v_, g_[k]);

    Small column = shadows_of(g_[k]);
    Small overlap = Small::Zero();
    for (int i = 0; i < k; ++i) {
      overlap[i] = column[i] / m_(i, i);
      column -= overlap[i] * m_.col(i);
    }
    m_.col(k).tail(kShadows - k) = column.tail(kShadows - k);
    const Complex step = f[k] / m_(k, k);
    if (!is_finite(step)) return std::nan("");
    f -= step * m_.col(k);
    return std::sqrt(pieces_.sum([&](const auto& rows) {
      for (int i = 0; i < k; ++i) {
        g_[k](rows) -= overlap[i] * g_[i](rows);
        u_[k](rows) -= overlap[i] * u_[i](rows);
      }
      y_(rows) += step * u_[k](rows);
      r_(rows) -= step * g_[k](rows);
      return r_(rows).squaredNorm();
    }));
  }

  /// A step along the preconditioned residual. It is lengthened if it is so short as to lose accuracy.
  double minimize() {
    constexpr double kLeastCosine = 0.7;
    system_.precondition(r_, v_);
    system_.multiply(v_, t_);
    const Eigen::Vector3cd sums = pieces_.sum([&](const auto& rows) {
      return Eigen::Vector3cd(t_(rows).dot(r_(rows)), t_(rows).squaredNorm(), r_(rows).squaredNorm());
    });
    const double cosine = std::abs(sums[0]) / std::sqrt(sums[1].real() * sums[2].real());
    omega_ = sums[0] / sums[1] * std::max(1.0, kLeastCosine / cosine);
    if (!is_finite(omega_)) return std::nan("");
    return std::sqrt(pieces_.sum([&](const auto& rows) {
      y_(rows) += omega_ * r_(rows);
      r_(rows) -= omega_ * t_(rows);
      return r_(rows).squaredNorm();
    }));
  }

  const KrylovSystem& system_;
  Vector& y_;
  Vector& r_;
  const Pieces& pieces_;
  Eigen::Matrix<float, Eigen::Dynamic, kShadows, Eigen::RowMajor> shadows_;
  /// Directions, and A M⁻¹ times them.
  std::array<Vector, kShadows> u_;
  std::array<Vector, kShadows> g_;
  /// The shadows' products with those, which is lower triangular.
  Eigen::Matrix<Complex, kShadows, kShadows> m_ = Eigen::Matrix<Complex, kShadows, kShadows>::Identity();
  Complex omega_ = 1;
  Vector v_;
  Vector t_;
};

/// The course of a method's own residual, from one start.
class Pass {
 public:
  Pass(double goal, double start) : goal_(goal), start_(start) {}

  void add(double residual) {
    least_ = std::min(least_, residual);
    ++steps_since_mark_;
    if (least_ > mark_ / 2) return;
    mark_ = least_;
    steps_since_mark_ = 0;
  }
  double least() const { return least_; }
  bool has_met_goal() const { return least_ <= 0.8 * goal_; }
  /// Whether it has come far and now stands still, as the preconditioner's round-off makes it.
  bool is_spent() const { return least_ < 1e-7 * start_ && steps_since_mark_ > 100; }

 private:
  double goal_;
  double start_;
  double least_ = kInfinity;
  double mark_ = kInfinity;
  int steps_since_mark_ = 0;
};

/// Returns y.
Vector reduce(const KrylovSystem& system, Vector& r, const GoesOn& goes_on, Team& team) {
  const Pieces pieces(r.size(), team);
  Vector y = Vector::Zero(r.size());
  if (system.is_symmetric) {
    conjugate_gradients(system, y, r, goes_on, pieces);
  } else {
    InducedDimensions(system, y, r, pieces).run(goes_on);
  }
  return y;
}

}  // namespace

Iterated iterate(const KrylovSystem& system, const KrylovCore* core, const Vector& b, double goal,
                 const IterationWatch& goes_on, Team& team) {
  const double b_norm = b.norm();
  Iterated result{Vector::Zero(b.size()), b_norm > 0 ? 1.0 : 0.0};
  Vector r = b;
  const auto advance = [&](const Vector& y) {
    Vector step(b.size());
    system.precondition(y, step);
    result.x += step;
    system.multiply(result.x, r);
    r = b - r;
  };
  // A method's own residual drifts from the true one by round-off, so it starts again from that.
  while (result.residual > goal && !result.has_stalled) {
    Pass pass(goal, result.residual);
    const GoesOn watch = [&](double norm) {
      pass.add(norm / b_norm);
      result.has_stalled = !goes_on(++result.iterations, pass.least()) && !pass.has_met_goal();
      return !pass.has_met_goal() && !pass.is_spent() && !result.has_stalled;
    };
    if (core == nullptr) {
      advance(reduce(system, r, watch, team));
    } else {
      advance(r);
      if (Vector part = r(core->rows); watch(part.norm())) {
        r.setZero()(core->rows) = reduce(core->system, part, watch, team);
        advance(r);
      }
    }
    const double before = std::exchange(result.residual, r.norm() / b_norm);
    if (std::isnan(result.residual)) result.residual = kInfinity;
    if (result.residual <= before / 2) continue;
    result.has_stalled = !pass.has_met_goal();
    break;
  }
  result.has_stalled = result.has_stalled && result.residual > goal;
  return result;
}

int core_krylov_vectors(bool is_symmetric) { return is_symmetric ? 7 : 5 + 2 * kShadows; }

}  // namespace afdfd
