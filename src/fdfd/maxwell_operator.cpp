#include "fdfd/maxwell_operator.hpp"

namespace afdfd {

MaxwellOperator::MaxwellOperator(const Discretization& discretization, const PlacedTensors& tensors,
                                 const Components& components)
    : components_(components), tensors_(tensors) {
  const YeeGrid& grid = discretization.grid();
  const YeeOperators operators(grid, discretization.media().frequency, discretization.bloch());
  for (const Field field : kFields) {
    for (const Axis i : kAxes) {
      if (!components[field][i]) continue;
      lattices_[field][i] = grid.component(field, i);
      lattices_[field][i].offset = std::exchange(size_, size_ + lattices_[field][i].count());
      for (const Axis j : kAxes) {
        if (components[field][j] && !tensors[field]->elements[i][j].empty())
          blocks_[field][i][j].emplace(tensors[field], field, i, j, discretization, operators);
      }
    }
  }
  for (const Axis x : kAxes) {  // row x of the curl is Dy ez - Dz ey
    const auto [y, z] = axes_across(x);
    for (const auto& [along, component, sign] : {std::tuple{y, z, 1.0}, {z, y, -1.0}}) {
      if (!components[kMagnetic][x] || !components[kElectric][component]) continue;
      const AxisMatrix of_e = operators.derivative(along, staggering(kElectric, component, component));
      if (of_e.longest_row() > 0) derivatives_.push_back({x, component, sign, of_e, of_e.adjoint()});
    }
  }
}

Vector MaxwellOperator::operator()(const Eigen::Ref<const Vector>& x) const {
  Vector y(size_);
  const auto part = [&](auto& vector, Field field, Axis component) {
    return vector.segment(lattice(field, component).offset, lattice(field, component).count());
  };
  for (const Field field : kFields) {
    for (const Axis i : kAxes) {
      if (!components_[field][i]) continue;
      blocks_[field][i][i]->set_negated_product(part(y, field, i), part(x, field, i));
      for (const Index n : tensors_[field]->cut_off[i]) part(y, field, i)[n] = -part(x, field, i)[n];
      for (const Axis j : axes_across(i)) {
        if (const auto& block = blocks_[field][i][j])
          block->subtract_product(part(y, field, i), part(x, field, j));
      }
    }
  }
  for (const auto& [h, e, sign, of_e, of_h] : derivatives_) {
    of_e.add_product(part(y, kMagnetic, h), sign, part(x, kElectric, e));
    of_h.add_product(part(y, kElectric, e), sign, part(x, kMagnetic, h));
  }
  for (const Axis i : kAxes) {  // no curl reaches a shorted edge
    if (components_[kElectric][i]) part(y, kElectric, i)(tensors_[kElectric]->cut_off[i]).setZero();
  }
  return y;
}

Complex MaxwellOperator::tensor_entry(const Sample& sample) const {
  return blocks_[sample.field][sample.component][sample.component]->entry(sample.point);
}

}  // namespace afdfd
