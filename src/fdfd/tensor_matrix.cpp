#include "fdfd/tensor_matrix.hpp"

#include "linalg/row_builder.hpp"

namespace afdfd {
namespace {

/// An off-diagonal block, as its three factors.
struct Coupling {
  AxisMatrix from_meeting;
  std::vector<Complex> element;
  AxisMatrix to_meeting;
  Index offset = 0;
};

/// T′ᵢⱼ, an element of det(S) S⁻¹ T S⁻¹. Empty if it is zero.
std::vector<Complex> stretched_element(Field field, const Discretization& d, Axis i, Axis j) {
  std::vector<Complex> element = d.media().placed_element(field, i, j);
  if (!element.empty()) d.stretch().transform(element, d.grid().lattice(staggering(field, i, j)), i, j);
  return element;
}

void add_block_row(RowBuilder& matrix, Field field, Axis i, const Discretization& d,
                   const YeeOperators& operators) {
  const Lattice rows = d.grid().component(field, i);
  const std::vector<Complex> diagonal = stretched_element(field, d, i, i);
  std::vector<Coupling> couplings;
  for (const Axis j : kAxes) {
    if (j == i || !d.media().has_element(field, i, j)) continue;
    const Lattice columns = d.grid().component(field, j);
    couplings.push_back({operators.interpolation(j, rows.place).adjoint(), stretched_element(field, d, i, j),
                         operators.interpolation(i, columns.place), columns.offset});
  }

  rows.for_each([&](const GridPoint& point, Index row) {
    const ConductorWeights own = conductor_weights(field, d, row);
    for (const Coupling& block : couplings) {
      block.from_meeting.for_each_in_row(point, [&](const GridPoint& meeting, Index n, Complex from) {
        const Complex left = own.coupling * from * block.element[n];
        if (left == 0.0) return;
        block.to_meeting.for_each_in_row(meeting, [&](const GridPoint& /*sample*/, Index column, Complex to) {
          matrix.add(block.offset + column,
                     left * to * conductor_weights(field, d, block.offset + column).coupling);
        });
      });
    }
    matrix.add(row, own.diagonal == 0  ? 1
                    : diagonal.empty() ? 0
                                       : own.diagonal * diagonal[row - rows.offset]);
    matrix.end_row();
  });
}

Index expected_entries(Field field, const std::array<bool, 3>& wanted, const SampledMedia& media) {
  const auto taps = [&](Axis a) { return media.grid[a].is_uniform() ? 1 : 2; };
  Index entries = 0;
  for (const Axis i : kAxes) {
    int in_row = 1;
    for (const Axis j : axes_across(i)) in_row += media.has_element(field, i, j) ? taps(i) * taps(j) : 0;
    if (wanted[i]) entries += in_row * media.grid.component(field, i).count();
  }
  return entries;
}

ConductorWeights opening_weights(Field field, const Discretization& d, Index sample) {
  const Conductors& conductors = d.media().conductors;
  const double open = field == kElectric ? d.open_edge(sample) : conductors.open(kMagnetic, sample);
  if (open == 1) return {1, 1};
  // Normal B vanishes on a surface, but normal H need not. Half of its control volume is outside.
  if (field == kMagnetic && conductors.is_surface(sample)) return {0.5, 1};
  if (open == 0) return {0, 0};
  // The unknown on a cut edge is its voltage, and a cut face has flux through only its open part.
  const double weight = field == kElectric ? 1 / open : open;
  return {weight, std::sqrt(weight)};
}

}  // namespace

ConductorWeights conductor_weights(Field field, const Discretization& d, Index sample) {
  ConductorWeights weights = opening_weights(field, d, sample);
  const std::map<Index, double>& fitted = d.media().tensors[field]->couplings;
  if (const auto found = fitted.find(sample); found != fitted.end()) weights.coupling *= found->second;
  return weights;
}

SparseMatrix tensor_matrix(Field field, const std::array<bool, 3>& wanted,
                           const Discretization& discretization, const YeeOperators& operators) {
  const YeeGrid& grid = discretization.grid();
  RowBuilder matrix(grid.size(field), grid.size(field),
                    expected_entries(field, wanted, discretization.media()));
  for (const Axis i : kAxes) {
    if (wanted[i]) {
      add_block_row(matrix, field, i, discretization, operators);
    } else {
      matrix.add_empty_rows(grid.component(field, i).count());
    }
  }
  return matrix.finish();
}

}  // namespace afdfd
