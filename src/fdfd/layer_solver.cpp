#include "fdfd/layer_solver.hpp"

#include "core/parallel.hpp"

namespace afdfd {

LayerSolver::LayerSolver(const Discretization& discretization, const MaxwellOperator& matrix,
                         const Layers& layers, Team& team)
    : matrix_(matrix), team_(team), normal_(layers.normal) {
  const YeeGrid& grid = discretization.grid();
  parallel_for(3, [&](Index n) {
    if (const Axis a = kAxes[n]; a != normal_ || grid[a].has_bloch_phase())
      modes_[a].emplace(discretization, a);
  });
  line_.emplace(discretization, layers, modes_[normal_] ? &*modes_[normal_] : nullptr);
  for (const Axis i : kAxes) {
    for (const Axis a : kAxes)
      shapes_[i][a] = modes_[a] ? modes_[a]->count() : grid.component(kElectric, i).size[a];
    amplitudes_[i].resize(grid.nodes().count());
  }
  halfway_[0].resize(grid.nodes().count());
  if (modes_[normal_]) halfway_[1].resize(grid.nodes().count());
}

void LayerSolver::solve(const Eigen::Ref<const Vector>& r, Eigen::Ref<Vector> e) {
  std::vector<Axis> axes;
  for (const Axis a : kAxes) {
    if (modes_[a]) axes.push_back(a);
  }
  const auto transform = [&](auto step, Axis component, GridPoint shape, const Complex* from, Complex* end) {
    for (std::size_t n = 0; n < axes.size(); ++n) {
      Complex* to = n + 1 == axes.size() ? end : halfway_[n].data();
      ((*modes_[axes[n]]).*step)(axes[n] == component ? kMid : kNode, from, to, shape, team_);
      from = to;
    }
  };
  const std::array<bool, 3>& is_held = matrix_.components()[kElectric];
  for (const Axis i : kAxes) {
    const Lattice& lattice = matrix_.lattice(kElectric, i);
    if (is_held[i]) {
      transform(&AxisModes::analyze, i, lattice.size, r.data() + lattice.offset, amplitudes_[i].data());
    } else {
      amplitudes_[i].setZero();
    }
  }
  solve_lines();
  for (const Axis i : kAxes) {
    if (is_held[i])
      transform(&AxisModes::synthesize, i, shapes_[i], amplitudes_[i].data(),
                e.data() + matrix_.lattice(kElectric, i).offset);
  }
  matrix_.clear_shorted(e);
}

void LayerSolver::solve_lines() {
  const std::array<Axis, 2> across = axes_across(normal_);
  const std::array<Axis, 3> components{across[0], across[1], normal_};
  const Axis slow = std::min(across[0], across[1]);
  const Axis fast = std::max(across[0], across[1]);
  Index stride = 1;
  for (Axis a = normal_ + 1; a < 3; ++a) stride *= shapes_[0][a];
  team_.run(shapes_[0][slow], [&](int task) {
    std::vector<Complex> room;
    GridPoint mode{};
    mode[slow] = task;
    for (; mode[fast] < shapes_[0][fast]; ++mode[fast]) {
      LayerLine::Fields fields{{}, stride};
      for (int n = 0; n < 3; ++n)
        fields.start[n] = &amplitudes_[components[n]][Lattice{{}, shapes_[components[n]]}.index(mode)];
      line_->solve(modes_[across[0]]->wavenumber(mode[across[0]]),
                   modes_[across[1]]->wavenumber(mode[across[1]]), fields, room);
    }
  });
}

}  // namespace afdfd
