#include "fdfd/iteration_cost.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "core/parallel.hpp"
#include "linalg/krylov.hpp"

namespace afdfd {
namespace {

/// The cells along the two axes that are diagonalised, if the longest is the normal.
std::array<double, 2> mode_counts(const YeeGrid& grid) {
  std::array<int, 3> cells{grid[0].cells(), grid[1].cells(), grid[2].cells()};
  std::sort(cells.begin(), cells.end());
  return {1.0 * cells[0], 1.0 * cells[1]};
}

/// What a cell's medium means to an iteration.
struct Hardness {
  Hardness(const Tensor* epsilon, const Tensor* mu) : is_metal(epsilon == nullptr || mu == nullptr) {
    if (is_metal) return;
    int negative = 0;
    for (const Axis a : kAxes) negative += (*epsilon)(a, a).real() < 0 ? 1 : 0;
    const Complex mean = ((*epsilon)(0, 0) + (*epsilon)(1, 1) + (*epsilon)(2, 2)) / 3.0;
    const Complex square = mean * ((*mu)(0, 0) + (*mu)(1, 1) + (*mu)(2, 2)) / 3.0;
    is_metal = negative == 3 || std::abs(square.imag()) > square.real();
    is_hyperbolic = negative % 3 != 0;
    index = is_metal ? 0 : std::sqrt(square.real());
  }

  bool is_metal;
  bool is_hyperbolic = false;
  double index = 0;
};

struct Misfit {
  double iterations = kInfinity;
  Window window;
};

/// The iteration must find each mode that the scene has and its layers lack. The constants are fitted to
/// spheres, boxes and gratings of dielectrics and metals.
Misfit misfit_with_normal(const SampledMedia& media, Axis normal) {
  constexpr double kIterationsPerMode = 5.5;
  constexpr double kForMetal = 250;
  constexpr double kForHyperbolic = 1000;
  const YeeGrid& grid = media.grid;
  const double k0 = vacuum_wavenumber(media.frequency);
  const auto tensors_at = [&](const GridPoint& p) {
    return std::pair(media.tensors[kElectric]->cells.at(p), media.tensors[kMagnetic]->cells.at(p));
  };
  double modes = 0;
  double for_signs = 0;
  WindowFrame frame;
  const auto is_uniaxial = [&](const Tensor* t) {
    const auto [u, v] = axes_across(normal);
    return t == nullptr || (!t->couples(u) && !t->couples(v) && (*t)(u, u) == (*t)(v, v));
  };
  grid.for_each_range_cell([&](const GridPoint& p) {
    GridPoint edge = grid.end_nodes(0);
    if (!grid[normal].has_bloch_phase()) edge[normal] = p[normal];
    const auto [epsilon, mu] = tensors_at(p);
    const auto [layer_epsilon, layer_mu] = tensors_at(edge);
    const bool is_as_layer = epsilon == layer_epsilon && mu == layer_mu;
    if (is_as_layer && is_uniaxial(epsilon) && is_uniaxial(mu)) return;
    GridPoint reached = p;  // the medium at an end of the range goes on through the PML
    for (const Axis a : kAxes) {
      if (p[a] == grid[a].end_cell(0)) reached[a] = 0;
      if (p[a] == grid[a].end_cell(1)) reached[a] = grid[a].cells() - 1;
    }
    frame.include(reached);
    if (is_as_layer) return;
    const Hardness own(epsilon, mu);
    const Hardness layer(layer_epsilon, layer_mu);
    if (own.is_metal != layer.is_metal) for_signs = std::max(for_signs, kForMetal);
    if (own.is_hyperbolic && !media.tensors[kElectric]->cells.is_averaged(p)) for_signs = kForHyperbolic;
    if (own.is_metal || layer.is_metal) return;
    double volume = 1;
    for (const Axis a : kAxes) volume *= grid[a].is_uniform() ? kPi : k0 * grid[a].width(p[a]);
    modes += volume * std::abs(std::pow(own.index, 3) - std::pow(layer.index, 3)) / (3 * kPi * kPi);
  });
  return {kIterationsPerMode * modes + for_signs, frame.window(grid)};
}

Misfit expected_misfit(const SampledMedia& media) {
  constexpr double kFewest = 25;
  Misfit least;
  for (const Axis a : kAxes) {
    if (const Misfit own = misfit_with_normal(media, a); own.iterations < least.iterations) least = own;
  }
  // Layers have no off-diagonal elements, and a curved conductor has huge ones unless it conducts every way.
  double coupling = 0;
  for (const auto& field : media.tensors) {
    for (const Tensor& tensor : field->cells.palette) {
      for (const Axis a : kAxes) coupling = std::max(coupling, std::abs(tensor(a, (a + 1) % 3)));
    }
  }
  least.iterations += kFewest + 60 * std::sqrt(std::max(0.0, coupling - 3));
  return least;
}

/// The tensors' diagonals, and what the operator and the layers' solver work in.
constexpr double kSystemBytesPerCell = 275;

}  // namespace

bool iterates_symmetrically(const SampledMedia& media, const RealVector& bloch) {
  return length(bloch) == 0 && matrix_traits(media, bloch).symmetric;
}

double seconds_per_iteration(const YeeGrid& grid, const MatrixTraits& traits, const Window& window) {
  constexpr double kSecondsPerCell = 1.1e-7;
  constexpr double kSecondsPerMode = 1e-9;
  const auto [first, second] = mode_counts(grid);
  const double in_vectors =
      kSecondsPerCell * (traits.symmetric ? 1 : 1.3) * (traits.magnetic_share > 0 ? 2 : 1);
  const double share = window.share_of(grid);
  return grid.cell_count() *
         (in_vectors * std::sqrt(share) + kSecondsPerMode * (first + second) * std::pow(share, 0.8)) /
         std::pow(thread_count(), 0.7);
}

Cost least_iteration_cost(const YeeGrid& grid, const MatrixTraits& traits) {
  constexpr double kBytesOfProgram = 25e6;
  /// The media, and what the heap holds back.
  constexpr double kOtherBytesPerCell = 100;
  constexpr double kSetUpSecondsPerCell = 1.5e-6;
  constexpr double kSecondsPerModeCubed = 2e-8;
  const double cells =
      static_cast<double>(grid[0].count(kNode)) * grid[1].count(kNode) * grid[2].count(kNode);
  const double modes = mode_counts(grid)[1];
  Cost cost;
  cost.solver = SolverKind::iterative;
  cost.unknowns = cells * (traits.magnetic_share > 0 ? 6 : 3);
  cost.bytes = kBytesOfProgram + (kOtherBytesPerCell + kSystemBytesPerCell) * cells +
               sizeof(Complex) * (kWholeKrylovVectors * cost.unknowns + 10 * modes * modes);
  cost.seconds = kSetUpSecondsPerCell * cells + kSecondsPerModeCubed * std::pow(modes, 3);
  return cost;
}

Cost iteration_cost(const SampledMedia& media, const RealVector& bloch, std::size_t sources) {
  MatrixTraits traits = matrix_traits(media, bloch);
  traits.symmetric = traits.symmetric && length(bloch) == 0;
  Cost cost = least_iteration_cost(media.grid, traits);
  double coupling_bytes = 0;
  for (const Field field : kFields) {
    const SampledTensor& tensor = *media.tensors[field];
    cost.bytes += static_cast<double>(sizeof(Tensor) * tensor.cells.palette.size());
    for (const auto& [place, averages] : tensor.at_surfaces)
      cost.bytes += static_cast<double>(sizeof(OwnAverage) * averages.size());
    for (const Axis a : kAxes)
      coupling_bytes += media.has_element(field, a, (a + 1) % 3) ? 2 * sizeof(Complex) : 0;
  }
  const auto [iterations, window] = expected_misfit(media);
  const double share = window.share_of(media.grid);
  const double vector_bytes = sizeof(Complex) * cost.unknowns;
  // With no window, two of the method's vectors are the whole system's own.
  cost.bytes += coupling_bytes * media.grid.cell_count() +
                share * vector_bytes * core_krylov_vectors(traits.symmetric) +
                (share < 1 ? share * (kSystemBytesPerCell + coupling_bytes) * media.grid.cell_count()
                           : -2 * vector_bytes);
  cost.seconds = static_cast<double>(sources) *
                 (cost.seconds + iterations * seconds_per_iteration(media.grid, traits, window));
  return cost;
}

}  // namespace afdfd
