#pragma once

#include "fdtd/field_watch.hpp"
#include "fdtd/filter_bank.hpp"
#include "fdtd/injections.hpp"
#include "fdtd/recorders.hpp"
#include "fdtd/settling.hpp"
#include "fdtd/watched_samples.hpp"
#include "monitors/observation.hpp"

namespace afdfd {

struct SimulationOptions {
  Precision precision = Precision::single_precision;
  Kernel kernel;
  int chunks = 1;
  /// Null if no traces are wanted.
  TraceSink* sink = nullptr;
};

/// One run: a pulse goes through the grid, and the monitors' samples are transformed on the way.
class Simulation {
 public:
  Simulation(const Stage& stage, const RunPlan& plan, const SimulationOptions& options, Team& team,
             Warnings& warnings);

  bool is_over() const { return is_over_; }
  /// Makes about this many steps, or those that are left. Throws Growth.
  void advance(Index count);
  Index step() const { return step_; }
  /// The least that the run will take.
  Index expected_steps() const {
    return settling_.epoch_end() + (settling_.is_in_last_epoch() ? 0 : settling_.epoch_length());
  }
  /// The memory that a step reads and writes.
  double bytes_per_step() const { return stepper_->bytes_per_step(); }

  /// Once it is over, hands over a row for each of its frequencies. Throws RunError if the results never
  /// settled.
  void conclude(const std::function<void(std::size_t frequency_index, Row row)>& take);

  /// All that changes from step to step.
  friend void archive_members(Archive& archive, Simulation& simulation);

 private:
  Index steps_to_next_halt() const;
  /// Makes several steps at once. The transforms and probes `see` each as it goes by.
  void leap(Index count);
  void see(const Glimpse& glimpse);
  /// Does what needs the whole grid at one step.
  void halt();
  std::vector<Transform> delegates() const;
  FieldReader reader(std::size_t tone, const Illumination& illumination) const;

  const RunPlan& plan_;
  Precision precision_;
  Team& team_;
  Warnings& warnings_;
  const Stimulus stimulus_;
  const Space space_;
  const Components active_;
  const Layout layout_;
  Injections injections_;
  FilterBank signals_;
  const Schedule schedule_;
  /// The steps between two looks at the fields.
  const Index stride_;
  const WatchedSamples watched_;
  Transform transform_;
  Settling settling_;
  FieldWatch watch_;
  std::vector<std::unique_ptr<Recorder>> recorders_;
  std::unique_ptr<Stepper> stepper_;
  /// For each step of a leap.
  std::array<std::vector<Complex>, kLongestLeap> leap_signals_;
  Index step_ = 0;
  bool is_over_ = false;
};

}  // namespace afdfd
