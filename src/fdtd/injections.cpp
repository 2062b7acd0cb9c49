#include "fdtd/injections.hpp"

#include <algorithm>

#include "fdtd/run_plans.hpp"
#include "fdtd/surface_blur.hpp"
#include "grid/point_weights.hpp"

namespace afdfd {
namespace {

/// One term of the curl of H at an edge, and the term of the curl of E at that face.
struct Difference {
  Sample e;
  Sample h;
  Complex of_h;
  Complex of_e;
};

/// Where a difference joins a total field to a scattered one, the incident wave makes up what is missing.
void add_difference(const Stimulus& stimulus, int wave, const Difference& difference,
                    Injections& injections) {
  const auto& [e, h, of_h, of_e] = difference;
  const TotalFieldRegion& region = stimulus.region(wave);
  const auto add = [&](const Sample& target, std::optional<int> signal, Complex weight) {
    if (signal) injections.terms.push_back({target, *signal, weight});
  };
  if (region.contains(e) != region.contains(h)) {
    const double jump = region.contains(e) ? 1 : -1;
    add(e, injections.signals.of_wave(wave, h), jump * of_h);
    add(h, injections.signals.of_wave(wave, e), -jump * of_e);
  }
  add(e, injections.signals.of_blur(wave, h), -of_h);
  add(h, injections.signals.of_blur(wave, e), -of_e);
}

/// The differences along an axis between a layer of nodes and the mids on one side of it.
void add_layer(const Stimulus& stimulus, const Space& space, const Media& media, int wave, Axis a, int node,
               Side side, Injections& injections) {
  const GridAxis& axis = space.grid()[a];
  const Tap mid = axis.image(kMid, node - 1 + side, space.bloch[a]);
  const Complex step = axis.is_uniform() ? -kJ * space.bloch[a] * space.clock.reach() : side == 1 ? 1 : -1;
  const auto scale = [&](Place place, int index) {
    return axis.is_uniform() ? 1 : space.difference_scale(a, place, index);
  };
  for (const Axis u : axes_across(a)) {
    GridPoint low{};
    GridPoint high = space.grid().component(kElectric, u).size;
    low[a] = node;
    high[a] = node + 1;
    const Complex weight = (a == axes_across(u)[0] ? step : -step) * mid.weight;
    for_each_point(low, high, [&](const GridPoint& p) {
      const Sample e{kElectric, u, p};
      Sample h{kMagnetic, 3 - u - a, p};
      h.point[a] = mid.index;
      add_difference(stimulus, wave,
                     {e, h, weight * scale(kNode, node),
                      -std::conj(weight) * scale(kMid, mid.index) * open_share(media, e)},
                     injections);
    });
  }
}

void add_surface(const Stimulus& stimulus, const Space& space, const Media& media, int wave,
                 Injections& injections) {
  // A blur lies beside the surface, and so reaches the differences along it too.
  const bool may_blur = stimulus.incident(wave).wave.is_coupled();
  for (const Axis a : kAxes) {
    const GridAxis& axis = space.grid()[a];
    if (axis.is_uniform() && may_blur && space.bloch[a] != 0)
      add_layer(stimulus, space, media, wave, a, 0, 1, injections);
    for (int node = 0; node < axis.count(kNode) && !axis.is_uniform(); ++node) {
      if (!may_blur && !stimulus.region(wave).may_end_at(a, node)) continue;
      if (axis.is_periodic() || node > 0) add_layer(stimulus, space, media, wave, a, node, 0, injections);
      if (node < axis.cells()) add_layer(stimulus, space, media, wave, a, node, 1, injections);
    }
  }
}

/// The current is spread with a probe's weights, which keeps reciprocity exact. Returns the largest term.
double add_dipole(const Dipole& dipole, const Media& media, const Space& space, Injections& injections) {
  const Field field = field_of(dipole);
  const double scale = -space.clock.reach() * (field == kElectric ? kVacuumImpedance : 1);
  std::map<Index, Complex> sums;
  for (const Axis a : kAxes) {
    const double moment = std::abs(dipole.moment[a]);
    if (moment == 0) continue;
    const int signal = injections.signals.of_current(field, dipole.moment[a] / moment);
    for (const auto& [p, weight] : point_weights(media, field, a, dipole.position, space.bloch)) {
      const Sample sample{field, a, p};
      const double open = open_share(media, sample);
      if (open == 0) continue;
      // A sample of a folded grid stands for its images too.
      double volume = (field == kElectric ? open : 1) * space.grid().copies();
      for (const Axis b : kAxes) volume *= space.boundaries.rulers[b][staggering(sample)[b]].width[p[b]];
      injections.terms.push_back({sample, signal, scale * moment / volume * std::conj(weight)});
      sums[space.grid().index(sample)] += injections.terms.back().weight;
    }
  }
  double largest = 0;
  for (const auto& [edge, sum] : sums) largest = std::max(largest, std::abs(sum));
  if (largest == 0) refuse_shorted(dipole);
  return largest;
}

}  // namespace

SignalList::SignalList(const Stimulus& stimulus)
    : stimulus_(stimulus), active_(active_components(stimulus)) {}

int SignalList::number_of(const Signal& signal) {
  const Index sample = 2 * stimulus_.stage.grid().index(signal.sample) + signal.sample.field;
  const Index key =
      (2 * sample + (signal.is_blur ? 1 : 0)) * std::ssize(stimulus_.excitation.plane_waves) + signal.wave;
  const auto [entry, is_new] = numbers_.try_emplace(key, signals_.size());
  if (is_new) signals_.push_back(signal);
  return entry->second;
}

std::optional<int> SignalList::of_wave(int wave, Sample sample) {
  const PlaneWave& source = stimulus_.excitation.plane_waves[wave];
  const auto [u, v] = axes_across(sample.component);
  const auto has = [&](Axis a) { return source.polarization[a] != 0.0 || source.direction[a] != 0; };
  const bool is_in_plain_wave = sample.field == kElectric ? has(sample.component)
                                                          : (source.direction[u] != 0 && has(v)) ||
                                                                (source.direction[v] != 0 && has(u));
  if (!(stimulus_.incident(wave).wave.is_plain() ? is_in_plain_wave
                                                 : active_[sample.field][sample.component]))
    return std::nullopt;
  for (const Axis a : kAxes) sample.point[a] = source.direction[a] == 0 && !source.beam ? 0 : sample.point[a];
  return number_of({wave, sample, 0});
}

std::optional<int> SignalList::of_blur(int wave, const Sample& sample) {
  const IncidentWave& incident = stimulus_.incident(wave);
  if (!active_[sample.field][sample.component] ||
      !is_blurred(stimulus_.stage, incident.wave, incident.region, sample))
    return std::nullopt;
  return number_of({wave, sample, 0, true});
}

int SignalList::of_current(Field field, Complex current) {
  signals_.push_back({-1, {field == kElectric ? kMagnetic : kElectric}, current});
  return static_cast<int>(signals_.size()) - 1;
}

Injections::Injections(const Stimulus& stimulus, const Space& space) : signals(stimulus) {
  const Excitation& excitation = stimulus.excitation;
  const LazyMedia media = stimulus.media_at(0);
  for (int wave = 0; wave < std::ssize(excitation.plane_waves); ++wave)
    add_surface(stimulus, space, media, wave, *this);
  unit = excitation.plane_waves.empty() ? 0 : 1;
  for (const Dipole& dipole : excitation.dipoles)
    unit = std::max(unit, add_dipole(dipole, media, space, *this) / stimulus.angles.back());
  for (Injection& term : terms) term.weight /= unit;
}

}  // namespace afdfd
