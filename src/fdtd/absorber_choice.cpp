#include "fdtd/absorber_choice.hpp"

#include <algorithm>
#include <set>

#include "core/constants.hpp"
#include "core/eigensystem.hpp"
#include "grid/backward_waves.hpp"
#include "grid/body_at.hpp"
#include "grid/pml.hpp"
#include "model/bias.hpp"

namespace afdfd {
namespace {

/// With this loss tangent the PML may well be stable, so it gets a try.
constexpr double kAmpleLoss = 0.1;

bool has_backward_waves(const Medium& medium, Axis normal, const std::array<bool, 3>& sideways) {
  const Medium lossless{medium.epsilon.hermitian_part(), medium.mu.hermitian_part()};
  const auto [u, v] = axes_across(normal);
  if (!is_positive(lossless.epsilon, 0) || !is_positive(lossless.mu, 0)) {
    const bool is_negative_index = !is_positive(lossless.epsilon, 0) && !is_positive(lossless.mu, 0);
    return (is_negative_index || sideways[u] || sideways[v]) && IndexRange({medium}).has_backward_waves;
  }
  if (medium.is_isotropic() ||
      is_positive((kJ * medium.epsilon).hermitian_part() - kAmpleLoss * lossless.epsilon, 0))
    return false;
  return bends_waves_back(medium, normal, sideways);
}

/// Calls `test` with some of the items, evenly spread: a formula gives each cell its own.
template <class Item, class Test>
bool any_of_some(const std::vector<Item>& items, std::size_t most_tried, const Test& test) {
  for (std::size_t n = 0; n < items.size(); n += 1 + items.size() / most_tried) {
    if (test(items[n])) return true;
  }
  return false;
}

bool may_disperse_at_side(const Body& body, const YeeGrid& grid, Axis normal, Side side) {
  const Material& material = *body.material;
  const double plane = grid[normal].position(kMid, grid[normal].end_cell(side));
  return (material.epsilon_may_disperse || material.mu_may_disperse) && !material.is_perfect_conductor &&
         body.bounds()[normal].low <= plane && body.bounds()[normal].high >= plane;
}

/// The ferrites and magnetised plasmas in the cells beside a PML.
std::vector<Properties> biased_media_at_side(const Geometry& geometry, Axis normal, Side side) {
  const YeeGrid& grid = geometry.grid;
  std::set<const Material*> unseen;
  for (const Body& body : geometry.bodies) {
    const Material& material = *body.material;
    if (may_disperse_at_side(body, grid, normal, side) &&
        (material.varies_with_position || has_bias(material.at({}))))
      unseen.insert(&material);
  }
  GridPoint low = grid.end_nodes(0);
  GridPoint high = grid.end_nodes(1);
  low[normal] = grid[normal].end_cell(side);
  high[normal] = low[normal] + 1;
  std::vector<Properties> found;
  for_each_point(low, high, [&](const GridPoint& cell) {
    if (unseen.empty()) return;
    const RealVector position = grid.position({kMid, kMid, kMid}, cell);
    const Body& body = body_at(grid, geometry.bodies, position);
    if (!unseen.contains(body.material)) return;
    if (!body.material->varies_with_position) unseen.erase(body.material);
    if (Properties here = body.material->at(position - body.shift); has_bias(here))
      found.push_back(std::move(here));
  });
  return found;
}

/// Round-off excites every frequency, and a biased medium is indefinite in bands beside its resonances,
/// however far those are from the scene's. Far enough below, a wave grows too slowly to matter.
std::vector<double> frequencies_at_risk(const Properties& properties, const Interval& band) {
  constexpr double kReach = 100;
  constexpr double kRatio = 1.21;
  constexpr int kMostHalvings = 12;
  std::vector<double> frequencies{band.low / kReach};
  while (frequencies.back() < kReach * band.high) frequencies.push_back(kRatio * frequencies.back());
  const auto add_beside = [&](double centre) {
    for (int n = 2; n <= kMostHalvings && centre > frequencies.front(); ++n)
      frequencies.insert(frequencies.end(),
                         {centre - std::ldexp(centre, -n), centre + std::ldexp(centre, -n)});
  };
  for (const auto* poles : {&properties.epsilon_poles, &properties.mu_poles}) {
    for (const Pole& pole : *poles) {
      if (!is_biased(pole)) continue;
      add_beside(resonance_of(pole));
      if (pole.denominator[2] > 0) {  // the plasma frequency
        add_beside(std::sqrt(hermitian_eigenvalues(pole.strength)[2] / pole.denominator[2] /
                             properties.epsilon.magnitude()) /
                   (2 * kPi));
      }
    }
  }
  return frequencies;
}

/// What a tensor does to the waves at one frequency.
struct Anisotropy {
  explicit Anisotropy(const Tensor& tensor) {
    const RealVector values = hermitian_eigenvalues(tensor.hermitian_part());
    outweighs_loss = hermitian_eigenvalues((kJ * tensor).hermitian_part())[2] < values[2] - values[0];
    is_indefinite = outweighs_loss && values[0] < 0 && values[2] > 0;
  }

  bool outweighs_loss = false;
  bool is_indefinite = false;
};

/// An indefinite band holds static modes of every wavelength. Even where none is backward, as across the
/// bias, the steps in the stretch make some of them grow, unless the fields vary only along the normal.
bool has_growing_band(const Properties& properties, Axis normal, const std::array<bool, 3>& sideways,
                      const Interval& band) {
  const auto [u, v] = axes_across(normal);
  const bool varies_sideways = sideways[u] || sideways[v];
  const std::vector<double> frequencies = frequencies_at_risk(properties, band);
  return std::any_of(frequencies.begin(), frequencies.end(), [&](double frequency) {
    const Medium medium = properties.at_frequency(frequency);
    if (!std::isfinite(medium.epsilon.magnitude() + medium.mu.magnitude())) return false;
    const Anisotropy electric(medium.epsilon);
    const Anisotropy magnetic(medium.mu);
    if (varies_sideways && (electric.is_indefinite || magnetic.is_indefinite)) return true;
    return (electric.outweighs_loss || magnetic.outweighs_loss) && bends_waves_back(medium, normal, sideways);
  });
}

}  // namespace

bool needs_absorber(const Geometry& geometry, Axis normal, Side side, const std::array<bool, 3>& sideways,
                    const Interval& band) {
  constexpr std::size_t kMostMedia = 200;
  constexpr std::size_t kMostSpectra = 12;
  const std::vector<Properties> biased = biased_media_at_side(geometry, normal, side);
  std::vector<Medium> media = media_over_band(geometry, normal, side, band);
  if (!biased.empty()) {
    std::erase_if(media, [](const Medium& medium) {
      return !medium.epsilon.matches(medium.epsilon.transposed()) ||
             !medium.mu.matches(medium.mu.transposed());
    });
  }
  return any_of_some(media, kMostMedia,
                     [&](const Medium& medium) { return has_backward_waves(medium, normal, sideways); }) ||
         any_of_some(biased, kMostSpectra, [&](const Properties& properties) {
           return has_growing_band(properties, normal, sideways, band);
         });
}

std::optional<double> backward_frequency(const Geometry& geometry, Axis normal, Side side,
                                         const std::array<bool, 3>& sideways,
                                         const std::vector<double>& frequencies) {
  std::set<const Material*> seen;
  for (const Body& body : geometry.bodies) {
    const Material& material = *body.material;
    if (!may_disperse_at_side(body, geometry.grid, normal, side) || material.varies_with_position ||
        !seen.insert(&material).second)
      continue;
    const Properties properties = material.at({});
    if (has_bias(properties)) continue;  // `needs_absorber` tries all frequencies of those
    const auto is_backward = [&](const Medium& medium) {
      return IndexRange({medium}).has_backward_waves && has_backward_waves(medium, normal, sideways);
    };
    const auto found = std::find_if(frequencies.begin(), frequencies.end(), [&](double hertz) {
      return is_backward(properties.at_frequency(hertz));
    });
    if (found == frequencies.end()) continue;
    const std::vector<Medium> media = media_over_band(geometry, normal, side, {*found, *found});
    if (std::any_of(media.begin(), media.end(), is_backward)) return *found;
  }
  return std::nullopt;
}

}  // namespace afdfd
