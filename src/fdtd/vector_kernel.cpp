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

#include "fdtd/vector_rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace afdfd::HWY_NAMESPACE {

template <class T>
class FusedSweep {
 public:
  FusedSweep(Chunk<T>& chunk, const Complex* signals)
      : chunk_(chunk), shape_(chunk.shape), signals_(signals), state_(chunk.state.data()) {
    // A band of rows, over the two planes that a row reads, should stay in the level 2 cache.
    constexpr Index kBandBytes = 160'000;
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

  void run() {
    for (int first = 0; first < shape_[1].count; first += band_) {
      const int end = std::min(first + band_, shape_[1].count);
      for (int i = 0; i < shape_[0].count; ++i) {
        for (int part = 0; part < shape_.parts(); ++part) update_band<kMagnetic>(part, i, first, end);
        for (int part = 0; part < shape_.parts(); ++part) update_band<kElectric>(part, i, first, end);
      }
    }
  }

 private:
  /// The junctions of H in a row need Hx from the next plane and Hy from the next row, so those go one ahead.
  template <Field kField>
  HWY_NOINLINE void update_band(int part, int i, int first, int end) const {
    const FieldRules<T>& rules = chunk_.rules[kField];
    const int ahead_x = kField == kMagnetic && !rules.derivatives[0].is_uniform ? 1 : 0;
    const int ahead_y = kField == kMagnetic && !rules.derivatives[1].is_uniform ? 1 : 0;
    if (i == 0 && ahead_x > 0) update_rows<kField, 0>(part, 0, first, end);
    if (first == 0 && ahead_y > 0) update_rows<kField, 1>(part, i, 0, 1);
    const RowUpdate<T, kField, 0> x(chunk_, signals_, part, i + ahead_x);
    const RowUpdate<T, kField, 1> y(chunk_, signals_, part, i);
    const RowUpdate<T, kField, 2> z(chunk_, signals_, part, i);
    const Index row_bytes = Index{sizeof(T)} * shape_.row_length();
    const int* first_runs = &rules.first_run[chunk_.row_number(i, 0)];
    for (int j = first; j < end; ++j) {
      // After the last rows of a band come the first of the next plane.
      const Index ahead = kBytesAhead + ((end - j) * row_bytes <= kBytesAhead + row_bytes / 2
                                             ? (shape_[1].count - (end - first)) * row_bytes
                                             : 0);
      x(j, curl_row(kField, part, 0, i + ahead_x, j), ahead);
      if (j + ahead_y < shape_[1].count) y(j + ahead_y, curl_row(kField, part, 1, i, j + ahead_y), ahead);
      z(j, curl_row(kField, part, 2, i, j), ahead);
      if (first_runs[j] < first_runs[j + 1]) update_runs(kField, part, i, j);
    }
  }

  template <Field kField, Axis kComponent>
  HWY_NOINLINE void update_rows(int part, int i, int first, int end) const {
    const RowUpdate<T, kField, kComponent> update(chunk_, signals_, part, i);
    for (int j = first; j < end; ++j) update(j, curl_row(kField, part, kComponent, i, j));
  }

  /// Where a row's curl waits for the elements that need it.
  HWY_INLINE T* curl_row(Field field, int part, Axis component, int i, int j) const {
    const int row = component == 0   ? 2 * j + (i & 1)
                    : component == 1 ? 2 * (shape_[1].count + (carried_rows_ > 1 ? i : 0)) + (j & 1)
                                     : curl_rows_ - 1;
    return chunk_.scratch.data() + Index{(2 * part + field) * curl_rows_ + row} * shape_.row_length();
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
      fetch(&run, kBytesAhead / 4);
      for (const Index line : {0, 64, 128}) fetch(view.coefficients, kBytesAhead + line);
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
