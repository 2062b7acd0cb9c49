#include "fdtd/surface_blur.hpp"

#include "grid/half_edges.hpp"

namespace afdfd {
namespace {

/// The junction at one end of a sample.
class SurfaceJunction {
 public:
  SurfaceJunction(const Stage& stage, const IncidentField& incident, const Sample& sample, Side side)
      : stage_(stage), grid_(stage.grid()), incident_(incident), field_(sample.field), point_(sample.point) {
    if (!grid_[sample.component].is_uniform()) point_[sample.component] -= edge_beside(field_, 0, side);
    for (const Axis a : kAxes) spans_[a] = half_edge_spans(grid_[a], field_, point_[a]);
    for (const Side half : kSides)
      tensors_[half] =
          &incident.tensor(field_, 2 * point_[incident.normal()] + junction_place(field_) + half - 1);
  }

  bool has(Axis a, Side side) const { return spans_[a][side] > 0; }
  bool couples() const { return is_coupled(*tensors_[0]) || is_coupled(*tensors_[1]); }
  double span(Axis a, Side side) const { return spans_[a][side]; }

  /// The stored sample of an edge, and its Bloch phase.
  std::pair<Sample, Complex> edge(Axis a, Side side) const {
    Sample sample{field_, a, point_};
    if (!grid_[a].is_uniform()) sample.point[a] = edge_beside(field_, point_[a], side);
    return stored(sample);
  }

  /// Calls `visit(axis, side)` for the half-edges on the other side of the surface.
  template <class Visit>
  void for_each_parted(const TotalFieldRegion& region, bool is_inside, Visit&& visit) const {
    for (const Axis a : kAxes) {
      for (const Side side : kSides) {
        if (has(a, side) && region.contains(edge(a, side).first) != is_inside) visit(a, side);
      }
    }
  }

  HalfEdgeMatrix matrix() const {
    std::array<bool, 6> open{};
    for (int n = 0; n < 6; ++n) open[n] = has(n / 2, n % 2) && gain(edge(n / 2, n % 2).first) > 0;
    return field_from_flux(spans_, incident_.normal(), {*tensors_[0], *tensors_[1]}, open);
  }

  double gain(const Sample& sample) const {
    const auto [u, v] = axes_across(sample.component);
    const bool is_shorted =
        field_ == kElectric && (grid_[u].is_shorted(sample.point[u]) || grid_[v].is_shorted(sample.point[v]));
    return is_shorted ? 0 : stage_.gains()(field_, grid_.index(sample));
  }

  /// εE or μH of the incident wave, from the curl of its other field.
  Complex flux(const Sample& sample) const {
    const Field dual = field_ == kElectric ? kMagnetic : kElectric;
    const auto [y, z] = axes_across(sample.component);
    const Complex curl = derivative({dual, z, sample.point}, y) - derivative({dual, y, sample.point}, z);
    return (field_ == kElectric ? -kJ * kVacuumImpedance : kJ / kVacuumImpedance) * curl /
           vacuum_wavenumber(incident_.frequency());
  }

 private:
  std::pair<Sample, Complex> stored(Sample sample) const {
    Complex phase = 1;
    for (const Axis a : kAxes) {
      const Tap tap = grid_[a].image(staggering(sample)[a], sample.point[a], incident_.bloch()[a]);
      sample.point[a] = tap.index;
      phase *= tap.weight;
    }
    return {sample, phase};
  }

  /// That of an edge is its voltage.
  Complex value(const Sample& sample) const {
    const auto [held, phase] = stored(sample);
    return phase * incident_.at(held) *
           (held.field == kElectric ? stage_.geometry().conductors.open(kElectric, grid_.index(held)) : 1);
  }

  Complex derivative(Sample above, Axis along) const {
    if (grid_[along].is_uniform()) return -kJ * incident_.bloch()[along] * value(above);
    const Place place = staggering(above)[along];
    if (place == kNode) ++above.point[along];
    Sample below = above;
    --below.point[along];
    return (value(above) - value(below)) / (grid_[along].position(place, above.point[along]) -
                                            grid_[along].position(place, below.point[along]));
  }

  const Stage& stage_;
  const YeeGrid& grid_;
  const IncidentField& incident_;
  Field field_;
  GridPoint point_;
  std::array<std::array<double, 2>, 3> spans_{};
  std::array<const Tensor*, 2> tensors_{};
};

/// Calls `visit(junction, side)` for those of a sample's that couple components. The sample is on that side
/// of it.
template <class Visit>
void for_each_coupling_junction(const Stage& stage, const IncidentField& field, const Sample& sample,
                                Visit&& visit) {
  if (!field.is_coupled()) return;
  const GridAxis& axis = stage.grid()[sample.component];
  for (const Side side : kSides) {
    const int index = sample.point[sample.component] - edge_beside(sample.field, 0, side);
    if (!axis.has_bloch_phase() && (index < 0 || index >= axis.count(junction_place(sample.field)))) continue;
    const SurfaceJunction junction(stage, field, sample, side);
    if (junction.has(sample.component, side) && junction.couples()) visit(junction, side);
  }
}

}  // namespace

bool is_blurred(const Stage& stage, const IncidentField& field, const TotalFieldRegion& region,
                const Sample& sample) {
  bool found = false;
  for_each_coupling_junction(stage, field, sample, [&](const SurfaceJunction& junction, Side /*side*/) {
    junction.for_each_parted(region, region.contains(sample),
                             [&](Axis /*a*/, Side /*side*/) { found = true; });
  });
  return found;
}

Complex surface_blur(const Stage& stage, const IncidentField& field, const TotalFieldRegion& region,
                     const Sample& sample) {
  if (!is_blurred(stage, field, region, sample)) return 0;
  const Axis own = sample.component;
  const GridAxis& axis = stage.grid()[own];
  const double length =
      axis.is_uniform() ? 1 : axis.extent(staggering(sample)[own], sample.point[own]).width();
  const bool is_inside = region.contains(sample);
  Complex sum;
  for_each_coupling_junction(stage, field, sample, [&](const SurfaceJunction& junction, Side own_side) {
    const HalfEdgeMatrix matrix = junction.matrix();
    const double share = junction.span(own, own_side) / length * junction.gain(sample);
    junction.for_each_parted(region, is_inside, [&](Axis a, Side side) {
      const auto [edge, phase] = junction.edge(a, side);
      sum += share * matrix(half_edge(own, own_side), half_edge(a, side)) * junction.gain(edge) * phase *
             junction.flux(edge);
    });
  });
  const double open =
      sample.field == kElectric ? stage.geometry().conductors.open(kElectric, stage.grid().index(sample)) : 1;
  return open > 0 ? (is_inside ? -sum : sum) / open : 0;
}

}  // namespace afdfd
