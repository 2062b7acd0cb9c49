#include "fdfd/tensor_operator.hpp"

#include <algorithm>

#include "fdfd/tensor_matrix.hpp"

namespace afdfd {

namespace {

/// The operator also rescues infinities, which keeps a loop from being vectorised.
Complex times(Complex p, Complex q) {
  return {p.real() * q.real() - p.imag() * q.imag(), p.real() * q.imag() + p.imag() * q.real()};
}

}  // namespace

PlacedTensor::PlacedTensor(Field field, const Discretization& discretization) {
  bool couples = false;
  for (const Axis i : kAxes) {
    for (const Axis j : kAxes) {
      elements[i][j] = discretization.media().placed_element(field, i, j);
      couples = couples || (i != j && !elements[i][j].empty());
    }
  }
  for (const Axis i : kAxes) {
    const Lattice lattice = discretization.grid().component(field, i);
    elements[i][i].resize(lattice.count());
    coupling[i].resize(couples ? lattice.count() : 0);
    for (Index n = 0; n < lattice.count(); ++n) {
      const ConductorWeights weights = conductor_weights(field, discretization, lattice.offset + n);
      elements[i][i][n] *= weights.diagonal;
      if (weights.diagonal == 0) cut_off[i].push_back(n);
      if (couples) coupling[i][n] = weights.coupling;
    }
    for (const Axis j : kAxes)
      is_even[i][j] = std::adjacent_find(elements[i][j].begin(), elements[i][j].end(),
                                         std::not_equal_to<>()) == elements[i][j].end();
  }
}

TensorBlock::TensorBlock(std::shared_ptr<const PlacedTensor> tensor, Field field, Axis i, Axis j,
                         const Discretization& discretization, const YeeOperators& operators)
    : tensor_(std::move(tensor)),
      i_(i),
      j_(j),
      meeting_(discretization.grid().lattice(staggering(field, i, j))),
      stretch_(discretization.stretch().factors_of(meeting_.place, i, j)) {
  if (i == j) return;
  to_meeting_ = operators.interpolation(i, staggering(field, j, j));
  from_meeting_ = operators.interpolation(j, staggering(field, i, i)).adjoint();
}

void TensorBlock::set_negated_product(Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& x) const {
  Axis along = 2;  // the axis of the samples that lie next to one another
  while (along > 0 && meeting_.size[along] == 1) --along;
  const Index length = meeting_.size[along];
  // Between the PMLs of an even grid there is no stretch.
  const std::vector<Complex>& stretch = stretch_[along];
  const Index plain_begin = std::find(stretch.begin(), stretch.end(), 1.0) - stretch.begin();
  const Index plain_end =
      std::find_if(stretch.begin() + plain_begin, stretch.end(), [](Complex s) { return s != 1.0; }) -
      stretch.begin();
  GridPoint lines = meeting_.size;
  lines[along] = 1;
  for_each_point({}, lines, [&](const GridPoint& p) {
    const auto [u, v] = axes_across(along);
    const Complex across = -stretch_[u][p[u]] * stretch_[v][p[v]];
    const Index first = meeting_.index(p);
    const Complex* element = &tensor_->elements[i_][j_][first];
    const Complex* from = x.data() + first;
    Complex* to = &y[first];
    if (tensor_->is_even[i_][j_]) {
      const Complex factor = across * element[0];
      for (Index n = 0; n < length; ++n) to[n] = times(factor, from[n]);
    } else if (across.imag() == 0) {
      for (Index n = 0; n < length; ++n) to[n] = across.real() * times(element[n], from[n]);
    } else {
      for (Index n = 0; n < length; ++n) to[n] = times(across, times(element[n], from[n]));
    }
    for (Index n = 0; n < plain_begin; ++n) to[n] = times(stretch[n], to[n]);
    for (Index n = plain_end; n < length; ++n) to[n] = times(stretch[n], to[n]);
  });
}

void TensorBlock::subtract_product(Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& x) const {
  Vector met = Vector::Zero(meeting_.count());
  to_meeting_->add_product(met, 1, Vector(tensor_->coupling[j_].cwiseProduct(x)));
  set_negated_product(met, met);
  Vector change = Vector::Zero(y.size());
  from_meeting_->add_product(change, 1, met);
  y += tensor_->coupling[i_].cwiseProduct(change);
}

Complex TensorBlock::entry(const GridPoint& point) const {
  const Index n = meeting_.index(point);
  if (std::binary_search(tensor_->cut_off[i_].begin(), tensor_->cut_off[i_].end(), n)) return 1;
  return tensor_->elements[i_][i_][n] * stretch_[0][point[0]] * stretch_[1][point[1]] * stretch_[2][point[2]];
}

}  // namespace afdfd
