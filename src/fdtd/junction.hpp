#pragma once

#include <optional>
#include <span>

#include "fdtd/element.hpp"

// Six half-edges of E meet at each node, and six of H at the centre of each cell: a junction. Each of the
// eight octants around it sees the three half-edges along its sides as one vector, and stores xᵀεx/2 for it.
// The sum is positive for any media, so the update cannot grow. A sample is the mean of its two halves.

namespace afdfd {

/// A junction's place along one axis. On a uniform axis the upper side is the only one.
struct JunctionAxis {
  /// The length of the half-edge on each side; zero if there is none.
  std::array<double, 2> span{};
  /// Its share of the whole edge.
  std::array<double, 2> share{};
  /// The index of that edge, from the junction's own.
  std::array<int, 2> offset{};
  /// The absorber's damping per step, at those edges and at the junction.
  std::array<double, 2> edge_damping{};
  double damping = 0;

  auto operator<=>(const JunctionAxis&) const =
      default;  // NOLINT(modernize-use-nullptr): a false alarm in clang 14
};

struct JunctionSite {
  Field field = kElectric;
  std::array<JunctionAxis, 3> axes;
  /// For each axis and side: what a conductor multiplies the stored sample and its curl by. Zero shorts it.
  std::array<std::array<double, 2>, 3> gain{};
};

/// A sample, or a half of one, that couples to nothing: Δx + damping x̄ + Σ strength Δp = inverse c.
struct Scalar {
  double inverse = 0;
  double damping = 0;
  std::vector<std::pair<Filter, double>> terms;

  /// Whether the two differ only in `inverse`, so that their sum is a Scalar too.
  bool is_like(const Scalar& other) const;
  Element as_element(Field field, Axis component, bool with_energy) const;
};

struct Junction {
  /// By axis and side. The inverse is zero for those that are in an element, shorted or absent.
  std::array<std::array<Scalar, 2>, 3> halves;
  std::vector<Element> elements;
};

struct Ply {
  const Response* response = nullptr;
  double fraction = 0;
};

/// Which side of a junction an octant lies on, along each axis.
using Octant = GridPoint;

class JunctionAssembler {
 public:
  explicit JunctionAssembler(const JunctionSite& site);

  /// Fills a share of an octant with a laminate. Each ply after the first has an unknown for its normal
  /// field, which gives Kottke's average at every frequency. Only the components `wanted` are filled.
  void add(const Octant& octant, double share, std::span<const Ply> plies, const RealVector& normal,
           const std::array<bool, 3>& wanted = {true, true, true});
  Junction finish(bool with_energy);

 private:
  /// The field in a piece is Σ column × unknown.
  struct Column {
    int unknown;
    Eigen::Vector3d direction;
  };
  struct Piece {
    double volume;
    const Response* response;
    std::size_t first_column;
    std::size_t end_column;
    /// Set if it is the whole of an octant, and biased.
    std::optional<Octant> biased_octant;
  };

  void free_cross_fields();
  bool has_twin_across(const Piece& piece, Axis axis) const;
  LocalEquations equations() const;
  void accumulate(const Piece& piece, const Matrix3& tensor, Eigen::MatrixXd& sum) const;

  const JunctionSite& site_;
  /// The unknown of each half-edge, or -1.
  std::array<std::array<int, 2>, 3> unknown_{};
  std::vector<std::pair<Axis, Side>> halves_;
  int unknowns_ = 0;
  std::vector<Column> columns_;
  std::vector<Piece> pieces_;
};

}  // namespace afdfd
