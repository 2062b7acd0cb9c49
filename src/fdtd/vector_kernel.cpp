// The tuned kernel. It goes through the planes once, doing H and then E in each, so that a step reads and
// writes every value once. Highway compiles it for each instruction set.

#include "core/text.hpp"
#include "fdtd/kernel.hpp"

// Vectors of unknown size cannot be put in arrays, and SSSE3 gains nothing over plain code.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fdtd/vector_kernel.cpp"
#include <hwy/foreach_target.h>
// The next two must follow it.
#include <hwy/highway.h>

#include "fdtd/vector_rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace afdfd::HWY_NAMESPACE {

template <class T>
class FusedSweep {
 public:
  FusedSweep(Chunk<T>& chunk, const Slab& slab)
      : chunk_(chunk), shape_(chunk.shape), slab_(slab), state_(chunk.state.data()) {
    // A band of rows should stay in cache until the next plane reads it. Narrower ones upset the prefetcher.
    constexpr Index kBandBytes = 700'000;
    const Index row_bytes = Index{sizeof(T)} * 6 * shape_.parts() * shape_.row_length();
    const Index bands = (shape_[1].count * row_bytes + kBandBytes - 1) / kBandBytes;
    band_ = static_cast<int>((shape_[1].count + bands - 1) / bands);
    carried_rows_ = band_ < shape_[1].count ? shape_[0].count : 1;

    const Index row = Index{2} * shape_.parts() * shape_.row_length();  // of both fields
    const Index x_curls = row * 2 * shape_[1].count;
    const Index other_curls = row * (2 * carried_rows_ + 1);
    const Index workspace = Index{chunk.most_inputs + 2} * kRowQuantum;
    // A run's last vector may read past the end of its row.
    const Index size = workspace + other_curls + (slab.level + 1) * x_curls + kRowQuantum;
    chunk.scratch.resize(std::max(std::ssize(chunk.scratch), size));
    other_curls_ = chunk.scratch.data() + workspace;
    x_curls_ = other_curls_ + other_curls + slab.level * x_curls;
  }

  void run() {
    for (int first = 0; first < shape_[1].count; first += band_) {
      const int end = std::min(first + band_, shape_[1].count);
      for (int i = slab_.first; i < slab_.end; ++i) {
        for (int part = 0; part < shape_.parts(); ++part) update_band<kMagnetic>(part, i, first, end);
        for (int part = 0; part < shape_.parts(); ++part) update_band<kElectric>(part, i, first, end);
      }
    }
  }

 private:
  /// The junctions of H in a row need Hx from the next plane and Hy from the next row, so those go one ahead.
  template <Field kField>
  HWY_NOINLINE HWY_FLATTEN void update_band(int part, int i, int first, int end) const {
    const FieldRules<T>& rules = chunk_.rules[kField];
    const int ahead_x = kField == kMagnetic && !rules.derivatives[0].is_uniform ? 1 : 0;
    const int ahead_y = kField == kMagnetic && !rules.derivatives[1].is_uniform ? 1 : 0;
    if (i == 0 && ahead_x > 0) update_rows<kField, 0>(part, 0, first, end);
    if (first == 0 && ahead_y > 0) update_rows<kField, 1>(part, i, 0, 1);
    const RowUpdate<T, kField, 0> x(chunk_, slab_.signals, part, i + ahead_x);
    const RowUpdate<T, kField, 1> y(chunk_, slab_.signals, part, i);
    const RowUpdate<T, kField, 2> z(chunk_, slab_.signals, part, i);
    const int* first_runs = &rules.first_run[chunk_.row_number(i, 0)];
    for (int j = first; j < end; ++j) {
      x(j, curl_row(kField, part, 0, i + ahead_x, j));
      if (j + ahead_y < shape_[1].count) y(j + ahead_y, curl_row(kField, part, 1, i, j + ahead_y));
      z(j, curl_row(kField, part, 2, i, j));
      if (first_runs[j] < first_runs[j + 1]) update_runs(kField, part, i, j);
    }
  }

  template <Field kField, Axis kComponent>
  HWY_NOINLINE void update_rows(int part, int i, int first, int end) const {
    const RowUpdate<T, kField, kComponent> update(chunk_, slab_.signals, part, i);
    for (int j = first; j < end; ++j) update(j, curl_row(kField, part, kComponent, i, j));
  }

  /// Where a row's curl waits for the elements that need it.
  HWY_INLINE T* curl_row(Field field, int part, Axis component, int i, int j) const {
    const int array = 2 * part + field;
    if (component == 0)
      return x_curls_ + Index{2 * (array * shape_[1].count + j) + (i & 1)} * shape_.row_length();
    const int row = component == 1 ? 2 * (carried_rows_ > 1 ? i : 0) + (j & 1) : 2 * carried_rows_;
    return other_curls_ + Index{array * (2 * carried_rows_ + 1) + row} * shape_.row_length();
  }

  HWY_NOINLINE void update_runs(Field field, int part, int i, int j) const {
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
    const ElementRun* const end = rules.runs.data() + rules.first_run[row + 1];
    for (const ElementRun* run = &rules.runs[rules.first_run[row]]; run < end;) {
      const int number = run->shape;
      const RunShape<T>& shape = chunk_.shapes[number];
      RowView<T> view{shape, {}, {}, chunk_.scratch.data()};
      for (int port = 0; port < shape.port_count(); ++port) {
        const auto [component, offset] = shape.ports[port];
        view.curls[port] = curls[component][offset + 1];
        view.fields[port] = fields[component][offset + 1];
      }
      const Index states_of_part = Index{part} * shape.states();
      for (; run < end && run->shape == number; ++run) {
        const T* coefficients = chunk_.coefficients.data() + run->coefficients;
        fetch(run, kBytesAhead / 4);
        for (const Index line : {0, 64, 128}) fetch(coefficients, kBytesAhead + line);
        update_run(view, *run, coefficients, state_ + run->states + states_of_part * run->length);
      }
    }
  }

  Chunk<T>& chunk_;
  const ChunkShape shape_;
  const Slab slab_;
  T* state_;
  /// Those of x pass from one slab to the next, so each level has its own.
  T* x_curls_ = nullptr;
  T* other_curls_ = nullptr;
  int band_ = 0;
  /// If there are several bands, each plane carries the curls of its last rows over to the next band.
  int carried_rows_ = 0;
};

template <class T>
void fused_sweep(Chunk<T>& chunk, const Slab& slab) {
  FusedSweep<T>(chunk, slab).run();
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
  return lower_case(hwy::TargetName(target));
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
