#include "fdfd/driven_system.hpp"

#include "core/parallel.hpp"
#include "fdfd/sources.hpp"

namespace afdfd {
namespace {

template <class Visit>
void for_each_unknown(const MaxwellOperator& matrix, Field field, Visit&& visit) {
  for (const Axis a : kAxes) {
    if (matrix.components()[field][a])
      matrix.lattice(field, a).for_each([&](const GridPoint& p, Index n) { visit(Sample{field, a, p}, n); });
  }
}

}  // namespace

DrivenSystem::DrivenSystem(const Drive& drive, const SampledMedia& media, PlacedTensors& tensors,
                           Warnings& warnings)
    : drive_(drive), discretization_(media, drive.illumination.bloch, warnings) {
  for (const Field field : kFields) {
    if (!tensors[field]) tensors[field] = std::make_shared<PlacedTensor>(field, discretization_);
  }
  Components driven{};
  add_driven(driven, *drive.excitation);
  const Couples couples = [&](Field field, Axis i, Axis j) {
    return !tensors[field]->elements[i][j].empty();
  };
  matrix_ = std::make_shared<MaxwellOperator>(
      discretization_, tensors, with_coupled(driven, media.grid, discretization_.bloch(), couples));
}

SurfaceFaces DrivenSystem::find_surface() const {
  SurfaceFaces surface;
  for (const IncidentWave& incident : drive_.illumination.waves) {
    std::vector<Sample>& faces = surface.emplace_back();
    for_each_unknown(*matrix_, kMagnetic, [&](const Sample& face, Index /*index*/) {
      const bool is_inside = incident.region.contains(face);
      bool is_parted = false;
      matrix_->for_each_edge_of(face, [&](const Sample& edge, Complex /*value*/) {
        is_parted = is_parted || incident.region.contains(edge) != is_inside;
      });
      if (is_parted) faces.push_back(face);
    });
  }
  return surface;
}

void DrivenSystem::add_coupled_source(const IncidentWave& incident, std::map<Index, Complex>& b) const {
  Vector x(matrix_->size());
  Eigen::VectorXd outside(x.size());
  for (const Field field : kFields) {
    for_each_unknown(*matrix_, field, [&](const Sample& sample, Index n) {
      x[n] = incident_unknown(incident, sample);
      outside[n] = incident.region.contains(sample) ? 0 : 1;
    });
  }
  const Vector commutator = outside.asDiagonal() * (*matrix_)(x) - (*matrix_)(outside.asDiagonal() * x);
  for (Index n = 0; n < x.size(); ++n) {
    if (commutator[n] != 0.0) b[n] += commutator[n];
  }
}

// b = (QL - LQ) x_src, to which only the curls contribute where the tensors on the surface are diagonal.
// The incident h is then μ⁻¹ Cᵉ e, as the wave matrix implies.
SparseVector DrivenSystem::source(const SurfaceFaces& surface) const {
  std::map<Index, Complex> b;
  for (std::size_t n = 0; n < surface.size(); ++n) {
    const IncidentWave& incident = drive_.illumination.waves[n];
    if (incident.wave.is_coupled()) {
      add_coupled_source(incident, b);
      continue;
    }
    for (const Sample& face : surface[n]) {
      Complex h;
      matrix_->for_each_edge_of(
          face, [&](const Sample& edge, Complex value) { h += value * incident_unknown(incident, edge); });
      h /= matrix_->tensor_entry(face);
      const bool is_inside = incident.region.contains(face);
      const double sign = is_inside ? -1 : 1;
      matrix_->for_each_edge_of(face, [&](const Sample& edge, Complex value) {
        if (incident.region.contains(edge) == is_inside || discretization_.scale(edge) == 0.0) return;
        b[matrix_->index(face)] += sign * value * incident_unknown(incident, edge);
        b[matrix_->index(edge)] -= sign * std::conj(value) * h;
      });
    }
  }
  for (const Dipole& dipole : drive_.excitation->dipoles) {
    for (const auto& [index, value] : dipole_source(dipole, discretization_)) {
      if (value != 0.0) b[matrix_->index(discretization_.grid().sample(field_of(dipole), index))] += value;
    }
  }
  SparseVector vector(matrix_->size());
  vector.reserve(std::ssize(b));
  for (const auto& [index, value] : b) vector.insertBack(index) = value;
  return vector;
}

double DrivenSystem::residual(const Eigen::Ref<const Vector>& x, const SurfaceFaces& surface) const {
  const SparseVector b = source(surface);
  Vector excess = (*matrix_)(x);
  excess -= b;
  return excess.norm() / b.norm();
}

Vector DrivenSystem::unknowns_of(const Fields& total) const {
  Vector x(matrix_->size());
  for (const Field field : kFields) {
    for_each_unknown(*matrix_, field, [&](const Sample& sample, Index n) {
      x[n] = discretization_.scale(sample) *
             (total[field][discretization_.grid().index(sample)] - incident_part(FieldPart::total, sample));
    });
  }
  return x;
}

Fields DrivenSystem::total_fields(const Vector& x) const {
  const YeeGrid& grid = discretization_.grid();
  Fields total{FieldValues(grid.size(kElectric)), FieldValues(grid.size(kMagnetic))};
  parallel_for(6, [&](Index task) {
    const Field field = kFields[task / 3];
    const Axis a = kAxes[task % 3];
    grid.component(field, a).for_each([&](const GridPoint& p, Index n) {
      const Sample sample{field, a, p};
      total[field][n] = held(sample, [&](Index i) { return x[i]; }) + incident_part(FieldPart::total, sample);
    });
  });
  return total;
}

Complex DrivenSystem::incident_part(FieldPart part, const Sample& sample) const {
  Complex sum;
  for (const IncidentWave& incident : drive_.illumination.waves) {
    if (!incident.region.contains(sample) && discretization_.scale(sample) != 0.0) {
      if (part == FieldPart::total) sum += incident.wave.at(sample);
    } else if (part == FieldPart::scattered) {
      sum -= incident.wave.at(sample);
    }
  }
  return sum;
}

}  // namespace afdfd
