#pragma once

#include <map>

#include "grid/cut_cell.hpp"

// A laminate of a metal and a dielectric takes every value between the two, and along a curve some of those
// resonate. So here no edge is a blend. The vertices in a metal or just outside it are joined to it. An edge
// between two of them is metal, as wide as the metal around it; any other is dielectric, as long as its way
// to the true surface. That is exact for the current along a metal, and for the field across the surface.

namespace afdfd {

/// In cells: the most that an edge may be lengthened to.
inline constexpr double kLongestFittedEdge = 2;

/// One of the paths that lie side by side along an edge. It passes through one medium, or two in turn.
struct Strand {
  /// Its cross-section over its length, both in cells.
  double weight = 0;
  /// Their fractions of the length add up to 1.
  std::vector<Share> media;
};

/// An edge of E or of H beside a curved metal. Its ε or μ is Σ weight / Σ (fraction / value).
struct FittedEdge {
  enum class Kind { metal, open, crossing };

  Kind kind = Kind::open;
  /// Of the strands of its own kind. Dielectric makes up a metal edge that is less than a cell wide.
  double weight = 1;
  std::vector<Strand> strands;
  /// The main media on the two sides of the surface.
  Share metal;
  Share host;
};

/// The edges that are fitted to the curved or slanted surfaces of metals. They hold for all frequencies.
class CurvedMetals {
 public:
  CurvedMetals(const Scene& scene, const YeeGrid& grid, const std::vector<Body>& bodies, double longest_edge);

  /// By the index in the field's stacked vector.
  const std::map<Index, FittedEdge>& edges(Field field) const { return edges_[field]; }
  /// Null for an edge that is averaged as usual.
  const FittedEdge* find(Field field, Index edge) const;
  /// The least that the fitting multiplies a body's ε or μ by.
  double least_weight(Field field, int body) const;

 private:
  std::array<std::map<Index, FittedEdge>, 2> edges_;
  std::array<std::map<int, double>, 2> least_weights_;
};

}  // namespace afdfd
