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
    : media_(media), bloch_(bloch), stretch_(design_stretch(media, bloch, warnings)) {}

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

Complex Discretization::scale(const Sample& sample, Index index) const {
  const Axis a = sample.component;
  const Complex s = stretch_.along(a, sample.field == kElectric ? kMid : kNode, sample.point[a]);
  return sample.field == kElectric ? open_edge(index) * s : -kJ * kVacuumImpedance * s;
}

template <class Visit>
void Discretization::for_each_scale(Field field, Visit&& visit) const {
  for (const Axis a : kAxes)
    grid().component(field, a).for_each([&](const GridPoint& p, Index n) {
      visit(n, scale({field, a, p}, n));
    });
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
  Warnings warnings;
  const YeeGrid grid = choose_grid(scene);
  const SampledGeometry geometry(scene, grid, warnings);
  const SampledMedia media = geometry.media_at(frequency);
  return Discretization(media, bloch, warnings).maxwell_matrices();
}

}  // namespace afdfd
