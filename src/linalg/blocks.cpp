#include "linalg/blocks.hpp"

#include <numeric>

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
    for (SparseMatrix::InnerIterator entry(a, row); entry; ++entry) {
      const int p = root(row);
      const int q = root(entry.index());
      parent[std::max(p, q)] = std::min(p, q);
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
  Index entries = 0;
  for (int n = 0; n < size; ++n) {
    renumbered[block[n] - first] = n;
    entries += a.innerVector(block[n]).nonZeros();
  }
  SparseMatrix result(size, size);
  result.reserve(entries);
  for (int n = 0; n < size; ++n) {
    result.startVec(n);
    for (SparseMatrix::InnerIterator entry(a, block[n]); entry; ++entry) {
      result.insertBack(n, renumbered[entry.col() - first]) = entry.value();
    }
  }
  result.finalize();
  return result;
}

std::vector<signed char> symmetrizing_signs(const SparseMatrix& a) {
  // Breadth-first: each entry and its mirror image fix the sign of one row relative to another.
  std::vector<signed char> sign(a.rows(), 0);
  std::vector<int> queue{0};
  queue.reserve(a.rows());
  sign[0] = 1;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int row = queue[next];
    for (SparseMatrix::InnerIterator entry(a, row); entry; ++entry) {
      const int wanted = sign[row] * sign_between(entry.value(), a.coeff(entry.col(), row));
      if (wanted == 0 || sign[entry.col()] == -wanted) return {};
      if (sign[entry.col()] == 0) queue.push_back(entry.index());
      sign[entry.col()] = static_cast<signed char>(wanted);
    }
  }
  if (queue.size() != sign.size()) return {};
  return sign;
}

}  // namespace afdfd
