#pragma once

#include "grid/body_index.hpp"
#include "grid/choose_grid.hpp"
#include "grid/lazy_media.hpp"
#include "view/slices.hpp"

namespace afdfd {

/// A scene's materials in space and on its grid. Positions are in the scene's length unit.
class Device {
 public:
  Device(Scene scene, const std::optional<GridLevel>& level);
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;

  const Scene& scene() const { return scene_; }
  const YeeGrid& grid() const { return grid_; }
  double metres() const { return scene_.notation.metres_per_unit; }
  Box range() const;
  /// The middle of what is most worth a look.
  RealVector focus() const;

  /// The background is first.
  const std::vector<std::string>& materials() const { return names_; }
  bool has_graded_material() const;
  /// An index of `materials`. The PML continues what lies beside it.
  int material_at(const RealVector& point) const { return numbers_.at(body_at(point).material); }
  /// Even ones, and those on the objects' bounds, so that thin layers show.
  std::vector<double> lines(const Slice& slice, Axis along, std::size_t count) const;
  /// Of the materials. On a line they run from y = 0 to 1.
  const std::vector<Mark>& outlines(const Slice& slice) const;
  /// Of any regions.
  std::vector<Mark> outlines(const Slice& slice, const std::function<int(const RealVector&)>& region) const;

  /// Whether the grid is small enough for `media`.
  bool can_be_sampled() const;
  /// Of the cells in which a field's tensor is averaged.
  std::array<std::vector<double>, 3> cell_edges(Field field, bool with_pml) const;
  GridPoint cell_at(Field field, const RealVector& point) const;
  LazyMedia media(double frequency) const;

 private:
  /// A point within round-off of a sheet lies on it.
  const Body& body_at(const RealVector& point) const;
  /// Empty unless it is too thin for its faces to be told apart.
  std::optional<Axis> normal_of_sheet(const Body& body) const;
  /// The lines in which they cross a slice.
  void add_sheets(const Slice& slice, std::vector<Mark>& marks) const;
  /// Widened by round-off.
  Box in_metres(const Box& box) const;
  std::vector<double> faces(const Slice& slice, Axis along) const;

  Scene scene_;
  YeeGrid grid_;
  std::vector<Body> bodies_;
  BodyIndex index_;
  std::vector<std::string> names_;
  std::map<const Material*, int> numbers_;
  mutable std::optional<Geometry> geometry_;
  mutable std::vector<std::pair<Slice, std::vector<Mark>>> outlines_;
};

}  // namespace afdfd
