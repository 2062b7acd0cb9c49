#include "fdfd/layered_system.hpp"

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

PlacedTensors cropped(const PlacedTensors& tensors, const YeeGrid& grid, const Window& window) {
  PlacedTensors parts;
  for (const Field field : kFields)
    parts[field] = std::make_shared<PlacedTensor>(*tensors[field], field, grid, window);
  return parts;
}

}  // namespace

LayeredSystem::LayeredSystem(const Discretization& discretization, const PlacedTensors& tensors,
                             const Components& components, Team& team)
    : discretization_(discretization),
      team_(team),
      tensors_(tensors),
      matrix_(discretization, tensors, components),
      workspace_{SlabTeam(discretization.grid().nodes(), team)},
      layers_(discretization, tensors, components),
      modes_(modes_across(discretization, layers_)),
      layer_solver_(discretization, matrix_, {}, layers_, modes_, team),
      stiff_edges_(stiff_edges(discretization, *tensors[kElectric], matrix_, layers_)),
      eliminates_h_(is_invertible_diagonal(discretization.media(), components)),
      inverse_mu_(matrix_.size(kMagnetic)),
      h_(matrix_.size(kMagnetic)) {
  if (eliminates_h_) invert_mu(false);
  // A mean of a positive and a negative μ can be zero too.
  eliminates_h_ = eliminates_h_ && inverse_mu_.allFinite();
  if (!eliminates_h_) invert_mu(true);
}

LayeredSystem::LayeredSystem(const LayeredSystem& whole, std::vector<Index>& rows)
    : discretization_(whole.discretization_),
      team_(whole.team_),
      tensors_(cropped(whole.tensors_, discretization_.grid(), whole.layers_.window)),
      matrix_(discretization_, tensors_, whole.matrix_.components(), whole.layers_.window),
      workspace_{SlabTeam(whole.layers_.window.crop(discretization_.grid().nodes()), team_)},
      layers_(whole.layers_),
      layer_solver_(discretization_, matrix_, layers_.window, layers_, whole.modes_, team_),
      eliminates_h_(whole.eliminates_h_),
      inverse_mu_(matrix_.size(kMagnetic)),
      h_(matrix_.size(kMagnetic)) {
  Index face = 0;
  for (const Field field : kFields) {
    for (const Axis a : kAxes) {
      if (!matrix_.components()[field][a]) continue;
      layers_.window.for_each(whole.matrix_.lattice(field, a), [&](const GridPoint& p, Index n) {
        if (field == kMagnetic) inverse_mu_[face++] = whole.inverse_mu_[n - whole.matrix_.size(kElectric)];
        if (field == kMagnetic && eliminates_h_) return;
        if (layers_.window.is_on_rim(p)) rim_.push_back(std::ssize(rows));
        rows.push_back(n);
      });
    }
  }
  for (const auto& [index, inverse] : whole.stiff_edges_)
    stiff_edges_.push_back({std::lower_bound(rows.begin(), rows.end(), index) - rows.begin(), inverse});
}

void LayeredSystem::invert_mu(bool of_layers) {
  for (const Axis a : kAxes) {
    if (!matrix_.components()[kMagnetic][a]) continue;
    const Lattice faces = matrix_.own_lattice(kMagnetic, a);
    const auto stretch = discretization_.stretch().factors_of(faces.place, a, a);
    faces.for_each([&](const GridPoint& p, Index n) {
      inverse_mu_[n] = reciprocal(of_layers ? layers_.element(kMagnetic, a)[p[layers_.normal]] *
                                                  stretch[0][p[0]] * stretch[1][p[1]] * stretch[2][p[2]]
                                            : matrix_.tensor_entry({kMagnetic, a, p}));
    });
  }
}

void LayeredSystem::find_h(In e, In b_h, Eigen::Ref<Vector> h) {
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

void LayeredSystem::fold(In b, Eigen::Ref<Vector> folded) {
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

void LayeredSystem::approximate(In r, Eigen::Ref<Vector> e) {
  if (stiff_edges_.empty()) return layer_solver_.solve(r, e);
  e = r;
  std::vector<Complex> own;
  own.reserve(stiff_edges_.size());
  for (const auto& [index, inverse] : stiff_edges_) own.push_back(times(inverse, std::exchange(e[index], 0)));
  layer_solver_.solve(e, e);
  for (std::size_t n = 0; n < own.size(); ++n) e[stiff_edges_[n].index] = own[n];
}

void LayeredSystem::multiply(const Vector& x, Vector& y) {
  if (eliminates_h_) {
    find_h(x, Vector(), h_);
    matrix_.set_rows(kElectric, y, x, h_, workspace_);
  } else {
    matrix_.apply(x, y, workspace_);
  }
  for (const Index n : rim_) y[n] = 0;
}

void LayeredSystem::precondition(const Vector& r, Vector& x) {
  if (eliminates_h_) return approximate(r, x);
  auto e = x.head(matrix_.size(kElectric));
  fold(r, e);
  approximate(e, e);
  find_h(e, r.tail(h_.size()), x.tail(h_.size()));
}

KrylovSystem LayeredSystem::krylov_system() {
  return {[this](const Vector& x, Vector& y) { multiply(x, y); },
          [this](const Vector& r, Vector& x) { precondition(r, x); },
          iterates_symmetrically(discretization_.media(), discretization_.bloch())};
}

Iterated LayeredSystem::solve(const SparseVector& b, double goal, const IterationWatch& goes_on) {
  const auto iterate_on = [&](const Vector& source) {
    if (layers_.window.share_of(discretization_.grid()) == 1)
      return iterate(krylov_system(), nullptr, source, goal, goes_on, team_);
    KrylovCore core;
    LayeredSystem part(*this, core.rows);
    core.system = part.krylov_system();
    return iterate(krylov_system(), &core, source, goal, goes_on, team_);
  };
  if (!eliminates_h_) return iterate_on(b);
  Vector folded(matrix_.size(kElectric));
  fold(Vector(b), folded);
  Iterated found = iterate_on(folded);
  find_h(found.x, Vector(b).tail(h_.size()), h_);
  found.x.conservativeResize(matrix_.size());
  found.x.tail(h_.size()) = h_;
  return found;
}

}  // namespace afdfd
