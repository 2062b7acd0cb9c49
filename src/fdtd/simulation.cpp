#include "fdtd/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdtd/ending.hpp"
#include "fdtd/faint_powers.hpp"
#include "fdtd/run_length.hpp"
#include "fdtd/run_plans.hpp"
#include "fdtd/surface_blur.hpp"
#include "monitors/monitors.hpp"
#include "monitors/whole_view.hpp"

namespace afdfd {
namespace {

FilterBank source_signals(const Stimulus& stimulus, const Injections& injections, Warnings& warnings) {
  constexpr double kMisfitWorthAWarning = 1e-4;
  const std::vector<Monitor>& monitors = stimulus.stage.scene().monitors;
  const FilterTargets targets = stimulus.targets(injections.signals.all(), 0.5);
  const FilterGoal goal = stimulus.goal(std::any_of(monitors.begin(), monitors.end(), shows_time));
  const FilterDesign design(targets, goal);
  if (design.misfit() > kMisfitWorthAWarning) {
    warnings.add("misfit", fmt::format("with this pulse, source '{}' is only within {:.1e} of what the scene "
                                       "asks for; use a smoother one",
                                       stimulus.excitation.name, design.misfit()));
  }
  return {targets, goal, design, design.lead()};
}

/// As seldom as lets nothing in the pulse pass for one of the run's frequencies.
Index stride_for(const Stimulus& stimulus, const Schedule& schedule) {
  constexpr double kNegligible = 1e-6;
  constexpr double kMargin = 1.15;
  constexpr Index kLooksInEpoch = 24;
  double weakest = 1;
  for (const double angle : stimulus.angles) weakest = std::min(weakest, stimulus.waveform.level(angle));
  const double fastest = std::max(stimulus.waveform.band(kNegligible * weakest).high, stimulus.angles.back());
  const auto stride = static_cast<Index>(2 * kPi / (fastest + stimulus.angles.back()) / kMargin);
  return std::max<Index>(1, std::min(stride, Settling(schedule, {}).epoch_length() / kLooksInEpoch));
}

/// Where the second series of looks falls within a stride: at no simple fraction of it.
Index second_phase(Index stride) { return (5 * stride + 4) / 13; }

SampleList list_of(const std::vector<Sample>& samples, const Layout& layout) {
  std::vector<Address> addresses;
  addresses.reserve(samples.size());
  for (const Sample& sample : samples) addresses.push_back(layout.address_of(sample));
  return {std::move(addresses), layout};
}

double push_of(const Injections& injections, const Survey& survey) {
  double sum = 0;
  for (const Injection& term : injections.terms) sum += std::norm(term.weight);
  return std::sqrt(sum) / std::min({1.0, survey.least[kElectric], survey.least[kMagnetic]});
}

}  // namespace

Simulation::Simulation(const Stage& stage, const RunPlan& plan, const SimulationOptions& options, Team& team,
                       Warnings& warnings)
    : plan_(plan),
      precision_(options.precision),
      team_(team),
      warnings_(warnings),
      stimulus_(stage, plan),
      space_(space_for(stimulus_, warnings)),
      active_(active_components(stimulus_)),
      layout_(stage.grid(), stimulus_.bloch, active_, stimulus_.is_complex, options.chunks),
      injections_(stimulus_, space_),
      signals_(source_signals(stimulus_, injections_, warnings)),
      schedule_(make_schedule(stimulus_, signals_.end(), precision_)),
      stride_(stride_for(stimulus_, schedule_)),
      watched_(stimulus_, active_),
      transform_({watched_.addresses(layout_), layout_}, stimulus_.angles),
      settling_(schedule_, delegates()),
      watch_(schedule_.driven + schedule_.shortest_epoch, schedule_.shortest_epoch,
             push_of(injections_, stage.survey()),
             list_of(scattered_samples(stage.grid(), active_), layout_)) {
  for (const Monitor& monitor : stage.scene().monitors) {
    if (auto recorder = make_recorder(monitor, {stimulus_, layout_, team, plan.number, signals_.lead(),
                                                injections_.unit, options.sink}))
      recorders_.push_back(std::move(recorder));
  }
  stepper_ = make_stepper(space_, layout_, injections_.terms,
                          {options.precision, options.kernel, has_energy_monitor(stage.scene())}, team);
  injections_.terms = {};
}

std::vector<Transform> Simulation::delegates() const {
  std::vector<Transform> transforms;
  for (const std::vector<Sample>& samples : watched_.delegates())
    transforms.emplace_back(list_of(samples, layout_), stimulus_.angles);
  // These show a pulse that has yet to reach the monitors.
  std::vector<double> angles = stimulus_.angles;
  if (angles.size() > 3) angles = {angles.front(), angles[angles.size() / 2], angles.back()};
  transforms.emplace_back(list_of(scattered_samples(space_.grid(), active_), layout_), angles);
  return transforms;
}

void Simulation::advance(Index count) {
  const Index longest = layout_.overlaps_steps() ? kLongestLeap : 1;
  for (const Index end = step_ + count; step_ < end && !is_over_; halt()) {
    const Index steps = steps_to_next_halt();
    const Index leaps = (steps + longest - 1) / longest;
    leap((steps + leaps - 1) / leaps);
  }
}

/// By then the whole grid must be at one step.
Index Simulation::steps_to_next_halt() const {
  Index steps = std::min(watch_.next_look(), settling_.epoch_end()) - step_;
  for (const std::unique_ptr<Recorder>& recorder : recorders_)
    steps = std::min(steps, recorder->steps_to_record(step_));
  return std::max<Index>(1, steps);
}

void Simulation::leap(Index count) {
  for (Index level = 0; level < count; ++level)
    leap_signals_[level] = signals_.signals_at(step_ + level, team_);
  stepper_->advance(step_, std::span(leap_signals_).first(count),
                    [this](const Glimpse& glimpse) { see(glimpse); });
  step_ += count;
}

void Simulation::see(const Glimpse& glimpse) {
  const Index step = glimpse.step;
  for (const std::unique_ptr<Recorder>& recorder : recorders_) recorder->see(glimpse);
  const bool is_main_look = step % stride_ == 0;
  const bool is_second_look = step % stride_ == second_phase(stride_);
  if (!is_main_look && !is_second_look) return;
  const Complex pulse = stimulus_.waveform(step - signals_.lead());
  if (is_main_look) {
    transform_.add(glimpse, pulse, settling_.weight(step), team_);
    settling_.add(kMainLook, glimpse, pulse, team_);
    if (schedule_.is_fixed) watch_.listen(glimpse, 3 * (schedule_.last - step) < settling_.epoch_length());
  }
  if (is_second_look) settling_.add(kSecondLook, glimpse, pulse, team_);
}

void Simulation::halt() {
  if (watch_.finds_growth(*stepper_, step_)) throw Growth(stimulus_.stage, *stepper_, step_);
  for (const std::unique_ptr<Recorder>& recorder : recorders_) {
    if (recorder->steps_to_record(step_ - 1) == 1) recorder->record(*stepper_, step_);
  }
  if (step_ < settling_.epoch_end()) return;
  is_over_ = settling_.close_epoch(watch_.is_rising());
  if (is_over_ && watch_.finds_growth_at_end(*stepper_, step_))
    throw Growth(stimulus_.stage, *stepper_, step_);
}

FieldReader Simulation::reader(std::size_t tone, const Illumination& illumination) const {
  const Complex electric = injections_.unit * stimulus_.normalization(tone);
  const std::array scales{electric, electric * std::polar(1.0, stimulus_.angles[tone] / 2)};
  return [this, tone, scales, &illumination](FieldPart part, const Sample& sample) {
    const std::optional<std::size_t> number = watched_.number_of(sample);
    Complex value = number ? transform_.response(tone, *number) * scales[sample.field] *
                                 stored_to_si(space_.geometry, sample)
                           : 0;
    for (const IncidentWave& incident : illumination.waves) {
      const bool holds_total = incident.region.contains(sample);
      if (holds_total != (part == FieldPart::total))
        value += (holds_total ? -1.0 : 1.0) * incident.wave.at(sample);
      value -= surface_blur(stimulus_.stage, incident.wave, incident.region, sample);
    }
    return value;
  };
}

void Simulation::conclude(const std::function<void(std::size_t, Row)>& take) {
  judge_ending({stimulus_, schedule_, step_, settling_.uncertainty(), watch_.ringing(), precision_,
                settling_.is_hopeless()},
               warnings_);
  std::vector<Result> of_run;
  for (const std::unique_ptr<Recorder>& recorder : recorders_) {
    for (Result& result : recorder->conclude(*stepper_)) of_run.push_back(std::move(result));
  }
  recorders_.clear();
  stepper_.reset();  // to make room for the results
  for (std::size_t tone = 0; tone < plan_.rows.size(); ++tone) {
    const LazyMedia media = stimulus_.media_at(tone);
    const Illumination illumination = stimulus_.illumination_in(media);
    Row row;
    row.frequency = stimulus_.frequencies[tone];
    row.source = stimulus_.excitation.name;
    row.residual = settling_.uncertainty();
    const Setting setting{stimulus_.stage.scene(), media, stimulus_.excitation, illumination};
    row.results = measure_monitors({setting, reader(tone, illumination)}, warnings_);
    if (tone == 0 && row.residual < kToleranceWorthAWarning)
      check_faint_powers(WholeView(setting).observe(reader(tone, illumination)), row.residual, warnings_);
    row.results.insert(row.results.end(), of_run.begin(), of_run.end());
    take(plan_.rows[tone], std::move(row));
  }
}

void archive_members(Archive& archive, Simulation& simulation) {
  archive(simulation.step_, simulation.is_over_, simulation.transform_, simulation.settling_,
          simulation.watch_);
  for (const std::unique_ptr<Recorder>& recorder : simulation.recorders_) recorder->archive(archive);
  for (const std::span<std::byte> bytes : simulation.stepper_->state()) archive.block(bytes);
}

}  // namespace afdfd
