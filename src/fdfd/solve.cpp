#include "fdfd/solve.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "fdfd/iterative_solve.hpp"
#include "fdfd/round_off.hpp"
#include "fdfd/sources.hpp"
#include "grid/folding.hpp"

namespace afdfd {
namespace {

/// Round-off alone can keep a badly conditioned matrix from the solver's goal.
constexpr double kResidualWorthAWarning = 1e-8;
constexpr double kWorstResidual = 1e-5;

constexpr const char* kCausesOfFailure =
    "the usual causes are a closed lossless cavity at resonance, an epsilon or mu of zero, and cells far "
    "smaller than the wavelength";

std::vector<Site> sites_of_unknowns(const YeeGrid& grid, const std::vector<int>& kept) {
  std::vector<Site> sites;
  sites.reserve(grid.size(kElectric) + kept.size());
  auto next_kept = kept.begin();
  for (const Field field : kFields) {
    for (const Axis component : kAxes) {
      const Lattice lattice = grid.component(field, component);
      lattice.for_each([&](const GridPoint& p, Index n) {
        if (field == kMagnetic) {
          if (next_kept == kept.end() || *next_kept != n) return;
          ++next_kept;
        }
        Site& site = sites.emplace_back();
        for (const Axis a : kAxes)
          site[a] = 2 * p[a] + (lattice.place[a] == kMid && !grid[a].is_uniform() ? 1 : 0);
      });
    }
  }
  return sites;
}

/// In tiny cells the usual residual would let the solution of quite another ε pass.
SolverSettings fitted_to_cells(SolverSettings settings, const Media& media) {
  constexpr double kStaticErrorGoal = 1e-6;
  const double goal = kStaticErrorGoal * static_weight(media);
  settings.goal = std::min(settings.goal, goal);
  settings.goal_for_single = std::min(settings.goal_for_single, goal);
  return settings;
}

void check_residual(double residual, const Drive& drive, double frequency, Warnings& warnings) {
  if (residual <= kResidualWorthAWarning) return;
  const std::string message =
      fmt::format("the solve for source '{}' at {} left a residual of {:.1e}; {}", drive.excitation->name,
                  format_frequency(frequency), residual, kCausesOfFailure);
  if (!(residual <= kWorstResidual)) throw RunError(message);
  warnings.add("residual", message);
}

SolveReport factor_and_solve(const DriveGroup& drives, const SampledMedia& media,
                             const SolverSettings& settings, Precedents* precedents, Warnings& warnings,
                             const FieldSink& sink) {
  const Discretization discretization(media, drives.front().illumination.bloch, warnings);
  Components driven{};
  for (const Drive& drive : drives) add_driven(driven, *drive.excitation);
  LinearSystem system;
  std::vector<SparseVector> direct_h;
  WaveMatrix wave = [&] {
    const MaxwellMatrices maxwell =
        discretization.maxwell_matrices(with_coupled(driven, media, discretization.bloch()));
    WaveMatrix assembled = e_wave_matrix(maxwell);
    for (const Drive& drive : drives) {
      Vector& b = system.vectors.emplace_back(
          source_vector(*drive.excitation, drive.illumination, discretization, assembled));
      direct_h.push_back(add_magnetic_dipoles(b, *drive.excitation, discretization, maxwell, assembled));
    }
    return assembled;
  }();
  system.sites = sites_of_unknowns(media.grid, wave.kept);
  system.a.swap(wave.a);

  SolveReport report;
  try {
    report = solve_in_place(system, settings, precedents);
  } catch (const SingularMatrix& error) {
    throw RunError(
        fmt::format("{} at {}; {}", error.what(), format_frequency(media.frequency), kCausesOfFailure));
  }
  for (std::size_t n = 0; n < drives.size(); ++n) {
    sink(
        drives[n],
        total_fields(std::move(system.vectors[n]), direct_h[n], drives[n].illumination, discretization, wave),
        report.residuals[n]);
  }
  return report;
}

}  // namespace

std::vector<DriveGroup> group_drives(const Scene& scene, const SampledMedia& media, Warnings& warnings) {
  std::vector<DriveGroup> groups;
  for (const Excitation& excitation : scene.excitations) {
    if (!is_solved_on(media.grid, scene, excitation)) continue;
    Drive drive{&excitation, illuminate(scene, excitation, media, warnings)};
    const auto group = std::find_if(groups.begin(), groups.end(), [&](const DriveGroup& candidate) {
      return is_same_bloch(candidate.front().illumination.bloch, drive.illumination.bloch);
    });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(std::move(drive));
  }
  return groups;
}

void check_drives(const DriveGroup& drives, const SampledMedia& media, Warnings& warnings) {
  const Discretization discretization(media, drives.front().illumination.bloch, warnings);
  for (const Drive& drive : drives) {
    for (const Dipole& dipole : drive.excitation->dipoles) dipole_source(dipole, discretization);
  }
}

SolveReport solve_drives(const DriveGroup& drives, const SampledMedia& media, const SolverSettings& settings,
                         Precedents* precedents, Warnings& warnings, const FieldSink& sink) {
  const SolverSettings fitted = fitted_to_cells(settings, media);
  const FieldSink checked = [&](const Drive& drive, const Fields& fields, double residual) {
    check_residual(residual, drive, media.frequency, warnings);
    warn_of_round_off(drive, media, fields, warnings);
    sink(drive, fields, residual);
  };
  if (fitted.kind != SolverKind::iterative)
    return factor_and_solve(drives, media, fitted, precedents, warnings, checked);
  SolveReport begun = iterate_drives(drives, media, fitted, warnings, checked);
  if (begun.residuals.size() == drives.size()) return begun;

  SolverSettings direct = fitted;
  direct.kind = fitted.fallback.value_or(fitted.kind);
  const DriveGroup rest(drives.begin() + std::ssize(begun.residuals), drives.end());
  SolveReport report = factor_and_solve(rest, media, direct, precedents, warnings, checked);
  report.residuals.insert(report.residuals.begin(), begun.residuals.begin(), begun.residuals.end());
  report.iterations = begun.iterations;
  report.seconds += begun.seconds;
  report.switched = true;
  return report;
}

}  // namespace afdfd
