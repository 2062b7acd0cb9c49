#pragma once

#include "fdtd/absorber.hpp"
#include "grid/stretch.hpp"

namespace afdfd {

/// The samples along one axis with one place.
struct Ruler {
  /// In metres, after any real stretch.
  std::vector<double> width;
  /// The PML's stretch is κ + σ / (α + jω).
  std::vector<double> kappa;
  std::vector<double> sigma;
  /// The graded absorber's rate of decay.
  std::vector<double> damping;
};

struct Boundaries {
  /// With no layers yet.
  explicit Boundaries(const YeeGrid& grid);

  /// With the stretch that the profile gives at this frequency.
  void add_pml(const YeeGrid& grid, Axis axis, Side side, const PmlProfile& profile, double hertz);
  void add_absorber(const YeeGrid& grid, Axis axis, Side side, const Absorber& absorber);

  /// By axis and place.
  std::array<std::array<Ruler, 2>, 3> rulers;
  double alpha = 0;
};

/// By axis and side. A side that has none has a PML, if it is open.
using Absorbers = std::array<std::array<std::optional<Absorber>, 2>, 3>;

/// For a run with these ascending frequencies, whose pulse still has some strength at `highest`.
Boundaries design_boundaries(const Geometry& geometry, const Absorbers& absorbers,
                             const std::vector<double>& frequencies, double highest, const RealVector& bloch,
                             Warnings& warnings);

/// Where the PML needs a spacer, it serves frequencies that differ by at most this factor.
inline constexpr double kBandOfSpacer = 3;

}  // namespace afdfd
