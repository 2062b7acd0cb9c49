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
LayerLine::LayerLine(const Discretization& discretization, const UniaxialLayers& layers,
                     const AxisModes* modes, const Slabs& range)
    : range_(range) {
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

LayerLine::Pair LayerLine::pair_of(Complex kappa_u, Complex kappa_v) const {
  const Complex square = kappa_u * kappa_u + kappa_v * kappa_v;
  const Complex kappa = std::sqrt(square);
  Pair pair{kappa, kappa == 0.0 ? 1 : kappa_u / kappa, kappa == 0.0 ? 0 : kappa_v / kappa, {}, {}};
  for (const int wave : {0, 1}) {
    const std::vector<Row>& rows = wave == 0 ? te_ : tm_;
    const auto pivot = [&](const Row& row, Complex rest) {
      return reciprocal(row.diagonal + times(square, row.weight) - rest);
    };
    Complex& before = pair.before[wave];
    Complex& after = pair.after[wave];
    for (int n = 0; n < range_.begin; ++n)
      before = times(rows[n].above, pivot(rows[n], times(rows[n].below, before)));
    for (Index n = std::ssize(rows) - 1; n >= range_.end; --n)
      after = times(rows[n].below, pivot(rows[n], times(rows[n].above, after)));
  }
  return pair;
}

void LayerLine::solve(const Pair& pair, const Fields& fields, std::vector<Complex>& room) const {
  const Index first = range_.begin;
  const Index nodes = std::min<Index>(range_.end, std::ssize(te_));
  const Index mids = std::min<Index>(range_.end, std::ssize(tm_));
  const Complex square = times(pair.kappa, pair.kappa);
  const auto at = [&](int component, Index n) -> Complex& {
    return fields.start[component][(n - first) * fields.stride];
  };

  // Each array has an entry before the line's first and after its last.
  const Index length = std::ssize(te_) + 2;
  room.resize(5 * length);
  Complex* const along = &room[1];  // rₗ/εₜ
  Complex* const te = along + length;
  Complex* const tm = te + length;
  Complex* const te_ratio = tm + length;
  Complex* const tm_ratio = te_ratio + length;
  for (Index n = first; n < nodes; ++n) {
    along[n] = times(inverse_epsilon_[n], times(pair.cosine, at(0, n)) + times(pair.sine, at(1, n)));
    te[n] = inverse_epsilon_[n] == 0.0 ? 0 : times(pair.cosine, at(1, n)) - times(pair.sine, at(0, n));
  }
  tm[first - 1] = 0;
  te_ratio[first - 1] = pair.before[0];
  tm_ratio[first - 1] = pair.before[1];

  // The two eliminations go in step, since each alone would wait for its divisions.
  const auto eliminate = [&](const Row& row, Complex* x, Complex* ratio, const Complex* after) {
    Complex rest = times(row.below, ratio[-1]);
    if (after != nullptr) rest += times(row.above, *after);
    const Complex pivot = reciprocal(row.diagonal + times(square, row.weight) - rest);
    *ratio = times(row.above, pivot);
    *x = times(*x - times(row.below, x[-1]), pivot);
  };
  for (Index n = first; n < nodes; ++n) {
    eliminate(te_[n], te + n, te_ratio + n, n + 1 == nodes ? pair.after.data() : nullptr);
    if (n == mids) break;
    tm[n] =
        d_[n].own * along[n] + d_[n].next * along[n + 1] - times(times(pair.kappa, tm_[n].weight), at(2, n));
    eliminate(tm_[n], tm + n, tm_ratio + n, n + 1 == mids ? &pair.after[1] : nullptr);
  }
  for (Index n = nodes - 1; n >= first; --n) {
    te[n] -= times(te_ratio[n], te[n + 1]);
    tm[n - 1] -= times(tm_ratio[n - 1], tm[n]);
  }

  for (Index n = first; n < nodes; ++n) {
    const Complex curl = (n < mids ? d_[n].own * tm[n] : 0) + (n > 0 ? d_[n - 1].next * tm[n - 1] : 0);
    const Complex e_along = times(inverse_epsilon_[n], curl) - along[n];
    at(0, n) = times(pair.cosine, e_along) - times(pair.sine, te[n]);
    at(1, n) = times(pair.sine, e_along) + times(pair.cosine, te[n]);
    if (n < mids) at(2, n) = -times(tm_[n].weight, times(pair.kappa, tm[n]) + at(2, n));
  }
}

}  // namespace afdfd
