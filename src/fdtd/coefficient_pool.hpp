#pragma once

#include <algorithm>
#include <span>
#include <string_view>
#include <unordered_map>

#include "fdtd/chunk.hpp"

namespace afdfd {

/// Stores each distinct array once, so that uniform regions cost no memory and no bandwidth.
template <class T>
class CoefficientPool {
 public:
  /// Returns where the array starts, which is never 0.
  Index add(std::span<const T> values, bool aligned) {
    const std::size_t hash =
        std::hash<std::string_view>()({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
    Index& start = known_[aligned ? ~hash : hash];
    if (start > 0 && start + std::ssize(values) <= std::ssize(all_) &&
        std::equal(values.begin(), values.end(), all_.begin() + start))
      return start;
    if (aligned) all_.resize((all_.size() + kRowQuantum - 1) / kRowQuantum * kRowQuantum);
    start = std::ssize(all_);
    all_.insert(all_.end(), values.begin(), values.end());
    return start;
  }

  /// With room for a vector to run over the end.
  AlignedVector<T> take() {
    all_.resize(all_.size() + kRowQuantum);
    return std::move(all_);
  }

 private:
  AlignedVector<T> all_ = AlignedVector<T>(kRowQuantum);
  std::unordered_map<std::size_t, Index> known_;
};

}  // namespace afdfd
