#include "linalg/subdomain.hpp"

#include <algorithm>

namespace afdfd {
namespace {

/// Gathers the front of one separator: its own unknowns first, then the later ones that they are coupled to.
class FrontAssembly {
 public:
  explicit FrontAssembly(const OrderedMatrix& matrix) : matrix_(matrix) {}

  Complement assemble(const Region& region, std::span<const Complement> halves) {
    region_ = region;
    find_border(halves);
    const Index size = region_.end - region_.separator + std::ssize(sum_.border);
    sum_.front.setZero(size, size);
    add_own_rows();
    for (const Complement& half : halves) add(half);
    return std::move(sum_);
  }

 private:
  /// Calls `visit(row, column, entry)` for the separator's rows, from the diagonal on.
  template <class Visit>
  void for_each_entry(Visit&& visit) const {
    for (int row = region_.separator; row < region_.end; ++row) {
      for (SparseMatrix::InnerIterator entry(matrix_.a, matrix_.ordering[row]); entry; ++entry) {
        if (const int column = matrix_.position[entry.col()]; column >= row) visit(row, column, entry);
      }
    }
  }

  void find_border(std::span<const Complement> halves) {
    found_.clear();
    for_each_entry([&](int /*row*/, int column, const auto& /*entry*/) {
      if (column >= region_.end) found_.push_back(column);
    });
    std::sort(found_.begin(), found_.end());
    for (const Complement& half : halves) {
      merged_.clear();
      const auto outside = std::lower_bound(half.border.begin(), half.border.end(), region_.end);
      std::merge(found_.begin(), found_.end(), outside, half.border.end(), std::back_inserter(merged_));
      found_.swap(merged_);
    }
    sum_.border.assign(found_.begin(), std::unique(found_.begin(), found_.end()));
  }

  Index slot(int unknown) const {
    if (unknown < region_.end) return unknown - region_.separator;
    const auto found = std::lower_bound(sum_.border.begin(), sum_.border.end(), unknown);
    return region_.end - region_.separator + (found - sum_.border.begin());
  }

  // An entry whose mirror image is absent from a later row is missed. Refinement makes up for that, or
  // stalls.
  void add_own_rows() {
    for_each_entry([&](int row, int column, const SparseMatrix::InnerIterator& entry) {
      const Index i = slot(row);
      const Index j = slot(column);
      sum_.front(j, i) =
          Single(matrix_.symmetric ? entry.value() : matrix_.a.coeff(entry.col(), entry.row()));
      if (!matrix_.symmetric) sum_.front(i, j) = Single(entry.value());
    });
  }

  /// A border is a few stretches of separators, and each stays in one piece.
  struct Run {
    Index from;
    Index to;
    Index length;
  };

  void add(const Complement& half) {
    runs_.clear();
    for (Index n = 0; n < std::ssize(half.border); ++n) {
      if (n == 0 || half.border[n] != half.border[n - 1] + 1) runs_.push_back({n, slot(half.border[n]), 0});
      ++runs_.back().length;
    }
    for (auto across = runs_.begin(); across != runs_.end(); ++across) {
      for (auto down = matrix_.symmetric ? across : runs_.begin(); down != runs_.end(); ++down) {
        sum_.front.block(down->to, across->to, down->length, across->length) +=
            half.entries().block(down->from, across->from, down->length, across->length);
      }
    }
  }

  const OrderedMatrix& matrix_;
  Region region_;
  Complement sum_;
  /// Members only so that their room is reused.
  std::vector<int> found_;
  std::vector<int> merged_;
  std::vector<Run> runs_;
};

}  // namespace

OrderedMatrix::OrderedMatrix(const SparseMatrix& a, bool symmetric, const Ordering& ordering)
    : a(a), symmetric(symmetric), ordering(ordering), position(ordering.size()) {
  for (int n = 0; n < a.rows(); ++n) position[ordering[n]] = n;
}

Complement Subdomain::factor(const OrderedMatrix& matrix, std::span<const Region> regions) {
  const Region whole = regions.back();
  FrontAssembly assembly(matrix);
  std::vector<Complement> pending;
  std::vector<int> pending_begins;
  steps_.reserve(regions.size());
  for (const Region& region : regions) {
    const auto outside =
        std::lower_bound(pending_begins.begin(), pending_begins.end(), region.begin) - pending_begins.begin();
    Complement sum = assembly.assemble(region, std::span(pending).subspan(outside));
    pending.resize(outside);
    pending_begins.resize(outside);
    steps_.push_back({{sum.front, region.end - region.separator, matrix.symmetric},
                      region.separator - whole.begin,
                      sum.border});
    pending.push_back(std::move(sum));
    pending_begins.push_back(region.begin);
  }

  const std::vector<int>& outer = pending.back().border;
  for (Step& step : steps_) {
    for (int& n : step.border) {
      if (n >= whole.end)
        n = whole.end + static_cast<int>(std::lower_bound(outer.begin(), outer.end(), n) - outer.begin());
      n -= whole.begin;
    }
  }
  return std::move(pending.back());
}

void Subdomain::eliminate(Eigen::VectorXcf& x, bool transposed) const {
  Eigen::VectorXcf room(x.size());
  for (const Step& step : steps_) {
    auto border = room.head(std::ssize(step.border)).setZero();
    step.front.eliminate(x.segment(step.first, step.front.pivots()), border, transposed);
    for (Index n = 0; n < border.size(); ++n) x[step.border[n]] += border[n];
  }
}

void Subdomain::substitute(Eigen::VectorXcf& x, bool transposed) const {
  Eigen::VectorXcf room(x.size());
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    auto border = room.head(std::ssize(step->border));
    for (Index n = 0; n < border.size(); ++n) border[n] = x[step->border[n]];
    step->front.substitute(x.segment(step->first, step->front.pivots()), border, transposed);
  }
}

double Subdomain::flops() const {
  double sum = 0;
  for (const Step& step : steps_) sum += step.front.flops();
  return sum;
}

}  // namespace afdfd
