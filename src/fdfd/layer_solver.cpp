#include "fdfd/layer_solver.hpp"

#include "core/parallel.hpp"

namespace afdfd {

ModesByAxis modes_across(const Discretization& discretization, const UniaxialLayers& layers) {
  ModesByAxis modes;
  parallel_for(3, [&](Index n) {
    const Axis a = kAxes[n];
    if (a != layers.normal || discretization.grid()[a].has_bloch_phase()) modes[a].emplace(discretization, a);
  });
  return modes;
}

LayerSolver::LayerSolver(const Discretization& discretization, const MaxwellOperator& matrix,
                         const Window& window, const UniaxialLayers& layers, const ModesByAxis& modes,
                         Team& team)
    : matrix_(matrix),
      team_(team),
      normal_(layers.normal),
      line_(discretization, layers, modes[normal_] ? &*modes[normal_] : nullptr, window.ranges[normal_]) {
  const YeeGrid& grid = discretization.grid();
  Lattice largest = grid.nodes();
  largest.size[normal_] = window.crop(largest).size[normal_];
  for (const Axis a : kAxes) {
    if (modes[a]) modes_[a] = modes[a]->cropped(window.ranges[a]);
    for (const Axis i : kAxes)
      shapes_[i].size[a] = modes[a] ? modes[a]->count() : window.crop(grid.component(kElectric, i)).size[a];
    amplitudes_[a].resize(largest.count());
  }
  halfway_[0].resize(largest.count());
  if (modes[normal_]) halfway_[1].resize(largest.count());

  const std::array<Axis, 2> across = axes_across(normal_);
  lines_ = shapes_[0];
  lines_.size[normal_] = 1;
  lines_.for_each([&](const GridPoint& mode, Index /*index*/) {
    pairs_.push_back(line_.pair_of(modes[across[0]]->wavenumber(mode[across[0]]),
                                   modes[across[1]]->wavenumber(mode[across[1]])));
  });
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
      transform(&AxisModes::synthesize, i, shapes_[i].size, amplitudes_[i].data(),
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
  for (Axis a = normal_ + 1; a < 3; ++a) stride *= lines_.size[a];
  team_.run(lines_.size[slow], [&](int task) {
    std::vector<Complex> room;
    GridPoint mode{};
    mode[slow] = task;
    for (; mode[fast] < lines_.size[fast]; ++mode[fast]) {
      LayerLine::Fields fields{{}, stride};
      for (int n = 0; n < 3; ++n)
        fields.start[n] = &amplitudes_[components[n]][shapes_[components[n]].index(mode)];
      line_.solve(pairs_[lines_.index(mode)], fields, room);
    }
  });
}

}  // namespace afdfd
