#include "grid/grid_axis.hpp"

#include <algorithm>

#include "core/degrees.hpp"

namespace afdfd {
namespace {

double offset(Place place) { return place == kMid ? 0.5 : 0.0; }

}  // namespace

GridAxis::GridAxis(const DomainAxis& domain, int range_cells, int pml_cells)
    : domain_(domain),
      range_cells_(range_cells),
      pml_cells_(pml_cells),
      step_(domain.range.width() / range_cells) {}

double GridAxis::position(Place place, int index) const {
  return is_uniform() ? 0 : range().low + (index - end_node(0) + offset(place)) * step_;
}

double GridAxis::fractional_index(Place place, double position) const {
  const double index = (position - range().low) / step_ + end_node(0) - offset(place);
  return std::abs(index - std::round(index)) * step_ < tolerance() ? std::round(index) : index;
}

Interval GridAxis::extent(Place place, int index) const {
  if (place == kMid) return {position(kNode, index), position(kNode, index + 1)};
  const Interval whole{position(kMid, index - 1), position(kMid, index)};
  if (has_bloch_phase()) return whole;
  return {std::max(whole.low, position(kNode, 0)), std::min(whole.high, position(kNode, cells()))};
}

double GridAxis::relative_width(Place place, int index) const {
  return place == kNode && !has_bloch_phase() && (index == 0 || index == cells()) ? 0.5 : 1;
}

bool GridAxis::is_shorted(int node) const {
  if (has_bloch_phase() || (node != 0 && node != cells())) return false;
  return !is(node == 0 ? 0 : 1, Boundary::pmc);
}

Tap GridAxis::image(Place place, int index, double k) const {
  const int n = count(place);
  if (index >= 0 && index < n) return {index, 1};
  if (has_bloch_phase()) {
    const int wrapped = (index % n + n) % n;
    const int periods = (index - wrapped) / n;
    const double degrees = -k * range().width() * periods / kRadiansPerDegree;
    return {wrapped, {cosd(degrees), sind(degrees)}};
  }
  // Tangential E and normal H lie on nodes. They are odd about an electric wall and even about a magnetic
  // one.
  const Side side = index < 0 ? 0 : 1;
  const int mirrored = 2 * side * cells() - index - (place == kMid ? 1 : 0);
  const bool odd = (place == kNode) != is(side, Boundary::pmc);
  return {std::clamp(mirrored, 0, n - 1), odd ? -1 : 1};
}

Stencil GridAxis::interpolation(Place place, double position, double k) const {
  if (is_uniform()) return {{0, std::exp(-kJ * k * position)}};
  const double index = fractional_index(place, position);
  const int below = static_cast<int>(std::floor(index));
  const double share = index - below;
  Stencil stencil{image(place, below, k)};
  stencil[0].weight *= 1 - share;
  if (share > 0) {
    stencil.push_back(image(place, below + 1, k));
    stencil[1].weight *= share;
  }
  return stencil;
}

Stencil GridAxis::neighbours(Place place, int index, double k) const {
  if (is_uniform()) return {{0, 1}};
  const int below = place == kMid ? index : index - 1;
  Stencil stencil;
  for (const int n : {below, below + 1}) {
    if (!is_periodic() && (n < 0 || n >= count(other(place)))) continue;
    stencil.push_back(image(other(place), n, k));
    stencil.back().weight *= 0.5 / relative_width(place, index);
  }
  return stencil;
}

Complex GridAxis::difference_wavenumber(Complex k) const {
  return is_uniform() ? k : 2 / step_ * std::sin(k * step_ / 2.0);
}

Complex GridAxis::wavenumber_of_difference(Complex difference) const {
  return is_uniform() ? difference : 2 / step_ * std::asin(difference * step_ / 2.0);
}

Complex GridAxis::averaging_factor(Complex k) const { return is_uniform() ? 1 : std::cos(k * step_ / 2.0); }

}  // namespace afdfd
