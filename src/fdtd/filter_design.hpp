#pragma once

#include <Eigen/Core>

#include "fdtd/waveform.hpp"

// A source must be what the frequency domain would use, at each frequency. So each signal is the pulse passed
// through a short filter that is fitted to that. It carries the grid's dispersion, at any angle of incidence.

namespace afdfd {

struct FilterTargets {
  /// Each signal's response at one angle per step.
  using Responses = std::function<Complex(Index signal)>;

  /// Roughly, in steps, for each signal.
  std::vector<Index> delays;
  /// Empty where there is no such wave.
  std::function<Responses(double angle)> at;
  /// If so, `at` is called only where a goal needs it, and remembers its answers.
  bool is_costly = false;
};

struct FilterGoal {
  const Waveform& waveform;
  /// Where the filters must be exact, in ascending order.
  std::vector<double> angles;
  /// Whether they should hold over all of the pulse's band too.
  bool keeps_shape = false;
  bool is_complex = false;
};

/// The fewest taps that meet a goal, and the least-squares problem that gives their weights.
class FilterDesign {
 public:
  FilterDesign(const FilterTargets& targets, const FilterGoal& goal);

  /// The largest error at the goal's angles.
  double misfit() const { return misfit_; }
  /// The steps by which the pulse must be put off, for all signals to be zero until the first.
  Index lead() const { return lead_; }

  Index taps() const { return taps_; }
  Index lag(Index tap) const { return (tap - (taps_ - 1) / 2) * spacing_; }
  /// A column for each of these signals.
  Eigen::MatrixXcd weights(const FilterTargets& targets, const std::vector<Index>& signals) const;

 private:
  struct Node {
    double angle;
    double weight;
    bool is_exact;
    FilterTargets::Responses responses;
  };

  void place_nodes(const FilterTargets& targets, const FilterGoal& goal, double centre);
  void build_system();
  void factor(double for_size);
  Eigen::MatrixXcd wanted(const FilterTargets& targets, const std::vector<Index>& signals) const;
  void measure_errors(const FilterTargets& targets, const FilterGoal& goal,
                      const std::vector<Index>& signals);
  Index find_lead(const FilterTargets& targets, const FilterGoal& goal,
                  const std::vector<Index>& signals) const;

  bool is_complex_;
  Index taps_ = 1;
  Index spacing_ = 1;
  std::vector<Node> nodes_;
  /// The weighted response of each tap at each node, and its QR factors.
  Eigen::MatrixXcd system_;
  Eigen::MatrixXcd q_;
  Eigen::MatrixXcd r_;
  /// The norm of the largest taps.
  double gain_ = 0;
  double misfit_ = 0;
  double distortion_ = 0;  ///< the largest error away from the goal's angles, times the pulse's level
  Index lead_ = 0;
};

}  // namespace afdfd
