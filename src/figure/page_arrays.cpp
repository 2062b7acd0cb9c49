#include "figure/page_arrays.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

namespace afdfd {
namespace {

std::string to_base64(std::span<const std::uint8_t> bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve((bytes.size() + 2) / 3 * 4);
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - start);
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < count; ++i) group |= std::uint32_t{bytes[start + i]} << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i) text += i <= count ? digits[(group >> (18 - 6 * i)) & 63U] : '=';
  }
  return text;
}

template <typename Number, typename Encode>
std::string encoded_as_base64(std::span<const Number> values, Encode bits_of) {
  std::vector<std::uint8_t> bytes;
  for (const Number value : values) {
    const auto bits = bits_of(value);
    for (std::size_t i = 0; i < sizeof(bits); ++i)
      bytes.push_back(static_cast<std::uint8_t>(bits >> (8 * i)));
  }
  return to_base64(bytes);
}

struct FiniteBounds {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  double largest() const { return low > high ? 0 : std::max(std::abs(low), std::abs(high)); }
};

template <typename Number>
FiniteBounds finite_bounds_of(std::span<const Number> values) {
  FiniteBounds bounds;
  for (const double value : values)
    if (std::isfinite(value)) bounds = {std::min(bounds.low, value), std::max(bounds.high, value)};
  return bounds;
}

template <typename Number>
PackedArray pack_singles(std::span<const Number> values) {
  return {"f32", 1, encoded_as_base64(values, [](Number value) {
            return std::bit_cast<std::uint32_t>(static_cast<float>(value));
          })};
}

/// The largest value goes to the top of the type's range, which leaves eight decades below it with all
/// digits.
PackedArray pack_halves(std::span<const float> values, double largest) {
  const double scale = largest > 0 ? std::ldexp(1.0, std::ilogb(largest) - 14) : 1;
  return {"f16", scale, encoded_as_base64(values, [scale](float value) {
            return Eigen::numext::bit_cast<std::uint16_t>(Eigen::half(static_cast<float>(value / scale)));
          })};
}

}  // namespace

PackedArray pack_exactly(std::span<const double> values) {
  return {"f64", 1,
          encoded_as_base64(values, [](double value) { return std::bit_cast<std::uint64_t>(value); })};
}

PackedArray pack_curve(std::span<const double> values) {
  const FiniteBounds bounds = finite_bounds_of(values);
  const bool varies_widely = bounds.high - bounds.low > 0.01 * bounds.largest();
  const bool is_in_range = std::ranges::all_of(values, [](double value) {
    return !std::isfinite(value) || value == 0 || (std::abs(value) > 1e-37 && std::abs(value) < 1e37);
  });
  return varies_widely && is_in_range ? pack_singles(values) : pack_exactly(values);
}

PackedArray pack_cells(std::span<const float> values, double low, double high) {
  const double largest = finite_bounds_of(values).largest();
  const double span = high - low;
  const bool would_show_bands = std::max(std::abs(low), std::abs(high)) > 4 * span;
  const bool would_underflow = largest > 1e4 * span;
  return would_show_bands || would_underflow ? pack_singles(values) : pack_halves(values, largest);
}

PackedArray pack_categories(std::span<const float> indices, std::size_t count) {
  constexpr std::uint8_t gap = 255;
  if (count > gap) return pack_singles(indices);
  return {"u8", 1, encoded_as_base64(indices, [](float index) {
            return index >= 0 && index < gap ? static_cast<std::uint8_t>(index) : std::uint8_t{gap};
          })};
}

}  // namespace afdfd
