#include "grid/grid_axis.hpp"

#include <algorithm>
#include <numeric>

#include "core/degrees.hpp"

namespace afdfd {
namespace {

double offset(Place place) { return place == kMid ? 0.5 : 0.0; }

}  // namespace

GridAxis::GridAxis(const DomainAxis& domain, int range_cells)
    : domain_(domain),
      range_cells_(range_cells),
      step_(domain.range.width() / range_cells),
      least_step_(step_) {}

GridAxis::GridAxis(const DomainAxis& domain, std::vector<double> nodes)
    : GridAxis(domain, static_cast<int>(nodes.size()) - 1) {
  std::vector<double> widths(nodes.size());
  std::adjacent_difference(nodes.begin(), nodes.end(), widths.begin());
  const auto [least, most] = std::minmax_element(widths.begin() + 1, widths.end());
  if (*most - *least < 1e-9 * *least) return;
  step_ = *most;
  least_step_ = *least;
  nodes_ = std::move(nodes);
}

void GridAxis::set_pml_cells(int count) {
  pml_cells_ = count;
  if (!whole_) return;
  const auto whole = std::make_shared<GridAxis>(*whole_);
  whole->pml_cells_ = count;
  whole_ = whole;
}

GridAxis GridAxis::folded(Parity parity) const {
  const Boundary wall = parity == Parity::even ? Boundary::pmc : Boundary::pec;
  GridAxis half = *this;
  half.whole_ = std::make_shared<const GridAxis>(*this);
  half.domain_ = {{range().low, range().centre()},
                  {is_periodic() ? wall : domain_.value().boundary[0], wall}};
  half.range_cells_ /= 2;
  if (is_graded()) half.nodes_.resize(half.range_cells_ + 1);
  return half;
}

Tap GridAxis::holder(Place place, int whole_index) const {
  const Side side = whole_index == 0 ? 0 : 1;
  const bool is_on_mirror = place == kNode && is_mirror(side) && whole_index == side * cells();
  return is_on_mirror && is(side, Boundary::pec) ? Tap{whole_index, 0} : image(place, whole_index, 0);
}

double GridAxis::graded_node(int n) const {
  if (n >= 0 && n <= range_cells_) return nodes_[n];
  if (is_periodic()) {
    const int wrapped = (n % range_cells_ + range_cells_) % range_cells_;
    const int periods = (n - wrapped) / range_cells_;
    return nodes_[wrapped] + periods * range().width();
  }
  if (n < 0) return nodes_[0] + n * (nodes_[1] - nodes_[0]);
  return nodes_.back() + (n - range_cells_) * (nodes_.back() - nodes_[range_cells_ - 1]);
}

double GridAxis::position(Place place, int index) const {
  const int n = index - end_node(0);
  if (!is_graded()) return is_uniform() ? 0 : range().low + (n + offset(place)) * step_;
  return place == kNode ? graded_node(n) : (graded_node(n) + graded_node(n + 1)) / 2;
}

double GridAxis::width(int cell) const { return is_graded() ? extent(kMid, cell).width() : step_; }

double GridAxis::fractional_index(Place place, double position) const {
  double index = (position - range().low) / step_ + end_node(0) - offset(place);
  double spacing = step_;
  if (is_graded()) {
    const double periods = is_periodic() ? std::floor((position - range().low) / range().width()) : 0;
    const double within = position - periods * range().width();
    int below = end_node(0) +
                static_cast<int>(std::upper_bound(nodes_.begin(), nodes_.end(), within) - nodes_.begin()) - 1;
    if (within < this->position(place, below)) --below;
    spacing = this->position(place, below + 1) - this->position(place, below);
    index = periods * range_cells_ + below + (within - this->position(place, below)) / spacing;
  }
  return std::abs(index - std::round(index)) * spacing < tolerance() ? std::round(index) : index;
}

int GridAxis::cell_at(double position) const {
  if (is_uniform()) return 0;
  const double cell = std::floor(fractional_index(kNode, position));
  return is_periodic() ? image(kMid, static_cast<int>(cell), 0).index
                       : static_cast<int>(std::clamp(cell, 0.0, cells() - 1.0));
}

Interval GridAxis::extent(Place place, int index) const {
  if (place == kMid) return {position(kNode, index), position(kNode, index + 1)};
  const Interval whole{position(kMid, index - 1), position(kMid, index)};
  if (has_bloch_phase()) return whole;
  return {std::max(whole.low, position(kNode, 0)), std::min(whole.high, position(kNode, cells()))};
}

double GridAxis::relative_width(Place place, int index) const {
  if (is_graded()) return extent(place, index).width() / step_;
  return place == kNode && !has_bloch_phase() && (index == 0 || index == cells()) ? 0.5 : 1;
}

Stencil GridAxis::lengths_within(Place place, const Interval& interval) const {
  if (is_uniform()) return {{0, 1}};
  Stencil lengths;
  for (int n = 0; n < cells() + (place == kNode ? 1 : 0); ++n) {
    const double length = intersection(extent(place, n), interval).width();
    if (length > 0) lengths.push_back({image(place, n, 0).index, length});
  }
  return lengths;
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
    if (k == 0 || is_uniform()) return {wrapped, 1};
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
    stencil.back().weight *=
        place == kMid ? 0.5 : 0.5 * relative_width(kMid, n) / relative_width(kNode, index);
  }
  return stencil;
}

double GridAxis::difference_wavenumber(double k) const {
  const auto across = [&](double width) { return 2 / width * std::sin(k * width / 2); };
  if (!is_graded()) return is_uniform() ? k : across(step_);
  double sum = 0;
  for (int cell = end_cell(0); cell <= end_cell(1); ++cell)
    sum += width(cell) * std::pow(across(width(cell)), 2);
  return std::copysign(std::sqrt(sum / range().width()), k);
}

Complex GridAxis::wavenumber_in(int cell, Complex difference) const {
  return is_uniform() ? difference : 2 / width(cell) * std::asin(difference * width(cell) / 2.0);
}

Complex GridAxis::averaging_factor_in(int cell, Complex difference) const {
  return is_uniform() ? 1 : std::cos(wavenumber_in(cell, difference) * width(cell) / 2.0);
}

Complex GridAxis::phase(int cell, Complex difference, double from, double to) const {
  const Complex own = wavenumber_in(cell, difference);
  Complex sum = own * (to - from);
  if (!is_graded()) return sum;
  for (int n = cell_at(std::min(from, to)); n <= cell_at(std::max(from, to)); ++n) {
    if (width(n) >= width(cell)) continue;
    const Interval span = extent(kMid, n);
    sum += (wavenumber_in(n, difference) - own) *
           (std::clamp(to, span.low, span.high) - std::clamp(from, span.low, span.high));
  }
  return sum;
}

}  // namespace afdfd
