// The tuned update of a row of one component. Highway compiles this once for each instruction set.

#if defined(AFDFD_VECTOR_ROWS) == defined(HWY_TARGET_TOGGLE)
#ifdef AFDFD_VECTOR_ROWS
#undef AFDFD_VECTOR_ROWS
#else
#define AFDFD_VECTOR_ROWS
#endif

#include "fdtd/vector_elements-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace afdfd::HWY_NAMESPACE {

/// A step reads more streams than the processor follows by itself, so they are fetched this far ahead.
inline constexpr Index kBytesAhead = 1536;
inline constexpr Index kRowsAhead = 8;

/// The values in a cache line.
template <class T>
constexpr Index kLine = std::max<Index>(64 / sizeof(T), kLanes<T>);

template <class T>
HWY_INLINE void fetch(const T* values, Index bytes_ahead = kBytesAhead) {
  __builtin_prefetch(reinterpret_cast<const char*>(values) + bytes_ahead);
}

/// The rows of one array in one plane. Where there is no such plane, each is the row of zeros.
template <class T>
struct Rows {
  Rows(Chunk<T>& chunk, Field field, Axis component, int part, int i)
      : first(chunk.state.data() + chunk.shape.row(field, component, part, i, 0)),
        stride(first == chunk.state.data() + ChunkShape::kZeroRow ? 0 : chunk.shape.row_length()) {}

  HWY_INLINE T* operator[](Index j) const { return first + j * stride; }

  T* first;
  Index stride;
};

/// Takes the PML's part away from a difference, and steps its memory.
template <class T>
HWY_INLINE Vec<T> stretched(Vec<T> difference, T* memory, Vec<T> keep, Vec<T> take) {
  const Tag<T> d;
  fetch(memory);
  const Vec<T> old = hn::Load(d, memory);
  const Vec<T> mean = hn::MulAdd(keep, old, take * difference);
  hn::Store(mean + mean - old, d, memory);
  return difference - mean;
}

/// A difference between two rows.
template <class T>
struct Across {
  const T* plus;
  const T* minus;
  /// Null outside the PML.
  T* memory;
  T scale;
  T keep;
  T take;

  /// Calls `use` with a function of the slot, so that a row is tested for the PML only once.
  template <class Use>
  HWY_INLINE void visit(const Use& use) const {
    const Tag<T> d;
    const auto plain = [plus = plus, minus = minus, scale = hn::Set(d, scale)](Index k) HWY_ATTR {
      return scale * (hn::Load(Tag<T>(), plus + k) - hn::Load(Tag<T>(), minus + k));
    };
    if (memory == nullptr) return use(plain);
    use([plain, memory = memory, keep = hn::Set(d, keep), take = hn::Set(d, take)](Index k)
            HWY_ATTR { return stretched(plain(k), memory + k, keep, take); });
  }
};

/// The derivative along one axis in one component's curl, over a plane.
template <class T, Field kField, Axis kComponent, Axis kAxis>
class CurlTerm {
 public:
  CurlTerm(Chunk<T>& chunk, int part, int i)
      : along_(chunk.rules[kField].derivatives[kAxis]),
        own_(chunk, kOther, kSource, part, i),
        neighbour_(chunk, kOther, kSource, part, kAxis == 0 ? i + kToNeighbour : i),
        zeros_(chunk.state.data() + ChunkShape::kZeroRow),
        length_(chunk.shape.row_length()),
        edge_(kField == kElectric ? 0 : chunk.shape[1].count - 1),
        scale_(along_.scale[kAxis == 0 ? i : 0]) {
    if (along_.is_uniform) {
      // -jk takes the other part, and the neighbour is beyond the grid.
      own_ = Rows(chunk, kOther, kSource, 1 - part, chunk.shape.parts() > 1 ? i : -1);
      scale_ = (kField == kElectric) == (part == 0) ? scale_ : -scale_;
    } else if (kAxis != 0 || along_.layer(i) >= 0) {
      memory_ = chunk.state.data() + chunk.memory_plane(kField, kComponent, kAxis, part, i);
      keep_ = along_.keep[kAxis == 0 ? i : 0];
      take_ = along_.take[kAxis == 0 ? i : 0];
    }
  }

  HWY_INLINE Across<T> across(Index j) const {
    if constexpr (kAxis == 0) {
      return ordered(own_[j], neighbour_[j], memory_ != nullptr ? memory_ + j * length_ : nullptr, scale_,
                     keep_, take_);
    } else {
      const int layer = along_.layer(static_cast<int>(j));
      return ordered(own_[j], j == edge_ ? zeros_ : own_[j + kToNeighbour],
                     layer < 0 ? nullptr : memory_ + layer * length_, j == 0 ? scale_ : along_.scale[j],
                     along_.keep[j], along_.take[j]);
    }
  }

  /// For the axis of the rows: the difference, and the same within the PML.
  HWY_INLINE auto plain(Index j) const {
    return [own = own_[j], scale = along_.scale.data()](Index k) HWY_ATTR {
      const Tag<T> d;
      const Vec<T> here = hn::Load(d, own + k);
      const Vec<T> there = hn::LoadU(d, own + k + kToNeighbour);
      return hn::Load(d, scale + k) * (kOwnFirst ? here - there : there - here);
    };
  }
  HWY_INLINE auto absorbing(Index j, Index slot_to_layer) const {
    return [memory = memory_ + j * along_.depth + slot_to_layer, keep = along_.keep.data(),
            take = along_.take.data()](Vec<T> difference, Index k) HWY_ATTR {
      return stretched(difference, memory + k, hn::Load(Tag<T>(), keep + k), hn::Load(Tag<T>(), take + k));
    };
  }
  const Derivative<T>& along() const { return along_; }

 private:
  static constexpr Field kOther = kField == kElectric ? kMagnetic : kElectric;
  static constexpr Axis kSource = 3 - kComponent - kAxis;
  // E looks back and H forward, and H's curl has the other sign. So each is ±(own - neighbour).
  static constexpr int kToNeighbour = kField == kElectric ? -1 : 1;
  static constexpr bool kOwnFirst = kAxis == axes_across(kComponent)[0];

  static HWY_INLINE Across<T> ordered(const T* own, const T* neighbour, T* memory, T scale, T keep, T take) {
    return {kOwnFirst ? own : neighbour, kOwnFirst ? neighbour : own, memory, scale, keep, take};
  }

  const Derivative<T>& along_;
  Rows<T> own_;
  Rows<T> neighbour_;
  const T* zeros_;
  Index length_;
  /// The row that has no neighbour within the plane.
  Index edge_;
  T* memory_ = nullptr;
  T scale_;
  T keep_ = 0;
  T take_ = 0;
};

/// Updates the rows of one component in one plane.
template <class T, Field kField, Axis kComponent>
class RowUpdate {
 public:
  /// If there is no such plane, it does nothing.
  RowUpdate(Chunk<T>& chunk, const Complex* signals, int part, int i)
      : values_(chunk, kField, kComponent, part, i),
        coming_(chunk, kElectric, kComponent, part, kComponent == 0 ? i : i + 1),
        first_(chunk, part, std::min(i, chunk.shape[0].count - 1)),
        second_(chunk, part, std::min(i, chunk.shape[0].count - 1)),
        rules_(values_.stride > 0 ? &chunk.rules[kField].rows[kComponent][chunk.row_number(i, 0)] : nullptr),
        coefficients_(chunk.coefficients.data()),
        sources_(chunk.sources.data()),
        signals_(signals),
        part_(part) {}

  /// Keeps the curl in `curls` if elements need it.
  HWY_INLINE void operator()(Index j, T* curls) const {
    if (rules_ == nullptr) return;
    const RowRule& rule = rules_[j];
    fetch(&rule, kRowsAhead * sizeof rule);
    if (rule.loss > 0) {
      update<true, true>(j, curls);
    } else if (rule.feeds_elements) {
      update<false, true>(j, curls);
    } else {
      update<false, false>(j, curls);
    }
    if (rule.end_source > 0) add_sources(j, curls);
  }

 private:
  template <bool kHasLoss, bool kKeepsCurl>
  HWY_INLINE void update(Index j, T* curls) const {
    const Tag<T> d;
    T* values = values_[j];
    const T* coming = coming_[j + 1];
    const T* gain = coefficients_ + rules_[j].gain;
    const T* loss = coefficients_ + rules_[j].loss;
    const auto apply = [=](Index from, Index to, const auto& curl_at) HWY_ATTR {
      for (Index line = from; line < to; line += kLine<T>) {
        if constexpr (kField == kMagnetic) {
          fetch(values + line);
          fetch(coming + line);
        }
#pragma GCC unroll 2
        for (Index lane = 0; lane < kLine<T>; lane += kLanes<T>) {
          const Index k = line + lane;
          const Vec<T> curl = curl_at(k);
          Vec<T> value = hn::Load(d, values + k);
          if constexpr (kHasLoss) value = hn::NegMulAdd(hn::Load(d, loss + k), value, value);
          hn::Store(hn::MulAdd(hn::Load(d, gain + k), curl, value), d, values + k);
          if constexpr (kKeepsCurl) hn::Store(curl, d, curls + k);
        }
      }
    };
    const Index length = values_.stride;
    first_.across(j).visit([&](const auto& first) HWY_ATTR {
      if constexpr (kComponent == 2) {
        second_.across(j).visit([&](const auto& second) HWY_ATTR {
          apply(0, length, [=](Index k) HWY_ATTR { return first(k) + second(k); });
        });
      } else {
        const auto second = second_.plain(j);
        const Index low_end = second_.along().low_end;
        const Index high_begin = second_.along().high_begin;
        const auto low = second_.absorbing(j, 0);
        const auto high = second_.absorbing(j, low_end - high_begin);
        apply(0, low_end, [=](Index k) HWY_ATTR { return first(k) + low(second(k), k); });
        apply(low_end, high_begin, [=](Index k) HWY_ATTR { return first(k) + second(k); });
        apply(high_begin, length, [=](Index k) HWY_ATTR { return first(k) + high(second(k), k); });
      }
    });
  }

  HWY_NOINLINE void add_sources(Index j, T* curls) const {
    const RowRule& rule = rules_[j];
    for (int n = rule.first_source; n < rule.end_source; ++n) {
      const int slot = sources_[n].slot;
      const T added = source_value<T>(sources_[n], signals_, part_);
      values_[j][slot] += coefficients_[rule.gain + slot] * added;
      curls[slot] += rule.feeds_elements ? added : 0;
    }
  }

  Rows<T> values_;
  /// The plane of E that the sweep reads next.
  Rows<T> coming_;
  /// The second is along the rows, if either is.
  CurlTerm<T, kField, kComponent, kComponent == 0 ? 1 : 0> first_;
  CurlTerm<T, kField, kComponent, kComponent == 2 ? 1 : 2> second_;
  const RowRule* rules_;
  const T* coefficients_;
  const RowSource* sources_;
  const Complex* signals_;
  int part_;
};

}  // namespace afdfd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
