#include "fdtd/survey.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "fdtd/junction_sampler.hpp"

namespace afdfd {
namespace {

/// In 3D all components are stepped, and so only a formula needs every row to be seen.
int row_stride(const Space& space) {
  constexpr double kRowsAlongSide = 10;
  const std::vector<Body>& bodies = space.geometry.bodies;
  const bool varies = std::any_of(bodies.begin(), bodies.end(),
                                  [](const Body& body) { return body.material->varies_with_position; });
  if (varies || space.grid().dimensions() < 3) return 1;
  return static_cast<int>(
      std::ceil(std::min(space.grid()[0].cells(), space.grid()[1].cells()) / kRowsAlongSide));
}

struct Tally {
  double junctions = 0;
  double states = 0;
  double coefficients = 0;
  bool has_precession = false;
  std::set<std::pair<double, double>> oscillators;

  void add(const Filter& filter) {
    constexpr std::size_t kMostKept = 10'000;
    has_precession = has_precession || filter.is_stand_in;
    if (filter.stiffness > 0 && oscillators.size() < kMostKept)
      oscillators.emplace(filter.stiffness, filter.friction);
  }

  void add(const JunctionRow& row, std::array<bool, 3>& couples_across) {
    const Junction* previous = nullptr;
    for (const Junction* junction : row.junctions) {
      for (const auto& [lower, upper] : junction->halves) {
        states += lower.terms.empty() ? 0 : 1 + 2.0 * static_cast<double>(lower.terms.size());
        if (junction == previous) continue;
        for (const auto& [filter, strength] : lower.terms.empty() ? upper.terms : lower.terms) add(filter);
      }
      for (const auto& [shape, values] : junction->elements) {
        states += shape.states();
        if (junction == previous) continue;
        coefficients += static_cast<double>(values.size());
        for (const Filter& filter : shape.filters) add(filter);
        for (const Port& port : shape.ports) {
          if (port.component != shape.ports[0].component)
            couples_across[3 - port.component - shape.ports[0].component] = true;
        }
      }
      previous = junction;
      ++junctions;
    }
  }
};

}  // namespace

Survey::Survey(const Space& space, bool with_energy) {
  const YeeGrid& grid = space.grid();
  const int stride = row_stride(space);
  const Axis along = grid[2].is_uniform() ? (grid[1].is_uniform() ? 0 : 1) : 2;
  std::array<Tally, 2> tallies;
  parallel_for(2, [&](Index n) {
    const auto field = static_cast<Field>(n);
    GridPoint rows = (field == kElectric ? grid.nodes() : grid.cells()).size;
    for (int& count : rows) count = (count + stride - 1) / stride;
    rows[along] = 1;
    JunctionSampler sampler(space, field, {along, with_energy});
    JunctionRow row;
    for_each_point({}, rows, [&](const GridPoint& p) {
      sampler.sample({p[0] * stride, p[1] * stride, p[2] * stride}, row);
      tallies[field].add(row, couples_across[field]);
    });
    // A conductor that fills the domain holds no medium.
    least[field] = std::isfinite(sampler.least_instant()) ? sampler.least_instant() : 1;
    if (stride > 1) couples_across[field] = {true, true, true};
  });
  for (const Tally& tally : tallies) {
    has_precession = has_precession || tally.has_precession;
    const double hertz = 1 / (2 * kPi * space.clock.material_step);
    for (const auto& [stiffness, friction] : tally.oscillators)
      lines.emplace(std::sqrt(stiffness) * hertz, friction * hertz);
    states += tally.states / tally.junctions;
    coefficients += tally.coefficients / tally.junctions;
  }
}

// Courant's limit for the narrowest cells and the fastest medium.
double Survey::stability_limit(const Space& space) const {
  double sum = 0;
  for (const Axis a : kAxes) {
    const GridAxis& axis = space.grid()[a];
    sum += std::pow(axis.is_uniform() ? space.bloch[a] / 2 : 1 / axis.least_step(), 2);
  }
  return std::sqrt(least[kElectric] * least[kMagnetic] / sum) * space.gains.step_factor() / kSpeedOfLight;
}

}  // namespace afdfd
