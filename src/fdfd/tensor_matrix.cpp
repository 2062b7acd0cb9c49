#include "fdfd/tensor_matrix.hpp"

#include <deque>

#include "linalg/row_builder.hpp"

namespace afdfd {
namespace {

/// An off-diagonal block, as its three factors.
struct Coupling {
  SparseMatrix from_meeting;
  std::vector<Complex> element;
  SparseMatrix to_meeting;
  Index offset = 0;
};

/// T′ᵢⱼ, an element of det(S) S⁻¹ T S⁻¹. Empty if it is zero.
std::vector<Complex> stretched_element(Field field, const Discretization& d, Axis i, Axis j) {
  std::vector<Complex> element = d.media().placed_element(field, i, j);
  if (!element.empty()) d.stretch().transform(element, d.grid().lattice(staggering(field, i, j)), i, j);
  return element;
}

/// How a conductor scales a sample's diagonal entry, and each of its couplings. Zero cuts the sample off.
struct ConductorWeights {
  double diagonal;
  double coupling;
};

ConductorWeights conductor_weights(Field field, const Discretization& d, Index sample) {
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

SparseMatrix tensor_matrix(Field field, const Discretization& discretization, const YeeOperators& operators) {
  const YeeGrid& grid = discretization.grid();
  const auto weights = [&](Index sample) { return conductor_weights(field, discretization, sample); };
  RowBuilder matrix(grid.size(field), grid.size(field), 9 * grid.size(field));
  for (const Axis i : kAxes) {
    const Lattice rows = grid.component(field, i);
    const std::vector<Complex> diagonal = stretched_element(field, discretization, i, i);
    std::deque<Coupling> couplings;
    for (const Axis j : axes_across(i)) {
      std::vector<Complex> element = stretched_element(field, discretization, i, j);
      if (element.empty()) continue;
      const Lattice columns = grid.component(field, j);
      Coupling& block = couplings.emplace_back();
      block.from_meeting = operators.interpolation(j, rows.place).adjoint();
      block.element = std::move(element);
      operators.interpolation(i, columns.place).swap(block.to_meeting);
      block.offset = columns.offset;
    }

    for (Index n = 0; n < rows.count(); ++n) {
      const Index row = rows.offset + n;
      const ConductorWeights own = weights(row);
      matrix.add(row, own.diagonal == 0 ? 1 : diagonal.empty() ? 0 : own.diagonal * diagonal[n]);
      for (const Coupling& block : couplings) {
        for (SparseMatrix::InnerIterator meeting(block.from_meeting, n); meeting; ++meeting) {
          const Complex left = own.coupling * meeting.value() * block.element[meeting.col()];
          if (left == 0.0) continue;
          for (SparseMatrix::InnerIterator right(block.to_meeting, meeting.col()); right; ++right) {
            const Index column = block.offset + right.col();
            matrix.add(column, left * right.value() * weights(column).coupling);
          }
        }
      }
      matrix.end_row();
    }
  }
  return matrix.finish();
}

}  // namespace afdfd
