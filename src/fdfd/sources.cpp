#include "fdfd/sources.hpp"

#include "core/constants.hpp"
#include "grid/point_weights.hpp"

namespace afdfd {
namespace {

/// The unknowns of the wave matrix, from a value for each sample of E and of H.
template <class Values>
Values stacked(const Values& e, const Values& h, const WaveMatrix& wave) {
  Values x(e.size() + std::ssize(wave.kept));
  x << e, h(wave.kept);
  return x;
}

/// A plane wave in the terms of a wave matrix.
struct SampledWave {
  SampledWave(const IncidentWave& incident, const Discretization& discretization, const WaveMatrix& wave) {
    const YeeGrid& grid = discretization.grid();
    for (const Field field : kFields) {
      samples[field] = discretization.to_unknowns(field, incident.wave.values(field));
      outside[field].resize(grid.size(field));
      for (const Axis a : kAxes) {
        const Lattice lattice = grid.component(field, a);
        lattice.for_each([&](const GridPoint& p, Index n) {
          outside[field][n] = incident.region.contains(lattice.place, p) ? 0 : 1;
        });
      }
    }
    x = stacked(samples[kElectric], samples[kMagnetic], wave);
    q.diagonal() = stacked(outside[kElectric], outside[kMagnetic], wave);
  }

  std::array<Vector, 2> samples;
  std::array<Eigen::VectorXd, 2> outside;
  Vector x;
  ScatteredFieldMask q;
};

}  // namespace

// Cʰ h - ε e = -jη₀ J / k₀, and Cᵉ e - μ h = -M / k₀. The current is spread with a probe's weights, which
// keeps reciprocity exact.
std::map<Index, Complex> dipole_source(const Dipole& dipole, const Discretization& discretization) {
  const YeeGrid& grid = discretization.grid();
  const Field field = field_of(dipole);
  // A sample of a folded grid stands for its images too.
  const double volume = grid[0].step() * grid[1].step() * grid[2].step() * grid.copies();
  const Complex scale =
      -kJ * kVacuumImpedance / (vacuum_wavenumber(discretization.media().frequency) * volume);
  std::map<Index, Complex> entries;
  for (const Axis a : kAxes) {
    for (const auto& [p, weight] :
         point_weights(discretization.media(), field, a, dipole.position, discretization.bloch())) {
      const Sample sample{field, a, p};
      if (open_share(discretization.media(), sample) == 0) continue;
      entries[grid.index(sample)] += (field == kElectric ? scale : -scale) * std::conj(weight) *
                                     dipole.moment[a] / discretization.scale(sample);
    }
  }
  if (std::all_of(entries.begin(), entries.end(), [](const auto& entry) { return entry.second == 0.0; }))
    refuse_shorted(dipole);
  return entries;
}

Vector tfsf_source(const SparseMatrix& a, const ScatteredFieldMask& q, const Vector& incident) {
  return q * (a * incident) - (a * (q * incident)).eval();
}

Vector source_vector(const Excitation& excitation, const Illumination& illumination,
                     const Discretization& discretization, const WaveMatrix& wave) {
  Vector b = Vector::Zero(wave.a.rows());
  for (const IncidentWave& incident : illumination.waves) {
    const SampledWave sampled(incident, discretization, wave);
    b += tfsf_source(wave.a, sampled.q, sampled.x);
  }
  for (const Dipole& dipole : excitation.dipoles) {
    if (dipole.is_magnetic) continue;
    for (const auto& [edge, value] : dipole_source(dipole, discretization)) b[edge] += value;
  }
  return b;
}

SparseVector add_magnetic_dipoles(Vector& b, const Excitation& excitation,
                                  const Discretization& discretization, const MaxwellMatrices& maxwell,
                                  const WaveMatrix& wave) {
  const Index edges = maxwell.epsilon.rows();
  SparseVector direct(maxwell.mu.rows());
  for (const Dipole& dipole : excitation.dipoles) {
    if (!dipole.is_magnetic) continue;
    for (const auto& [face, value] : dipole_source(dipole, discretization)) {
      const auto kept = std::lower_bound(wave.kept.begin(), wave.kept.end(), face);
      if (kept != wave.kept.end() && *kept == face) {
        b[edges + (kept - wave.kept.begin())] += value;
      } else if (value != 0.0) {
        direct.coeffRef(face) -= value / maxwell.mu.coeff(face, face);
      }
    }
  }
  if (direct.nonZeros() == 0) return direct;
  const Vector h = direct.toDense();
  const Vector flux = maxwell.mu * h;
  b.head(edges) -= maxwell.curl_h * h;
  b.tail(std::ssize(wave.kept)) += flux(wave.kept);
  if (b.isZero(0)) refuse_shorted(excitation.dipoles.front());
  return direct;
}

Fields total_fields(Vector solution, const SparseVector& direct_h, const Illumination& illumination,
                    const Discretization& discretization, const WaveMatrix& wave) {
  Vector h = direct_h.toDense();
  for (const IncidentWave& incident : illumination.waves) {
    const SampledWave sampled(incident, discretization, wave);
    solution += sampled.q * sampled.x;
    // In the PML the incident H is not the stretched curl of the incident E. Elsewhere this adds nothing.
    h +=
        sampled.outside[kMagnetic].asDiagonal() * (sampled.samples[kMagnetic] - wave.other_field * sampled.x);
  }
  h += wave.other_field * solution;
  return {discretization.to_si(kElectric, solution.head(discretization.grid().size(kElectric))),
          discretization.to_si(kMagnetic, h)};
}

}  // namespace afdfd
