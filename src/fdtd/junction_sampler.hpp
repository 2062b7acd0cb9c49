#pragma once

#include <deque>
#include <map>
#include <memory>

#include "fdtd/fitted_halves.hpp"
#include "fdtd/space.hpp"
#include "grid/body_index.hpp"
#include "grid/filling.hpp"

namespace afdfd {

/// The junctions along a line of the grid. Neighbours that are alike share one.
struct JunctionRow {
  std::vector<const Junction*> junctions;
  std::vector<std::shared_ptr<const Junction>> owned;
};

/// Builds the junctions of one field from the scene's objects. For one thread.
class JunctionSampler {
 public:
  struct Options {
    Axis along = 2;
    bool with_energy = false;
    /// Whether H has no sample on the last node of that axis.
    bool drops_last_node = false;
  };

  JunctionSampler(const Space& space, Field field, const Options& options);

  /// Through a junction, whose index along the row does not matter.
  void sample(const GridPoint& through, JunctionRow& row);
  /// The lowest principal value of the instant tensors of all constant media, and of the formulas met so far.
  /// It allows for the long edges beside curved metals.
  double least_instant() const { return least_; }

 private:
  /// An octant's plies, with the largest first.
  struct Mixture {
    Octant octant{};
    std::vector<Ply> plies;
    Tensor normals;
    bool curved = false;
  };

  void sample_between(GridPoint point, int end, const Layers& around, JunctionRow& row);
  void sample_plain(GridPoint point, int end, int body, JunctionRow& row);
  std::shared_ptr<const Junction> cut_junction(const GridPoint& point, const Layers& layers);
  bool has_fitted_edge(const GridPoint& point) const;
  FittedHalves fitted_halves(const GridPoint& point, const JunctionSite& site);
  void fill(Mixture& mixture, Box box, const Layers& layers);
  /// Of a body that stands for all of these, if one does.
  std::optional<int> sole_body(const Layers& layers) const;
  const Response* response_at(int body, const RealVector& position);
  void note_instant(const Response& response, int body);
  JunctionSite site_at(const GridPoint& point) const;
  template <class Test>
  bool any_edge(const GridPoint& point, const Test& test) const;
  Index edge_index(GridPoint point, Axis a, Side side) const;

  const Space& space_;
  const std::vector<Body>& bodies_;
  BodyIndex index_{bodies_};
  Field field_;
  Options options_;
  Layers all_bodies_;
  /// For each axis and index.
  std::array<std::vector<JunctionAxis>, 3> axes_;
  /// Equal where the junctions of one medium are the same.
  std::array<std::vector<int>, 3> kinds_;
  /// False where no junction has an edge that is fitted to a curved metal.
  std::array<std::vector<bool>, 3> beside_metal_;
  BoxRows boxes_;
  /// Of all of them, and of their mirror images.
  Box bounds_;
  /// The octants of junction n are 2n and 2n + 1.
  BoxRows octants_;
  /// Those that do not vary, once each. Bodies with the same one share a pointer.
  std::deque<Response> constants_;
  std::vector<const Response*> constant_of_;
  /// Those of formulas, for the junction in hand.
  std::deque<Response> passing_;
  std::vector<Mixture> mixtures_;
  Layers scratch_;
  std::map<std::pair<const Response*, GridPoint>, std::shared_ptr<const Junction>> known_;
  double least_ = kInfinity;
};

}  // namespace afdfd
