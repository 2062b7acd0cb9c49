#include "linalg/mumps.hpp"

#include <atomic>

#include "linalg/mumps_instance.hpp"
#include "linalg/requests.hpp"

namespace afdfd {
namespace {

std::atomic<int> opened_instances = 0;

/// The leader's side. Nothing that can fail may come between a request and the call that all ranks then make.
template <class Scalar>
class Mumps final : public Factorization {
 public:
  Mumps(bool symmetric, const std::filesystem::path& out_of_core)
      : symmetric_(symmetric),
        number_(open_on_followers(symmetric, out_of_core)),
        mumps_(symmetric, out_of_core) {}
  ~Mumps() override { ask_followers({Request::Kind::close, number_}); }

  void factor(Triplets<Scalar> a, const Ordering& ordering) {
    ask_followers({Request::Kind::factor, number_});
    mumps_.factor(std::move(a), ordering);
  }

  bool refactor(const SparseMatrix& a) override {
    factor(to_triplets<Scalar>(a, symmetric_), {});
    return true;
  }
  Vector solve(const Vector& b) override { return solve_system(b, false); }
  Vector solve_transposed(const Vector& b) override { return solve_system(b, true); }
  double flops() const override { return mumps_.flops(); }
  double entries() const override { return mumps_.entries(); }

 private:
  static int open_on_followers(bool symmetric, const std::filesystem::path& out_of_core) {
    const int number = ++opened_instances;
    ask_followers({Request::Kind::open, number, std::is_same_v<Scalar, Single>, symmetric, out_of_core});
    return number;
  }

  Vector solve_system(const Vector& b, bool transposed) {
    const double scale = b.norm();  // keeps small residuals within single precision's range
    if (scale == 0) return b;
    Eigen::Matrix<Scalar, Eigen::Dynamic, 1> x = (b / scale).cast<Scalar>();
    ask_followers({Request::Kind::solve, number_});
    mumps_.solve(std::span(x.data(), x.size()), transposed);
    return scale * x.template cast<Complex>();
  }

  bool symmetric_;
  int number_;
  MumpsInstance<Scalar> mumps_;
};

}  // namespace

template <class Scalar>
std::unique_ptr<Factorization> factor_with_mumps(Triplets<Scalar> a, const Ordering& ordering,
                                                 const std::filesystem::path& out_of_core) {
  auto factors = std::make_unique<Mumps<Scalar>>(a.symmetric, out_of_core);
  factors->factor(std::move(a), ordering);
  return factors;
}

template std::unique_ptr<Factorization> factor_with_mumps(Triplets<Single>, const Ordering&,
                                                          const std::filesystem::path&);
template std::unique_ptr<Factorization> factor_with_mumps(Triplets<Complex>, const Ordering&,
                                                          const std::filesystem::path&);

}  // namespace afdfd
