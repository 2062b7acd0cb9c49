#pragma once

#include "fdtd/junction.hpp"

namespace afdfd {

/// The half-edges of a junction that are fitted to a curved metal, as in `grid/curved_metals.hpp`.
class FittedHalves {
 public:
  explicit FittedHalves(const JunctionSite& site) : site_(site) {}

  /// The plies lie one after the other along the edge.
  void add_strand(Axis axis, Side side, double weight, std::vector<Ply> plies);

  /// Adds the strands that pass through two media. They couple to no other edge.
  void add_crossings(JunctionAssembler& assembler) const;
  /// Adds the other strands within an octant that holds these plies and normals. Returns the components that
  /// are left for the usual laminate.
  std::array<bool, 3> add_octant(JunctionAssembler& assembler, const Octant& octant,
                                 std::span<const Ply> plies, const Tensor& normals) const;

 private:
  struct HalfStrand {
    Axis axis;
    Side side;
    double weight;
    std::vector<Ply> plies;
  };

  const JunctionSite& site_;
  std::vector<HalfStrand> strands_;
};

}  // namespace afdfd
