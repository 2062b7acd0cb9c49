#include "input/dispersion.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "model/bias.hpp"

namespace afdfd {
namespace {

/// Two ways to write one frequency differ by less than this share of it.
constexpr double kRoundOff = 1e-13;

/// strength / (d₀ + d₁ s + d₂ s²)
struct Fraction {
  double strength = 0;
  std::array<double, 3> denominator{};
};

Fraction fraction_of(TermKind kind, const TermValues& values) {
  if (kind == TermKind::debye) return {values.strength, {1, values.relaxation_time, 0}};
  if (kind == TermKind::sellmeier && values.wavelength == 0) return {values.strength, {1, 0, 0}};
  // B λ² / (λ² - λ₀²) = B ω₀² / (ω₀² + s²), a Lorentz term without loss.
  const double omega =
      2 * kPi * (kind == TermKind::sellmeier ? kSpeedOfLight / values.wavelength : values.frequency);
  const double gamma = 2 * kPi * values.damping;
  if (kind == TermKind::drude) return {omega * omega, {0, gamma, 1}};
  return {values.strength * omega * omega, {omega * omega, gamma, 1}};
}

/// Within a factor of √2 above the modulus, and much cheaper.
double size_of(Complex z) { return std::abs(z.real()) + std::abs(z.imag()); }

RealVector row_sizes(const Tensor& tensor) {
  RealVector sizes;
  for (const Axis i : kAxes) sizes[i] = size_of(tensor(i, 0)) + size_of(tensor(i, 1)) + size_of(tensor(i, 2));
  return sizes;
}

/// A bound on how far 1/D differs between two frequencies of a band, with its round-off: |ΔD| / min |D|².
/// A bias adds `turn` ω to the denominator of a circular polarisation.
double most_change(const Pole& pole, double turn, double lowest, double highest) {
  const auto [d0, d1, d2] = pole.denominator;
  const double low = 2 * kPi * lowest;
  const double high = 2 * kPi * highest;
  const double least = std::max({d0 - d2 * high * high + std::min(turn * low, turn * high),
                                 d2 * low * low - d0 - std::max(turn * low, turn * high), d1 * low});
  return ((high - low) * (d1 + std::abs(turn) + d2 * (high + low)) / least + kRoundOff) / least;
}

/// The same for each row of a pole.
RealVector most_changes(const Pole& pole, double lowest, double highest) {
  if (!is_biased(pole)) return most_change(pole, 0, lowest, highest) * row_sizes(pole.strength);
  const BiasedParts parts(pole);
  const double both =
      most_change(pole, parts.rate, lowest, highest) + most_change(pole, -parts.rate, lowest, highest);
  return both / 2 * (row_sizes(parts.across) + row_sizes(parts.twist));
}

/// T + Δ has an inverse if ‖T⁻¹ Δ‖ < 1. `changes` bounds the size of each row of Δ.
bool stays_regular(const Tensor& tensor, const RealVector& changes) {
  return dot(row_sizes(tensor.adjugate().transposed()), changes) < std::abs(tensor.determinant());
}

}  // namespace

void add_term(TermKind kind, const TermValues& values, Axis axis, Tensor& constant,
              std::vector<Pole>& poles) {
  const Fraction term = fraction_of(kind, values);
  if (term.strength == 0) return;
  if (term.denominator[1] == 0 && term.denominator[2] == 0) {
    constant(axis, axis) += term.strength;
    return;
  }
  auto pole = std::find_if(poles.begin(), poles.end(), [&](const Pole& other) {
    return other.denominator == term.denominator && !is_biased(other);
  });
  if (pole == poles.end()) pole = poles.insert(pole, {{}, term.denominator});
  pole->strength(axis, axis) += term.strength;
  if (pole->strength.magnitude() == 0) poles.erase(pole);
}

std::optional<double> find_resonance(const std::vector<Pole>& poles, std::span<const double> frequencies) {
  for (const Pole& pole : poles) {
    if (pole.denominator[1] > 0) continue;
    const double resonance = resonance_of(pole);
    const auto next =
        std::lower_bound(frequencies.begin(), frequencies.end(), resonance * (1 - 10 * kRoundOff));
    if (next != frequencies.end() && *next <= resonance * (1 + 10 * kRoundOff)) return *next;
  }
  return std::nullopt;
}

/// Halves the band until the poles change too little within it to reach a singular tensor.
std::optional<double> find_singularity(const Tensor& constant, const std::vector<Pole>& poles,
                                       std::span<const double> frequencies) {
  const std::size_t half = frequencies.size() / 2;
  Tensor middle = constant;
  RealVector changes = kRoundOff * row_sizes(constant);
  for (const Pole& pole : poles) {
    middle += pole.at_frequency(frequencies[half]);
    changes = changes + most_changes(pole, frequencies.front(), frequencies.back());
  }
  if (stays_regular(middle, changes)) return std::nullopt;
  if (half == 0) return frequencies.front();
  const std::optional<double> lower = find_singularity(constant, poles, frequencies.first(half));
  return lower ? lower : find_singularity(constant, poles, frequencies.subspan(half));
}

}  // namespace afdfd
