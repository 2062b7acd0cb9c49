#pragma once

#include <new>

#include "core/memory.hpp"
#include "fdtd/element.hpp"
#include "fdtd/layout.hpp"

// What a kernel steps. It holds E and η₀H, so that both have the same update:
//
//     ΔE = ε⁻¹ (+c₀Δt ∇×η₀H),   Δη₀H = μ⁻¹ (-c₀Δt ∇×E)
//
// The bracket is called the curl. A step does H first.

namespace afdfd {

template <class T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t kAlignment{64};

  T* allocate(std::size_t count) {
    void* memory = operator new(count * sizeof(T), kAlignment);
    prefer_huge_pages(memory, count * sizeof(T));
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t /*count*/) { operator delete(memory, kAlignment); }
  bool operator==(const CacheLineAllocator&) const = default;
  CacheLineAllocator() = default;
  template <class Other>
  CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}
};

template <class T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

/// The differences along one axis in a field's curl, by slot. With d the scaled difference, the PML takes
/// m = keep ψ + take d away from it, and its memory ψ becomes 2m - ψ.
template <class T>
struct Derivative {
  AlignedVector<T> scale;
  AlignedVector<T> keep;
  AlignedVector<T> take;
  /// The slots before `low_end` and from `high_begin` on have a memory; there are `depth` of them.
  int low_end = 0;
  int high_begin = 0;
  int depth = 0;
  /// If so, the derivative is -jk, and `scale` holds k.
  bool is_uniform = false;
  /// Where each component's memories start in the state, by part.
  std::array<std::array<Index, 2>, 3> memory{};

  /// Or -1.
  int layer(int slot) const {
    return slot < low_end ? slot : slot >= high_begin ? low_end + slot - high_begin : -1;
  }
};

/// A row of one component changes by gain × curl - loss × itself, and by what elements add.
struct RowRule {
  /// Into the coefficients. A row with no loss has 0.
  Index gain = 0;
  Index loss = 0;
  int first_source = 0;
  int end_source = 0;
  bool feeds_elements = false;
};

/// Adds weight × signal to the curl at a slot of a row.
struct RowSource {
  int slot = 0;
  int signal = 0;
  Complex weight;
};

/// Elements of one shape at neighbouring slots of a row. States, and coefficients unless they are shared, lie
/// with the slot varying fastest.
struct ElementRun {
  int slot = 0;
  int length = 0;
  int shape = 0;
  bool shares_coefficients = false;
  Index coefficients = 0;
  /// Each part's follow the last's.
  Index states = 0;
};

template <class T>
struct RunShape : ElementShape {
  std::vector<FilterRule<T>> rules;
};

template <class T>
struct FieldRules {
  std::array<Derivative<T>, 3> derivatives;
  /// By component and row.
  std::array<std::vector<RowRule>, 3> rows;
  std::vector<ElementRun> runs;
  /// For each row, and one more.
  std::vector<int> first_run;
};

template <class T>
struct Chunk {
  ChunkShape shape;
  std::array<FieldRules<T>, 2> rules{};
  std::vector<RunShape<T>> shapes{};
  /// Of any shape.
  int most_inputs = 0;
  std::vector<RowSource> sources{};
  AlignedVector<T> coefficients{};
  /// The fields, the PML's memories and the elements' states: all that changes.
  AlignedVector<T> state{};
  /// For the kernel's own use.
  AlignedVector<T> scratch{};

  int row_number(int i, int j) const { return i * shape[1].count + j; }

  /// Where the memories for the derivative along `axis` start, in a plane or a row that has them.
  Index memory_plane(Field field, Axis component, Axis axis, int part, int i) const {
    const Derivative<T>& along = rules[field].derivatives[axis];
    const Index rows = axis == 0   ? row_number(along.layer(i), 0)
                       : axis == 1 ? i * along.depth
                                   : row_number(i, 0);
    return along.memory[component][part] + rows * (axis == 2 ? along.depth : shape.row_length());
  }
  Index memory_row(Field field, Axis component, Axis axis, int part, int i, int j) const {
    const Derivative<T>& along = rules[field].derivatives[axis];
    return memory_plane(field, component, axis, part, i) +
           Index{axis == 1 ? along.layer(j) : j} * (axis == 2 ? along.depth : shape.row_length());
  }
};

template <class T>
T source_value(const RowSource& source, const Complex* signals, int part) {
  const Complex value = source.weight * signals[source.signal];
  return static_cast<T>(part == 0 ? value.real() : value.imag());
}

}  // namespace afdfd
