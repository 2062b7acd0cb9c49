#pragma once

#include <optional>
#include <vector>

#include "afdfd/core/vector.hpp"

namespace afdfd {

/// A square system whose entries all lie near the diagonal.
class BandedSystem {
 public:
  explicit BandedSystem(int size) : right_(size) {}

  void add(int row, int column, Complex value) {
    if (value != 0.0) entries_.push_back({row, column, value});
  }
  void add_to_right_side(int row, Complex value) { right_[row] += value; }
  /// Empty if the matrix is singular.
  std::optional<std::vector<Complex>> solve() const;

 private:
  struct Entry {
    int row;
    int column;
    Complex value;
  };

  std::vector<Entry> entries_;
  std::vector<Complex> right_;
};

}  // namespace afdfd
