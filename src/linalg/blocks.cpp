#include "linalg/blocks.hpp"

#include <atomic>
#include <numeric>

#include "core/parallel.hpp"

namespace afdfd {
namespace {

/// Labels each unknown with the lowest unknown of its block, by union-find.
std::vector<int> block_labels(const SparseMatrix& a) {
  std::vector<int> parent(a.rows());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int n) {
    while (parent[n] != n) n = parent[n] = parent[parent[n]];
    return n;
  };
  for (int row = 0; row < a.rows(); ++row) {
    int own = root(row);
    for (SparseMatrix::InnerIterator entry(a, row); entry; ++entry) {
      const int other = root(entry.index());
      if (other == own) continue;
      parent[std::max(own, other)] = std::min(own, other);
      own = std::min(own, other);
    }
  }
  for (int& label : parent) label = parent[label];
  return parent;
}

/// +1 or -1 if `mirror` is that multiple of `value`, and 0 if it is neither.
int sign_between(Complex value, Complex mirror) {
  const double tolerance = 1e-22 * std::norm(value);
  if (std::norm(mirror - value) <= tolerance) return 1;
  return std::norm(mirror + value) <= tolerance ? -1 : 0;
}

bool is_symmetric(const SparseMatrix& a, const std::vector<signed char>& signs) {
  std::atomic<bool> holds = true;
  std::atomic<Index> excess_below = 0;  // over the entries above the diagonal, which are not compared
  parallel_ranges(a.rows(), [&](Index begin, Index end) {
    Index excess = 0;
    for (Index row = begin; row < end && holds; ++row) {
      for (SparseMatrix::InnerIterator entry(a, row); entry; ++entry) {
        if (entry.col() > row) --excess;
        if (entry.col() >= row) continue;
        ++excess;
        if (sign_between(entry.value(), a.coeff(entry.col(), row)) != signs[row] * signs[entry.col()])
          holds = false;
      }
    }
    excess_below += excess;
  });
  return holds && excess_below == 0;
}

/// Each entry and its mirror image fix the sign of one row relative to another. Empty if a pair fits neither.
std::vector<signed char> signs_along_a_tree(const SparseMatrix& a) {
  std::vector<signed char> signs(a.rows(), 0);
  std::vector<int> queue{0};
  queue.reserve(a.rows());
  signs[0] = 1;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int row = queue[next];
    for (SparseMatrix::InnerIterator entry(a, row); entry; ++entry) {
      if (signs[entry.col()] != 0) continue;
      const int sign = signs[row] * sign_between(entry.value(), a.coeff(entry.col(), row));
      if (sign == 0) return {};
      signs[entry.col()] = static_cast<signed char>(sign);
      queue.push_back(entry.index());
    }
  }
  return queue.size() == signs.size() ? signs : std::vector<signed char>{};
}

}  // namespace

std::vector<Block> driven_blocks(const SparseMatrix& a, const std::vector<Vector>& right_hand_sides) {
  const std::vector<int> label = block_labels(a);
  std::vector<int> slot(a.rows(), -1);
  int count = 0;
  for (const Vector& b : right_hand_sides) {
    for (int n = 0; n < a.rows(); ++n) {
      if (b[n] != 0.0 && slot[label[n]] < 0) slot[label[n]] = count++;
    }
  }
  std::vector<Block> blocks(count);
  for (int n = 0; n < a.rows(); ++n) {
    if (slot[label[n]] >= 0) blocks[slot[label[n]]].push_back(n);
  }
  return blocks;
}

SparseMatrix submatrix(const SparseMatrix& a, const Block& block) {
  const auto size = static_cast<int>(block.size());
  const int first = block.front();
  std::vector<int> renumbered(block.back() - first + 1);
  SparseMatrix result(size, size);
  int* starts = result.outerIndexPtr();
  for (int n = 0; n < size; ++n) {
    renumbered[block[n] - first] = n;
    starts[n + 1] = starts[n] + static_cast<int>(a.innerVector(block[n]).nonZeros());
  }
  result.resizeNonZeros(starts[size]);
  parallel_ranges(size, [&](Index begin, Index end) {
    for (Index n = begin, slot = starts[begin]; n < end; ++n) {
      for (SparseMatrix::InnerIterator entry(a, block[n]); entry; ++entry, ++slot) {
        result.innerIndexPtr()[slot] = renumbered[entry.col() - first];
        result.valuePtr()[slot] = entry.value();
      }
    }
  });
  return result;
}

std::vector<signed char> symmetrizing_signs(const SparseMatrix& a) {
  std::vector<signed char> signs(a.rows(), 1);
  if (is_symmetric(a, signs)) return signs;
  signs = signs_along_a_tree(a);
  return !signs.empty() && is_symmetric(a, signs) ? signs : std::vector<signed char>{};
}

}  // namespace afdfd
