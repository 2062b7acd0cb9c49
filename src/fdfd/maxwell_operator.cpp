#include "fdfd/maxwell_operator.hpp"

namespace afdfd {

MaxwellOperator::MaxwellOperator(const Discretization& discretization, const PlacedTensors& tensors,
                                 const Components& components, const Window& window)
    : components_(components), tensors_(tensors) {
  const YeeGrid& grid = discretization.grid();
  const YeeOperators operators(grid, discretization.media().frequency, discretization.bloch());
  for (const Field field : kFields) {
    for (const Axis i : kAxes) {
      if (!components[field][i]) continue;
      lattices_[field][i] = window.crop(grid.component(field, i));
      lattices_[field][i].offset = size();
      sizes_[field] += lattices_[field][i].count();
      for (const Axis j : kAxes) {
        if (components[field][j] && !tensors[field]->elements[i][j].empty())
          blocks_[field][i][j].emplace(tensors[field], field, i, j, discretization, operators, window);
      }
    }
  }
  for (const Axis x : kAxes) {  // row x of the curl is Dy ez - Dz ey
    const auto [y, z] = axes_across(x);
    for (const auto& [along, component, sign] : {std::tuple{y, z, 1.0}, {z, y, -1.0}}) {
      if (!components[kMagnetic][x] || !components[kElectric][component]) continue;
      const AxisMatrix of_e =
          operators.derivative(along, staggering(kElectric, component, component)).cropped(window);
      if (of_e.longest_row() > 0) derivatives_.push_back({x, component, sign, of_e, of_e.adjoint()});
    }
  }
}

Lattice MaxwellOperator::own_lattice(Field field, Axis component) const {
  Lattice own = lattice(field, component);
  if (field == kMagnetic && components_[field][component]) own.offset -= size(kElectric);
  return own;
}

Vector MaxwellOperator::operator()(const Eigen::Ref<const Vector>& x) const {
  Vector y(size());
  Workspace alone;
  apply(x, y, alone);
  return y;
}

void MaxwellOperator::apply(const Eigen::Ref<const Vector>& x, Eigen::Ref<Vector> y,
                            Workspace& workspace) const {
  const auto e = x.head(size(kElectric));
  const auto h = x.tail(size(kMagnetic));
  set_rows(kElectric, y.head(e.size()), e, h, workspace);
  set_rows(kMagnetic, y.tail(h.size()), h, e, workspace);
}

void MaxwellOperator::set_rows(Field field, Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& own,
                               const Eigen::Ref<const Vector>& curled, Workspace& workspace) const {
  workspace.team.run([&](const Slabs& slabs) {
    for (const Axis i : kAxes) {
      if (components_[field][i])
        blocks_[field][i][i]->set_negated_product(part(y, field, i), part(own, field, i), slabs);
    }
    add_curl(field, y, curled, slabs);
  });
  subtract_couplings(field, y, own, workspace);
  if (field == kElectric) return clear_shorted(y);
  for (const Axis i : kAxes) {
    if (!components_[field][i]) continue;
    const Index offset = own_lattice(field, i).offset;
    for (const Index n : tensors_[field]->cut_off[i]) y[offset + n] -= own[offset + n];
  }
}

void MaxwellOperator::add_curl(Field field, Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& curled,
                               const Slabs& slabs) const {
  for (const auto& [h, e, sign, of_e, of_h] : derivatives_) {
    if (field == kMagnetic) {
      of_e.add_product(part(y, kMagnetic, h), sign, part(curled, kElectric, e), slabs);
    } else {
      of_h.add_product(part(y, kElectric, e), sign, part(curled, kMagnetic, h), slabs);
    }
  }
}

void MaxwellOperator::subtract_couplings(Field field, Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& x,
                                         Workspace& workspace) const {
  const std::array<Eigen::VectorXd, 3>& weights = tensors_[field]->coupling;
  for (const Axis i : kAxes) {
    for (const Axis j : axes_across(i)) {
      const std::optional<TensorBlock>& block = blocks_[field][i][j];
      if (!block) continue;
      if (weights[i].size() == 0) {
        block->subtract_product(part(y, field, i), part(x, field, j), workspace.met, workspace.team);
        continue;
      }
      workspace.weighted = weights[j].cwiseProduct(part(x, field, j));
      workspace.change.setZero(weights[i].size());
      block->subtract_product(workspace.change, workspace.weighted, workspace.met, workspace.team);
      part(y, field, i) += weights[i].cwiseProduct(workspace.change);
    }
  }
}

void MaxwellOperator::clear_shorted(Eigen::Ref<Vector> e) const {
  for (const Axis i : kAxes) {
    if (!components_[kElectric][i]) continue;
    const Index offset = lattice(kElectric, i).offset;
    for (const Index n : tensors_[kElectric]->cut_off[i]) e[offset + n] = 0;
  }
}

Complex MaxwellOperator::tensor_entry(const Sample& sample) const {
  return blocks_[sample.field][sample.component][sample.component]->entry(sample.point);
}

}  // namespace afdfd
