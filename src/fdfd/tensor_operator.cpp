#include "fdfd/tensor_operator.hpp"

#include <algorithm>

#include "core/plain_complex.hpp"
#include "fdfd/tensor_matrix.hpp"

namespace afdfd {

namespace {

/// All of them if the element comes near an end, where a periodic axis wraps around.
Slabs occupied_slabs(const std::vector<Complex>& element, const Lattice& lattice) {
  const auto is_set = [](Complex value) { return value != 0.0; };
  const Index each = Index{lattice.size[1]} * lattice.size[2];
  const Index first = (std::find_if(element.begin(), element.end(), is_set) - element.begin()) / each;
  const Index last = (element.rend() - std::find_if(element.rbegin(), element.rend(), is_set) - 1) / each;
  if (first < 2 || last + 3 > lattice.size[0] || last < first) return {0, lattice.size[0]};
  return {static_cast<int>(first), static_cast<int>(last + 1)};
}

}  // namespace

PlacedTensor::PlacedTensor(Field field, const Discretization& discretization) {
  bool couples = false;
  for (const Axis i : kAxes) {
    for (const Axis j : kAxes) {
      elements[i][j] = discretization.media().placed_element(field, i, j);
      occupied[i][j] = occupied_slabs(elements[i][j], discretization.grid().lattice(staggering(field, i, j)));
      couples = couples || (i != j && !elements[i][j].empty());
    }
  }
  const bool has_weights = couples && (discretization.media().conductors.any() ||
                                       !discretization.media().tensors[field]->couplings.empty());
  for (const Axis i : kAxes) {
    const Lattice lattice = discretization.grid().component(field, i);
    elements[i][i].resize(lattice.count());
    coupling[i].resize(has_weights ? lattice.count() : 0);
    for (Index n = 0; n < lattice.count(); ++n) {
      const ConductorWeights weights = conductor_weights(field, discretization, lattice.offset + n);
      elements[i][i][n] *= weights.diagonal;
      if (weights.diagonal == 0) cut_off[i].push_back(n);
      if (has_weights) coupling[i][n] = weights.coupling;
    }
    for (const Axis j : kAxes)
      is_even[i][j] = std::adjacent_find(elements[i][j].begin(), elements[i][j].end(),
                                         std::not_equal_to<>()) == elements[i][j].end();
  }
}

PlacedTensor::PlacedTensor(const PlacedTensor& whole, Field field, const YeeGrid& grid, const Window& window)
    : is_even(whole.is_even) {
  for (const Axis i : kAxes) {
    for (const Axis j : kAxes) {
      if (whole.elements[i][j].empty()) continue;
      const Lattice lattice = grid.lattice(staggering(field, i, j));
      elements[i][j].reserve(window.crop(lattice).count());
      window.for_each(lattice, [&](const GridPoint& /*point*/, Index n) {
        elements[i][j].push_back(whole.elements[i][j][n]);
      });
      occupied[i][j] = occupied_slabs(elements[i][j], window.crop(lattice));
    }
    coupling[i].resize(whole.coupling[i].size() > 0 ? std::ssize(elements[i][i]) : 0);
    Index own = 0;
    window.for_each(grid.lattice(staggering(field, i, i)), [&](const GridPoint& /*point*/, Index n) {
      if (std::binary_search(whole.cut_off[i].begin(), whole.cut_off[i].end(), n)) cut_off[i].push_back(own);
      if (coupling[i].size() > 0) coupling[i][own] = whole.coupling[i][n];
      ++own;
    });
  }
}

TensorBlock::TensorBlock(std::shared_ptr<const PlacedTensor> tensor, Field field, Axis i, Axis j,
                         const Discretization& discretization, const YeeOperators& operators,
                         const Window& window)
    : tensor_(std::move(tensor)),
      i_(i),
      j_(j),
      meeting_(window.crop(discretization.grid().lattice(staggering(field, i, j)))),
      stretch_(discretization.stretch().factors_of(meeting_.place, i, j)) {
  for (const Axis a : kAxes)
    stretch_[a].erase(stretch_[a].begin(), stretch_[a].begin() + window.ranges[a].begin);
  if (i == j) return;
  to_meeting_ = operators.interpolation(i, staggering(field, j, j)).cropped(window);
  from_meeting_ = operators.interpolation(j, staggering(field, i, i)).adjoint().cropped(window);
}

void TensorBlock::set_negated_product(Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& x,
                                      const Slabs& slabs) const {
  Axis along = 2;  // the axis of the samples that lie next to one another
  while (along > 0 && meeting_.size[along] == 1) --along;
  const Slabs own = slabs.of(meeting_);
  const Index begin = along == 0 ? own.begin : 0;
  const Index end = along == 0 ? own.end : meeting_.size[along];
  // Between the PMLs of an even grid there is no stretch.
  const std::vector<Complex>& stretch = stretch_[along];
  const Index plain_begin = std::find(stretch.begin() + begin, stretch.begin() + end, 1.0) - stretch.begin();
  const Index plain_end =
      std::find_if(stretch.begin() + plain_begin, stretch.begin() + end, [](Complex s) { return s != 1.0; }) -
      stretch.begin();
  GridPoint low{own.begin, 0, 0};
  GridPoint high{own.end, meeting_.size[1], meeting_.size[2]};
  low[along] = 0;
  high[along] = 1;
  for_each_point(low, high, [&](const GridPoint& p) {
    const auto [u, v] = axes_across(along);
    const Complex across = -stretch_[u][p[u]] * stretch_[v][p[v]];
    const Index first = meeting_.index(p);
    const Complex* element = &tensor_->elements[i_][j_][first];
    const Complex* from = x.data() + first;
    Complex* to = &y[first];
    if (tensor_->is_even[i_][j_]) {
      const Complex factor = across * element[0];
      for (Index n = begin; n < end; ++n) to[n] = times(factor, from[n]);
    } else if (across.imag() == 0) {
      for (Index n = begin; n < end; ++n) to[n] = across.real() * times(element[n], from[n]);
    } else {
      for (Index n = begin; n < end; ++n) to[n] = times(across, times(element[n], from[n]));
    }
    for (Index n = begin; n < plain_begin; ++n) to[n] = times(stretch[n], to[n]);
    for (Index n = plain_end; n < end; ++n) to[n] = times(stretch[n], to[n]);
  });
}

void TensorBlock::subtract_product(Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& x, Vector& met,
                                   const SlabTeam& team) const {
  if (met.size() < meeting_.count()) met.resize(meeting_.count());
  const Slabs& occupied = tensor_->occupied[i_][j_];
  const auto widened = [&](int by) { return Slabs{occupied.begin - by, occupied.end + by}; };
  team.run([&](const Slabs& slabs) {
    slabs.within(widened(2)).part(met, meeting_).setZero();
    to_meeting_->add_product(met, 1, x, slabs.within(occupied));
    set_negated_product(met, met, slabs.within(occupied));
  });
  team.run([&](const Slabs& slabs) { from_meeting_->add_product(y, 1, met, slabs.within(widened(1))); });
}

Complex TensorBlock::entry(const GridPoint& point) const {
  const Index n = meeting_.index(point);
  if (std::binary_search(tensor_->cut_off[i_].begin(), tensor_->cut_off[i_].end(), n)) return 1;
  return tensor_->elements[i_][i_][n] * stretch_[0][point[0]] * stretch_[1][point[1]] * stretch_[2][point[2]];
}

}  // namespace afdfd
