// The tuned kernel. It goes through the rows once, doing H and then E in each, so that a step reads and
// writes every value once. Highway compiles it for each instruction set.

#include "fdtd/kernel.hpp"

// Vectors of unknown size cannot be put in arrays, and SSSE3 gains nothing over plain code.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fdtd/vector_kernel.cpp"
#include <hwy/foreach_target.h>
// The next two must follow it.
#include <hwy/highway.h>

#include "fdtd/vector_elements-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace afdfd::HWY_NAMESPACE {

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

  HWY_INLINE Vec<T> at(int k) const {
    const Tag<T> d;
    const Vec<T> difference = hn::Set(d, scale) * (hn::Load(d, plus + k) - hn::Load(d, minus + k));
    if (memory == nullptr) return difference;
    const Vec<T> old = hn::Load(d, memory + k);
    const Vec<T> mean = hn::MulAdd(hn::Set(d, keep), old, hn::Set(d, take) * difference);
    hn::Store(mean + mean - old, d, memory + k);
    return difference - mean;
  }
};

/// A difference within a row.
template <class T>
struct Along {
  const T* plus;
  const T* minus;
  T* memory;
  const T* scale;
  const T* keep;
  const T* take;
  int low_end;
  int high_begin;

  HWY_INLINE Vec<T> at(int k) const {
    const Tag<T> d;
    const Vec<T> difference = hn::Load(d, scale + k) * (hn::LoadU(d, plus + k) - hn::LoadU(d, minus + k));
    if (k >= low_end && k < high_begin) return difference;
    T* own = memory + (k < low_end ? k : k - high_begin + low_end);
    const Vec<T> old = hn::Load(d, own);
    const Vec<T> mean = hn::MulAdd(hn::Load(d, keep + k), old, hn::Load(d, take + k) * difference);
    hn::Store(mean + mean - old, d, own);
    return difference - mean;
  }
};

template <class T>
class FusedSweep {
 public:
  FusedSweep(Chunk<T>& chunk, const Complex* signals)
      : chunk_(chunk), shape_(chunk.shape), signals_(signals), state_(chunk.state.data()) {
    // A band of rows, over the two planes that a row reads, should stay in the level 2 cache.
    constexpr Index kBandBytes = 200'000;
    const Index row_bytes = Index{sizeof(T)} * 6 * shape_.parts() * shape_.row_length();
    const Index bands = (shape_[1].count * row_bytes + kBandBytes - 1) / kBandBytes;
    band_ = static_cast<int>((shape_[1].count + bands - 1) / bands);
    carried_rows_ = band_ < shape_[1].count ? shape_[0].count : 1;
    curl_rows_ = 2 * (shape_[1].count + carried_rows_) + 1;
    const Index curls = Index{2} * shape_.parts() * curl_rows_ * shape_.row_length() + kRowQuantum;
    if (chunk.scratch.empty()) {
      int inputs = 0;
      for (const RunShape<T>& shape : chunk.shapes) inputs = std::max(inputs, shape.inputs());
      chunk.scratch.resize(curls + Index{inputs + 2} * kRowQuantum);
    }
    workspace_ = chunk.scratch.data() + curls;
  }

  /// The junctions of H in a row need Hx from the next plane and Hy from the next row, so those go one ahead.
  void run() {
    const int ahead_x = chunk_.rules[kMagnetic].derivatives[0].is_uniform ? 0 : 1;
    const int ahead_y = chunk_.rules[kMagnetic].derivatives[1].is_uniform ? 0 : 1;
    for (int first = 0; first < shape_[1].count; first += band_) {
      const int end = std::min(first + band_, shape_[1].count);
      for (int i = 0; i < shape_[0].count; ++i) {
        for (int j = first; j < end; ++j) {
          for (int part = 0; part < shape_.parts(); ++part) {
            if (i == 0 && ahead_x > 0) update_row<kMagnetic, 0>(part, 0, j);
            if (j == 0 && ahead_y > 0) update_row<kMagnetic, 1>(part, i, 0);
            if (i + ahead_x < shape_[0].count) update_row<kMagnetic, 0>(part, i + ahead_x, j);
            if (j + ahead_y < shape_[1].count) update_row<kMagnetic, 1>(part, i, j + ahead_y);
            update_row<kMagnetic, 2>(part, i, j);
            update_elements(kMagnetic, part, i, j);
          }
          for (int part = 0; part < shape_.parts(); ++part) {
            update_row<kElectric, 0>(part, i, j);
            update_row<kElectric, 1>(part, i, j);
            update_row<kElectric, 2>(part, i, j);
            update_elements(kElectric, part, i, j);
          }
        }
      }
    }
  }

 private:
  /// Where a row's curl waits for the elements that need it.
  HWY_INLINE T* curl_row(Field field, int part, Axis component, int i, int j) const {
    const int row = component == 0   ? 2 * j + (i & 1)
                    : component == 1 ? 2 * (shape_[1].count + (carried_rows_ > 1 ? i : 0)) + (j & 1)
                                     : curl_rows_ - 1;
    return chunk_.scratch.data() + Index{(2 * part + field) * curl_rows_ + row} * shape_.row_length();
  }

  template <Field kField, Axis kComponent, Axis kAxis>
  HWY_INLINE auto difference(int part, int i, int j) const {
    constexpr Field kOther = kField == kElectric ? kMagnetic : kElectric;
    constexpr Axis kSource = 3 - kComponent - kAxis;
    // E looks back and H forward, and H's curl has the other sign. So each is ±(own - neighbour).
    constexpr int kToNeighbour = kField == kElectric ? -1 : 1;
    constexpr bool kOwnFirst = kAxis == axes_across(kComponent)[0];
    const Derivative<T>& along = chunk_.rules[kField].derivatives[kAxis];
    const T* own = state_ + shape_.row(kOther, kSource, part, i, j);
    if constexpr (kAxis == 2) {
      const T* neighbour = own + kToNeighbour;
      return Along<T>{kOwnFirst ? own : neighbour,
                      kOwnFirst ? neighbour : own,
                      state_ + chunk_.memory_row(kField, kComponent, 2, part, i, j),
                      along.scale.data(),
                      along.keep.data(),
                      along.take.data(),
                      along.low_end,
                      along.high_begin};
    } else {
      if (along.is_uniform) {
        const T* zeros = state_ + ChunkShape::kZeroRow;
        const T* other_part =
            shape_.parts() == 1 ? zeros : state_ + shape_.row(kOther, kSource, 1 - part, i, j);
        const bool is_plus = (kOwnFirst == (kField == kElectric)) == (part == 0);
        return Across<T>{other_part, zeros, nullptr, is_plus ? along.scale[0] : -along.scale[0], 0, 0};
      }
      const int slot = kAxis == 0 ? i : j;
      const T* neighbour = state_ + shape_.row(kOther, kSource, part, kAxis == 0 ? i + kToNeighbour : i,
                                               kAxis == 1 ? j + kToNeighbour : j);
      T* memory =
          along.layer(slot) < 0 ? nullptr : state_ + chunk_.memory_row(kField, kComponent, kAxis, part, i, j);
      return Across<T>{kOwnFirst ? own : neighbour,
                       kOwnFirst ? neighbour : own,
                       memory,
                       along.scale[slot],
                       along.keep[slot],
                       along.take[slot]};
    }
  }

  template <Field kField, Axis kComponent>
  void update_row(int part, int i, int j) const {
    if (!shape_.is_active(kField, kComponent)) return;
    const Tag<T> d;
    const RowRule& rule = chunk_.rules[kField].rows[kComponent][chunk_.row_number(i, j)];
    const auto first = difference<kField, kComponent, (kComponent + 1) % 3>(part, i, j);
    const auto second = difference<kField, kComponent, (kComponent + 2) % 3>(part, i, j);
    T* values = state_ + shape_.row(kField, kComponent, part, i, j);
    T* curls = rule.feeds_elements ? curl_row(kField, part, kComponent, i, j) : nullptr;
    const T* gain = chunk_.coefficients.data() + rule.gain;
    const T* loss = rule.loss > 0 ? chunk_.coefficients.data() + rule.loss : nullptr;
    const int length = shape_.row_length();
    for (int k = 0; k < length; k += kLanes<T>) {
      const Vec<T> curl = first.at(k) + second.at(k);
      Vec<T> value = hn::Load(d, values + k);
      if (loss != nullptr) value = hn::NegMulAdd(hn::Load(d, loss + k), value, value);
      hn::Store(hn::MulAdd(hn::Load(d, gain + k), curl, value), d, values + k);
      if (curls != nullptr) hn::Store(curl, d, curls + k);
    }
    for (int n = rule.first_source; n < rule.end_source; ++n) {
      const int slot = chunk_.sources[n].slot;
      const T added = source_value<T>(chunk_.sources[n], signals_, part);
      values[slot] += gain[slot] * added;
      if (curls != nullptr) curls[slot] += added;
    }
  }

  HWY_INLINE void update_elements(Field field, int part, int i, int j) const {
    const FieldRules<T>& rules = chunk_.rules[field];
    const int row = chunk_.row_number(i, j);
    if (rules.first_run[row] < rules.first_run[row + 1]) update_runs(field, part, i, j);
  }

  void update_runs(Field field, int part, int i, int j) const {
    // By component and offset + 1.
    std::array<std::array<const T*, 3>, 3> curls;
    std::array<std::array<T*, 3>, 3> fields;
    for (const int offset : {0, field == kElectric ? -1 : 1}) {
      curls[0][offset + 1] = curl_row(field, part, 0, i + offset, j);
      curls[1][offset + 1] = curl_row(field, part, 1, i, j + offset);
      curls[2][offset + 1] = curl_row(field, part, 2, i, j) + offset;
      fields[0][offset + 1] = state_ + shape_.row(field, 0, part, i + offset, j);
      fields[1][offset + 1] = state_ + shape_.row(field, 1, part, i, j + offset);
      fields[2][offset + 1] = state_ + shape_.row(field, 2, part, i, j) + offset;
    }
    const FieldRules<T>& rules = chunk_.rules[field];
    const int row = chunk_.row_number(i, j);
    for (int n = rules.first_run[row]; n < rules.first_run[row + 1]; ++n) {
      const ElementRun& run = rules.runs[n];
      const RunShape<T>& shape = chunk_.shapes[run.shape];
      RunView<T> view{shape,
                      run.length,
                      chunk_.coefficients.data() + run.coefficients,
                      state_ + run.states + Index{part * shape.states()} * run.length,
                      {},
                      {},
                      workspace_};
      for (int port = 0; port < shape.port_count(); ++port) {
        const auto [component, offset] = shape.ports[port];
        view.curls[port] = curls[component][offset + 1] + run.slot;
        view.fields[port] = fields[component][offset + 1] + run.slot;
      }
      run.shares_coefficients ? update_run<true>(view) : update_run<false>(view);
    }
  }

  Chunk<T>& chunk_;
  const ChunkShape shape_;
  const Complex* signals_;
  T* state_;
  T* workspace_ = nullptr;
  int band_ = 0;
  /// If there are several bands, each plane carries the curls of its last rows over to the next band.
  int carried_rows_ = 0;
  int curl_rows_ = 0;
};

template <class T>
void fused_sweep(Chunk<T>& chunk, const Complex* signals) {
  FusedSweep<T>(chunk, signals).run();
}

void name_sweeps(Kernel& kernel) {
  kernel.in_single = fused_sweep<float>;
  kernel.in_double = fused_sweep<double>;
}

}  // namespace afdfd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace afdfd {

HWY_EXPORT(name_sweeps);

namespace {

std::string name_of(std::int64_t target) {
  if (target == HWY_AVX3) return "avx512";
  if (target == HWY_SCALAR || target == HWY_EMU128) return "portable";
  std::string name = hwy::TargetName(target);
  for (char& c : name) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return name;
}

}  // namespace

std::vector<Kernel> vector_kernels() {
  std::vector<Kernel> kernels;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::GetChosenTarget().Update(target);
    HWY_DYNAMIC_DISPATCH(name_sweeps)(kernels.emplace_back(Kernel{name_of(target)}));
  }
  hwy::GetChosenTarget().DeInit();
  return kernels;
}

}  // namespace afdfd
#endif
