#pragma once

#include <deque>

#include "core/stopwatch.hpp"
#include "monitors/observation.hpp"
#include "study/job.hpp"

namespace afdfd {

/// What one point of a sweep leaves for the next that the same process solves.
struct Carryover {
  std::shared_ptr<const Fillings> fillings;
  Precedents precedents;
};

struct SolvedFrequency {
  /// Among the scene's.
  std::size_t index = 0;
  /// By source.
  std::vector<Row> rows;
  /// With those of the scene as a whole.
  Warnings warnings;
};

/// `stats` counts the work since the last call.
using FrequencySink = std::function<void(SolvedFrequency& solved, const Stats& stats)>;

/// A scene on its grid in the frequency domain, ready to be solved at any of its frequencies.
class FrequencySolver {
 public:
  /// `count` is the number of frequencies that will be wanted. The carryover may be null.
  FrequencySolver(Job& job, std::size_t count, Carryover* carryover, FrequencySink sink);

  const Job& job() const { return job_; }
  /// On one of the job's grids.
  const SampledGeometry& geometry(std::size_t grid = 0) const { return geometries_[grid]; }
  /// Of one solve.
  const Cost& cost() const { return cost_; }

  /// Assembles and solves, and delivers the rows. `also` may be empty, or else sees each drive's fields.
  void solve_in_full(std::size_t index, double goal = kResidualGoal, const FieldSink& also = {});
  /// A frequency with no rows yet.
  SolvedFrequency begin(std::size_t index) const;
  void add_row(SolvedFrequency& solved, const Observation& observation, double residual, bool in_full) const;
  void deliver(SolvedFrequency& solved);
  void announce(const std::string& doing);

 private:
  /// What is solved on one of the job's grids, at one frequency.
  struct GridDrives {
    SampledMedia media;
    std::vector<DriveGroup> groups;
  };

  void choose(const std::vector<GridDrives>& all);
  void solve_group(const DriveGroup& group, const SampledMedia& media, SolvedFrequency& solved,
                   const FieldSink& also);

  Job& job_;
  std::size_t count_;
  FrequencySink sink_;
  Carryover own_carryover_;
  /// Null if there is only one matrix.
  Precedents* precedents_ = nullptr;
  std::deque<SampledGeometry> geometries_;
  SolverSettings settings_;
  Warnings scene_warnings_;
  Cost cost_;
  Stats stats_;
  Stopwatch stopwatch_;
  std::size_t delivered_ = 0;
  int solves_ = 0;
};

}  // namespace afdfd
