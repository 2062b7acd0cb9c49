#pragma once

#include <functional>

#include "grid/illumination.hpp"
#include "grid/sampled_media.hpp"
#include "linalg/direct_solver.hpp"

namespace afdfd {

/// An excitation at one frequency.
struct Drive {
  const Excitation* excitation = nullptr;
  Illumination illumination;
};

/// Drives with the same Bloch vector, and so the same matrix.
using DriveGroup = std::vector<Drive>;

std::vector<DriveGroup> group_drives(const Scene& scene, const SampledMedia& media, Warnings& warnings);

/// Makes the checks and gives the warnings of `solve_drives` that need no matrix.
void check_drives(const DriveGroup& drives, const SampledMedia& media, Warnings& warnings);

/// Receives a drive's total fields, and the relative residual of its solve.
using FieldSink = std::function<void(const Drive&, const Fields&, double residual)>;

/// Solves for each drive, by iteration or with one factorisation. Throws RunError if a residual is too large.
SolveReport solve_drives(const DriveGroup& drives, const SampledMedia& media, const SolverSettings& settings,
                         Precedents* precedents, Warnings& warnings, const FieldSink& sink);

}  // namespace afdfd
