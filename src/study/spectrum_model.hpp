#pragma once

#include "fdfd/driven_system.hpp"
#include "linalg/reduced_model.hpp"
#include "study/frequency_solver.hpp"

namespace afdfd {

/// A row from the model may have a residual this large, as may a full solve that draws no warning.
inline constexpr double kModelTolerance = 1e-8;

/// A scene's fields over a band: for each source, a reduced model built on the frequencies solved in full.
/// Frequencies are named by their index among the scene's.
class SpectrumModel {
 public:
  /// By source.
  using Signatures = std::vector<ReducedModel::Signature>;

  /// A frequency that is not solved yet.
  struct Candidate {
    std::size_t index = 0;
    /// Empty if its equations couple other components than the model's.
    Signatures signatures{};
    std::vector<ReducedModel::Guess> guesses{};
    /// The residual or the doubt over its tolerance, for the worst source. It is estimated until it is
    /// judged.
    double excess = 0;
  };

  /// Solves its first frequency in full.
  SpectrumModel(FrequencySolver& solver, std::size_t first);
  /// With only the solutions that lie within a band, or else the nearest.
  SpectrumModel within(const Interval& band) const;

  /// False once a full solve has failed to meet the model's own equations, which then are not this scene's.
  bool is_sound() const { return is_sound_; }
  Index solution_count() const { return std::ssize(solved_); }
  Index term_count() const;

  /// Delivers its rows too.
  void solve_in_full(std::size_t index);
  Candidate candidate(std::size_t index) const;
  /// Takes in the one of the candidates' matrices that it knows least. False if it knows them all.
  bool add_term(std::vector<Candidate>& candidates);
  void estimate(Candidate& candidate) const;
  /// Works out the fields and their true residual. Gives the rows of those candidates that pass.
  std::vector<SolvedFrequency> judge(std::span<Candidate> candidates) const;

 private:
  class Station;

  SpectrumModel(const SpectrumModel& other, std::vector<ReducedModel> models,
                std::vector<std::size_t> solved);
  std::vector<Vector> solve_for_unknowns(std::size_t index);
  bool fits(const Station& station) const;

  /// What the first frequency shows, and all share.
  struct Constants {
    std::vector<Illumination> illuminations;
    std::vector<SurfaceFaces> surfaces;
    std::vector<Components> components;
    /// By grid. Null for one that disperses.
    std::vector<PlacedTensors> tensors;
  };

  FrequencySolver& solver_;
  std::shared_ptr<const Constants> constants_;
  std::vector<ReducedModel> models_;
  std::vector<std::size_t> solved_;
  bool is_sound_ = true;
};

}  // namespace afdfd
