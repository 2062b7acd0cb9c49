#pragma once

#include "figure/drawing.hpp"

namespace afdfd {

/// Over a map in that palette, along with its frame, which covers some marks and is covered by others.
void draw_marks(Canvas& canvas, const std::vector<Mark>& marks, const Viewport& view, Palette palette,
                const Font& font);

/// Of the roles that need explaining.
std::vector<LegendEntry> mark_legend(const std::vector<Mark>& marks, double em);

}  // namespace afdfd
