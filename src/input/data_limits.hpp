#pragma once

#include <cstdint>

#include "input/scene_limits.hpp"

// The most that data files may hold. Each is far above real use, and is checked before the work that it
// bounds.

namespace afdfd {

constexpr std::uintmax_t kLargestTableBytes = kLargestTextFile;
constexpr std::size_t kMostTableLines = 1'000'000;
constexpr std::size_t kLongestTableLine = 100'000;

/// Assimp counts a file's bytes in 32 bits.
constexpr std::uintmax_t kLargestMeshBytes = 2ULL << 30U;
/// Of a binary file. The size alone bounds those of a text file.
constexpr std::size_t kMostTriangles = 20'000'000;
constexpr std::size_t kMostPolygonVertices = 100'000;
/// In metres, of the corners of a mesh or a prism. The square of a facet's area must not overflow.
constexpr double kFarthestCorner = 1e50;

/// All of a file is read for its checksum, however little of it the map is.
constexpr std::uintmax_t kLargestMapBytes = 64ULL << 30U;
constexpr double kMostMapValues = 2e9;
constexpr double kMostMapChunks = 1e6;
/// A chunk is unpacked whole. It may be larger than this if the dataset is as large.
constexpr double kLargestChunkBytes = 128 << 20;

}  // namespace afdfd
