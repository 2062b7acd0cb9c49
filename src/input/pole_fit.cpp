#include "input/pole_fit.hpp"

#include "core/constants.hpp"
#include "input/oscillator_search.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kBandSamples = 120;

/// What an error in ε is compared with. Its zeros would have no relative error to speak of.
double scale_of_permittivity(Complex epsilon) { return std::max(std::abs(epsilon), 0.1); }

/// The same for ε″. A smaller loss takes hundreds of wavelengths to show.
double scale_of_loss(Complex epsilon) {
  return std::max(-epsilon.imag(), 1e-3 * scale_of_permittivity(epsilon));
}

std::vector<FitSample> samples_of(const MeasuredSpectrum& spectrum, const std::vector<double>& frequencies,
                                  double centre) {
  /// The results depend only on the scene's frequencies, so the rest of the band counts for less.
  constexpr double kWeightOfBand = 0.2;
  std::vector<FitSample> samples;
  const auto add = [&](double hertz, double weight) {
    const Complex epsilon = spectrum.at_frequency(hertz);
    if (!std::isfinite(std::abs(epsilon))) return;
    // A small loss decides the absorption, so it is held more tightly than the rest.
    const double scale = scale_of_permittivity(epsilon);
    samples.push_back({hertz / centre,
                       epsilon - 1.0,
                       {weight / scale, weight / std::sqrt(scale * scale_of_loss(epsilon))}});
  };
  const std::size_t count = std::min(frequencies.size(), kBandSamples);
  for (std::size_t n = 0; n < count; ++n)
    add(frequencies[n * (frequencies.size() - 1) / (count - 1)], 1 / std::sqrt(count));
  for (std::size_t n = 0; n < kBandSamples; ++n) {
    const double share = (static_cast<double>(n) + 0.5) / kBandSamples;
    add(frequencies.front() * std::pow(frequencies.back() / frequencies.front(), share),
        kWeightOfBand / std::sqrt(kBandSamples));
  }
  return samples;
}

/// Broad lines stop ringing soon, so sharp ones are allowed only where the data call for them.
OscillatorSum best_oscillators(const std::vector<FitSample>& samples, double ratio, int most) {
  constexpr double kGoal = 5e-5;
  constexpr double kBroadWidth = 0.05;
  constexpr double kPoorMisfit = 3e-3;
  const double spacing = std::log(ratio) / kBandSamples;
  OscillatorSum broad = search_oscillators(samples, std::max(kBroadWidth, 2 * spacing), kGoal, most);
  if (broad.misfit < kPoorMisfit) return broad;
  const OscillatorSum sharp = search_oscillators(samples, std::max(1e-4, spacing / 2), kGoal, most);
  return sharp.misfit < broad.misfit / 3 ? sharp : broad;
}

}  // namespace

Complex PoleFit::at_frequency(double hertz) const {
  const Complex s = kJ * 2.0 * kPi * hertz;
  Complex value = constant;
  for (const auto& [strength, d] : terms) value += strength / (d[0] + s * (d[1] + s * d[2]));
  return value;
}

PoleFit fit_poles(const MeasuredSpectrum& spectrum, const std::vector<double>& frequencies, int most_poles) {
  const double low = frequencies.front();
  const double high = frequencies.back();
  if (low == high) return {spectrum.at_frequency(low), {}, 0, low};

  const double centre = std::sqrt(low * high);
  const OscillatorSum sum =
      best_oscillators(samples_of(spectrum, frequencies, centre), high / low, most_poles);
  PoleFit fit{1 + sum.constant, {}, 0, low};
  const double omega = 2 * kPi * centre;
  for (std::size_t n = 0; n < sum.oscillators.size(); ++n) {
    const auto [d0, d1, d2] = sum.oscillators[n].denominator();
    fit.terms.push_back({sum.strengths[n] * omega * omega, {d0 * omega * omega, d1 * omega, d2}});
  }
  for (const double hertz : frequencies) {
    const Complex epsilon = spectrum.at_frequency(hertz);
    const Complex excess = fit.at_frequency(hertz) - epsilon;
    const double error = std::abs(excess) / scale_of_permittivity(epsilon);
    if (error > fit.error) fit.worst_frequency = hertz;
    fit.error = std::max(fit.error, error);
    fit.loss_error = std::max(fit.loss_error, std::abs(excess.imag()) / scale_of_loss(epsilon));
  }
  return fit;
}

}  // namespace afdfd
