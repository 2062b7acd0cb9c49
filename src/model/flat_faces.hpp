#pragma once

#include "model/facets.hpp"

namespace afdfd {

/// Covers a flat loop of vertices with triangles that are small near its edge. Where the loop is concave they
/// reach beyond it, but there they come in pairs that face opposite ways, and so cancel for every ray.
void cover_loop(std::span<const int> loop, Mesh& mesh);

/// Covers anew each large face that is normal to an axis. Programs often cut one into long slivers, which no
/// index can tell apart.
void remesh_flat_faces(Mesh& mesh);

}  // namespace afdfd
