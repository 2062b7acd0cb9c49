#pragma once

#include <vector>

#include "afdfd/linalg/sparse.hpp"

namespace afdfd {

using Single = std::complex<float>;

/// A square matrix as a list of entries, in which repeated ones add up.
template <class Scalar>
struct Triplets {
  int size = 0;
  /// If so, only one of each pair of mirror images is listed.
  bool symmetric = false;
  /// These count from 1.
  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<Scalar> values;

  void reserve(Index entries) {
    rows.reserve(entries);
    columns.reserve(entries);
    values.reserve(entries);
  }

  void add(int row, int column, Scalar value) {
    rows.push_back(row + 1);
    columns.push_back(column + 1);
    values.push_back(value);
  }
};

template <class Scalar>
Triplets<Scalar> to_triplets(const SparseMatrix& a, bool symmetric) {
  Triplets<Scalar> triplets{static_cast<int>(a.rows()), symmetric, {}, {}, {}};
  triplets.reserve(symmetric ? a.nonZeros() / 2 + a.rows() : a.nonZeros());
  for (int row = 0; row < a.rows(); ++row) {
    for (SparseMatrix::InnerIterator entry(a, row); entry && !(symmetric && entry.col() > row); ++entry)
      triplets.add(row, entry.index(), Scalar(entry.value()));
  }
  return triplets;
}

}  // namespace afdfd
