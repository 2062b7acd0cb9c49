#pragma once

#include <string>
#include <vector>

#include "afdfd/model/shape.hpp"

namespace afdfd::test {

using Triangles = std::vector<std::array<RealVector, 3>>;

// Both face outwards.
Triangles box_triangles(const Box& box);
/// About the origin, with corners on the sphere. Its seam and poles close only to round-off, and its poles
/// have triangles of no area.
Triangles sphere_triangles(double radius, int rings);

Triangles joined(Triangles first, const Triangles& second);
Triangles inside_out(Triangles triangles);

/// Its header starts with "solid", as many do.
std::string binary_stl(const Triangles& triangles);
std::string text_stl(const Triangles& triangles);

/// Writes a file that lasts until the tests end, and returns its path.
std::string saved_stl(const std::string& bytes);

}  // namespace afdfd::test
