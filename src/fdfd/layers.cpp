#include "fdfd/layers.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "core/parallel.hpp"

namespace afdfd {
namespace {

/// By the real part, and then by the imaginary one.
Complex median_of(std::vector<Complex>& values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end(), [](Complex p, Complex q) {
    return std::pair(p.real(), p.imag()) < std::pair(q.real(), q.imag());
  });
  return *middle;
}

/// Fits the layers across one axis.
class LayerFit {
 public:
  LayerFit(const Discretization& d, const PlacedTensors& tensors, const Components& components, Axis normal)
      : d_(d), tensors_(tensors), normal_(normal) {
    for (const Field field : kFields) {
      for (const bool is_along : {false, true}) {
        std::vector<std::vector<Complex>> found;
        for (const Axis a : kAxes) {
          if ((a == normal) == is_along && components[field][a]) found.push_back(medians(field, a));
        }
        std::vector<Complex>& layers = elements[field][is_along ? 1 : 0];
        layers.assign(d.grid()[normal].count(is_along == (field == kElectric) ? kMid : kNode), 1);
        for (std::size_t n = 0; !found.empty() && n < layers.size(); ++n)
          layers[n] = regular((found.front()[n] + found.back()[n]) / 2.0);
      }
      for (const Axis a : kAxes) {
        if (components[field][a]) find_misfits(field, a);
      }
    }
  }

  std::array<std::array<std::vector<Complex>, 2>, 2> elements;
  /// The samples that differ from their layer.
  Index misfits = 0;
  WindowFrame frame;

 private:
  /// The layers must not be singular, whatever the scene is.
  static Complex regular(Complex value) {
    constexpr double kLeastSize = 1e-3;
    constexpr Complex kSlightLoss{0, -1e-14};
    if (std::isinf(value.real())) return kInfinity;
    return std::abs(value) < kLeastSize ? kLeastSize : value + kSlightLoss * std::abs(value);
  }

  /// Calls `visit(point, value)`, but not on a wall across the layers that shorts the samples.
  template <class Visit>
  void for_each_value(Field field, Axis component, Visit&& visit) const {
    const std::vector<Complex>& values = tensors_[field]->elements[component][component];
    const std::vector<Index>& cut_off = tensors_[field]->cut_off[component];
    const Lattice lattice = d_.grid().lattice(staggering(field, component, component));
    auto next = cut_off.begin();
    lattice.for_each([&](const GridPoint& p, Index n) {
      const bool is_cut_off = next != cut_off.end() && *next == n;
      if (is_cut_off) ++next;
      for (const Axis a : axes_across(normal_)) {
        if (lattice.place[a] == kNode && d_.grid()[a].is_shorted(p[a])) return;
      }
      visit(p, !is_cut_off ? values[n] : Complex(field == kElectric ? kInfinity : 1));
    });
  }

  void find_misfits(Field field, Axis component) {
    const std::vector<Complex>& layers = elements[field][component == normal_ ? 1 : 0];
    for_each_value(field, component, [&](const GridPoint& p, Complex value) {
      const Complex layer = layers[p[normal_]];
      if (value == layer || std::norm(value - layer) < 1e-26 * std::norm(layer)) return;
      ++misfits;
      frame.include(p);
    });
    for (const Axis other : axes_across(component)) {
      const std::vector<Complex>& values = tensors_[field]->elements[component][other];
      if (values.empty()) continue;
      d_.grid().lattice(staggering(field, component, other)).for_each([&](const GridPoint& p, Index n) {
        if (values[n] != 0.0) frame.include(p);
      });
    }
  }

  std::vector<Complex> medians(Field field, Axis component) const {
    const YeeGrid& grid = d_.grid();
    const Staggering place = staggering(field, component, component);
    const std::array<Axis, 2> across = axes_across(normal_);
    const auto is_in_pml = [&](const GridPoint& p) {
      return std::any_of(across.begin(), across.end(),
                         [&](Axis a) { return d_.stretch().along(a, place[a], p[a]).imag() != 0; });
    };
    const bool has_pml = grid[across[0]].has_pml() || grid[across[1]].has_pml();
    const bool is_layered = !grid[normal_].has_bloch_phase();

    std::vector<std::vector<Complex>> votes(grid[normal_].count(place[normal_]));
    for_each_value(field, component, [&](const GridPoint& p, Complex value) {
      if (!has_pml || is_in_pml(p)) votes[is_layered ? p[normal_] : 0].push_back(value);
    });
    std::vector<Complex> layers(votes.size());
    for (std::size_t n = 0; n < votes.size(); ++n)
      layers[n] = !is_layered && n > 0 ? layers[0] : votes[n].empty() ? 1 : median_of(votes[n]);
    return layers;
  }

  const Discretization& d_;
  const PlacedTensors& tensors_;
  Axis normal_;
};

}  // namespace

UniaxialLayers::UniaxialLayers(const Discretization& discretization, const PlacedTensors& tensors,
                               const Components& components) {
  const YeeGrid& grid = discretization.grid();
  std::vector<Axis> candidates;
  for (const Axis a : {2, 1, 0}) {
    if (!grid[a].has_bloch_phase()) candidates.push_back(a);
  }
  if (candidates.empty()) candidates = {2};
  // The normal needs no modes, so among equals the longest axis saves the most.
  std::stable_sort(candidates.begin(), candidates.end(),
                   [&](Axis p, Axis q) { return grid[p].cells() > grid[q].cells(); });
  std::vector<std::optional<LayerFit>> fits(candidates.size());
  parallel_for(std::ssize(fits),
               [&](Index n) { fits[n].emplace(discretization, tensors, components, candidates[n]); });
  const auto best = std::min_element(fits.begin(), fits.end(),
                                     [](const auto& p, const auto& q) { return p->misfits < q->misfits; });
  normal = candidates[best - fits.begin()];
  elements = std::move((*best)->elements);
  window = (*best)->frame.window(grid);
  if (grid[normal].has_bloch_phase()) window.ranges[normal] = {};
}

}  // namespace afdfd
