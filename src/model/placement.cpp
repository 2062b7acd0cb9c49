#include "model/placement.hpp"

#include "model/material_tensors.hpp"

namespace afdfd {
namespace {

/// Zero times an infinite end adds nothing.
void add_multiple(Interval& sum, double factor, const Interval& term) {
  if (factor == 0) return;
  sum.low += factor * (factor > 0 ? term.low : term.high);
  sum.high += factor * (factor > 0 ? term.high : term.low);
}

Properties turned(Properties properties, const Placement& placement) {
  const Tensor p = Tensor::from_columns(placement.axes[0], placement.axes[1], placement.axes[2]);
  for_each_tensor(properties, [&](Tensor& tensor) {
    if (!tensor.is_isotropic()) tensor = tensor.rotated(p);
  });
  for (std::vector<Pole>* poles : {&properties.epsilon_poles, &properties.mu_poles}) {
    for (Pole& pole : *poles) pole.gyration = placement.scene_direction(pole.gyration);
  }
  return properties;
}

}  // namespace

Placement Placement::turning(const Tensor& rotation, const RealVector& pivot) {
  constexpr double kRoundOff = 1e-14;
  Placement result;
  for (const Axis own : kAxes) {
    RealVector& axis = result.axes[own];
    for (const Axis a : kAxes) axis[a] = std::abs(rotation(a, own)) < kRoundOff ? 0 : rotation(a, own).real();
    axis = normalized(axis);
  }
  result.origin = pivot - result.scene_direction(pivot);
  return result;
}

Box Placement::scene_box(const Box& own) const {
  Box box;
  for (const Axis a : kAxes) {
    box[a] = {origin[a], origin[a]};
    for (const Axis i : kAxes) add_multiple(box[a], axes[i][a], own[i]);
  }
  return box;
}

Box Placement::own_box(const Box& scene) const {
  Box box{};
  for (const Axis i : kAxes) {
    for (const Axis a : kAxes)
      add_multiple(box[i], axes[i][a], {scene[a].low - origin[a], scene[a].high - origin[a]});
  }
  return box;
}

std::optional<Axis> Placement::scene_axis(Axis own) const {
  for (const Axis a : kAxes) {
    const auto [u, v] = axes_across(a);
    if (axes[own][u] == 0 && axes[own][v] == 0) return a;
  }
  return std::nullopt;
}

std::shared_ptr<const Material> carried(const std::shared_ptr<const Material>& material,
                                        const Placement& placement) {
  if (material->is_perfect_conductor) return material;
  const auto result = std::make_shared<Material>(*material);
  if (material->varies_with_position) {
    result->at = [material, placement](const RealVector& position) {
      return turned(material->at(placement.own_point(position)), placement);
    };
  } else {
    result->at = [properties = turned(material->at({}), placement)](const RealVector& /*position*/) {
      return properties;
    };
  }
  return result;
}

}  // namespace afdfd
