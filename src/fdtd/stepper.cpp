#include "fdtd/stepper.hpp"

#include <numeric>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "core/parallel.hpp"
#include "fdtd/energy.hpp"

namespace afdfd {
namespace {

/// The tail ahead of a pulse would otherwise fill the grid with denormal numbers, which are slow on x86.
class FlushDenormals {
#ifdef __SSE2__
 public:
  FlushDenormals() { _mm_setcsr(saved_ | kFlushResults | kZeroInputs); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;
  ~FlushDenormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned kFlushResults = 0x8000;
  static constexpr unsigned kZeroInputs = 0x40;
  unsigned saved_ = _mm_getcsr();
#endif
};

template <class T>
class ChunkStepper final : public Stepper {
 public:
  ChunkStepper(const Space& space, const Layout& layout, const std::vector<Injection>& injections,
               const StepperOptions& options, SlabUpdate<T> sweep, Team& team)
      : space_(space),
        layout_(layout),
        sweep_(sweep),
        overlaps_(layout.overlaps_steps() && options.kernel.takes_slabs),
        team_(team) {
    std::vector<std::optional<Chunk<T>>> built(layout.chunks().size());
    parallel_for(std::ssize(built), [&](Index n) {
      built[n] = build_chunk<T>(space, layout, static_cast<int>(n), injections, options.with_energy);
    });
    for (std::optional<Chunk<T>>& chunk : built) {
      transfers_.push_back(layout.transfers_to(count()));
      planes_ = std::max(planes_, chunk->shape[0].count);
      chunks_.push_back(std::move(*chunk));
    }
  }

  /// Each step follows the one before at a distance of a few planes, and finds them still in the cache.
  void advance(Index done, std::span<const std::vector<Complex>> signals,
               const std::function<void(const Glimpse&)>& show) override {
    constexpr int kLag = 2;
    const auto levels = static_cast<int>(signals.size());
    const int thickness = overlaps_ && levels > 1 ? slab_planes() : planes_ + kLag * levels;
    for (int front = 0; front < planes_ + kLag * (levels - 1); front += thickness) {
      for (int level = 0; level < levels; ++level) {
        const int first = std::clamp(front - kLag * level, 0, planes_);
        const int end = std::clamp(front + thickness - kLag * level, 0, planes_);
        if (first == end) continue;
        sweep({first, end, level, signals[level].data()});
        const bool is_last = end == planes_;
        const Glimpse complete{*this, done + level + 1, std::max(0, first - 1), is_last ? end : end - 1,
                               is_last};
        fill_halos(complete.first, complete.end);
        show(complete);
      }
    }
  }

  void read(std::span<const Address> addresses, Complex* values) const override {
    for (const Address& address : addresses) {
      const Chunk<T>& chunk = chunks_[address.chunk];
      const T* real = &chunk.state[address.offset];
      *values++ = {*real, chunk.shape.parts() > 1 ? real[chunk.shape.part_size()] : 0};
    }
  }

  double energy(const Box& region) const override {
    return sum_over_chunks(
        [&](const Chunk<T>& chunk) { return stored_energy(space_, layout_, chunk, region); });
  }

  double sum_of_squares() const override {
    return sum_over_chunks([&](const Chunk<T>& chunk) {
      double sum = 0;
      for_each_own_row(chunk,
                       [&](const Sample& /*first*/, const Row& row) { sum += row.matrix().squaredNorm(); });
      return sum;
    });
  }

  Sample largest_sample() const override {
    Sample found;
    double largest = -1;
    for (const Chunk<T>& chunk : chunks_) {
      for_each_own_row(chunk, [&](const Sample& first, const Row& row) {
        for (int k = 0; k < row.size(); ++k) {
          const double size = std::isfinite(row[k]) ? std::abs(row[k]) : kInfinity;
          if (size <= largest) continue;
          largest = size;
          found = first;
          found.point[layout_.grid_axis(2)] += k;
        }
      });
    }
    return found;
  }

  double bytes_per_step() const override {
    std::size_t bytes = 0;
    for (const Chunk<T>& chunk : chunks_) {
      bytes += sizeof(T) * (2 * chunk.state.size() + chunk.coefficients.size());
      for (const FieldRules<T>& rules : chunk.rules) {
        bytes += std::span(rules.runs).size_bytes();
        for (const std::vector<RowRule>& rows : rules.rows) bytes += std::span(rows).size_bytes();
      }
    }
    return static_cast<double>(bytes);
  }

  std::vector<std::span<std::byte>> state() override {
    std::vector<std::span<std::byte>> spans;
    for (Chunk<T>& chunk : chunks_) spans.push_back(std::as_writable_bytes(std::span(chunk.state)));
    return spans;
  }

 private:
  using Row = Eigen::Map<const Eigen::Array<T, Eigen::Dynamic, 1>>;

  int count() const { return static_cast<int>(chunks_.size()); }

  /// Enough that the threads seldom wait for one another.
  int slab_planes() const {
    constexpr int kCellsInSlab = 50'000;
    return std::max(2, 1 + kCellsInSlab / (chunks_[0].shape[1].count * chunks_[0].shape.row_length()));
  }

  void sweep(const Slab& slab) {
    team_.run(count(), [&](int n) {
      [[maybe_unused]] const FlushDenormals flushed;
      sweep_(chunks_[n],
             {slab.first, std::min(slab.end, chunks_[n].shape[0].count), slab.level, slab.signals});
    });
  }

  void fill_halos(int first_plane, int end_plane) {
    if (transfers_[0].empty()) return;
    team_.run(count(), [&](int n) {
      for (const Transfer& transfer : transfers_[n]) copy(transfer, first_plane, end_plane, chunks_[n]);
    });
  }

  template <class Measure>
  double sum_over_chunks(const Measure& measure) const {
    std::vector<double> sums(chunks_.size());
    team_.run(count(), [&](int n) {
      [[maybe_unused]] const FlushDenormals flushed;
      sums[n] = measure(chunks_[n]);
    });
    return std::accumulate(sums.begin(), sums.end(), 0.0);
  }

  /// Calls `visit(first sample, values)` for the rows outside the halo.
  template <class Visit>
  void for_each_own_row(const Chunk<T>& chunk, Visit&& visit) const {
    const ChunkShape& shape = chunk.shape;
    for_each_point({}, {2, 3, shape.parts()}, [&](const GridPoint& array) {
      const auto field = static_cast<Field>(array[0]);
      if (!shape.is_active(field, array[1])) return;
      for_each_point(
          {shape[0].own_begin, shape[1].own_begin, shape[2].own_begin},
          {shape[0].own_end, shape[1].own_end, shape[2].own_begin + 1}, [&](const GridPoint& slot) {
            Sample first{field, layout_.grid_axis(array[1])};
            for (const Axis a : kAxes) first.point[layout_.grid_axis(a)] = shape[a].first + slot[a];
            visit(first, Row(&chunk.state[shape.row(field, array[1], array[2], slot[0], slot[1]) + slot[2]],
                             shape[2].own_end - slot[2]));
          });
    });
  }

  /// The part of it that goes to these planes.
  void copy(const Transfer& transfer, int first, int end, Chunk<T>& to) const {
    const Chunk<T>& from = chunks_[transfer.from_chunk];
    const auto cosine = static_cast<T>(transfer.phase.real());
    const auto sine = static_cast<T>(transfer.phase.imag());
    const int low = std::max(0, first - transfer.to[0]);
    const int high = std::min(transfer.size[0], end - transfer.to[0]);
    for_each_point({0, 0, low}, {2, 3, high}, [&](const GridPoint& plane) {
      const auto field = static_cast<Field>(plane[0]);
      if (!to.shape.is_active(field, plane[1])) return;
      const auto start = [&](const ChunkShape& shape, const GridPoint& corner) {
        return shape.row(field, plane[1], 0, corner[0] + plane[2], corner[1]) + corner[2];
      };
      const T* source = &from.state[start(from.shape, transfer.from)];
      T* target = &to.state[start(to.shape, transfer.to)];
      for (int j = 0; j < transfer.size[1]; ++j) {
        if (to.shape.parts() == 1) {
          for (int k = 0; k < transfer.size[2]; ++k) target[k] = source[k];
        } else {
          const T* imaginary = source + from.shape.part_size();
          for (int k = 0; k < transfer.size[2]; ++k) {
            target[k] = cosine * source[k] - sine * imaginary[k];
            target[to.shape.part_size() + k] = sine * source[k] + cosine * imaginary[k];
          }
        }
        source += from.shape.row_length();
        target += to.shape.row_length();
      }
    });
  }

  const Space& space_;
  const Layout& layout_;
  SlabUpdate<T> sweep_;
  bool overlaps_;
  Team& team_;
  /// Of the thickest chunk.
  int planes_ = 0;
  std::vector<Chunk<T>> chunks_;
  std::vector<std::vector<Transfer>> transfers_;
};

}  // namespace

std::unique_ptr<Stepper> make_stepper(const Space& space, const Layout& layout,
                                      const std::vector<Injection>& injections, const StepperOptions& options,
                                      Team& team) {
  if (options.precision == Precision::double_precision)
    return std::make_unique<ChunkStepper<double>>(space, layout, injections, options,
                                                  options.kernel.in_double, team);
  return std::make_unique<ChunkStepper<float>>(space, layout, injections, options, options.kernel.in_single,
                                               team);
}

}  // namespace afdfd
