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

std::string FitSummary::text() const {
  const std::string subject = fmt::format("The fit to {} in material '{}'", file, material);
  if (poles == 0 && error < 1e-12) return subject + " has no error";
  return fmt::format("{} has {} pole{}, and an error of up to {:.2g}% in epsilon", subject, poles,
                     poles == 1 ? "" : "s", 100 * error);
}

int count_axes(const Domain& domain) {
  return static_cast<int>(
      std::count_if(domain.begin(), domain.end(), [](const auto& axis) { return axis.has_value(); }));
}

int count_open_axes(const Domain& domain) {
  return static_cast<int>(
      std::count_if(domain.begin(), domain.end(), [](const auto& axis) { return axis && axis->has_pml(); }));
}

Interval Scene::band() const {
  const auto [lowest, highest] = std::minmax_element(frequencies.begin(), frequencies.end());
  return {*lowest, *highest};
}

}  // namespace afdfd
