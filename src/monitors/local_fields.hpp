#pragma once

#include <map>

#include "monitors/observation.hpp"

namespace afdfd {

/// The total E in the octants of a cell, or H in those of the dual cell around a node. Each octant sees the
/// three samples along its sides as one vector.
class LocalFields {
 public:
  /// Which side of its volume's centre an octant lies on, along each axis.
  using Sides = GridPoint;

  /// It refers to the observation.
  LocalFields(const Observation& observation, Field field);

  /// Calls `visit(sides, size)` for the octants of a volume that lie within the range, with their sizes in
  /// m³.
  template <class Visit>
  void for_each_octant(const GridPoint& volume, Visit&& visit) const {
    for_each_point({}, {2, 2, 2}, [&](const Sides& sides) {
      const double size =
          half(0, volume, sides).length * half(1, volume, sides).length * half(2, volume, sides).length;
      if (size > 0) visit(sides, size);
    });
  }
  Sample sample(const GridPoint& volume, const Sides& sides, Axis component) const;

  /// The field, weighted for the part of each edge or face that conductors leave open.
  ComplexVector field(const GridPoint& volume, const Sides& sides) const;
  Complex field(const GridPoint& volume, const Sides& sides, Axis component) const;
  /// D/ε₀ or B/μ₀, from the curl of the other field.
  ComplexVector flux_density(const GridPoint& volume, const Sides& sides) const;
  /// The complex power that the curl delivers to a sample. Whatever tensors a method has put there, the real
  /// parts add up to the net flux into any region.
  Complex delivered(const Sample& sample) const;
  /// The power density of a field and a flux density.
  Complex work(Complex field, Complex flux_density) const;

 private:
  /// One side of a volume along one axis, with the place of the samples that lie across the axis there.
  struct Half {
    Tap tap;
    double length = 0;
  };

  const Half& half(Axis axis, const GridPoint& volume, const Sides& sides) const {
    return halves_[axis][volume[axis]][sides[axis]];
  }
  Complex phase(const GridPoint& volume, const Sides& sides, Axis component) const;
  double open(const Sample& sample) const;
  double size_of(const Sample& sample) const;
  Complex derivative(Axis along, Axis component, const Sample& at) const;
  Complex flux_density(const Sample& sample) const;

  const Observation& observation_;
  const YeeGrid& grid_;
  Field field_;
  /// ωε₀ or ωμ₀.
  double rate_;
  std::array<std::vector<std::array<Half, 2>>, 3> halves_;
  /// The dipoles' moments, by the index of a sample.
  std::map<Index, Complex> moments_;
};

}  // namespace afdfd
