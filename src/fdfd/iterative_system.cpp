#include "fdfd/iterative_system.hpp"

#include <algorithm>

#include "core/plain_complex.hpp"
#include "fdfd/iteration_cost.hpp"

namespace afdfd {
namespace {

bool is_invertible_diagonal(const SampledMedia& media, const Components& components) {
  constexpr double kLeastSize = 1e-3;
  const std::vector<Tensor>& palette = media.tensors[kMagnetic]->cells.palette;
  for (const Axis i : kAxes) {
    if (!components[kMagnetic][i]) continue;
    for (const Axis j : axes_across(i)) {
      if (media.has_element(kMagnetic, i, j)) return false;
    }
    const auto is_small = [&](const Tensor& mu) { return std::abs(mu(i, i)) < kLeastSize; };
    if (std::any_of(palette.begin(), palette.end(), is_small)) return false;
  }
  return true;
}

}  // namespace

IterativeSystem::IterativeSystem(const Discretization& discretization, const PlacedTensors& tensors,
                                 const MaxwellOperator& matrix, Team& team)
    : matrix_(matrix),
      team_(team),
      workspace_{SlabTeam(discretization.grid(), team)},
      layers_(discretization, tensors, matrix.components()),
      layer_solver_(discretization, matrix, layers_, team),
      stiff_edges_(stiff_edges(discretization, *tensors[kElectric], matrix, layers_)),
      is_symmetric_(iterates_symmetrically(discretization.media(), discretization.bloch())),
      eliminates_h_(is_invertible_diagonal(discretization.media(), matrix.components())),
      inverse_mu_(matrix.size(kMagnetic)),
      h_(matrix.size(kMagnetic)) {
  const auto invert = [&](bool of_layers) {
    for (const Axis a : kAxes) {
      if (!matrix.components()[kMagnetic][a]) continue;
      const Lattice faces = matrix.own_lattice(kMagnetic, a);
      const auto stretch = discretization.stretch().factors_of(faces.place, a, a);
      faces.for_each([&](const GridPoint& p, Index n) {
        inverse_mu_[n] = reciprocal(of_layers ? layers_.element(kMagnetic, a)[p[layers_.normal]] *
                                                    stretch[0][p[0]] * stretch[1][p[1]] * stretch[2][p[2]]
                                              : matrix.tensor_entry({kMagnetic, a, p}));
      });
    }
  };
  if (eliminates_h_) invert(false);
  // A mean of a positive and a negative μ can be zero too.
  eliminates_h_ = eliminates_h_ && inverse_mu_.allFinite();
  if (!eliminates_h_) invert(true);
}

void IterativeSystem::find_h(In e, In b_h, Eigen::Ref<Vector> h) {
  workspace_.team.run([&](const Slabs& slabs) {
    for (const Axis a : kAxes) {
      const Lattice faces = matrix_.own_lattice(kMagnetic, a);
      if (b_h.size() > 0) {
        slabs.part(h, faces) = -slabs.part(b_h, faces);
      } else {
        slabs.part(h, faces).setZero();
      }
    }
    matrix_.add_curl(kMagnetic, h, e, slabs);
    for (const Axis a : kAxes) {
      const Lattice faces = matrix_.own_lattice(kMagnetic, a);
      slabs.part(h, faces).array() *= slabs.part(inverse_mu_, faces).array();
    }
  });
}

void IterativeSystem::fold(In b, Eigen::Ref<Vector> folded) {
  workspace_.team.run([&](const Slabs& slabs) {
    for (const Axis a : kAxes) {
      const Lattice faces = matrix_.own_lattice(kMagnetic, a);
      const Lattice& edges = matrix_.lattice(kElectric, a);
      slabs.part(h_, faces) =
          slabs.part(inverse_mu_, faces).cwiseProduct(slabs.part(b.tail(h_.size()), faces));
      slabs.part(folded, edges) = slabs.part(b, edges);
    }
  });
  workspace_.team.run([&](const Slabs& slabs) { matrix_.add_curl(kElectric, folded, h_, slabs); });
  matrix_.clear_shorted(folded);
}

void IterativeSystem::approximate(In r, Eigen::Ref<Vector> e) {
  if (stiff_edges_.empty()) return layer_solver_.solve(r, e);
  e = r;
  std::vector<Complex> own;
  own.reserve(stiff_edges_.size());
  for (const auto& [index, inverse] : stiff_edges_) own.push_back(times(inverse, std::exchange(e[index], 0)));
  layer_solver_.solve(e, e);
  for (std::size_t n = 0; n < own.size(); ++n) e[stiff_edges_[n].index] = own[n];
}

void IterativeSystem::multiply(const Vector& x, Vector& y) {
  if (!eliminates_h_) return matrix_.apply(x, y, workspace_);
  find_h(x, Vector(), h_);
  matrix_.set_rows(kElectric, y, x, h_, workspace_);
}

void IterativeSystem::precondition(const Vector& r, Vector& x) {
  if (eliminates_h_) return approximate(r, x);
  auto e = x.head(matrix_.size(kElectric));
  fold(r, e);
  approximate(e, e);
  find_h(e, r.tail(h_.size()), x.tail(h_.size()));
}

Iterated IterativeSystem::solve(const SparseVector& b, double goal, const IterationWatch& goes_on) {
  const KrylovSystem system{[&](const Vector& x, Vector& y) { multiply(x, y); },
                            [&](const Vector& r, Vector& x) { precondition(r, x); }, is_symmetric_};
  if (!eliminates_h_) return iterate(system, b, goal, goes_on, team_);
  Vector folded(matrix_.size(kElectric));
  fold(Vector(b), folded);
  Iterated found = iterate(system, folded, goal, goes_on, team_);
  find_h(found.x, Vector(b).tail(h_.size()), h_);
  found.x.conservativeResize(matrix_.size());
  found.x.tail(h_.size()) = h_;
  return found;
}

}  // namespace afdfd
