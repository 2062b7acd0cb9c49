#pragma once

#include "grid/grid_medium.hpp"
#include "grid/half_edges.hpp"
#include "grid/stack.hpp"

namespace afdfd {

/// A sample of a stack. Its index is along the normal.
struct StackSample {
  Field field;
  Axis component;
  int index;
};

/// One row of a stack's equation between a field and its flux, D or B: the two sums are equal. Conductors
/// scale both as they do on the grid.
struct Constitution {
  struct Term {
    StackSample sample;
    Complex weight;
  };

  std::vector<Term> of_field;
  std::vector<Term> of_flux;
};

/// A stack's tensors at one frequency, placed as one of the two methods places them.
class StackMedia {
 public:
  /// It refers to the stack.
  StackMedia(const Stack& stack, const YeeGrid& grid, double material_frequency, Method method);

  const Stack& stack() const { return stack_; }
  /// See `Stack::half_cells`.
  const std::vector<Tensor>& half_cells(Field field) const { return half_cells_[field]; }
  /// What lies beyond an end of the range. Empty for a wall or a conductor.
  std::optional<Medium> beyond(Side side) const;
  /// The share of an edge or a face that no wall or conductor takes.
  double open(const StackSample& sample) const;

  /// For a wave that has this sin(kΔ/2) and cos(kΔ/2) along the other two axes, and 0 and 1 along the normal.
  void relate(const StackSample& sample, const ComplexVector& sine, const ComplexVector& cosine,
              Constitution& row) const;

 private:
  Place place_of(const StackSample& sample) const {
    return staggering(sample.field, sample.component, sample.component)[normal_];
  }
  Index index_of(const StackSample& sample) const;
  double gain(const StackSample& sample) const;
  void place_elements(double frequency);
  void join_half_edges(const YeeGrid& grid, Field field);
  void relate_by_elements(const StackSample& sample, const ComplexVector& cosine, Constitution& row) const;
  void relate_by_junctions(const StackSample& sample, const ComplexVector& sine, const ComplexVector& cosine,
                           Constitution& row) const;

  const Stack& stack_;
  const GridAxis& axis_;
  Axis normal_;
  Method method_;
  std::array<std::vector<Tensor>, 2> half_cells_;
  /// In the frequency domain: `SampledMedia::placed_element`, by field, row and column.
  std::array<std::array<std::array<std::vector<Complex>, 3>, 3>, 2> elements_;
  /// In the time domain: `field_from_flux`, by field and junction.
  std::array<std::vector<HalfEdgeMatrix>, 2> junctions_;
};

}  // namespace afdfd
