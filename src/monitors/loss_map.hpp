#pragma once

#include <map>
#include <unordered_map>

#include "grid/filling.hpp"
#include "grid/media.hpp"

namespace afdfd {

/// Whether a tensor takes in or gives out power, beyond round-off.
bool dissipates(const Tensor& tensor);
/// True is always a safe answer.
bool may_absorb(const Material& material, double frequency);

/// Where the loss of one field lies and whose it is, over the control volumes of its tensor within the range.
/// An owner is the number that all bodies of one name share.
class LossMap {
 public:
  /// In ascending order.
  using Owners = std::vector<int>;

  /// What a lossy body has in a volume that it shares with another owner.
  struct Part {
    int owner = 0;
    double fraction = 0;
    Tensor tensor;
  };
  struct SharedVolume {
    std::vector<Part> parts;
    /// See `CutCell`.
    Tensor normals;
  };

  LossMap(const Media& media, Field field, std::vector<int> owner_of_body);

  /// Calls `visit(volume)` for each in the range, or for none if nothing has loss.
  template <class Visit>
  void for_each_volume(Visit&& visit) const {
    if (!owners_of_kind_.empty()) for_each_point(low_, high_, visit);
  }
  /// The volume at an index that may lie beyond a periodic end. Empty outside the range.
  std::optional<GridPoint> wrapped(GridPoint volume) const;

  /// Null inside a conductor.
  const Tensor* tensor(const GridPoint& volume) const;
  /// Of the lossy bodies that may show in it.
  const Owners& owners(const GridPoint& volume) const { return sets_[owners_of_kind_[kind_of(volume)]]; }
  SharedVolume measure_shared(const GridPoint& volume) const;
  /// Whether its tensor has a negative principal value, or conducts well enough to be fitted as a metal is.
  bool is_metal(int owner) const { return is_metal_[owner]; }
  /// What the media other than metals absorb in one octant of a volume, as if a tensor took it from the field
  /// there. It follows the edges that are fitted to curved metals.
  Tensor dielectric_part(const GridPoint& volume, const GridPoint& sides,
                         const std::array<Sample, 3>& samples) const;
  bool is_fitted(const Sample& sample) const { return media_.fitted_edge(sample) != nullptr; }

  /// The volumes beside surfaces are grouped into seams, by the owners that are nearest. Others have none.
  std::optional<int> seam(const GridPoint& volume) const;
  const Owners& owners_of_seam(int seam) const { return sets_[seam]; }

 private:
  int kind_of(const GridPoint& volume) const { return kind_[lattice_.index(volume)]; }
  Tensor tensor_of(const Body& body, const RealVector& position) const;
  /// Zero for a metal or a conductor.
  Tensor dielectric_tensor(const Share& share) const;
  Complex dielectric_part(const FittedEdge& edge, Axis along) const;
  void classify(GridPoint low, GridPoint high, const Layers& around, std::map<Layers, int>& known);
  void note(int body, const Tensor& tensor);
  void find_lossy_bodies();
  int number_of(const Owners& owners);
  int united(int first, int second);
  template <class Visit>
  void for_each_face_neighbour(const GridPoint& volume, Visit&& visit) const;
  void mark_seams();
  void extend_seams();

  const Media& media_;
  Field field_;
  std::vector<int> owner_of_body_;
  Lattice lattice_;
  GridPoint low_;
  GridPoint high_;
  BoxRows rows_;
  /// Volumes with the same layers are of one kind.
  std::vector<int> kind_;
  std::vector<Layers> kinds_;
  std::vector<bool> is_lossy_;
  std::vector<bool> is_metal_;
  /// Each set of owners has a number, and the empty one is 0.
  std::vector<Owners> sets_;
  std::map<Owners, int> set_numbers_;
  std::vector<int> owners_of_kind_;
  /// For each volume, the number of a set, or -1.
  std::vector<int> seams_;
  /// By the index of a volume, or by the bitwise complement of a kind that is the same throughout.
  mutable std::unordered_map<Index, const Tensor*> tensors_;
};

}  // namespace afdfd
