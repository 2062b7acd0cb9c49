#pragma once

#include <optional>
#include <string>

#include "grid/yee_grid.hpp"

namespace afdfd {

enum class Part { real, imaginary, magnitude, phase };

/// In degrees, for the phase.
double part_of(Complex value, Part part);
/// As in "Re Ez" or "|Ez|".
std::string part_name(const std::string& name, Part part);

/// What `--draw` asks for.
struct Drawing {
  enum class Kind { device, cells, tensor, field, monitor };

  Kind kind = Kind::device;
  /// Of a monitor, or of a field such as "Ez" or "E".
  std::string name{};
  /// Whose tensor it is.
  Field field = kElectric;
  /// Row and column. Empty asks for the whole tensor.
  std::optional<std::array<Axis, 2>> element{};
  std::optional<Part> part{};
  /// As it was typed. Empty for one of the default set.
  std::string text{};

  bool needs_results() const { return kind == Kind::field || kind == Kind::monitor; }
};

/// Throws InputError.
Drawing parse_drawing(const std::string& text, const std::vector<std::string>& monitors);

}  // namespace afdfd
