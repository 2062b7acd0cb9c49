// The tuned updates of elements. Highway compiles this once for each instruction set.

#if defined(AFDFD_VECTOR_ELEMENTS) == defined(HWY_TARGET_TOGGLE)
#ifdef AFDFD_VECTOR_ELEMENTS
#undef AFDFD_VECTOR_ELEMENTS
#else
#define AFDFD_VECTOR_ELEMENTS
#endif

#include <hwy/highway.h>

#include "fdtd/chunk.hpp"

HWY_BEFORE_NAMESPACE();
namespace afdfd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tag = hn::CappedTag<T, kRowQuantum>;
template <class T>
using Vec = hn::Vec<Tag<T>>;
template <class T>
constexpr int kLanes = hn::MaxLanes(Tag<T>());

/// Where the elements of one shape in a row find their samples, at slot 0.
template <class T>
struct RowView {
  const RunShape<T>& shape;
  std::array<const T*, 6> curls;
  std::array<T*, 6> fields;
  /// Has room for a vector for each input.
  T* scratch;
};

template <class T>
struct RunView {
  const RowView<T>& row;
  Index slot;
  int length;
  const T* coefficients;
  T* states;

  const T* curl(int port) const { return row.curls[port] + slot; }
  T* field(int port) const { return row.fields[port] + slot; }
};

/// Coefficient `index` of the elements from slot k on.
template <bool kShared, class T>
HWY_INLINE Vec<T> coefficient(const RunView<T>& run, int index, int k) {
  return kShared ? hn::Set(Tag<T>(), run.coefficients[index])
                 : hn::LoadU(Tag<T>(), run.coefficients + index * run.length + k);
}

/// Lanes past the end of the run add zero to whatever follows it.
template <class T, class Mask>
HWY_INLINE void add_to(T* values, Mask wanted, Vec<T> change) {
  hn::StoreU(hn::LoadU(Tag<T>(), values) + hn::IfThenElseZero(wanted, change), Tag<T>(), values);
}

template <class T>
HWY_INLINE Vec<T> combine(const std::array<T, 3>& weights, Vec<T> x, Vec<T> q, Vec<T> v) {
  const Tag<T> d;
  return hn::MulAdd(hn::Set(d, weights[0]), x,
                    hn::MulAdd(hn::Set(d, weights[1]), q, hn::Set(d, weights[2]) * v));
}

/// Lossless crystals: a small matrix times the curls, with a lane for each element. This does every other
/// port.
template <int kPorts, int kFirst, bool kShared, class T>
HWY_INLINE void update_alternate_ports(const RunView<T>& given) {
  const Tag<T> d;
  // Copies, which the compiler need not read again after each store.
  const RowView<T> row = given.row;
  const RunView<T> run{row, given.slot, given.length, given.coefficients, given.states};
  const auto update = [&](int k, const auto& keep) HWY_ATTR {
    std::array<Vec<T>, kPorts> curls;
    for (int port = 0; port < kPorts; ++port) curls[port] = hn::LoadU(d, run.curl(port) + k);
    for (int m = kFirst; m < kPorts; m += 2) {
      Vec<T> change = coefficient<kShared>(run, m, k) * curls[0];
      for (int port = 1; port < kPorts; ++port)
        change = hn::MulAdd(coefficient<kShared>(run, port * kPorts + m, k), curls[port], change);
      hn::StoreU(hn::LoadU(d, run.field(m) + k) + keep(change), d, run.field(m) + k);
    }
  };
  int k = 0;
  for (; k + kLanes<T> <= run.length; k += kLanes<T>) update(k, [](Vec<T> all) HWY_ATTR { return all; });
  if (k == run.length) return;
  update(k, [&](Vec<T> all) HWY_ATTR { return hn::IfThenElseZero(hn::FirstN(d, run.length - k), all); });
}

/// The two ports along the row overlap in memory, and a load that straddles a recent store would stall.
template <int kPorts, bool kShared, class T>
HWY_NOINLINE HWY_FLATTEN void update_stateless(const RunView<T>& run) {
  update_alternate_ports<kPorts, 0, kShared>(run);
  update_alternate_ports<kPorts, 1, kShared>(run);
}

/// Any shape, with a lane for each element.
template <bool kShared, class T>
void update_any(const RunView<T>& run) {
  const Tag<T> d;
  const RunShape<T>& shape = run.row.shape;
  const int size = shape.unknowns;
  const int ports = shape.port_count();
  const int filters = shape.filter_count();
  const int inputs = shape.inputs();
  const Index block = Index{size} * run.length;
  const Vec<T> half = hn::Set(d, T{0.5});
  for (int k = 0; k < run.length; k += kLanes<T>) {
    const auto wanted = hn::FirstN(d, std::min(run.length - k, kLanes<T>));
    const auto input = [&](int n) { return run.row.scratch + n * kLanes<T>; };
    const auto unknown = [&](int m) { return run.states + m * run.length + k; };
    for (int port = 0; port < ports; ++port) hn::Store(hn::LoadU(d, run.curl(port) + k), d, input(port));
    for (int m = 0; m < size && shape.has_state; ++m) {
      const Vec<T> x = hn::LoadU(d, unknown(m));
      hn::Store(x, d, input(ports + m));
      for (int f = 0; f < filters; ++f) {
        const T* q = unknown(m) + (1 + 2 * f) * block;
        hn::Store(combine(shape.rules[f].history, x, hn::LoadU(d, q), hn::LoadU(d, q + block)), d,
                  input(ports + (1 + f) * size + m));
      }
    }
    for (int m = 0; m < size; ++m) {
      Vec<T> change = hn::Zero(d);
      for (int n = 0; n < inputs; ++n)
        change = hn::MulAdd(coefficient<kShared>(run, n * size + m, k), hn::Load(d, input(n)), change);
      if (m < ports) add_to<T>(run.field(m) + k, wanted, change);
      if (!shape.has_state) continue;
      const Vec<T> mean = hn::MulAdd(half, change, hn::Load(d, input(ports + m)));
      add_to<T>(unknown(m), wanted, change);
      for (int f = 0; f < filters; ++f) {
        T* q = unknown(m) + (1 + 2 * f) * block;
        const Vec<T> v = hn::LoadU(d, q + block);
        const Vec<T> acceleration = combine(shape.rules[f].acceleration, mean, hn::LoadU(d, q), v);
        add_to<T>(q, wanted, hn::MulAdd(half, acceleration, v));
        add_to<T>(q + block, wanted, acceleration);
      }
    }
  }
}

/// One such element, as on a surface, with a lane for each port.
template <class T>
HWY_INLINE void update_single_stateless(const RunView<T>& run) {
  constexpr int kPorts = 6;
  const hn::CappedTag<T, 8> d;
  constexpr int kWidth = hn::MaxLanes(d);
  HWY_ALIGN std::array<T, 8> changes;
  for (int m = 0; m < kPorts; m += kWidth) {
    auto change = hn::Zero(d);
    for (int n = 0; n < kPorts; ++n)
      change = hn::MulAdd(hn::LoadU(d, run.coefficients + n * kPorts + m), hn::Set(d, *run.curl(n)), change);
    hn::Store(change, d, &changes[m]);
  }
  for (int port = 0; port < kPorts; ++port) *run.field(port) += changes[port];
}

/// One element of any shape, with a lane for each unknown.
template <class T>
void update_single(const RunView<T>& run) {
  const Tag<T> d;
  const RunShape<T>& shape = run.row.shape;
  const int size = shape.unknowns;
  const int ports = shape.port_count();
  const int inputs = shape.inputs();
  T* x = run.states;
  T* changes = run.row.scratch;
  T* values = changes + size + kLanes<T>;
  for (int port = 0; port < ports; ++port) values[port] = *run.curl(port);
  for (int m = 0; m < size && shape.has_state; ++m) values[ports + m] = x[m];
  for (int f = 0; f < shape.filter_count(); ++f) {
    const auto [of_x, of_q, of_v] = shape.rules[f].history;
    const T* q = x + (1 + 2 * f) * size;
    for (int m = 0; m < size; ++m)
      values[ports + (1 + f) * size + m] = of_x * x[m] + of_q * q[m] + of_v * q[size + m];
  }
  for (int m = 0; m < size; m += kLanes<T>) {
    Vec<T> change = hn::Zero(d);
    for (int n = 0; n < inputs; ++n)
      change = hn::MulAdd(hn::LoadU(d, run.coefficients + n * size + m), hn::Set(d, values[n]), change);
    hn::Store(change, d, changes + m);
  }
  for (int port = 0; port < ports; ++port) *run.field(port) += changes[port];
  for (int f = 0; f < shape.filter_count(); ++f) {
    const auto [of_x, of_q, of_v] = shape.rules[f].acceleration;
    T* q = x + (1 + 2 * f) * size;
    for (int m = 0; m < size; ++m) {
      const T acceleration = of_x * (x[m] + changes[m] / 2) + of_q * q[m] + of_v * q[size + m];
      q[m] += q[size + m] + acceleration / 2;
      q[size + m] += acceleration;
    }
  }
  for (int m = 0; m < size && shape.has_state; ++m) x[m] += changes[m];
}

template <bool kShared, class T>
HWY_INLINE void update_several(const RunView<T>& run) {
  switch (run.row.shape.has_state ? 0 : run.row.shape.unknowns) {
    case 4:
      return update_stateless<4, kShared>(run);
    case 5:
      return update_stateless<5, kShared>(run);
    case 6:
      return update_stateless<6, kShared>(run);
    default:
      return update_any<kShared>(run);
  }
}

template <class T>
HWY_INLINE void update_run(const RowView<T>& row, const ElementRun& run, const T* coefficients, T* states) {
  const RunView<T> view{row, run.slot, run.length, coefficients, states};
  if (run.length > 1)
    return run.shares_coefficients ? update_several<true>(view) : update_several<false>(view);
  return !row.shape.has_state && row.shape.unknowns == 6 ? update_single_stateless(view)
                                                         : update_single(view);
}

}  // namespace afdfd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
