#include "fdfd/iterative_solve.hpp"

#include <fmt/core.h>

#include "core/constants.hpp"
#include "core/parallel.hpp"
#include "core/stopwatch.hpp"
#include "core/text.hpp"
#include "fdfd/driven_system.hpp"
#include "fdfd/iteration_cost.hpp"
#include "fdfd/layered_system.hpp"
#include "fdfd/round_off.hpp"
#include "linalg/blas.hpp"

namespace afdfd {
namespace {

/// An iteration that seems to converge but leaves more than this has failed too.
constexpr double kWorstRoundOff = 1e-8;
constexpr double kStaticErrorWorthAWarning = 1e-3;

/// Tells of an iteration's progress, and decides when it has stalled.
class Pace {
 public:
  /// After `budget` iterations another solver would have been faster.
  Pace(const SolverSettings& settings, double budget) : settings_(settings), budget_(budget) {}

  bool operator()(int count, double residual) {
    constexpr int kLongestPlateau = 1500;
    constexpr int kMostIterations = 50'000;
    constexpr double kSecondsBetweenNews = 0.2;
    history_.push_back(residual);
    if (count == 1) history_[0] = residual;
    // At the pace of the later half.
    const int half = count / 2;
    const double gain = std::log(history_[half] / residual) / (count - half);
    const double left = gain > 0 ? std::log(residual / settings_.goal) / gain : kMostIterations;
    if (settings_.on_iteration && stopwatch_.seconds() > next_news_) {
      next_news_ = stopwatch_.seconds() + kSecondsBetweenNews;
      settings_.on_iteration(count, residual,
                             std::min<double>(left, kMostIterations) * stopwatch_.seconds() / count);
    }
    if (count > kLongestPlateau && residual > history_[count - kLongestPlateau] / 2) return false;
    return count < kMostIterations && (count < budget_ / 2 || left < budget_);
  }

 private:
  const SolverSettings& settings_;
  double budget_;
  std::vector<double> history_{1};
  Stopwatch stopwatch_;
  double next_news_ = 0;
};

[[noreturn]] void report_stall(const Iterated& found, const Drive& drive, double frequency) {
  throw RunError(
      fmt::format("the iteration for source '{}' at {} stalled at a residual of {:.1e} after {} steps; the "
                  "usual causes are a very high contrast, a negative or zero epsilon or mu with no loss, a "
                  "sharp resonance, and cells far smaller than the wavelength. Try --solver mumps, with "
                  "--out-of-core or afdfd-mpi if it does not fit, or --method fdtd",
                  drive.excitation->name, format_frequency(frequency), found.residual, found.iterations));
}

void warn_of_static_error(const Iterated& found, const Drive& drive, double frequency, Warnings& warnings) {
  warnings.add(
      "round-off in the iteration",
      fmt::format("at {} round-off may spoil the results: the iteration for source '{}' stopped at a "
                  "residual of {:.1e}, too much for cells this small; use --solver mumps, or larger "
                  "cells",
                  format_frequency(frequency), drive.excitation->name, found.residual));
}

}  // namespace

SolveReport iterate_drives(const DriveGroup& drives, const SampledMedia& media,
                           const SolverSettings& settings, Warnings& warnings, const FieldSink& sink) {
  const BlasThreads one_each(1);
  Team team(thread_count());
  const MatrixTraits traits = matrix_traits(media, drives.front().illumination.bloch);
  const double patience =
      settings.fallback ? settings.patience_seconds / static_cast<double>(drives.size()) : kInfinity;
  SolveReport report;
  PlacedTensors tensors;
  for (const Drive& drive : drives) {
    const Stopwatch stopwatch;
    const DrivenSystem system(drive, media, tensors, warnings);
    const Iterated found = [&] {
      LayeredSystem layered(system.discretization(), tensors, system.matrix()->components(), team);
      const Pace pace(settings, patience / seconds_per_iteration(media.grid, traits, layered.window()));
      return layered.solve(system.source(system.find_surface()), settings.goal, pace);
    }();
    report.iterations += found.iterations;
    report.seconds += stopwatch.seconds();
    if (found.residual > (found.has_stalled ? kResidualGoal : kWorstRoundOff)) {
      if (settings.fallback) break;
      report_stall(found, drive, media.frequency);
    }
    // One that only round-off has stopped is as good as a direct solve.
    if (found.has_stalled && found.residual > kStaticErrorWorthAWarning * static_weight(media)) {
      if (settings.fallback) break;
      warn_of_static_error(found, drive, media.frequency, warnings);
    }
    report.residuals.push_back(found.residual);
    sink(drive, system.total_fields(found.x), found.residual);
  }
  return report;
}

}  // namespace afdfd
