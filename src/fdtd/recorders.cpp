#include "fdtd/recorders.hpp"

#include "fdtd/filter_bank.hpp"
#include "fdtd/injections.hpp"
#include "fdtd/watched_samples.hpp"
#include "grid/folding.hpp"
#include "grid/point_weights.hpp"
#include "monitors/field_samples.hpp"
#include "monitors/whole_view.hpp"

namespace afdfd {
namespace {

Index steps_to_multiple(Index interval, Index step) { return interval - step % interval; }

int open_trace(const RecordedRun& run, const Monitor& monitor, const Result& frame, Field field,
               Index interval) {
  const double step = run.stimulus.clock.step;
  const double seconds = static_cast<double>(interval) * step;
  return run.sink->open({{monitor.name, frame.path.back() + "_t"},
                         frame.unit,
                         frame.dimensions,
                         run.stimulus.excitation.name,
                         run.number,
                         field == kMagnetic,
                         field == kElectric ? seconds : seconds - step / 2,
                         seconds});
}

/// The present values of a list of samples, in SI, with the incident waves added or taken away as needed.
class LiveSamples {
 public:
  LiveSamples(const RecordedRun& run, FieldPart part) : run_(run), part_(part), signals_(run.stimulus) {}

  void add(const Sample& sample) {
    const Stimulus& stimulus = run_.stimulus;
    const double peak = stimulus.waveform.peak();
    const double to_si = stored_to_si(stimulus.stage.geometry(), sample);
    const double scale = peak / (sample.field == kElectric ? 1 : kVacuumImpedance);
    for (int wave = 0; wave < std::ssize(stimulus.excitation.plane_waves); ++wave) {
      if (const std::optional<int> blur = signals_.of_blur(wave, sample))
        corrections_.push_back({addresses_.size(), *blur, -scale});
      const bool holds_total = stimulus.region(wave).contains(sample);
      if (holds_total == (part_ == FieldPart::total)) continue;
      if (const std::optional<int> signal = signals_.of_wave(wave, sample))
        corrections_.push_back({addresses_.size(), *signal, holds_total ? -scale : scale});
    }
    addresses_.push_back(run_.layout.address_of(sample));
    scales_.push_back(to_si * run_.unit * peak);
  }

  const std::vector<Address>& addresses() const { return addresses_; }

  const std::vector<Complex>& read(const Stepper& stepper, Index step) {
    values_.resize(addresses_.size());
    stepper.read(addresses_, values_.data());
    return convert([&](std::size_t n) { return values_[n]; }, step);
  }

  /// `stored` gives a sample by its number, as the stepper held it.
  template <class Stored>
  const std::vector<Complex>& convert(const Stored& stored, Index step) {
    if (!incident_) {
      const FilterTargets targets = run_.stimulus.targets(signals_.all(), -0.5);
      const FilterGoal goal = run_.stimulus.goal(true);
      incident_.emplace(targets, goal, FilterDesign(targets, goal), run_.lead);
    }
    values_.resize(addresses_.size());
    for (std::size_t n = 0; n < values_.size(); ++n) values_[n] = scales_[n] * stored(n);
    const std::vector<Complex>& signals = incident_->signals_at(step, run_.team);
    for (const auto& [sample, signal, weight] : corrections_) values_[sample] += weight * signals[signal];
    return values_;
  }

 private:
  struct Correction {
    std::size_t sample;
    int signal;
    double weight;
  };

  RecordedRun run_;
  FieldPart part_;
  std::vector<Address> addresses_;
  std::vector<double> scales_;
  SignalList signals_;
  std::vector<Correction> corrections_;
  std::optional<FilterBank> incident_;
  std::vector<Complex> values_;
};

class ProbeRecorder final : public Recorder {
 public:
  ProbeRecorder(const Monitor& monitor, const ProbeMonitor& probe, const RecordedRun& run)
      : sink_(*run.sink), samples_(run, probe.part) {
    const LazyMedia media = run.stimulus.media_at(0);
    for (const Field field : kFields) {
      traces_[field] =
          open_trace(run, monitor, vector_result({kFieldNames[field]}, kFieldUnits[field], {}), field, 1);
      for (const Axis a : kAxes) {
        for (const auto& [point, weight] :
             point_weights(media, field, a, probe.position, run.stimulus.bloch)) {
          samples_.add({field, a, point});
          shares_.push_back({field, a, weight});
        }
      }
    }
    list_.emplace(samples_.addresses(), run.layout);
    seen_.fill(std::vector<Complex>(list_->size()));
  }

  void see(const Glimpse& glimpse) override {
    std::vector<Complex>& seen = seen_[glimpse.step % kLongestLeap];
    const auto [first, end] = list_->places_in(glimpse);
    list_->read(glimpse, first, std::span(seen).subspan(first, end - first));
    if (!glimpse.is_last) return;

    std::array<RealVector, 2> sums;
    auto value =
        samples_.convert([&](std::size_t n) { return seen[list_->place_of(n)]; }, glimpse.step).begin();
    for (const auto& [field, component, weight] : shares_)
      sums[field][component] += (weight * *value++).real();
    for (const Field field : kFields) sink_.append(traces_[field], sums[field]);
  }

 private:
  struct Share {
    Field field;
    Axis component;
    Complex weight;
  };

  TraceSink& sink_;
  LiveSamples samples_;
  std::optional<SampleList> list_;
  /// For each step that is under way.
  std::array<std::vector<Complex>, kLongestLeap> seen_;
  std::vector<Share> shares_;
  std::array<int, 2> traces_{};
};

/// The monitor reads its samples in the same order each time, so a list of them serves.
class SnapshotRecorder final : public Recorder {
 public:
  SnapshotRecorder(const Monitor& monitor, const FieldsMonitor& fields, const RecordedRun& run)
      : interval_(steps_of(fields.snapshots, run.stimulus.clock.step)),
        stimulus_(run.stimulus),
        sink_(*run.sink),
        fields_{fields.region, fields.part},
        media_(stimulus_.media_at(0)),
        illumination_(stimulus_.illumination_in(media_)),
        samples_(run, fields.part) {
    const Results frames = measure_with([&](FieldPart /*part*/, const Sample& sample) -> Complex {
      samples_.add(sample);
      return 0;
    });
    for (const Result& frame : frames)
      traces_.push_back(
          open_trace(run, monitor, frame, traces_.size() < 3 ? kElectric : kMagnetic, interval_));
  }

  Index steps_to_record(Index step) const override { return steps_to_multiple(interval_, step); }

  void record(const Stepper& stepper, Index step) override {
    auto value = samples_.read(stepper, step).begin();
    const Results frames =
        measure_with([&](FieldPart /*part*/, const Sample& /*sample*/) { return *value++; });
    std::vector<double> reals;
    for (std::size_t n = 0; n < frames.size(); ++n) {
      reals.clear();
      for (const Complex sample : frames[n].values) reals.push_back(sample.real());
      sink_.append(traces_[n], reals);
    }
  }

 private:
  Results measure_with(const FieldReader& reader) const {
    Warnings unheard;
    const WholeView whole({stimulus_.stage.scene(), media_, stimulus_.excitation, illumination_});
    return measure(fields_, whole.observe(reader), unheard);
  }

  Index interval_;
  const Stimulus& stimulus_;
  TraceSink& sink_;
  FieldsMonitor fields_;
  LazyMedia media_;
  Illumination illumination_;
  LiveSamples samples_;
  std::vector<int> traces_;
};

class EnergyRecorder final : public Recorder {
 public:
  EnergyRecorder(const Monitor& monitor, const EnergyMonitor& energy, const RecordedRun& run)
      : quarter_period_(steps_of(quarter_period(run.stimulus.stage.scene()), run.stimulus.clock.step)),
        interval_(energy.cadence.is_given() ? steps_of(energy.cadence, run.stimulus.clock.step)
                                            : quarter_period_),
        name_(monitor.name),
        regions_(folded_regions(energy.region, run.stimulus.stage.grid())),
        sink_(run.sink),
        unit_(std::array{"J/m^2", "J/m", "J"}[run.stimulus.stage.grid().dimensions() - 1]),
        // The real part of an analytic signal has half of the energy.
        scale_(std::pow(run.unit * run.stimulus.waveform.peak(), 2) / (kVacuumImpedance * kSpeedOfLight) /
               (run.stimulus.is_complex ? 2 : 1)) {
    if (sink_ != nullptr)
      trace_ = open_trace(run, monitor, real_result({"energy"}, unit_, 0), kElectric, interval_);
  }

  /// The peak must not depend on how sparse the trace is.
  Index steps_to_record(Index step) const override {
    return std::min(steps_to_multiple(interval_, step),
                    steps_to_multiple(std::min(interval_, quarter_period_), step));
  }

  void record(const Stepper& stepper, Index step) override {
    const double energy = energy_in(stepper);
    peak_ = std::max(peak_, energy);
    if (sink_ != nullptr && step % interval_ == 0) sink_->append(trace_, {&energy, 1});
  }

  std::vector<Result> conclude(const Stepper& stepper) override {
    const double energy = energy_in(stepper);
    return {real_result({name_, "peak"}, unit_, std::max(peak_, energy)),
            real_result({name_, "final"}, unit_, energy)};
  }

  void archive(Archive& archive) override { archive(peak_); }

 private:
  double energy_in(const Stepper& stepper) const {
    double sum = 0;
    for (const auto& [region, count] : regions_) sum += count * stepper.energy(region);
    return scale_ * sum;
  }

  Index quarter_period_;
  Index interval_;
  std::string name_;
  std::vector<std::pair<Box, int>> regions_;
  TraceSink* sink_;
  std::string unit_;
  double scale_;
  int trace_ = 0;
  double peak_ = 0;
};

}  // namespace

Index steps_of(const Cadence& cadence, double step) {
  constexpr double kNever = 1e15;
  return cadence.steps ? *cadence.steps : std::llround(std::clamp(*cadence.seconds / step, 1.0, kNever));
}

bool shows_time(const Monitor& monitor) {
  const auto* fields = std::get_if<FieldsMonitor>(&monitor.kind);
  return fields != nullptr ? fields->snapshots.is_given()
                           : std::holds_alternative<ProbeMonitor>(monitor.kind) ||
                                 std::holds_alternative<EnergyMonitor>(monitor.kind);
}

std::unique_ptr<Recorder> make_recorder(const Monitor& monitor, const RecordedRun& run) {
  if (const auto* energy = std::get_if<EnergyMonitor>(&monitor.kind))
    return std::make_unique<EnergyRecorder>(monitor, *energy, run);
  if (run.sink == nullptr || !shows_time(monitor)) return nullptr;
  if (const auto* probe = std::get_if<ProbeMonitor>(&monitor.kind))
    return std::make_unique<ProbeRecorder>(monitor, *probe, run);
  return std::make_unique<SnapshotRecorder>(monitor, std::get<FieldsMonitor>(monitor.kind), run);
}

}  // namespace afdfd
