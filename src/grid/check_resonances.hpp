#pragma once

#include <map>

#include "core/warnings.hpp"
#include "grid/body.hpp"

namespace afdfd {

/// Among the cells in a span, or beside it if it is a point.
double widest_cell(const GridAxis& axis, const Interval& span);

/// Warns where a curved metal touches another, or nearly, and leaves a crevice narrower than a cell.
void check_crevices(const Scene& scene, const YeeGrid& grid, const std::vector<Body>& bodies,
                    Warnings& warnings);

/// Warns of curved surfaces whose own resonances magnify every error of the grid.
class SurfaceResonances {
 public:
  SurfaceResonances(const Scene& scene, const YeeGrid& grid);

  void check(const Object& object, Warnings& warnings);

 private:
  struct Risk {
    /// So many across an object keep a sphere within about 5%.
    double enough_cells = 0;
    /// One at which ε or μ is hyperbolic, or a strongly coupled metal's.
    std::optional<double> awkward_frequency;
  };

  double cells_for_plasmons(const Properties& properties) const;
  std::optional<double> awkward_frequency(const Properties& properties) const;

  const Scene& scene_;
  const YeeGrid& grid_;
  /// Of the scene's uniform materials.
  std::map<const Material*, Properties> uniform_;
  std::map<const Material*, Risk> risks_;
};

}  // namespace afdfd
