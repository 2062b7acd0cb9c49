#pragma once

#include "core/archive.hpp"
#include "fdtd/sample_list.hpp"
#include "fdtd/stimulus.hpp"
#include "monitors/trace_sink.hpp"

namespace afdfd {

/// What a recorder needs to know of its run. It refers to all of these.
struct RecordedRun {
  const Stimulus& stimulus;
  const Layout& layout;
  Team& team;
  int number = 0;
  /// See FilterDesign and Injections.
  Index lead = 0;
  double unit = 1;
  /// Null if no traces are wanted.
  TraceSink* sink = nullptr;
};

/// Follows one monitor through time.
class Recorder {
 public:
  virtual ~Recorder() = default;

  /// For all steps.
  virtual void see(const Glimpse& /*glimpse*/) {}
  /// The steps from this one to the next that it wants to `record`, for which the whole grid must be at one
  /// time.
  virtual Index steps_to_record(Index /*step*/) const { return std::numeric_limits<Index>::max(); }
  virtual void record(const Stepper& /*stepper*/, Index /*step*/) {}
  /// What it adds to each row of the run.
  virtual std::vector<Result> conclude(const Stepper& /*stepper*/) { return {}; }
  virtual void archive(Archive& /*archive*/) {}
};

/// Of a cadence that is given: the nearest whole number, and at least 1.
Index steps_of(const Cadence& cadence, double step);

/// Of the highest frequency: how often the energy is taken, unless a monitor says.
inline Cadence quarter_period(const Scene& scene) { return {std::nullopt, 0.25 / scene.band().high}; }

/// Whether a monitor shows the fields as they vary in time.
bool shows_time(const Monitor& monitor);

/// Null for a monitor that has nothing to record.
std::unique_ptr<Recorder> make_recorder(const Monitor& monitor, const RecordedRun& run);

}  // namespace afdfd
