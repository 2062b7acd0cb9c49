#pragma once

#include <Eigen/Core>
#include <atomic>
#include <deque>
#include <mutex>

#include "grid/axis_profile.hpp"
#include "grid/stack_field.hpp"

namespace afdfd {

/// Σ Uₘ(u) Vₙ(v) Fₘₙ(w): waves on a lattice of wave vectors across an axis w, each with its own profiles
/// along it.
class WaveSum {
 public:
  /// `across` holds U and V. With `keeps_planes`, a plane that is read often is summed at once and stored.
  WaveSum(const YeeGrid& grid, Axis normal, const std::array<std::vector<AxisProfile>, 2>& across,
          bool keeps_planes);

  /// Those that are never set are zero. Threads may set different ones at once.
  void set(Index m, Index n, const FieldProfiles& along);

  /// Threads may call it at once.
  Complex at(const Sample& sample) const;
  /// The same with every other term along one of the two axes negated. For evenly spaced wave vectors, that
  /// is the sum half of its period away.
  Complex alternating_at(const Sample& sample, int which) const;

 private:
  struct Plane {
    std::atomic<Index> reads = 0;
    std::once_flag summed;
    Eigen::MatrixXcd values;
  };

  Eigen::Map<const Eigen::MatrixXcd> weights_at(const Sample& sample) const;
  const Eigen::MatrixXcd& factors_of(const Sample& sample, int which) const {
    return across_[which][staggering(sample)[axes_across(normal_)[which]]];
  }

  Axis normal_;
  /// By axis and place, with a row for each wave vector.
  std::array<std::array<Eigen::MatrixXcd, 2>, 2> across_;
  /// By field and component, with a row for each wave.
  std::array<std::array<Eigen::MatrixXcd, 3>, 2> along_;
  mutable std::array<std::array<std::deque<Plane>, 3>, 2> planes_;
};

}  // namespace afdfd
