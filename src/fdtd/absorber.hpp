#pragma once

#include "grid/pml.hpp"

// A PML amplifies a wave whose phase leaves it while its energy enters. Where there are such waves, a layer
// damps E and H at one rate instead. That is passive in any medium, and reflects little if it sets in gently.

namespace afdfd {

/// The waves that an absorber is for.
struct AbsorberTask {
  Interval frequencies;
  IndexRange index;
  /// The width of the cell beside it.
  double step = 0;

  double shortest_wavelength() const;
  double longest_wavelength() const;
};

/// Enough for a gentle start, as far as a grid of this dimension can afford.
int absorber_cells(const AbsorberTask& task, int dimensions);

/// Its cells widen until they barely resolve the waves. Depths are in cells from the end of the range.
class Absorber {
 public:
  /// The one that reflects least.
  Absorber(const AbsorberTask& task, int cells);

  /// Of the cell that ends at this depth.
  double widening(int depth) const { return widths_[std::min<std::size_t>(depth, widths_.size()) - 1]; }
  /// In 1/s.
  double damping(double depth) const;
  /// The largest amplitude that comes back, at normal incidence or at 45°.
  double reflection() const { return reflection_; }

 private:
  Absorber(int cells, double growth, double widest, double power);

  /// For a wave with k₀Δ n = `phase` in the cell beside it.
  double reflection_of(double phase, double omega, double sine) const;
  double worst_reflection(const AbsorberTask& task) const;

  std::vector<double> widths_;
  /// The share of the peak damping at each half cell.
  std::vector<double> shares_;
  /// ∫ share dx, in cells as wide as the first.
  double effective_depth_ = 0;
  double peak_ = 0;
  double reflection_ = 1;
};

}  // namespace afdfd
