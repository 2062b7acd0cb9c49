#include "grid/backward_waves.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "core/eigensystem.hpp"

namespace afdfd {
namespace {

/// The squares of the two frequencies at which a wave vector would travel if the tensors did not disperse,
/// times a positive constant.
std::array<double, 2> squared_frequencies(const Medium& lossless, const RealVector& k) {
  Tensor curl;
  for (const Axis a : kAxes) {
    const auto [u, v] = axes_across(a);
    curl(v, u) = k[a];
    curl(u, v) = -k[a];
  }
  // Its third eigenvalue is zero.
  const Tensor wave = lossless.epsilon.adjugate() * curl.transposed() * lossless.mu.adjugate() * curl;
  const auto trace = [](const Tensor& t) { return (t(0, 0) + t(1, 1) + t(2, 2)).real(); };
  const double sign = (lossless.epsilon.determinant() * lossless.mu.determinant()).real() < 0 ? -1 : 1;
  const double mean = sign * trace(wave) / 2;
  const double split = std::sqrt(std::max(0.0, trace(wave * wave) / 2 - mean * mean));
  return {mean - split, mean + split};
}

/// Whether a real ω falls somewhere as the normal wavenumber moves away from zero. Dispersion changes the
/// size of that slope, but not its sign.
bool bends_back(const Medium& lossless, const RealVector& tangential, const RealVector& normal) {
  constexpr double kLeastFall = 1e-6;
  std::array<double, 2> highest = squared_frequencies(lossless, tangential);
  for (int n = -20; n <= 4; ++n) {
    const std::array<double, 2> here =
        squared_frequencies(lossless, tangential + std::pow(2, n / 2.0) * normal);
    const double round_off = 1e-12 * std::max(-here[0], here[1]);
    for (const int sheet : {0, 1}) {
      if (highest[sheet] > round_off && here[sheet] < (1 - kLeastFall) * highest[sheet]) return true;
      highest[sheet] = std::max(highest[sheet], here[sheet]);
    }
  }
  return false;
}

}  // namespace

bool bends_waves_back(const Medium& medium, Axis normal, const std::array<bool, 3>& sideways) {
  constexpr int kDirections = 12;
  const Medium lossless{medium.epsilon.hermitian_part(), medium.mu.hermitian_part()};
  if (!is_positive(lossless.epsilon, 0) && !is_positive(lossless.mu, 0)) return true;
  const auto [u, v] = axes_across(normal);
  for (int n = 0; n < kDirections; ++n) {
    if (!(sideways[u] || 2 * n == kDirections) || !(sideways[v] || n == 0)) continue;
    const double azimuth = kPi * n / kDirections;
    const RealVector tangential = std::cos(azimuth) * unit_vector(u) + std::sin(azimuth) * unit_vector(v);
    for (const double sign : {-1, 1}) {
      if (bends_back(lossless, tangential, sign * unit_vector(normal))) return true;
    }
  }
  return false;
}

bool has_only_cut_off_waves(const std::vector<Medium>& media, Axis normal,
                            const std::array<bool, 3>& sideways) {
  constexpr std::size_t kMostTried = 50;  // a formula gives each cell its own
  std::vector<const Medium*> indefinite;
  for (const Medium& medium : media) {
    const Tensor epsilon = medium.epsilon.hermitian_part();
    const Tensor mu = medium.mu.hermitian_part();
    if (is_positive(mu, 0) && (is_positive(epsilon, 0) || is_positive(-1.0 * epsilon, 0))) continue;
    if (epsilon.matches(epsilon.transposed()) && mu.matches(mu.transposed())) return false;
    indefinite.push_back(&medium);
  }
  for (std::size_t n = 0; n < indefinite.size(); n += 1 + indefinite.size() / kMostTried) {
    if (bends_waves_back(*indefinite[n], normal, sideways)) return false;
  }
  return true;
}

}  // namespace afdfd
