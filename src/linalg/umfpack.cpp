#include <fmt/core.h>
#include <umfpack.h>

#include <new>

#include "linalg/factorization.hpp"

namespace afdfd {
namespace {

/// The 32-bit interface runs out of address space in 3D.
using Long = SuiteSparse_long;

void check(Long status) {
  if (status == UMFPACK_WARNING_singular_matrix) throw SingularMatrix();
  if (status == UMFPACK_ERROR_out_of_memory) throw std::bad_alloc();
  if (status < 0) throw RunError(fmt::format("UMFPACK failed with status {}", status));
}

template <void (*Free)(void**)>
struct Handle {
  Handle() = default;
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { Free(&pointer); }

  void* pointer = nullptr;
};

const double* interleaved(const Complex* values) { return reinterpret_cast<const double*>(values); }

struct Pattern {
  explicit Pattern(const SparseMatrix& a)
      : starts(a.outerIndexPtr(), a.outerIndexPtr() + a.rows() + 1),
        indices(a.innerIndexPtr(), a.innerIndexPtr() + a.nonZeros()) {}

  std::vector<Long> starts;
  std::vector<Long> indices;
};

/// UMFPACK reads columns and we store rows, so these are the factors of Aᵀ.
class Umfpack final : public Factorization {
 public:
  Umfpack(const SparseMatrix& a, const Ordering& ordering) {
    umfpack_zl_defaults(control_.data());
    control_[UMFPACK_IRSTEP] = 0;  // the caller refines, so the matrix need not be kept
    const std::vector<Long> order(ordering.begin(), ordering.end());
    if (!order.empty()) control_[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    const Pattern pattern(a);
    check(umfpack_zl_qsymbolic(a.rows(), a.rows(), pattern.starts.data(), pattern.indices.data(),
                               interleaved(a.valuePtr()), nullptr, order.empty() ? nullptr : order.data(),
                               &symbolic_.pointer, control_.data(), nullptr));
    factor(a, pattern);
  }

  bool refactor(const SparseMatrix& a) override {
    umfpack_zl_free_numeric(&numeric_.pointer);
    factor(a, Pattern(a));
    return true;
  }
  double flops() const override { return flops_; }
  Vector solve(const Vector& b) override { return solve_system(UMFPACK_Aat, b); }
  Vector solve_transposed(const Vector& b) override { return solve_system(UMFPACK_A, b); }

 private:
  void factor(const SparseMatrix& a, const Pattern& pattern) {
    std::array<double, UMFPACK_INFO> info{};
    check(umfpack_zl_numeric(pattern.starts.data(), pattern.indices.data(), interleaved(a.valuePtr()),
                             nullptr, symbolic_.pointer, &numeric_.pointer, control_.data(), info.data()));
    flops_ = info[UMFPACK_FLOPS];
  }

  Vector solve_system(Long system, const Vector& b) {
    Vector x(b.size());
    check(umfpack_zl_solve(system, nullptr, nullptr, nullptr, nullptr, reinterpret_cast<double*>(x.data()),
                           nullptr, interleaved(b.data()), nullptr, numeric_.pointer, control_.data(),
                           nullptr));
    return x;
  }

  std::array<double, UMFPACK_CONTROL> control_{};
  Handle<umfpack_zl_free_symbolic> symbolic_;
  Handle<umfpack_zl_free_numeric> numeric_;
  double flops_ = 0;
};

}  // namespace

std::unique_ptr<Factorization> factor_with_umfpack(const SparseMatrix& a, const Ordering& ordering) {
  return std::make_unique<Umfpack>(a, ordering);
}

}  // namespace afdfd
