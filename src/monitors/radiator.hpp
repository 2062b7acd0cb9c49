#pragma once

#include <span>

#include "grid/media.hpp"

namespace afdfd {

/// Measured data has a trace of loss even for glass or water.
inline constexpr double kNegligibleLossTangent = 1e-6;

/// A uniform, isotropic medium in which waves travel without loss.
struct ClearMedium {
  /// In rad/m and Ω.
  double wavenumber = 0;
  double impedance = 0;

  /// Empty if the medium is not of this kind.
  static std::optional<ClearMedium> of(const Medium& medium, double frequency);
  /// Whether the cells around a point carry its waves in every direction.
  bool is_resolved_at(const YeeGrid& grid, const RealVector& point) const;
};

/// The moments of electric or magnetic current on a box of one component's samples.
struct CurrentPatch {
  Field field = kElectric;
  Axis component = 0;
  GridPoint low{};
  GridPoint size{};
  /// With z varying fastest.
  std::vector<Complex> moments{};
};

/// Currents on the grid, and the field that they send to infinity through a clear medium.
///
/// By reciprocity, that is their overlap with a plane wave from the same direction. The waves here obey the
/// grid's difference equations and carry unit flux. So the grid's dispersion does not make the result depend
/// on where a closed surface of currents lies, and the power is the flux that the grid conserves.
class Radiator {
 public:
  struct Options {
    /// Phases are those of the true waves here, or as near as the currents come.
    RealVector anchor;
    /// Along uniform axes.
    RealVector bloch{};
    /// Whether the currents have images in the grid's walls, of which an axis may have one.
    bool has_images = false;
  };

  Radiator(const YeeGrid& grid, const ClearMedium& medium, std::vector<CurrentPatch> patches,
           const Options& options);

  /// F for each unit vector, where E → F exp(-jk·r) / r in 3D, F exp(-jk·r) / √ρ in 2D and F exp(-jk·r) in
  /// 1D.
  std::vector<ComplexVector> fields(std::span<const RealVector> directions) const;
  /// The power per steradian in 3D, per radian and metre in 2D, and per square metre in 1D.
  std::vector<double> intensities(std::span<const RealVector> directions) const;
  double intensity(const ComplexVector& field) const;

  const YeeGrid& grid() const { return grid_; }
  /// The part along uniform axes that all directions of radiation share, and the length of the rest.
  const RealVector& drift() const { return drift_; }
  double spread() const { return std::sqrt(1 - dot(drift_, drift_)); }
  /// The diameter of the currents and their images, in radians.
  double electrical_size() const;
  /// The side of an axis that has images beyond it.
  std::optional<Side> wall(Axis axis) const { return lines_[axis].wall; }

 private:
  /// The stretch of an axis that holds the currents.
  struct Line {
    int first_node = 0;
    /// Of nodes and mids in turn.
    std::vector<double> positions;
    /// The index among those of the wall, or else of the node that has the true phase.
    int anchor = 0;
    std::optional<Side> wall;
  };
  /// By place.
  using Profile = std::array<std::vector<Complex>, 2>;

  Line line_along(Axis axis, const Options& options) const;
  Profile profile(Axis axis, double cosine) const;
  CurrentPatch summed_along(Axis axis, const CurrentPatch& patch, const Profile& profile) const;
  void add_overlaps(Axis first, std::span<const RealVector> directions,
                    std::vector<std::array<ComplexVector, 2>>& overlaps) const;

  const YeeGrid& grid_;
  ClearMedium medium_;
  std::vector<CurrentPatch> patches_;
  RealVector drift_;
  std::array<Line, 3> lines_;
};

}  // namespace afdfd
