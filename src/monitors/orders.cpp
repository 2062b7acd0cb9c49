#include "monitors/orders.hpp"

#include <numeric>

#include "core/constants.hpp"

namespace afdfd {
namespace {

struct Harmonic {
  int number;
  double k;
};

/// Those that the axis can tell apart, and whose difference wavenumber is under a limit.
std::vector<Harmonic> harmonics(const GridAxis& axis, double bloch, double limit) {
  if (axis.is_uniform()) return {{0, bloch}};
  const auto widest_cells = static_cast<int>(axis.range().width() / axis.step() + 1e-6);
  const int count = axis.is_periodic() ? widest_cells : 2 * widest_cells - 1;
  const double spacing = (axis.is_periodic() ? 2 : 1) * kPi / axis.range().width();
  const auto first = static_cast<int>(std::ceil(-bloch / spacing - count / 2.0));
  std::vector<Harmonic> result;
  for (int m = first; m < first + count; ++m) {
    const double k = bloch + m * spacing;
    if (std::abs(axis.difference_wavenumber(k)) <= limit) result.push_back({m, k});
  }
  return result;
}

/// The weights that pick the coefficient of exp(-jkx) out of an axis's samples.
std::vector<Complex> fourier_kernel(const GridAxis& axis, Place place, double k) {
  std::vector<Complex> kernel(axis.count(place));
  for (int n = 0; n < axis.count(place); ++n) {
    const double x = axis.position(place, n);
    Complex wave = std::exp(kJ * k * x);
    if (!axis.has_bloch_phase()) {
      const Complex parity = axis.image(place, -1, 0).weight;
      wave = (wave + parity * std::exp(kJ * k * (2 * axis.range().low - x))) / 2.0;
    }
    kernel[n] = axis.is_uniform() ? 1 : wave * axis.extent(place, n).width() / axis.range().width();
  }
  return kernel;
}

/// The Fourier coefficients of one component on a plane, with the second axis varying fastest.
std::vector<Complex> transform(const Observation& observation, FieldPart part, Sample sample, Axis normal,
                               const std::array<std::vector<Harmonic>, 2>& wanted) {
  const YeeGrid& grid = observation.grid();
  const Lattice& lattice = grid.component(sample.field, sample.component);
  const auto [u, v] = axes_across(normal);
  std::vector<Complex> plane;
  GridPoint& p = sample.point;
  for (p[u] = 0; p[u] < lattice.size[u]; ++p[u]) {
    for (p[v] = 0; p[v] < lattice.size[v]; ++p[v]) plane.push_back(observation.value(part, sample));
  }
  std::vector<std::vector<Complex>> partial;  // transformed along u only
  for (const Harmonic& harmonic : wanted[0]) {
    const std::vector<Complex> kernel = fourier_kernel(grid[u], lattice.place[u], harmonic.k);
    std::vector<Complex>& line = partial.emplace_back(lattice.size[v]);
    auto value = plane.begin();
    for (const Complex weight : kernel) {
      for (Complex& sum : line) sum += weight * *value++;
    }
  }
  std::vector<Complex> coefficients(wanted[0].size() * wanted[1].size());
  for (std::size_t n = 0; n < wanted[1].size(); ++n) {
    const std::vector<Complex> kernel = fourier_kernel(grid[v], lattice.place[v], wanted[1][n].k);
    for (std::size_t m = 0; m < wanted[0].size(); ++m) {
      coefficients[m * wanted[1].size() + n] =
          std::inner_product(kernel.begin(), kernel.end(), partial[m].begin(), Complex{});
    }
  }
  return coefficients;
}

int index_in(const ExitLayer& layer, Place place) {
  return place == kMid ? layer.cell : layer.cell + 1 - layer.side;
}

}  // namespace

Complex leaving_root(Complex square, const Medium& medium) {
  const Complex root = outgoing_root(square);
  const bool travels = root.real() > std::abs(root.imag());
  return travels && (root / medium.mu(0, 0)).real() < 0 ? -root : root;
}

double offset_in(const YeeGrid& grid, const ExitLayer& layer, Field field, Axis component) {
  const Place place = staggering(field, component, component)[layer.normal];
  return grid[layer.normal].position(place, index_in(layer, place)) - layer.plane;
}

std::vector<Order> harmonics_in(const Observation& observation, FieldPart part, const ExitLayer& layer,
                                double limit) {
  const YeeGrid& grid = observation.grid();
  const auto [u, v] = axes_across(layer.normal);
  const RealVector& bloch = observation.illumination.bloch;
  const std::array wanted{harmonics(grid[u], bloch[u], limit), harmonics(grid[v], bloch[v], limit)};

  std::vector<Order> orders;
  for (const Harmonic& m : wanted[0]) {
    for (const Harmonic& n : wanted[1]) {
      Order& order = orders.emplace_back();
      order.number = {m.number, n.number};
      order.k[u] = m.k;
      order.k[v] = n.k;
      order.difference[u] = grid[u].difference_wavenumber(m.k);
      order.difference[v] = grid[v].difference_wavenumber(n.k);
    }
  }
  for (const Field field : kFields) {
    for (const Axis component : kAxes) {
      Sample sample{field, component};
      sample.point[layer.normal] = index_in(layer, staggering(sample)[layer.normal]);
      const auto coefficients = transform(observation, part, sample, layer.normal, wanted);
      for (std::size_t n = 0; n < orders.size(); ++n) orders[n].amplitude[field][component] = coefficients[n];
    }
  }
  return orders;
}

std::vector<Order> outgoing_orders(const Observation& observation, FieldPart part, const ExitLayer& layer,
                                   bool only_propagating) {
  const YeeGrid& grid = observation.grid();
  const Axis normal = layer.normal;
  const double outward = layer.side == 0 ? -1 : 1;
  const Complex medium_k = medium_wavenumber(layer.medium, observation.media.frequency);
  std::vector<Order> orders =
      harmonics_in(observation, part, layer, only_propagating ? 1.001 * std::abs(medium_k) : kInfinity);
  for (Order& order : orders) {
    order.exact_normal_k = outward * leaving_root(medium_k * medium_k - dot(order.k, order.k), layer.medium);
    order.difference[normal] =
        outward * leaving_root(medium_k * medium_k - dot(order.difference, order.difference), layer.medium);
    order.k[normal] = grid[normal].wavenumber_in(layer.cell, order.difference[normal]);
    for (const Field field : kFields) {
      for (const Axis a : kAxes)
        order.amplitude[field][a] *= std::exp(kJ * order.k[normal] * offset_in(grid, layer, field, a));
    }
  }
  return orders;
}

RealVector s_direction(const Observation& observation, const Order& order, Axis normal) {
  RealVector along_layer;
  for (const Axis a : axes_across(normal)) along_layer[a] = order.difference[a].real();
  if (length(along_layer) > 1e-12 * vacuum_wavenumber(observation.media.frequency))
    return normalized(cross(unit_vector(normal), along_layer));
  const RealVector of_source = observation.excitation.plane_waves[0].s_direction;
  const bool lies_in_layer = length(of_source) > 0 && std::abs(of_source[normal]) < 1e-12;
  return lies_in_layer ? of_source : unit_vector(axes_across(normal)[1]);
}

}  // namespace afdfd
