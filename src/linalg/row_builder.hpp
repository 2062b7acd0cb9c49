#pragma once

#include <array>

#include "afdfd/linalg/sparse.hpp"

namespace afdfd {

/// Builds a sparse matrix row by row, in place. Entries in one column add up, and zeros are left out.
class RowBuilder {
 public:
  RowBuilder(Index rows, Index columns, Index expected_entries) : matrix_(rows, columns) {
    matrix_.reserve(expected_entries);
  }

  void add(Index column, Complex value) {
    if (value == 0.0) return;
    int slot = size_;
    while (slot > 0 && columns_[slot - 1] > column) --slot;
    if (slot > 0 && columns_[slot - 1] == column) {
      values_[slot - 1] += value;
      return;
    }
    values_.at(size_) = 0;
    for (int n = size_++; n > slot; --n) {
      columns_[n] = columns_[n - 1];
      values_[n] = values_[n - 1];
    }
    columns_[slot] = column;
    values_[slot] = value;
  }

  /// Adds a multiple of a row of another matrix, moved `offset` columns to the right.
  void add_row(const SparseMatrix& from, Index row, Complex factor = 1, Index offset = 0) {
    for (SparseMatrix::InnerIterator entry(from, row); entry; ++entry)
      add(offset + entry.col(), factor * entry.value());
  }

  /// Adds a row of the product `left * right`.
  void add_product_row(const SparseMatrix& left, Index row, const SparseMatrix& right, Complex factor = 1) {
    for (SparseMatrix::InnerIterator entry(left, row); entry; ++entry)
      add_row(right, entry.col(), factor * entry.value());
  }

  void end_row() {
    matrix_.startVec(row_);
    for (int n = 0; n < size_; ++n) {
      if (values_[n] != 0.0) matrix_.insertBack(row_, columns_[n]) = values_[n];
    }
    size_ = 0;
    ++row_;
  }

  SparseMatrix finish() {
    matrix_.finalize();
    SparseMatrix result;
    result.swap(matrix_);  // Eigen 3.4 would copy on a move
    return result;
  }

 private:
  static constexpr int kLongestRow = 64;

  SparseMatrix matrix_;
  Index row_ = 0;
  int size_ = 0;
  std::array<Index, kLongestRow> columns_{};
  std::array<Complex, kLongestRow> values_{};
};

}  // namespace afdfd
