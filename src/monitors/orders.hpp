#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// One plane wave of the field in a uniform layer, travelling away from the device.
struct Order {
  std::array<int, 2> number{};
  /// The wave vector on the grid, and what differences make of it.
  ComplexVector k;
  ComplexVector difference;
  /// The normal wavenumber that the wave would have off the grid.
  Complex exact_normal_k;
  /// E and H on the reference plane, at zero along the other two axes.
  std::array<ComplexVector, 2> amplitude;
};

/// A layer of cells filled by one medium, between the device and a PML.
struct ExitLayer {
  Axis normal = 0;
  Side side = 0;
  int cell = 0;
  Medium medium;
  /// The position of the reference plane.
  double plane = 0;
};

/// The harmonics of the field in a layer, with a K across it of up to `limit`. They have nothing along the
/// normal yet, and each component's amplitude is that at its own place: the layer's middle, or its side
/// towards the device.
std::vector<Order> harmonics_in(const Observation& observation, FieldPart part, const ExitLayer& layer,
                                double limit);

/// How far that place is from the reference plane.
double offset_in(const YeeGrid& grid, const ExitLayer& layer, Field field, Axis component);

/// The root of k² that decays, or else carries power, in the positive direction. In a negative-index medium
/// its phase goes the other way.
Complex leaving_root(Complex square, const Medium& medium);

/// Splits the field in an isotropic layer into orders: those that propagate on the grid, or else all of them.
/// Between two walls, the field is mirrored into a period of twice the range.
std::vector<Order> outgoing_orders(const Observation& observation, FieldPart part, const ExitLayer& layer,
                                   bool only_propagating);

/// ŝ, along the normal × k̂, or the source's where that vanishes.
RealVector s_direction(const Observation& observation, const Order& order, Axis normal);

}  // namespace afdfd
