#include "afdfd/model/scene.hpp"

#include <fmt/core.h>

namespace afdfd {

std::string Notation::length_text(double metres) const {
  return fmt::format("{:.6g} {}", metres / metres_per_unit, length_unit);
}

std::string Notation::point_text(const RealVector& metres) const {
  const RealVector point = metres / metres_per_unit;
  return fmt::format("({:.6g}, {:.6g}, {:.6g}) {}", point[0], point[1], point[2], length_unit);
}

}  // namespace afdfd
