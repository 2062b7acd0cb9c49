#pragma once

#include <functional>
#include <optional>
#include <span>

#include "afdfd/model/material.hpp"

namespace afdfd {

enum class TermKind { drude, lorentz, debye, sellmeier };

/// A term's numbers along one axis, in SI units. Each kind uses some of them.
struct TermValues {
  double strength = 0;
  double frequency = 0;
  double damping = 0;
  double relaxation_time = 0;
  double wavelength = 0;
};

/// Adds a term along one axis: to the pole with its denominator, or to `constant` if it is the same at all
/// frequencies.
void add_term(TermKind kind, const TermValues& values, Axis axis, Tensor& constant, std::vector<Pole>& poles);

struct Entries;

/// A material's formulas at one point.
struct PointValues {
  /// Of an entry that must be real.
  std::function<double(const Entries&, std::size_t)> real;
  /// Throws InputError, with a cause and advice.
  std::function<void(const Entries&, const std::string&, const std::string&)> fail;
};

/// Adds the poles of a ferrite or a plasma at a point. One with a gyration acts only across it.
using BiasedTerm = std::function<void(const PointValues&, std::vector<Pole>&)>;

// Each of these finds one among some ascending frequencies, without trying them all: a formula is checked at
// every point.

/// Where a pole without loss is infinite.
std::optional<double> find_resonance(const std::vector<Pole>& poles, std::span<const double> frequencies);

/// Where the sum of a constant and some poles has no inverse, but for round-off.
std::optional<double> find_singularity(const Tensor& constant, const std::vector<Pole>& poles,
                                       std::span<const double> frequencies);

}  // namespace afdfd
