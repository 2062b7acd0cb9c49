#pragma once

#include "figure/canvas.hpp"

namespace afdfd {

/// A mark in a picture. It has one or more points.
struct PlacedMark {
  Mark::Role role = Mark::Role::outline;
  Mark::Form form = Mark::Form::path;
  std::vector<Pixel> points;
  std::string label{};

  PixelBox bounds() const;
  /// So is a source or monitor of another form that would be too small to see.
  bool is_dot() const;
};

bool overlap(const PixelBox& one, const PixelBox& other);

/// Each label goes beside its mark and inside the area. One that finds no place clear of the others is left
/// out.
void draw_mark_labels(Canvas& canvas, const std::vector<PlacedMark>& marks, const PixelBox& area,
                      const Font& font);

}  // namespace afdfd
