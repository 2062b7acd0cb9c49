#pragma once

#include "afdfd/fdfd/wave_matrix.hpp"
#include "grid/components.hpp"
#include "grid/sampled_media.hpp"
#include "grid/stretch.hpp"

namespace afdfd {

/// All that fixes the wave matrix. Excitations with the same Bloch vector share one.
class Discretization {
 public:
  Discretization(const SampledMedia& media, const RealVector& bloch, Warnings& warnings);

  const SampledMedia& media() const { return media_; }
  const YeeGrid& grid() const { return media_.grid; }
  const RealVector& bloch() const { return bloch_; }
  const Stretch& stretch() const { return stretch_; }

  /// The rows and columns of the components left out are empty. Nothing may couple those to the others.
  MaxwellMatrices maxwell_matrices(const Components& components = kAllComponents) const;

  /// The share of an edge that neither a wall nor an object shorts.
  double open_edge(Index edge) const {
    return media_.on_wall[edge] ? 0 : media_.conductors.open(kElectric, edge);
  }

  /// The matrices act on S E, times the open share of the edge, and on -jη₀ S H. These convert from and to
  /// SI.
  Vector to_unknowns(Field field, const FieldValues& values) const;
  FieldValues to_si(Field field, const Eigen::Ref<const Vector>& unknowns) const;
  /// The factor from SI to one unknown.
  Complex scale(const Sample& sample) const { return scale(sample, grid().index(sample)); }

 private:
  Complex scale(const Sample& sample, Index index) const;
  template <class Visit>
  void for_each_scale(Field field, Visit&& visit) const;

  const SampledMedia& media_;
  RealVector bloch_;
  Stretch stretch_;
};

}  // namespace afdfd
