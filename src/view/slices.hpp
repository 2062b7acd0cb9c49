#pragma once

#include "view/knobs.hpp"
#include "view/selection.hpp"

namespace afdfd {

/// A part of a plane or of a line, in the scene's length unit.
struct Slice {
  /// Has no width along the axes that are not drawn.
  Box box;
  Axis across = 0;
  /// Empty for a line.
  std::optional<Axis> up;

  RealVector point(double u, double v) const;
  /// A line's y is 0.5.
  PlanePoint projected(const RealVector& point) const;
  /// With the cells that these edges give along the drawn axes.
  Raster raster(const std::array<std::vector<double>, 3>& edges, const std::string& unit) const;
  /// Calls `visit(point)` for the cells of a raster, in its order.
  void for_each_cell(const Raster& raster, const std::function<void(const RealVector&)>& visit) const;

  bool operator==(const Slice&) const = default;
};

/// The same edges, or fewer of them, so that a slice has at most so many cells.
std::array<std::vector<double>, 3> edges_within(std::array<std::vector<double>, 3> edges, const Slice& slice,
                                                double most_cells);

/// The knobs that choose a slice of a box: a solid's planes, or the cuts that were asked for.
class SliceKnobs {
 public:
  /// The preferred planes pass through `focus`. A plane is cut down to a line only if `cuts_planes`.
  SliceKnobs(const Box& box, const RealVector& focus, const Selection& selection, std::string unit,
             std::size_t planes_each, bool cuts_planes);

  /// They come last.
  void add_to(Knobs& knobs) const { knobs.insert(knobs.end(), knobs_.begin(), knobs_.end()); }
  /// Empty for a cut that misses the box.
  std::optional<Slice> slice(Turns& turns) const;
  /// The most cells in a slice, for so many along each axis.
  double most_cells(const std::array<std::size_t, 3>& cells) const;

 private:
  struct Cut {
    Axis normal = 0;
    double position = 0;
  };

  double round_off() const;
  std::string text_of(const Cut& cut) const;
  Slice slice_at(const std::optional<Cut>& cut) const;

  Box box_;
  std::string unit_;
  Knobs knobs_;
  /// By the last knob's index within the first's.
  std::vector<Cut> cuts_;
};

}  // namespace afdfd
