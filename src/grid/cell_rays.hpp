#pragma once

#include "grid/body.hpp"
#include "model/solid.hpp"

namespace afdfd {

/// A sliver of less than this share of a cell is round-off.
inline constexpr double kSliver = 1e-8;

/// The rays that are cast through one box, and what shows along them. It is kept from box to box, since
/// allocating it would take longer than the rays do.
class CellRays {
 public:
  /// Where the rays along the other axes lie on one axis.
  struct Offsets {
    std::vector<double> positions;
    /// They add up to 1.
    std::vector<double> weights;
    /// Whether any surface in the box may face along this axis.
    bool meets_surfaces = false;
  };

  /// The arguments are those of `measure_cut_cell`.
  void place(const Box& cell, const std::vector<Body>& bodies, const std::vector<int>& layers, int parts);
  const Offsets& offsets(Axis axis) const { return offsets_[axis]; }

  /// The chords that show, by ray and then by position. They may reach beyond the box. The bottom layer shows
  /// between them.
  const std::vector<RayChord>& cast(Axis along);
  /// Of one of those, by its place.
  std::size_t layer_of(std::size_t chord) const { return cutters_.size() == 1 ? 1 : shown_layers_[chord]; }

 private:
  /// A body above the bottom layer.
  struct Cutter {
    const Body* body;
    const Solid* solid;
    Box bounds;
    std::array<bool, 3> slopes;
    /// Across each axis along which it slopes.
    int rays;
    bool varies_in_space;
    /// Of its part of `chords_`.
    std::size_t end = 0;
  };

  void place_offsets(Axis axis);
  void add_chords(const Cutter& cutter, Axis along);
  void paint(Axis along);
  void paint_over(const Chord& chord, std::size_t layer);

  Box cell_;
  std::vector<Cutter> cutters_;
  std::array<Offsets, 3> offsets_;
  std::vector<double> ends_;
  std::vector<RayChord> chords_;
  /// The place and the layer of each of those, by ray, and where each ray starts among them.
  std::vector<std::pair<std::size_t, std::size_t>> order_;
  std::vector<int> starts_;
  /// Those of the ray that is being painted, with their layers.
  std::vector<std::pair<Chord, std::size_t>> ray_;
  std::vector<RayChord> shown_;
  std::vector<std::size_t> shown_layers_;
};

}  // namespace afdfd
