#pragma once

#include "fdtd/survey.hpp"
#include "grid/choose_grid.hpp"
#include "grid/folding.hpp"
#include "grid/illumination.hpp"

namespace afdfd {

/// By axis and side, how often its PML has made the fields grow. A thin one can feed a mode whose tail
/// reaches into it, so it gets one more try at a greater depth. After that an absorber takes its place.
using PmlFailures = std::array<std::array<int, 2>, 3>;

/// What all runs of a scene with the same parities share: the grid with its absorbers, and the time step.
class Stage {
 public:
  /// `grid` is the one for that level. Throws InputError for what cannot be stepped.
  Stage(const Scene& scene, YeeGrid grid, const std::optional<GridLevel>& level, const PmlFailures& failures,
        Warnings& warnings);
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;

  const Scene& scene() const { return scene_; }
  const YeeGrid& grid() const { return grid_; }
  const Geometry& geometry() const { return *geometry_; }
  const ConductorGains& gains() const { return *gains_; }
  const Absorbers& absorbers() const { return absorbers_; }
  const Survey& survey() const { return *survey_; }
  /// Whether the walls of a folded grid suit its parities.
  bool serves(const Excitation& excitation) const { return is_solved_on(grid_, scene_, excitation); }
  /// At the highest frequency.
  const Illumination& illumination(const Excitation& excitation) const {
    return illuminations_[&excitation - scene_.excitations.data()];
  }

  /// In seconds.
  double step() const { return step_; }
  double stability_limit() const { return limit_; }
  /// Empty if the runs go on until they settle.
  std::optional<Index> steps() const { return steps_; }
  /// The worst of the absorbers', or zero.
  double absorber_reflection() const;

 private:
  void deepen_pmls(const PmlFailures& failures, Warnings& warnings);
  void add_absorbers(const PmlFailures& failures, double depth_factor, Warnings& warnings);
  void light(Warnings& warnings);
  void choose_step(double refinement);

  const Scene& scene_;
  YeeGrid grid_;
  std::optional<Geometry> geometry_;
  std::optional<ConductorGains> gains_;
  std::optional<Survey> survey_;
  Absorbers absorbers_;
  std::vector<Illumination> illuminations_;
  double limit_ = 0;
  double step_ = 0;
  std::optional<Index> steps_;
};

/// Of the narrowest cells: the steps that light takes for a metre, at Courant's limit.
double inverse_cell_size(const YeeGrid& grid);

bool has_energy_monitor(const Scene& scene);

/// Whether a wave of this excitation has a Bloch phase along an axis.
bool is_oblique_along(const Excitation& excitation, const YeeGrid& grid, Axis axis);
bool is_oblique(const Excitation& excitation, const YeeGrid& grid);

}  // namespace afdfd
