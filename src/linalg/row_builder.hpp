#pragma once

#include <algorithm>

#include "afdfd/linalg/sparse.hpp"

namespace afdfd {

/// Builds a sparse matrix row by row, in place. Entries in one column add up, and zeros are left out.
class RowBuilder {
 public:
  /// Eigen writes to all the room that it reserves, so a close guess saves both time and memory.
  RowBuilder(Index rows, Index columns, Index expected_entries) : matrix_(rows, columns) {
    make_room(expected_entries);
  }

  void add(Index column, Complex value) {
    if (value == 0.0) return;
    if (end_ == room_) make_room(room_ + room_ / 2 + 64);
    Index slot = end_;
    while (slot > begin_ && columns_[slot - 1] > column) --slot;
    if (slot > begin_ && columns_[slot - 1] == column) {
      if ((values_[slot - 1] += value) == 0.0) remove(slot - 1);
      return;
    }
    if (slot < end_) open_gap(slot);
    columns_[slot] = static_cast<int>(column);
    values_[slot] = value;
    ++end_;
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
    begin_ = end_;
    matrix_.outerIndexPtr()[++row_] = static_cast<int>(end_);
  }

  void add_empty_rows(Index count) {
    for (Index n = 0; n < count; ++n) end_row();
  }

  SparseMatrix finish() {
    matrix_.resizeNonZeros(end_);
    SparseMatrix result;
    result.swap(matrix_);  // Eigen 3.4 would copy on a move
    return result;
  }

 private:
  void make_room(Index entries) {
    matrix_.resizeNonZeros(room_ = entries);
    columns_ = matrix_.innerIndexPtr();
    values_ = matrix_.valuePtr();
  }

  void open_gap(Index slot) {
    std::copy_backward(columns_ + slot, columns_ + end_, columns_ + end_ + 1);
    std::copy_backward(values_ + slot, values_ + end_, values_ + end_ + 1);
  }

  void remove(Index slot) {
    std::copy(columns_ + slot + 1, columns_ + end_, columns_ + slot);
    std::copy(values_ + slot + 1, values_ + end_, values_ + slot);
    --end_;
  }

  SparseMatrix matrix_;
  int* columns_ = nullptr;
  Complex* values_ = nullptr;
  Index room_ = 0;
  Index row_ = 0;
  /// The entries of the row being built.
  Index begin_ = 0;
  Index end_ = 0;
};

}  // namespace afdfd
