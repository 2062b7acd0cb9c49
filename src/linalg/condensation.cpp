#include "linalg/condensation.hpp"

#include <algorithm>
#include <numeric>

#include "core/parallel.hpp"
#include "linalg/blas.hpp"
#include "linalg/subdomain.hpp"

namespace afdfd {
namespace {

/// For each subdomain, the regions within it and then itself.
std::vector<std::span<const Region>> split(std::span<const Region> regions) {
  const int limit = regions.back().size() / std::max(4, 2 * thread_count());
  std::vector<std::span<const Region>> subdomains;
  for (auto last = regions.rbegin(); last != regions.rend();) {
    if (last->size() > limit) {
      ++last;
      continue;
    }
    const auto before =
        std::find_if(last, regions.rend(), [&](const Region& r) { return r.end <= last->begin; });
    subdomains.emplace_back(before.base(), last.base());
    last = before;
  }
  // The largest go first, so that the threads end together.
  std::stable_sort(subdomains.begin(), subdomains.end(),
                   [](const auto& p, const auto& q) { return p.size() > q.size(); });
  return subdomains;
}

class Condensed final : public Factorization {
 public:
  Condensed(const OrderedMatrix& matrix, std::span<const Region> regions,
            const FactorSingle& factor_interface) {
    Triplets<Single> interface = condense(matrix, split(regions));
    Ordering as_numbered(interface.size);
    std::iota(as_numbered.begin(), as_numbered.end(), 0);
    interface_factors_ = factor_interface(std::move(interface), as_numbered);
  }

  Vector solve(const Vector& b) override { return solve_system(b, false); }
  Vector solve_transposed(const Vector& b) override { return solve_system(b, true); }
  double flops() const override {
    double sum = interface_factors_->flops();
    for (const Part& part : parts_) sum += part.subdomain.flops();
    return sum;
  }

 private:
  struct Part {
    Subdomain subdomain;
    /// Its unknowns, as the matrix numbers them.
    std::vector<int> inside;
    /// Its border, as the interface numbers it.
    std::vector<int> border;
  };

  static constexpr int kInside = -1;

  /// Factors the subdomains, and returns the matrix that remains.
  Triplets<Single> condense(const OrderedMatrix& matrix,
                            const std::vector<std::span<const Region>>& subdomains) {
    std::vector<int> number(matrix.a.rows());  // in the interface, by position
    for (const auto& regions : subdomains)
      std::fill_n(&number[regions.back().begin], regions.back().size(), kInside);
    for (std::size_t n = 0; n < number.size(); ++n) {
      if (number[n] == kInside) continue;
      number[n] = static_cast<int>(interface_.size());
      interface_.push_back(matrix.ordering[n]);
    }

    parts_.resize(subdomains.size());
    std::vector<Complement> complements(subdomains.size());
    const BlasThreads one_each(1);
    parallel_for(std::ssize(parts_), [&](Index n) {
      const Region& whole = subdomains[n].back();
      complements[n] = parts_[n].subdomain.factor(matrix, subdomains[n]);
      parts_[n].inside.assign(matrix.ordering.begin() + whole.begin, matrix.ordering.begin() + whole.end);
      for (const int unknown : complements[n].border) parts_[n].border.push_back(number[unknown]);
    });
    return interface_matrix(matrix, number, complements);
  }

  Triplets<Single> interface_matrix(const OrderedMatrix& matrix, const std::vector<int>& number,
                                    const std::vector<Complement>& complements) const {
    Triplets<Single> sum{static_cast<int>(interface_.size()), matrix.symmetric, {}, {}, {}};
    Index entries = 0;
    for (const int row : interface_) entries += matrix.a.innerVector(row).nonZeros();
    for (const Complement& complement : complements) entries += complement.entries().size();
    sum.reserve(entries);

    for (int row = 0; row < sum.size; ++row) {
      for (SparseMatrix::InnerIterator entry(matrix.a, interface_[row]); entry; ++entry) {
        const int column = number[matrix.position[entry.col()]];
        if (column != kInside && !(sum.symmetric && column > row))
          sum.add(row, column, Single(entry.value()));
      }
    }
    for (std::size_t n = 0; n < parts_.size(); ++n) {
      const std::vector<int>& border = parts_[n].border;
      const auto values = complements[n].entries();
      for (Index j = 0; j < values.cols(); ++j) {
        for (Index i = sum.symmetric ? j : 0; i < values.rows(); ++i)
          sum.add(border[i], border[j], values(i, j));
      }
    }
    return sum;
  }

  Vector solve_system(const Vector& b, bool transposed) {
    const double scale = b.norm();  // keeps small residuals within single precision's range
    if (scale == 0) return b;
    const BlasThreads one_each(1);
    std::vector<Eigen::VectorXcf> local(parts_.size());
    parallel_for(std::ssize(parts_), [&](Index n) {
      const Part& part = parts_[n];
      local[n].setZero(std::ssize(part.inside) + std::ssize(part.border));
      local[n].head(std::ssize(part.inside)) = (b(part.inside) * (1 / scale)).cast<Single>();
      part.subdomain.eliminate(local[n], transposed);
    });

    Vector between = b(interface_) * (1 / scale);
    for (std::size_t n = 0; n < parts_.size(); ++n)
      between(parts_[n].border) += local[n].tail(std::ssize(parts_[n].border)).cast<Complex>();
    between = transposed ? interface_factors_->solve_transposed(between) : interface_factors_->solve(between);

    Vector x(b.size());
    x(interface_) = scale * between;
    parallel_for(std::ssize(parts_), [&](Index n) {
      const Part& part = parts_[n];
      local[n].tail(std::ssize(part.border)) = between(part.border).cast<Single>();
      part.subdomain.substitute(local[n], transposed);
      x(part.inside) = scale * local[n].head(std::ssize(part.inside)).cast<Complex>();
    });
    return x;
  }

  std::vector<Part> parts_;
  /// The unknowns between the subdomains, as the matrix numbers them.
  std::vector<int> interface_;
  std::unique_ptr<Factorization> interface_factors_;
};

}  // namespace

std::unique_ptr<Factorization> condense_and_factor(const SparseMatrix& a, bool symmetric,
                                                   const Dissection& dissection,
                                                   const FactorSingle& factor_interface) {
  return std::make_unique<Condensed>(OrderedMatrix(a, symmetric, dissection.ordering), dissection.regions,
                                     factor_interface);
}

}  // namespace afdfd
