#include "study/spectrum_model.hpp"

#include <deque>

#include "core/constants.hpp"
#include "linalg/dense.hpp"
#include "monitors/doubt.hpp"
#include "monitors/monitors.hpp"

namespace afdfd {
namespace {

/// An estimate of the residual may be this much too low.
constexpr double kEstimateSlack = 1.4;
/// A full solve that misses the model's equations by more than this does not do so by round-off.
constexpr double kSoundResidual = 1e-5;

/// NaN counts as the worst.
double worse(double p, double q) {
  if (std::isnan(q)) return kInfinity;
  return std::max(p, q);
}

}  // namespace

/// The equations of each source at one frequency.
class SpectrumModel::Station {
 public:
  /// `known` may be null.
  Station(const FrequencySolver& solver, std::size_t index, const Constants* known, Warnings& warnings)
      : tensors(known != nullptr ? known->tensors : std::vector<PlacedTensors>(solver.job().grids.size())) {
    const Scene& scene = solver.job().scene;
    for (std::size_t grid = 0; grid < tensors.size(); ++grid)
      media_.push_back(solver.geometry(grid).media_at(scene.frequencies[index]));
    // Only where materials disperse can the place where a wave starts become unfit.
    const bool is_known = tensors[0][kElectric] && tensors[0][kMagnetic];
    for (const Excitation& excitation : scene.excitations) {
      const std::size_t grid = solver.job().grid_of(excitation);
      const SampledMedia& media = media_[grid];
      const Drive& drive = drives_.emplace_back(Drive{
          &excitation, is_known
                           ? illuminate_again(scene, excitation, media, known->illuminations[drives_.size()])
                           : illuminate(scene, excitation, media, warnings)});
      systems.emplace_back(drive, media, tensors[grid], warnings);
      settings.push_back({scene, media, excitation, drive.illumination});
    }
  }

  LinearMap map(std::size_t source) const {
    return [matrix = systems[source].matrix()](const Eigen::Ref<const Vector>& x) { return (*matrix)(x); };
  }

  /// By grid.
  std::vector<PlacedTensors> tensors;
  /// By source.
  std::deque<DrivenSystem> systems;
  std::vector<Setting> settings;

 private:
  std::vector<SampledMedia> media_;
  std::deque<Drive> drives_;
};

SpectrumModel::SpectrumModel(FrequencySolver& solver, std::size_t first) : solver_(solver), solved_{first} {
  for (const Vector& x : solve_for_unknowns(first)) models_.emplace_back(x);
}

SpectrumModel::SpectrumModel(const SpectrumModel& other, std::vector<ReducedModel> models,
                             std::vector<std::size_t> solved)
    : solver_(other.solver_),
      constants_(other.constants_),
      models_(std::move(models)),
      solved_(std::move(solved)) {}

SpectrumModel SpectrumModel::within(const Interval& band) const {
  const auto distance = [&](std::size_t index) {
    const double frequency = solver_.job().scene.frequencies[index];
    return std::abs(frequency - std::clamp(frequency, band.low, band.high));
  };
  double nearest = kInfinity;
  for (const std::size_t index : solved_) nearest = std::min(nearest, distance(index));
  std::vector<Index> columns;
  std::vector<std::size_t> solved;
  for (Index n = 0; n < solution_count(); ++n) {
    if (distance(solved_[n]) > nearest) continue;
    columns.push_back(n);
    solved.push_back(solved_[n]);
  }
  std::vector<ReducedModel> models;
  models.reserve(models_.size());
  for (const ReducedModel& model : models_) models.emplace_back(model.solutions()(Eigen::all, columns));
  return {*this, std::move(models), std::move(solved)};
}

Index SpectrumModel::term_count() const {
  Index most = 0;
  for (const ReducedModel& model : models_) most = std::max(most, model.term_count());
  return most;
}

bool SpectrumModel::fits(const Station& station) const {
  return std::equal(
      station.systems.begin(), station.systems.end(), constants_->components.begin(),
      [](const DrivenSystem& system, const Components& own) { return system.matrix()->components() == own; });
}

std::vector<Vector> SpectrumModel::solve_for_unknowns(std::size_t index) {
  const Job& job = solver_.job();
  Warnings unheard;  // the solve gives the same
  std::optional<Station> station;
  std::vector<Vector> unknowns(job.scene.excitations.size());
  // The residual of the pair of equations is that of the wave equation over about k₀Δ.
  double goal = kResidualGoal;
  for (const Axis a : kAxes) {
    if (!job.grid[a].is_uniform())
      goal = std::min(
          goal, kResidualGoal * vacuum_wavenumber(job.scene.frequencies[index]) * job.grid[a].least_step());
  }
  solver_.solve_in_full(index, goal, [&](const Drive& drive, const Fields& fields, double /*residual*/) {
    if (!station) station.emplace(solver_, index, constants_.get(), unheard);
    const Index source = drive.excitation - job.scene.excitations.data();
    unknowns[source] = station->systems[source].unknowns_of(fields);
  });

  if (!constants_) {
    const auto constants = std::make_shared<Constants>();
    for (const DrivenSystem& system : station->systems) {
      constants->illuminations.push_back(system.drive().illumination);
      constants->surfaces.push_back(system.find_surface());
      constants->components.push_back(system.matrix()->components());
    }
    for (PlacedTensors tensors : station->tensors) {
      for (const Field field : kFields) {
        if (solver_.geometry().may_disperse(field)) tensors[field].reset();
      }
      constants->tensors.push_back(tensors);
    }
    constants_ = constants;
  }
  if (!fits(*station)) return {};
  for (std::size_t n = 0; n < unknowns.size(); ++n) {
    is_sound_ =
        is_sound_ && station->systems[n].residual(unknowns[n], constants_->surfaces[n]) < kSoundResidual;
  }
  return unknowns;
}

void SpectrumModel::solve_in_full(std::size_t index) {
  const std::vector<Vector> unknowns = solve_for_unknowns(index);
  if (!unknowns.empty()) solved_.push_back(index);
  for (std::size_t n = 0; n < unknowns.size(); ++n) models_[n].add_solution(unknowns[n]);
}

SpectrumModel::Candidate SpectrumModel::candidate(std::size_t index) const {
  Warnings unheard;
  const Station station(solver_, index, constants_.get(), unheard);
  Candidate candidate{index};
  for (std::size_t n = 0; fits(station) && n < models_.size(); ++n)
    candidate.signatures.push_back(
        models_[n].signature_of(station.map(n), station.systems[n].source(constants_->surfaces[n])));
  return candidate;
}

bool SpectrumModel::add_term(std::vector<Candidate>& candidates) {
  for (std::size_t source = 0; source < models_.size(); ++source) {
    Candidate* worst = nullptr;
    double most = 0;
    for (Candidate& candidate : candidates) {
      const double novelty =
          candidate.signatures.empty() ? 0 : models_[source].novelty(candidate.signatures[source]);
      if (novelty > most) std::tie(most, worst) = std::pair(novelty, &candidate);
    }
    if (worst == nullptr) continue;
    Warnings unheard;
    const Station station(solver_, worst->index, constants_.get(), unheard);
    for (std::size_t n = source; n < models_.size(); ++n) {
      // For another source it must not be a poor choice, or the terms would be nearly dependent.
      if (models_[n].novelty(worst->signatures[n]) >= most / 10)
        models_[n].add_term(station.map(n), worst->signatures[n]);
    }
    return true;
  }
  return false;
}

void SpectrumModel::estimate(Candidate& candidate) const {
  candidate.guesses.clear();
  candidate.excess = candidate.signatures.empty() ? kInfinity : 0;
  for (std::size_t n = 0; n < candidate.signatures.size(); ++n) {
    const double residual =
        candidate.guesses.emplace_back(models_[n].guess(candidate.signatures[n])).residual;
    candidate.excess = worse(candidate.excess, kEstimateSlack * residual / kModelTolerance);
  }
}

std::vector<SolvedFrequency> SpectrumModel::judge(std::span<Candidate> candidates) const {
  std::vector<Eigen::MatrixXcd> fields;  // all at once, since reading the solutions takes the time
  for (std::size_t n = 0; n < models_.size(); ++n) {
    Eigen::MatrixXcd weights(solution_count(), candidates.size());
    for (Index k = 0; k < weights.cols(); ++k) weights.col(k) = candidates[k].guesses[n].weights;
    fields.push_back(dense_product(models_[n].solutions(), weights));
  }

  std::vector<SolvedFrequency> passed;
  for (Index k = 0; k < std::ssize(candidates); ++k) {
    Candidate& candidate = candidates[k];
    SolvedFrequency solved = solver_.begin(candidate.index);
    const Station station(solver_, candidate.index, constants_.get(), solved.warnings);
    candidate.excess = 0;
    for (std::size_t n = 0; n < models_.size() && candidate.excess <= 1; ++n) {
      const DrivenSystem& system = station.systems[n];
      const Setting& setting = station.settings[n];
      check_monitors(setting, solved.warnings);
      const auto x = fields[n].col(k);
      const FieldReader value = [&](FieldPart part, const Sample& sample) {
        return system.held(sample, [&](Index i) { return x[i]; }) + system.incident_part(part, sample);
      };
      const FieldReader doubt = [&](FieldPart /*part*/, const Sample& sample) {
        return system.held(sample,
                           [&](Index i) { return models_[n].value_of(candidate.guesses[n].doubt, i); });
      };
      const double residual = system.residual(x, constants_->surfaces[n]);
      candidate.excess = worse(worse(0, residual / kModelTolerance), excess_doubt(setting, value, doubt));
      if (candidate.excess <= 1) solver_.add_row(solved, {setting, value}, residual, false);
    }
    if (candidate.excess <= 1) passed.push_back(std::move(solved));
  }
  return passed;
}

}  // namespace afdfd
