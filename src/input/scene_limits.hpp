#pragma once

#include <cstddef>
#include <limits>

// The limits of a scene, as docs/limits.md states them. Each is checked before the work that it bounds.

namespace afdfd {

/// In bytes. It also bounds the text that a scene's aliases stand for.
inline constexpr std::size_t kLargestTextFile = std::size_t{32} << 20U;
/// Of lists and maps, with aliases written out.
inline constexpr int kDeepestYaml = 200;
/// In one list of plain values.
inline constexpr int kLongestList = 1'000'000;
/// That one run reports.
inline constexpr std::size_t kMostErrors = 50;

inline constexpr std::size_t kLongestExpression = 20'000;
/// Of parentheses, calls, signs and powers.
inline constexpr int kDeepestExpression = 200;

inline constexpr int kMostFrequencies = 1'000'000;
inline constexpr int kMostSweepPoints = 1'000'000;
/// Points times parameters, in a sweep that lists its points.
inline constexpr int kMostSweptValues = 10'000'000;

/// Of one object, and of all together.
inline constexpr int kMostCopies = 1'000'000;
inline constexpr int kMostObjects = 4'000'000;

/// Of a far-field pattern.
inline constexpr int kMostAngles = 100'000;
inline constexpr std::size_t kMostDirections = 2'000'000;

inline constexpr int kMostPmlCells = 10'000;

}  // namespace afdfd
