#include "fdfd/discretization.hpp"

#include "core/constants.hpp"
#include "core/parallel.hpp"
#include "fdfd/operators.hpp"
#include "fdfd/tensor_matrix.hpp"
#include "grid/choose_grid.hpp"
#include "grid/pml.hpp"
#include "grid/sampled_geometry.hpp"

namespace afdfd {

Discretization::Discretization(const SampledMedia& media, const RealVector& bloch, Warnings& warnings)
    : media_(media),
      bloch_(bloch),
      stretch_(design_stretch(media, bloch, warnings)),
      on_wall_(grid().size(kElectric)) {
  for (const Axis component : kAxes) {
    grid().component(kElectric, component).for_each([&](const GridPoint& p, Index edge) {
      const auto [u, v] = axes_across(component);
      on_wall_[edge] = grid()[u].is_shorted(p[u]) || grid()[v].is_shorted(p[v]);
    });
  }
}

MaxwellMatrices Discretization::maxwell_matrices(const Components& components) const {
  const YeeOperators operators(grid(), media_.frequency, bloch_);
  MaxwellMatrices maxwell;
  const auto build_curls = [&] {
    operators.curl_e(components[kMagnetic]).swap(maxwell.curl_e);
    // A shorted edge is left coupled to nothing, so its field is zero and no solver sees it.
    maxwell.curl_e.prune(
        [&](Index /*face*/, Index edge, const Complex& /*value*/) { return open_edge(edge) > 0; });
    maxwell.curl_h = maxwell.curl_e.adjoint();
  };
  const auto build = [&](Field field, SparseMatrix& matrix) {
    tensor_matrix(field, components[field], *this, operators).swap(matrix);
  };
  parallel_invoke(
      {[&] { build(kElectric, maxwell.epsilon); }, build_curls, [&] { build(kMagnetic, maxwell.mu); }});
  return maxwell;
}

template <class Visit>
void Discretization::for_each_scale(Field field, Visit&& visit) const {
  for (const Axis a : kAxes) {
    const Lattice lattice = grid().component(field, a);
    lattice.for_each([&](const GridPoint& p, Index n) {
      const Complex s = stretch_.along(a, lattice.place[a], p[a]);
      visit(n, field == kElectric ? open_edge(n) * s : -kJ * kVacuumImpedance * s);
    });
  }
}

Vector Discretization::to_unknowns(Field field, const FieldValues& values) const {
  Vector unknowns(values.size());
  for_each_scale(field, [&](Index n, Complex scale) { unknowns[n] = scale * values[n]; });
  return unknowns;
}

FieldValues Discretization::to_si(Field field, const Eigen::Ref<const Vector>& unknowns) const {
  FieldValues values(unknowns.size());
  for_each_scale(field, [&](Index n, Complex scale) {
    if (unknowns[n] != 0.0 && scale != 0.0)
      values[n] = unknowns[n] * std::conj(scale) * (1 / std::norm(scale));
  });
  return values;
}

MaxwellMatrices maxwell_matrices(const Scene& scene, double frequency, const RealVector& bloch) {
  Progress silent;
  Warnings warnings(silent);
  const YeeGrid grid = choose_grid(scene);
  const SampledGeometry geometry(scene, grid, warnings);
  const SampledMedia media = geometry.media_at(frequency);
  return Discretization(media, bloch, warnings).maxwell_matrices();
}

}  // namespace afdfd
