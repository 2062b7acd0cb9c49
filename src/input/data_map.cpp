#include "input/data_map.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/eigensystem.hpp"

namespace afdfd {
namespace {

/// Files often hold single precision.
constexpr double kStoredRoundOff = 1e-6;

/// The samples on either side of a position, and the share of the upper.
struct Bracket {
  std::array<std::size_t, 2> offsets{};
  double share = 0;
};

std::optional<Bracket> bracket_of(const MapAxis& axis, double position) {
  const std::vector<double>& at = axis.positions;
  if (at.empty()) return Bracket{};
  const double slack = kStoredRoundOff * std::max({axis.covered.width(), -at.front(), at.back()});
  if (axis.period > 0 && (position < at.front() - slack || position > at.back() + slack)) {
    // Samples that fill a period need not repeat the first at its end.
    const double gap = at.front() + axis.period - at.back();
    const bool closes = gap <= std::max(at[1] - at[0], at.back() - at[at.size() - 2]) + slack;
    const double start = closes ? at.front() : axis.covered.low - slack;
    position -= axis.period * std::floor((position - start) / axis.period);
    if (closes && position > at.back() && gap > 0)
      return Bracket{{axis.offsets.back(), axis.offsets.front()}, (position - at.back()) / gap};
  }
  if (position < axis.covered.low - slack || position > axis.covered.high + slack) return std::nullopt;
  const auto above = std::upper_bound(at.begin() + 1, at.end() - 1, position) - at.begin();
  return Bracket{{axis.offsets[above - 1], axis.offsets[above]},
                 std::clamp((position - at[above - 1]) / (at[above] - at[above - 1]), 0.0, 1.0)};
}

/// Midway it is the mean, so that round-off does not choose a side.
double nearest_share(double share) {
  return std::abs(share - 0.5) < kStoredRoundOff ? 0.5 : std::round(share);
}

/// n and −n are the same director, and n nᵀ is the same for both.
void add_sample(const DataMap& map, std::size_t offset, double weight, std::array<Complex, 9>& sum) {
  const auto value = [&](std::size_t n) {
    return (*map.components[n].array)[map.components[n].offset + offset];
  };
  if (!map.is_director || map.components.size() == sum.size()) {
    for (std::size_t n = 0; n < map.components.size(); ++n) sum[n] += weight * value(n);
    return;
  }
  const RealVector n{value(0).real(), value(1).real(), value(2).real()};
  const double square = dot(n, n);
  for (std::size_t k = 0; k < sum.size() && square != 0; ++k) sum[k] += weight / square * n[k / 3] * n[k % 3];
}

/// Round-off in a tensor that was meant to be symmetric or Hermitian would count as gain.
Tensor tidied_tensor(const std::array<Complex, 9>& values) {
  Tensor tensor;
  for (Axis k = 0; k < 9; ++k) tensor(k / 3, k % 3) = values[k];
  const double noise = kStoredRoundOff * tensor.magnitude();
  if ((tensor - tensor.transposed()).magnitude() <= noise) return 0.5 * (tensor + tensor.transposed());
  return (tensor - tensor.adjoint()).magnitude() <= noise ? tensor.hermitian_part() : tensor;
}

[[noreturn]] void refuse_point(const DataMap& map, const RealVector& position, const char* lacks,
                               const std::string& advice) {
  throw InputError(map.where, fmt::format("'{}' has no {} at {}; {}", map.file, lacks,
                                          map.notation.point_text(position), advice));
}

std::array<Complex, 9> interpolated(const DataMap& map, const RealVector& position) {
  std::array<Bracket, 3> brackets;
  for (const Axis a : kAxes) {
    const std::optional<Bracket> bracket = bracket_of(map.axes[a], position[a]);
    if (!bracket) {
      refuse_point(map, position, "data",
                   fmt::format("it covers {} from {} to {} and is never extrapolated, so keep the material "
                               "within that, or add 'samples: cells' if each value stands for a cell",
                               axis_name(a), map.notation.length_text(map.axes[a].covered.low),
                               map.notation.length_text(map.axes[a].covered.high)));
    }
    brackets[a] = {bracket->offsets, map.takes_nearest ? nearest_share(bracket->share) : bracket->share};
  }
  std::array<Complex, 9> sum{};
  for (unsigned corner = 0; corner < 8; ++corner) {
    double weight = 1;
    std::size_t offset = 0;
    for (const Axis a : kAxes) {
      const unsigned side = (corner >> a) & 1U;
      weight *= side == 1 ? brackets[a].share : 1 - brackets[a].share;
      offset += brackets[a].offsets[side];
    }
    if (weight > 0) add_sample(map, offset, weight, sum);
  }
  return sum;
}

}  // namespace

std::bitset<3> DataMap::varying_axes() const {
  std::bitset<3> varying;
  for (const Axis a : kAxes) varying[a] = !axes[a].positions.empty();
  return varying;
}

void DataMap::append_values(const RealVector& position, std::vector<Complex>& values) const {
  const std::array<Complex, 9> sum = interpolated(*this, position);
  if (!std::all_of(sum.begin(), sum.end(), [](Complex z) { return std::isfinite(std::norm(z)); }))
    refuse_point(*this, position, "finite value", "fill in the samples around that point");
  if (is_director) {
    const std::array<Eigenpair, 3> pairs = principal_axes(tidied_tensor(sum).hermitian_part());
    const auto [least, most] = std::minmax_element(
        pairs.begin(), pairs.end(), [](const Eigenpair& p, const Eigenpair& q) { return p.value < q.value; });
    if (least->value == most->value)
      refuse_point(*this, position, "direction", "keep the material to where the director is not zero");
    values.insert(values.end(), most->direction.begin(), most->direction.end());
  } else if (components.size() == sum.size()) {
    const Tensor tensor = tidied_tensor(sum);
    for (Axis k = 0; k < 9; ++k) values.push_back(tensor(k / 3, k % 3));
  } else {
    values.insert(values.end(), sum.begin(), sum.begin() + std::ssize(components));
  }
}

}  // namespace afdfd
