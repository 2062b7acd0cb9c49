#include "study/fast_sweep.hpp"

#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "linalg/blas.hpp"
#include "study/spectrum_model.hpp"

namespace afdfd {
namespace {

using Candidate = SpectrumModel::Candidate;
using Indices = std::vector<std::size_t>;

/// Fewer frequencies would all be needed to build the model.
constexpr std::size_t kFewestFrequencies = 8;
/// A band that needs more solutions, or more terms for its matrices, is split in two.
constexpr Index kMostSolutions = 40;
constexpr Index kMostTerms = 30;
/// With room for fewer than this, there is no model.
constexpr Index kFewestSolutions = 10;
/// The next full solve is the worst of so many.
constexpr std::size_t kCandidates = 32;
/// A thread works out the fields at so many frequencies at once.
constexpr std::size_t kBatch = 8;

/// How large a model may grow.
struct Room {
  Room(const Job& job, const SampledGeometry& geometry, const Cost& solve) {
    const double field_bytes = 3 * sizeof(Complex) * job.grid.cell_count();
    const double solution_bytes = 2 * field_bytes * static_cast<double>(job.scene.excitations.size());
    const double batches = std::min<double>(kCandidates, static_cast<double>(kBatch) * thread_count());
    double term_bytes = 0;
    for (const Field field : kFields)
      term_bytes +=
          geometry.may_disperse(field) ? 2 * field_bytes * static_cast<double>(job.grids.size()) : 0;
    const double spare = std::min(memory_limit_bytes() / 4, memory_limit_bytes() - 1.5 * solve.bytes);
    solutions = static_cast<Index>(std::clamp<double>(
        (spare - batches * solution_bytes) / (solution_bytes + term_bytes), 0, kMostSolutions));
    terms = term_bytes > 0 ? std::min(solutions, kMostTerms) : kMostTerms;
    if (solutions >= kFewestSolutions)
      bytes = (static_cast<double>(solutions) + batches) * solution_bytes +
              static_cast<double>(terms) * term_bytes;
  }

  Index solutions = 0;
  Index terms = 0;
  /// Zero if there is no room for a model.
  double bytes = 0;
};

/// An order whose every beginning is spread evenly: both ends, the middle, the quarters and so on.
Indices spread(const Indices& ascending) {
  Indices order{ascending.front(), ascending.back()};
  std::vector<std::pair<std::size_t, std::size_t>> gaps{{0, ascending.size() - 1}};
  for (std::size_t n = 0; n < gaps.size(); ++n) {
    const auto [low, high] = gaps[n];
    if (high - low < 2) continue;
    const std::size_t middle = (low + high) / 2;
    order.push_back(ascending[middle]);
    gaps.insert(gaps.end(), {{low, middle}, {middle, high}});
  }
  return order;
}

/// The greedy loop over one band: solve in full where the model is worst, until it passes at the rest.
class Band {
 public:
  Band(FrequencySolver& solver, SpectrumModel& model, const Room& room, const Indices& ascending)
      : solver_(solver), model_(model), room_(room), order_(spread(ascending)) {}

  /// Returns the frequencies that are left when the model can grow no more.
  Indices solve() {
    while (model_.is_sound() && take_candidates()) {
      if (!estimate_all()) break;
      const bool looks_good = worst()->excess <= 1;
      if (looks_good) judge_all();
      if (candidates_.empty()) {
        streak_ = 1;
      } else if (!solve_worst(looks_good ? std::exchange(streak_, 2 * streak_) : 1)) {
        break;
      }
    }
    Indices left(order_.begin() + static_cast<Index>(next_), order_.end());
    for (const Candidate& candidate : candidates_) left.push_back(candidate.index);
    sort_by_frequency(left, solver_.job().scene);
    return left;
  }

 private:
  /// False if there are none left.
  bool take_candidates() {
    const std::size_t known = candidates_.size();
    const std::size_t count = std::min(kCandidates - known, order_.size() - next_);
    candidates_.resize(known + count);
    parallel_for(static_cast<Index>(count),
                 [&](Index n) { candidates_[known + n] = model_.candidate(order_[next_ + n]); });
    next_ += count;
    return !candidates_.empty();
  }

  /// False if that takes too many terms.
  bool estimate_all() {
    while (model_.add_term(candidates_)) {
      if (model_.term_count() > room_.terms) return false;
    }
    const BlasThreads one_each(1);
    parallel_for(std::ssize(candidates_), [&](Index n) { model_.estimate(candidates_[n]); });
    return true;
  }

  void judge_all() {
    solver_.announce("model");
    const BlasThreads one_each(1);
    const std::size_t threads = thread_count();
    const std::size_t size = std::min(kBatch, (candidates_.size() + threads - 1) / threads);
    // A round at a time, so that the rows of `fields` monitors do not pile up.
    for (std::span<Candidate> rest = candidates_; !rest.empty();) {
      std::vector<std::span<Candidate>> batches;
      for (; !rest.empty() && batches.size() < threads; rest = rest.subspan(batches.back().size()))
        batches.push_back(rest.first(std::min(size, rest.size())));
      std::vector<std::vector<SolvedFrequency>> passed(batches.size());
      parallel_for(std::ssize(batches), [&](Index n) { passed[n] = model_.judge(batches[n]); });
      for (std::vector<SolvedFrequency>& batch : passed) {
        for (SolvedFrequency& solved : batch) solver_.deliver(solved);
      }
    }
    std::erase_if(candidates_, [](const Candidate& candidate) { return candidate.excess <= 1; });
  }

  std::vector<Candidate>::iterator worst() {
    return std::max_element(candidates_.begin(), candidates_.end(),
                            [](const Candidate& p, const Candidate& q) { return p.excess < q.excess; });
  }

  /// False if the model is full.
  bool solve_worst(int count) {
    for (; count > 0 && !candidates_.empty(); --count) {
      if (model_.solution_count() >= room_.solutions) return false;
      const auto chosen = worst();
      model_.solve_in_full(chosen->index);
      candidates_.erase(chosen);
    }
    return true;
  }

  FrequencySolver& solver_;
  SpectrumModel& model_;
  const Room& room_;
  Indices order_;
  std::size_t next_ = 0;
  std::vector<Candidate> candidates_;
  /// Judging costs more than estimating, so each time that it fails in a row, twice as many are solved in
  /// full.
  int streak_ = 1;
};

/// The rest of a band, with the solutions that are known there.
struct RestOfBand {
  Indices ascending;
  std::unique_ptr<SpectrumModel> model;
};

}  // namespace

void sort_by_frequency(Indices& indices, const Scene& scene) {
  std::stable_sort(indices.begin(), indices.end(),
                   [&](std::size_t p, std::size_t q) { return scene.frequencies[p] < scene.frequencies[q]; });
}

bool is_fast_sweep(std::size_t frequency_count, const RunOptions& options) {
  return !options.every_frequency && frequency_count >= kFewestFrequencies;
}

double fast_sweep_bytes(const Job& job, const SampledGeometry& geometry, const Cost& solve) {
  return Room(job, geometry, solve).bytes;
}

void solve_frequencies(FrequencySolver& solver, Indices indices, const RunOptions& options) {
  const auto solve_each = [&](const Indices& some) {
    for (const std::size_t index : some) solver.solve_in_full(index);
  };
  const Scene& scene = solver.job().scene;
  if (!is_fast_sweep(indices.size(), options) ||
      fast_sweep_bytes(solver.job(), solver.geometry(), solver.job().least_cost()) == 0)
    return solve_each(indices);

  sort_by_frequency(indices, scene);
  const auto middle = indices.begin() + std::ssize(indices) / 2;
  auto first = std::make_unique<SpectrumModel>(solver, *middle);
  indices.erase(middle);
  const Room room(solver.job(), solver.geometry(), solver.cost());
  std::vector<RestOfBand> remainders;
  remainders.push_back({std::move(indices), room.bytes > 0 ? std::move(first) : nullptr});
  first.reset();
  while (!remainders.empty()) {
    auto [left, model] = std::move(remainders.back());
    remainders.pop_back();
    if (model) left = Band(solver, *model, room, left).solve();
    if (!model || !model->is_sound() || left.size() < kFewestFrequencies) {
      model.reset();
      solve_each(left);
      continue;
    }
    const auto half = left.begin() + std::ssize(left) / 2;
    for (const Indices& part : {Indices(half, left.end()), Indices(left.begin(), half)}) {
      const Interval band{scene.frequencies[part.front()], scene.frequencies[part.back()]};
      remainders.push_back({part, std::make_unique<SpectrumModel>(model->within(band))});
    }
  }
}

}  // namespace afdfd
