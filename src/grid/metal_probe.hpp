#pragma once

#include "grid/filling.hpp"

namespace afdfd {

/// Whether ε or μ is negative, or that of a good conductor, along every axis that a surface may face, and any
/// that is coupled to another.
bool is_metallic(const Tensor& tensor, const std::array<bool, 3>& along);
/// At any of the scene's frequencies.
bool is_metallic_in_band(const Properties& properties, const Scene& scene, Field field);

/// For each body, whether it is metallic at any of the scene's frequencies.
std::vector<bool> find_metals(const Scene& scene, const std::vector<Body>& bodies, Field field);

/// A place in units of cells, counted from the first of the vertices where a field's edges meet.
using CellPoint = RealVector;

/// Where a line passes into or out of metal.
struct MetalCrossing {
  /// In cells from the point that the line was drawn through.
  double offset = 0;
  bool enters = false;
  /// Out of the metal, with the cells scaled to cubes.
  RealVector normal;
};

struct MetalLine {
  /// Of offsets.
  Interval span;
  bool starts_in_metal = false;
  std::vector<MetalCrossing> crossings;

  bool is_metal_at(double offset) const;
  /// The stretches outside the metal. Those that reach an end of the span end there.
  std::vector<Interval> openings() const;
  double open_length(const Interval& within) const;
};

/// Finds the surfaces of metals along lines of the grid. Perfect conductors are looked through.
class MetalProbe {
 public:
  MetalProbe(const YeeGrid& grid, const std::vector<Body>& bodies, std::vector<bool> metals, Field field);

  bool is_metal(int body) const { return metals_[body]; }
  /// Whether there is a metal and another medium among them.
  bool is_mixed(const Layers& layers) const;
  /// The part within the range of a box from `low` to `high`.
  Box box(const CellPoint& low, const CellPoint& high) const;
  /// False along a uniform axis, and in a PML, where the scene is extruded.
  bool varies_along(Axis axis, double index) const;
  /// A line that lies in a face counts as in the metal. `layers` are those of a box that holds the line.
  MetalLine line(const Layers& layers, const CellPoint& through, Axis along, const Interval& span) const;
  /// Whether a metal has a surface within about a cell that is other than a flat face normal to an axis, or
  /// in 3D a sharp edge.
  bool is_near_curve(const Layers& layers, const CellPoint& point) const;

 private:
  double position(Axis axis, double index) const;
  double position_in_range(Axis axis, double index) const;
  MetalLine trace(const Layers& layers, const CellPoint& through, Axis along, const Interval& span,
                  const RealVector& nudge) const;
  RealVector scaled_normal(RealVector normal, const CellPoint& point) const;

  const YeeGrid& grid_;
  const std::vector<Body>& bodies_;
  std::vector<bool> metals_;
  Place place_;
};

}  // namespace afdfd
