#include "fdtd/fitted_halves.hpp"

#include <algorithm>

namespace afdfd {
namespace {

/// How much of one medium each of an octant's three half-edges holds.
struct Holding {
  const Response* response;
  RealVector weights;
};

/// The components are coupled as far as they all hold the medium, which keeps each part's energy positive.
void add_holding(JunctionAssembler& assembler, const Octant& octant, Holding holding) {
  RealVector& left = holding.weights;
  while (true) {
    const std::array wanted{left[0] > 0, left[1] > 0, left[2] > 0};
    if (wanted == std::array{false, false, false}) return;
    double least = kWholeAxis.high;
    for (const Axis a : kAxes) least = wanted[a] ? std::min(least, left[a]) : least;
    assembler.add(octant, least, std::array{Ply{holding.response, 1}}, {}, wanted);
    left = left - RealVector{least, least, least};
  }
}

}  // namespace

void FittedHalves::add_strand(Axis axis, Side side, double weight, std::vector<Ply> plies) {
  strands_.push_back({axis, side, weight, std::move(plies)});
}

// One octant stands for all four around the half-edge, which then needs only one more unknown.
void FittedHalves::add_crossings(JunctionAssembler& assembler) const {
  for (const auto& [axis, side, weight, plies] : strands_) {
    if (plies.size() == 1) continue;
    Octant octant{};
    octant[axis] = side;
    double share = weight;
    for (const Axis a : axes_across(axis)) {
      const std::array<double, 2>& span = site_.axes[a].span;
      octant[a] = span[1] > 0 ? 1 : 0;
      share *= (span[0] + span[1]) / span[octant[a]];
    }
    assembler.add(octant, share, plies, unit_vector(axis), {axis == 0, axis == 1, axis == 2});
  }
}

std::array<bool, 3> FittedHalves::add_octant(JunctionAssembler& assembler, const Octant& octant,
                                             std::span<const Ply> plies, const Tensor& normals) const {
  std::array left{true, true, true};
  if (strands_.empty()) return left;
  std::vector<Holding> holdings;
  const auto hold = [&](Axis a, const Response* response, double weight) {
    const auto same = std::find_if(holdings.begin(), holdings.end(),
                                   [&](const Holding& holding) { return holding.response == response; });
    (same != holdings.end() ? *same : holdings.emplace_back(Holding{response, {}})).weights[a] += weight;
  };
  for (const HalfStrand& strand : strands_) {
    if (strand.side != octant[strand.axis]) continue;
    left[strand.axis] = false;
    if (strand.plies.size() == 1) hold(strand.axis, strand.plies[0].response, strand.weight);
  }
  for (const Axis a : kAxes) {
    if (!left[a] || (plies.size() > 1 && normals(a, a) != 0.0)) continue;
    left[a] = false;
    for (const Ply& ply : plies) hold(a, ply.response, ply.fraction);
  }
  for (const Holding& holding : holdings) add_holding(assembler, octant, holding);
  return left;
}

}  // namespace afdfd
