#pragma once

#include <span>
#include <string>

#include "figure/figure.hpp"

namespace afdfd {

/// Numbers as page/arrays.js reads them.
struct PackedArray {
  /// "u8", "f16", "f32" or "f64". A byte of 255 is a gap.
  std::string type;
  /// The power of two by which the stored numbers are to be multiplied.
  double scale = 1;
  /// Of little-endian bytes.
  std::string base64;
};

PackedArray pack_exactly(std::span<const double> values);
/// With six digits, or with all if they differ only in the later ones.
PackedArray pack_curve(std::span<const double> values);
/// With three digits, or with six if a colour scale from `low` to `high` needs more.
PackedArray pack_cells(std::span<const float> values, double low, double high);
PackedArray pack_categories(std::span<const float> indices, std::size_t count);

}  // namespace afdfd
