#include "fdfd/cost.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/parallel.hpp"
#include "linalg/ranks.hpp"
#include "model/bias.hpp"

namespace afdfd {
namespace {

constexpr double kProgramBytes = 30e6;
/// The matrices, the solver's copies and the vectors, as measured.
constexpr double kBytesPerSample = 110;
constexpr double kBytesPerUnknown = 300;
/// Frontal matrices and the solver's slack, over the factors themselves.
constexpr double kWorkspaceFactor = 1.25;

/// On one core. The rates are in real operations a second, and grow about as the root of the threads.
constexpr double kSecondsPerUnknown = 3e-6;
constexpr double kMumpsRate = 55e9;
constexpr double kUmfpackRate = 25e9;

struct Fill {
  double entries = 0;
  double multiply_adds = 0;
  /// The order of the largest dense matrix.
  double largest_front = 0;
};

/// For LDLᵀ, with this many unknowns for each cell of a separating plane.
Fill dissection_fill(const YeeGrid& grid, double per_cell) {
  RealVector cells;
  RealVector separated_faces;  // of a typical box, on each axis
  for (const Axis a : kAxes) cells[a] = grid[a].cells();
  Fill fill;
  for (double boxes = 1;; boxes *= 2) {
    const auto axis = static_cast<Axis>(std::max_element(cells.begin(), cells.end()) - cells.begin());
    if (cells[axis] < 1.5) return fill;
    const double planes = grid[axis].is_periodic() && separated_faces[axis] == 0 ? 2 : 1;  // a ring needs two
    const double volume = cells[0] * cells[1] * cells[2];
    const double separator = planes * per_cell * volume / cells[axis];
    double border = 0;
    for (const Axis a : kAxes) border += separated_faces[a] * per_cell * volume / cells[a];
    fill.entries += boxes * separator * (separator / 2 + border);
    fill.multiply_adds +=
        boxes * separator * (separator * separator / 3 + separator * border + border * border) / 2;
    fill.largest_front = std::max(fill.largest_front, separator + border);
    cells[axis] /= 2;
    separated_faces[axis] = separated_faces[axis] / 2 + planes;
  }
}

/// What MUMPS holds on the fullest rank when the factors are spread or on disk, so that the fronts count on
/// their own. The coefficients are fitted to runs on one to eight ranks.
double spread_bytes(double factor_bytes, double front_bytes, double unknowns, bool out_of_core) {
  constexpr double kIndexBytesPerUnknown = 150;
  const double count = ranks().count();
  const double working_bytes = 1.85 * front_bytes * std::min(1.0, std::pow(2 / count, 0.7));
  return kIndexBytesPerUnknown * unknowns +
         (out_of_core ? working_bytes : 0.9 * factor_bytes / count + 0.75 * working_bytes);
}

/// Only MUMPS can keep its factors on disk or spread them over ranks.
bool needs_mumps(const SolverWish& wish) { return wish.out_of_core || ranks().are_several(); }

SolverKind direct_solver_for(const YeeGrid& grid, const SolverWish& wish) {
  if (wish.kind != SolverKind::automatic) return wish.kind;
  // With fronts as small as a line's, UMFPACK's lower overhead wins.
  return needs_mumps(wish) || (is_available(SolverKind::mumps) && grid.dimensions() > 1)
             ? SolverKind::mumps
             : SolverKind::umfpack;
}

}  // namespace

MatrixTraits matrix_traits(const SampledMedia& media, const RealVector& bloch) {
  MatrixTraits traits;
  for (const Axis a : kAxes) {
    bool coupled = false;
    for (const auto& field : media.tensors) {
      for (const Tensor& tensor : field->cells.palette) {
        coupled = coupled || tensor.couples(a);
        traits.symmetric = traits.symmetric && tensor.matches(tensor.transposed());
      }
    }
    const bool uniform = media.grid[a].is_uniform();
    if (bloch[a] != 0 && (coupled || !uniform)) traits.symmetric = false;
    if (uniform && (coupled || bloch[a] != 0)) traits.polarizations_couple = true;
  }
  const TensorField& mu = media.tensors[kMagnetic]->cells;
  const auto coupled_cells = std::count_if(mu.entry.begin(), mu.entry.end(), [&](int n) {
    return n != TensorField::kInConductor && (mu.palette[n].couples(0) || mu.palette[n].couples(1));
  });
  traits.magnetic_share = static_cast<double>(coupled_cells) / static_cast<double>(mu.entry.size());
  return traits;
}

MatrixTraits matrix_traits(const Scene& scene) {
  MatrixTraits traits{true, true, 0};
  const auto include = [&](const Material& material) {
    const Properties tensors = material.varies_with_position ? Properties{} : material.at({});
    if (material.varies_with_position || !tensors.mu_poles.empty() || !tensors.mu.matches(Tensor::identity()))
      traits.magnetic_share = 0.5;
    traits.symmetric = traits.symmetric && tensors.epsilon.matches(tensors.epsilon.transposed()) &&
                       tensors.mu.matches(tensors.mu.transposed()) && !has_bias(tensors);
  };
  include(*scene.background);
  for (const Object& object : scene.objects) include(*object.material);
  for (const auto& axis : scene.domain) traits.symmetric = traits.symmetric && !(axis && axis->is_periodic());
  return traits;
}

void check_wish(const SolverWish& wish) {
  if (!is_available(wish.kind)) throw InputError({}, "this build has no MUMPS; use --solver umfpack or auto");
  if (wish.out_of_core && !is_available(SolverKind::mumps))
    throw InputError({}, "this build has no MUMPS, which --out-of-core needs");
  if (needs_mumps(wish) && wish.kind != SolverKind::automatic && wish.kind != SolverKind::mumps) {
    throw InputError({},
                     fmt::format("--solver {} cannot {}; use --solver mumps or auto", solver_name(wish.kind),
                                 wish.out_of_core ? "work out of core" : "be spread over several ranks"));
  }
}

Cost direct_cost(const YeeGrid& grid, const MatrixTraits& traits, const SolverWish& wish) {
  check_wish(wish);
  const SolverKind solver = direct_solver_for(grid, wish);
  const bool all_components = grid.dimensions() == 3 || traits.polarizations_couple;
  const Fill fill = dissection_fill(grid, (all_components ? 2 : 1) + traits.magnetic_share);
  const bool mumps = solver == SolverKind::mumps;
  const double triangles = mumps && traits.symmetric ? 1 : 2;
  const double bytes_per_entry = mumps ? 8 : 16;

  Cost cost;
  cost.solver = solver;
  const int components = all_components ? 3 : traits.driven_components;
  cost.unknowns = grid.cell_count() * components * (1 + traits.magnetic_share);
  cost.flops = 8 * triangles * fill.multiply_adds;
  const double factor_bytes = triangles * bytes_per_entry * fill.entries;
  const double front_bytes = bytes_per_entry * fill.largest_front * fill.largest_front;
  cost.bytes = kProgramBytes + kBytesPerSample * components * grid.cell_count() +
               kBytesPerUnknown * cost.unknowns +
               (needs_mumps(wish) ? spread_bytes(factor_bytes, front_bytes, cost.unknowns, wish.out_of_core)
                                  : kWorkspaceFactor * factor_bytes);
  cost.seconds = kSecondsPerUnknown * cost.unknowns + cost.flops / (mumps ? kMumpsRate : kUmfpackRate) /
                                                          std::sqrt(thread_count() * ranks().count());
  return cost;
}

bool may_iterate(const SolverWish& wish) { return wish.kind == SolverKind::automatic && !needs_mumps(wish); }

}  // namespace afdfd
