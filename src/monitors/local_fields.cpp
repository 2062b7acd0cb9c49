#include "monitors/local_fields.hpp"

#include "core/constants.hpp"
#include "core/plain_complex.hpp"
#include "grid/point_weights.hpp"

namespace afdfd {

LocalFields::LocalFields(const Observation& observation, Field field)
    : observation_(observation),
      grid_(observation.grid()),
      field_(field),
      rate_(vacuum_wavenumber(observation.media.frequency) *
            (field == kElectric ? 1 / kVacuumImpedance : kVacuumImpedance)) {
  const Place place = field == kElectric ? kMid : kNode;
  const RealVector& bloch = observation.illumination.bloch;
  for (const Axis a : kAxes) {
    const GridAxis& axis = grid_[a];
    halves_[a].resize(axis.count(place));
    if (axis.is_uniform()) halves_[a][0][0] = {{0, 1}, 1};
    for (int n = 0; !axis.is_uniform() && n < axis.count(place); ++n) {
      for (const Side side : kSides) {
        const int across = n + side - (place == kNode ? 1 : 0);
        const int cell = place == kMid ? n : across;
        if (axis.is_periodic() || (cell >= axis.end_cell(0) && cell <= axis.end_cell(1)))
          halves_[a][n][side] = {axis.image(other(place), across, bloch[a]), axis.width(cell) / 2};
      }
    }
  }
  for (const Dipole& dipole : observation.excitation.dipoles) {
    if (dipole.is_magnetic != (field == kMagnetic)) continue;
    for (const Axis a : kAxes) {
      for (const auto& [point, weight] : point_weights(observation.media, field, a, dipole.position, bloch))
        moments_[grid_.index({field, a, point})] += std::conj(weight) * dipole.moment[a];
    }
  }
}

Sample LocalFields::sample(const GridPoint& volume, const Sides& sides, Axis component) const {
  Sample found{field_, component, volume};
  for (const Axis a : axes_across(component)) found.point[a] = half(a, volume, sides).tap.index;
  return found;
}

Complex LocalFields::phase(const GridPoint& volume, const Sides& sides, Axis component) const {
  const auto [u, v] = axes_across(component);
  return times(half(u, volume, sides).tap.weight, half(v, volume, sides).tap.weight);
}

double LocalFields::open(const Sample& sample) const {
  const Conductors& conductors = observation_.media.conductors;
  return conductors.any() ? conductors.open(sample.field, grid_.index(sample)) : 1;
}

double LocalFields::size_of(const Sample& sample) const {
  double size = 1;
  for (const Axis a : kAxes)
    size *= grid_[a].step() * grid_[a].relative_width(staggering(sample)[a], sample.point[a]);
  return size;
}

Complex LocalFields::field(const GridPoint& volume, const Sides& sides, Axis component) const {
  const Sample own = sample(volume, sides, component);
  return times(std::sqrt(open(own)) * phase(volume, sides, component),
               observation_.value(FieldPart::total, own));
}

ComplexVector LocalFields::field(const GridPoint& volume, const Sides& sides) const {
  return {field(volume, sides, 0), field(volume, sides, 1), field(volume, sides, 2)};
}

/// Of a component of the other field.
Complex LocalFields::derivative(Axis along, Axis component, const Sample& at) const {
  const GridAxis& axis = grid_[along];
  const double bloch = observation_.illumination.bloch[along];
  Sample sample{field_ == kElectric ? kMagnetic : kElectric, component, at.point};
  const auto value = [&] {
    return (sample.field == kElectric ? open(sample) : 1) * observation_.value(FieldPart::total, sample);
  };
  if (axis.is_uniform()) return bloch == 0 ? 0 : -kJ * bloch * value();
  const Place place = staggering(sample)[along];
  const int below = at.point[along] - (place == kMid ? 1 : 0);
  Complex difference;
  for (const Side side : kSides) {
    const Tap tap = axis.image(place, below + side, bloch);
    sample.point[along] = tap.index;
    difference += (side == 0 ? -1.0 : 1.0) * tap.weight * value();
  }
  return difference / (axis.position(place, below + 1) - axis.position(place, below));
}

// jωD = ∇ × H - J and jωB = -∇ × E - M
Complex LocalFields::flux_density(const Sample& sample) const {
  const auto [u, v] = axes_across(sample.component);
  Complex current =
      (field_ == kElectric ? 1.0 : -1.0) * (derivative(u, v, sample) - derivative(v, u, sample));
  if (const auto source = moments_.find(grid_.index(sample)); source != moments_.end() && open(sample) > 0)
    current -= source->second / (size_of(sample) * (field_ == kElectric ? open(sample) : 1));
  return -kJ / rate_ * current;
}

ComplexVector LocalFields::flux_density(const GridPoint& volume, const Sides& sides) const {
  ComplexVector vector;
  for (const Axis a : kAxes) {
    const Sample own = sample(volume, sides, a);
    if (open(own) > 0) vector[a] = phase(volume, sides, a) * flux_density(own);
  }
  return vector;
}

Complex LocalFields::work(Complex field, Complex flux_density) const {
  return times({0, rate_ / 2}, times(std::conj(field), flux_density));
}

Complex LocalFields::delivered(const Sample& sample) const {
  return size_of(sample) * (field_ == kElectric ? open(sample) : 1) *
         work(observation_.value(FieldPart::total, sample), flux_density(sample));
}

}  // namespace afdfd
