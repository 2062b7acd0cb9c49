#include "fdtd/injections.hpp"

#include <algorithm>

#include "grid/point_weights.hpp"

namespace afdfd {
namespace {

double open_share(const Space& space, const Sample& edge) {
  const YeeGrid& grid = space.grid();
  const auto [u, v] = axes_across(edge.component);
  if (grid[u].is_shorted(edge.point[u]) || grid[v].is_shorted(edge.point[v])) return 0;
  return space.geometry.conductors.open(kElectric, grid.index(edge));
}

/// Where a difference joins a total field to a scattered one, the incident wave makes up what is missing.
void add_surface(const Stimulus& stimulus, const Space& space, int wave, Axis a, int node, Side side,
                 Injections& injections) {
  const GridAxis& axis = space.grid()[a];
  const TotalFieldRegion& region = stimulus.region(wave);
  const Tap mid = axis.image(kMid, node - 1 + side, space.bloch[a]);
  for (const Axis u : axes_across(a)) {
    GridPoint low{};
    GridPoint high = space.grid().component(kElectric, u).size;
    low[a] = node;
    high[a] = node + 1;
    const double sign = (a == axes_across(u)[0]) == (side == 1) ? 1 : -1;
    for_each_point(low, high, [&](const GridPoint& p) {
      const Sample e{kElectric, u, p};
      Sample h{kMagnetic, 3 - u - a, p};
      h.point[a] = mid.index;
      if (region.contains(e) == region.contains(h)) return;
      const double jump = region.contains(e) ? sign : -sign;
      if (const std::optional<int> signal = injections.signals.of_wave(wave, h))
        injections.terms.push_back({e, *signal, jump * space.difference_scale(a, kNode, node) * mid.weight});
      if (const std::optional<int> signal = injections.signals.of_wave(wave, e))
        injections.terms.push_back({h, *signal,
                                    jump * space.difference_scale(a, kMid, mid.index) *
                                        std::conj(mid.weight) * open_share(space, e)});
    });
  }
}

void add_wave(const Stimulus& stimulus, const Space& space, int wave, Injections& injections) {
  for (const Axis a : kAxes) {
    const GridAxis& axis = space.grid()[a];
    for (int node = 0; node < axis.count(kNode) && !axis.is_uniform(); ++node) {
      if (!stimulus.region(wave).may_end_at(a, node)) continue;
      if (axis.is_periodic() || node > 0) add_surface(stimulus, space, wave, a, node, 0, injections);
      if (node < axis.cells()) add_surface(stimulus, space, wave, a, node, 1, injections);
    }
  }
}

/// The current is spread with a probe's weights, which keeps reciprocity exact. Returns the largest term.
double add_dipole(const Dipole& dipole, const Media& media, const Space& space, Injections& injections) {
  std::map<Index, Complex> sums;
  for (const Axis a : kAxes) {
    const double moment = std::abs(dipole.moment[a]);
    if (moment == 0) continue;
    const int signal = injections.signals.of_current(dipole.moment[a] / moment);
    for (const auto& [p, weight] : point_weights(media, kElectric, a, dipole.position, space.bloch)) {
      const Sample edge{kElectric, a, p};
      // A sample of a folded grid stands for its images too.
      double volume = open_share(space, edge) * space.grid().copies();
      for (const Axis b : kAxes) volume *= space.boundaries.rulers[b][staggering(edge)[b]].width[p[b]];
      if (volume == 0) continue;
      injections.terms.push_back(
          {edge, signal, -space.clock.reach() * kVacuumImpedance * moment / volume * std::conj(weight)});
      sums[space.grid().index(edge)] += injections.terms.back().weight;
    }
  }
  double largest = 0;
  for (const auto& [edge, sum] : sums) largest = std::max(largest, std::abs(sum));
  if (largest == 0) refuse_shorted(dipole);
  return largest;
}

}  // namespace

std::optional<int> SignalList::of_wave(int wave, Sample sample) {
  const PlaneWave& source = stimulus_.excitation.plane_waves[wave];
  const auto [u, v] = axes_across(sample.component);
  const auto has = [&](Axis a) { return source.polarization[a] != 0.0 || source.direction[a] != 0; };
  const bool exists = sample.field == kElectric
                          ? has(sample.component)
                          : (source.direction[u] != 0 && has(v)) || (source.direction[v] != 0 && has(u));
  if (!exists) return std::nullopt;
  for (const Axis a : kAxes) sample.point[a] = source.direction[a] == 0 ? 0 : sample.point[a];
  const Index key = (2 * stimulus_.stage.grid().index(sample) + sample.field) *
                        std::ssize(stimulus_.excitation.plane_waves) +
                    wave;
  const auto [entry, is_new] = numbers_.try_emplace(key, signals_.size());
  if (is_new) signals_.push_back({wave, sample, 0});
  return entry->second;
}

int SignalList::of_current(Complex current) {
  signals_.push_back({-1, {}, current});
  return static_cast<int>(signals_.size()) - 1;
}

Injections::Injections(const Stimulus& stimulus, const Space& space) : signals(stimulus) {
  const Excitation& excitation = stimulus.excitation;
  for (int wave = 0; wave < std::ssize(excitation.plane_waves); ++wave)
    add_wave(stimulus, space, wave, *this);
  unit = excitation.plane_waves.empty() ? 0 : 1;
  const LazyMedia media = stimulus.media_at(0);
  for (const Dipole& dipole : excitation.dipoles)
    unit = std::max(unit, add_dipole(dipole, media, space, *this) / stimulus.angles.back());
  for (Injection& term : terms) term.weight /= unit;
}

}  // namespace afdfd
