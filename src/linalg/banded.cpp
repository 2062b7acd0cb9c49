#include "linalg/banded.hpp"

#include <algorithm>

// NOLINTNEXTLINE(readability-identifier-naming): the library's own name
extern "C" void zgbsv_(const int* n, const int* below, const int* above, const int* columns,
                       afdfd::Complex* band, const int* stride, int* exchanges, afdfd::Complex* b,
                       const int* ldb, int* info);

namespace afdfd {

std::optional<std::vector<Complex>> BandedSystem::solve() const {
  if (right_.empty()) return right_;  // LAPACK takes no stride of zero
  int below = 0;
  int above = 0;
  for (const Entry& entry : entries_) {
    below = std::max(below, entry.row - entry.column);
    above = std::max(above, entry.column - entry.row);
  }
  // The exchange of rows widens the band by `below`.
  const int stride = 2 * below + above + 1;
  std::vector<Complex> band(right_.size() * stride);
  for (const auto& [row, column, value] : entries_)
    band[Index{column} * stride + below + above + row - column] += value;

  const auto size = static_cast<int>(right_.size());
  const int columns = 1;
  std::vector<Complex> x = right_;
  std::vector<int> exchanges(size);
  int status = 0;
  zgbsv_(&size, &below, &above, &columns, band.data(), &stride, exchanges.data(), x.data(), &size, &status);
  return status == 0 ? std::optional(std::move(x)) : std::nullopt;
}

}  // namespace afdfd
