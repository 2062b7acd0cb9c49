#include "fdfd/layer_line.hpp"

#include "core/constants.hpp"
#include "core/plain_complex.hpp"

namespace afdfd {
namespace {

Complex reciprocal_or_zero(Complex value) { return std::isinf(value.real()) ? 0 : 1.0 / value; }

}  // namespace

// With l along (κᵤ, κᵥ), t across that, and w the normal:
//   TE  (Dᴴ μₜ⁻¹ D + κ²/μw - εₜ) eₜ = rₜ
//   TM  (D εₜ⁻¹ Dᴴ + κ²/εw - μₜ) hₜ = D εₜ⁻¹ rₗ - κ rw/εw,  eₗ = (Dᴴ hₜ - rₗ)/εₜ,  ew = -(κ hₜ + rw)/εw
LayerLine::LayerLine(const Discretization& discretization, const Layers& layers, const AxisModes* modes) {
  const Axis w = layers.normal;
  const Axis t = axes_across(w)[0];
  const GridAxis& line = discretization.grid()[w];
  const int mids = line.count(kMid);
  const int nodes = line.count(kNode);
  const auto stretch = [&](Place place, int n) {
    return modes != nullptr ? 1 : discretization.stretch().along(w, place, n);
  };
  const double scale = 1 / (vacuum_wavenumber(discretization.media().frequency) * line.step());
  for (int n = 0; n < mids; ++n)
    d_.push_back(modes != nullptr ? Difference{modes->wavenumber(n).real(), 0} : Difference{-scale, scale});

  te_.resize(nodes + 1);  // a spare row takes what the last cell of a periodic line adds
  inverse_epsilon_.resize(nodes + 1);
  for (int n = 0; n < nodes; ++n) {
    const Complex epsilon = layers.element(kElectric, t)[n];
    inverse_epsilon_[n] = line.is_shorted(n) ? 0 : reciprocal_or_zero(epsilon) / stretch(kNode, n);
    te_[n] = {0, -epsilon * stretch(kNode, n), stretch(kNode, n) / layers.element(kMagnetic, w)[n], 0};
  }
  tm_.resize(mids);
  for (int n = 0; n < mids; ++n) {
    const auto [own, next] = d_[n];
    const Complex mu = layers.element(kMagnetic, t)[n] * stretch(kMid, n);
    te_[n].diagonal += own * own / mu;
    te_[n + 1].diagonal += next * next / mu;
    te_[n].above = te_[n + 1].below = own * next / mu;
    tm_[n].diagonal = own * own * inverse_epsilon_[n] + next * next * inverse_epsilon_[n + 1] - mu;
    tm_[n].weight = reciprocal_or_zero(layers.element(kElectric, w)[n]) * stretch(kMid, n);
    if (n + 1 < mids) tm_[n].above = tm_[n + 1].below = next * d_[n + 1].own * inverse_epsilon_[n + 1];
  }
  te_.pop_back();
  for (int n = 0; n < nodes; ++n) {
    if (inverse_epsilon_[n] == 0.0) te_[n] = {0, 1, 0, 0};
  }
}

void LayerLine::solve(Complex kappa_u, Complex kappa_v, const Fields& fields,
                      std::vector<Complex>& room) const {
  const Index nodes = std::ssize(te_);
  const Index mids = std::ssize(tm_);
  const Complex square = kappa_u * kappa_u + kappa_v * kappa_v;
  const Complex kappa = std::sqrt(square);
  const Complex cosine = kappa == 0.0 ? 1 : kappa_u / kappa;
  const Complex sine = kappa == 0.0 ? 0 : kappa_v / kappa;
  const auto at = [&](int component, Index n) -> Complex& {
    return fields.start[component][n * fields.stride];
  };

  // Each array has a zero before its first entry and after its last.
  room.resize(5 * (nodes + 2));
  const auto array = [&](int n) { return &room[n * (nodes + 2) + 1]; };
  Complex* const along = array(0);  // rₗ/εₜ
  Complex* const te = array(1);
  Complex* const tm = array(2);
  Complex* const te_ratio = array(3);
  Complex* const tm_ratio = array(4);
  for (Index n = 0; n < nodes; ++n) {
    along[n] = times(inverse_epsilon_[n], times(cosine, at(0, n)) + times(sine, at(1, n)));
    te[n] = inverse_epsilon_[n] == 0.0 ? 0 : times(cosine, at(1, n)) - times(sine, at(0, n));
  }

  // The two eliminations go in step, since each alone would wait for its divisions.
  const auto eliminate = [&](const Row& row, Complex* x, Complex* ratio) {
    const Complex pivot = reciprocal(row.diagonal + times(square, row.weight) - times(row.below, ratio[-1]));
    *ratio = times(row.above, pivot);
    *x = times(*x - times(row.below, x[-1]), pivot);
  };
  for (Index n = 0; n < nodes; ++n) {
    eliminate(te_[n], te + n, te_ratio + n);
    if (n == mids) break;
    tm[n] = d_[n].own * along[n] + d_[n].next * along[n + 1] - times(times(kappa, tm_[n].weight), at(2, n));
    eliminate(tm_[n], tm + n, tm_ratio + n);
  }
  for (Index n = nodes - 1; n >= 0; --n) {
    te[n] -= times(te_ratio[n], te[n + 1]);
    tm[n] -= times(tm_ratio[n], tm[n + 1]);
  }

  for (Index n = 0; n < nodes; ++n) {
    const Complex curl = (n < mids ? d_[n].own * tm[n] : 0) + (n > 0 ? d_[n - 1].next * tm[n - 1] : 0);
    const Complex e_along = times(inverse_epsilon_[n], curl) - along[n];
    at(0, n) = times(cosine, e_along) - times(sine, te[n]);
    at(1, n) = times(sine, e_along) + times(cosine, te[n]);
    if (n < mids) at(2, n) = -times(tm_[n].weight, times(kappa, tm[n]) + at(2, n));
  }
}

}  // namespace afdfd
