#include "monitors/diffraction.hpp"

#include <fmt/core.h>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "monitors/crystal_orders.hpp"
#include "monitors/flux.hpp"
#include "monitors/orders.hpp"

namespace afdfd {
namespace {

/// An order whose cosine is smaller counts as grazing, as does one whose kₙ² the grid shifts by this share.
constexpr double kGrazingCosine = 0.01;
constexpr double kGrazingShift = 0.25;
/// A wave that decays by more nepers between the origin and the device has no amplitude at the origin.
constexpr double kMostNepers = 200;
/// A flux that differs from the sum of its orders by more than this share is only noise.
constexpr double kMostImbalance = 0.2;

/// The power that leaves through one end of the normal axis, as a share of the incident power.
class Exit {
 public:
  Exit(const Observation& observation, Axis normal, Side side, Warnings& warnings)
      : observation_(observation),
        grid_(observation.grid()),
        normal_(normal),
        side_(side),
        is_entry_((side == 0) == (observation.excitation.plane_waves[0].direction[normal] > 0)),
        incident_(std::abs(observation.incident_wave().poynting()[normal])),
        warnings_(warnings) {}

  /// Appends the orders to `results`, and returns their sum.
  double measure(Results& results) const {
    results.push_back({{name()}, Result::Type::map, "", {}, {}});
    if (grid_[normal_].is_wall(side_) || ends_in_conductor()) return 0;
    const std::optional<ExitLayer> layer = find_layer();
    if (layer && layer->medium.is_isotropic()) return add_orders(*layer, results);
    if (layer && has_crystal_orders(grid_, *layer)) return add_crystal_orders(*layer, results);
    return total_flux();
  }

 private:
  double add_orders(const ExitLayer& layer, Results& results) const {
    const bool lossy = !is_lossless(layer.medium);
    double total = 0;
    const std::vector<Order> orders = outgoing_orders(observation_, part(), layer, !lossy);
    const double balance = flux_over_sum(orders, layer);
    for (const Order& order : orders) {
      const std::array<double, 2> powers = polarized_powers(order, layer);
      const double s = balance * powers[0];
      const double p = balance * powers[1];
      const bool listed = propagates(order, layer);
      if (listed || lossy) total += s + p;
      warn_if_grazing(order, layer, medium_wavenumber(layer.medium, observation_.media.frequency));
      if (listed) add_order(order, s, p, amplitude_at_origin(order, layer), results);
    }
    return total;
  }

  void add_order(const Order& order, double s, double p, const ComplexVector& e, Results& results) const {
    const std::string label = label_of(order);
    results.push_back(real_result({name(), label, "efficiency"}, "1", s + p));
    results.push_back(real_result({name(), label, "s"}, "1", s));
    results.push_back(real_result({name(), label, "p"}, "1", p));
    results.push_back(vector_result({name(), label, "E"}, "V/m", e));
  }

  double add_crystal_orders(const ExitLayer& layer, Results& results) const {
    const bool lossy = !is_lossless(layer.medium);
    const std::vector<CrystalOrder> orders = crystal_orders(observation_, part(), layer);
    double total = 0;
    for (const CrystalOrder& order : orders)
      total += outward() * (order.power[0] + order.power[1] + order.mutual_power) / incident_;
    const auto [u, v] = axes_across(normal_);
    const double balance = !lossy && (grid_[u].is_graded() || grid_[v].is_graded())
                               ? balance_of(flux_at(layer.plane) / total)
                               : 1;
    const double scale = balance * outward() / incident_;
    for (const CrystalOrder& order : orders) {
      double s = 0;
      ComplexVector e;
      for (const int n : {0, 1}) {
        const Order& wave = order.waves[n];
        warn_if_grazing(wave, layer, length(wave.difference));
        if (!order.propagates[n]) continue;
        const auto [in_s, in_p] = polarized_powers(wave, layer);
        if (in_s + in_p != 0) s += scale * order.power[n] * in_s / (in_s + in_p);
        if (has_amplitude_at_origin(wave, layer)) e = e + amplitude_at_origin(wave, layer);
      }
      add_order(order.waves[0], s, scale * (order.power[0] + order.power[1] + order.mutual_power) - s, e,
                results);
      for (const int n : {0, 1})
        results.push_back(real_result({name(), label_of(order.waves[n]), n == 0 ? "slow" : "fast"}, "1",
                                      scale * order.power[n]));
    }
    // With loss, the orders that decay carry power too. One alone is known more exactly than the flux.
    const bool is_all = !lossy || (grid_[u].is_uniform() && grid_[v].is_uniform() && !orders.empty());
    return is_all ? balance * total : flux_at(layer.plane);
  }

  std::string name() const { return is_entry_ ? "reflected" : "transmitted"; }
  FieldPart part() const { return is_entry_ ? FieldPart::scattered : FieldPart::total; }
  double outward() const { return side_ == 0 ? -1 : 1; }
  static std::string label_of(const Order& order) {
    return fmt::format("{},{}", order.number[0], order.number[1]);
  }

  bool ends_in_conductor() const {
    GridPoint low = grid_.end_nodes(0);
    GridPoint high = grid_.end_nodes(1);
    low[normal_] = side_ == 0 ? 0 : grid_[normal_].cells() - 1;
    high[normal_] = low[normal_] + 1;
    bool all = true;
    for_each_point(low, high, [&](const GridPoint& cell) {
      all = all && observation_.media.cell(kElectric, cell).tensor == nullptr;
    });
    return all;
  }

  /// In a lossy substrate the reference plane is its face, so that T is the power that enters it.
  std::optional<ExitLayer> find_layer() const {
    const GridAxis& axis = grid_[normal_];
    int cell = axis.end_cell(side_);
    const std::optional<Medium> medium = observation_.media.plain_layer(normal_, cell);
    if (!medium) return std::nullopt;
    if (is_lossless(*medium)) return ExitLayer{normal_, side_, cell, *medium, axis.position(kMid, cell)};

    const int inward = side_ == 0 ? 1 : -1;
    for (; cell != axis.end_cell(1 - side_); cell += inward) {
      const std::optional<Medium> next = observation_.media.plain_layer(normal_, cell + inward);
      if (!next || !next->matches(*medium)) break;
    }
    return ExitLayer{normal_, side_, cell, *medium, face_before(axis.position(kNode, cell + 1 - side_))};
  }

  /// The nearest end of an object within two cells of a plane, on the device's side.
  double face_before(double plane) const {
    const GridAxis& axis = grid_[normal_];
    std::optional<double> least;
    for (const Object& object : observation_.scene.objects) {
      const Interval bounds = object.shape->bounds()[normal_];
      for (const double end : {bounds.low, bounds.high}) {
        const double gap = outward() * (plane - end);
        if (gap > -axis.tolerance() && gap < least.value_or(2 * axis.width(axis.cell_at(plane)))) least = gap;
      }
    }
    return plane - outward() * least.value_or(0);
  }

  double total_flux() const {
    const double plane = grid_[normal_].position(kNode, grid_[normal_].end_node(side_));
    warnings_.add(fmt::format(
        "the medium at {} = {} is not uniform, is hyperbolic, or is a crystal tilted against a wall, so no "
        "{} orders are listed, and {} "
        "is the power through that plane",
        axis_name(normal_), observation_.scene.notation.length_text(plane), name(), is_entry_ ? "R" : "T"));
    return flux_at(plane);
  }

  double flux_at(double plane) const {
    Box region{grid_[0].range(), grid_[1].range(), grid_[2].range()};
    region[normal_].low = plane;
    double area = 1;
    for (const Axis a : axes_across(normal_)) area *= grid_[a].is_uniform() ? 1 : grid_[a].range().width();
    return outward() * flux_through_plane(observation_, part(), normal_, region) / (area * incident_);
  }

  /// On a graded grid, orders are orthogonal only to second order. This factor makes them add up to the flux.
  double flux_over_sum(const std::vector<Order>& orders, const ExitLayer& layer) const {
    if (!grid_[0].is_graded() && !grid_[1].is_graded() && !grid_[2].is_graded()) return 1;
    const double middle = grid_[normal_].position(kMid, layer.cell);
    double sum = 0;
    for (const Order& order : orders) {
      const auto [s, p] = polarized_powers(order, layer);
      sum += (s + p) * std::exp(2 * order.k[normal_].imag() * (middle - layer.plane));
    }
    return balance_of(flux_at(middle) / sum);
  }

  static double balance_of(double ratio) { return std::abs(ratio - 1) < kMostImbalance ? ratio : 1; }

  bool has_amplitude_at_origin(const Order& order, const ExitLayer& layer) const {
    return std::abs(order.difference[normal_].imag() * layer.plane) < kMostNepers;
  }

  bool propagates(const Order& order, const ExitLayer& layer) const {
    const Complex k = order.difference[normal_];
    return (k * k).real() > 0 && has_amplitude_at_origin(order, layer);
  }

  std::array<double, 2> polarized_powers(const Order& order, const ExitLayer& layer) const {
    const ComplexVector s = to_complex(s_direction(observation_, order, normal_));
    const ComplexVector t = cross(s, to_complex(unit_vector(normal_)));  // t × s is the normal
    const auto& [e, h] = order.amplitude;
    // The grid's flux averages H over the two cells beside E.
    const Complex averaging = grid_[normal_].averaging_factor_in(layer.cell, order.difference[normal_]);
    const double scale = 0.5 * outward() / incident_;
    return {-scale * (dot(e, s) * std::conj(averaging * dot(h, t))).real(),
            scale * (dot(e, t) * std::conj(averaging * dot(h, s))).real()};
  }

  ComplexVector amplitude_at_origin(const Order& order, const ExitLayer& layer) const {
    const double anchor = phase_anchor(grid_)[normal_];
    const Complex on_grid = grid_[normal_].phase(layer.cell, order.difference[normal_], anchor, layer.plane);
    return std::exp(kJ * (on_grid + order.exact_normal_k * anchor)) * order.amplitude[kElectric];
  }

  void warn_if_grazing(const Order& order, const ExitLayer& layer, Complex wavenumber) const {
    if (!is_lossless(layer.medium)) return;
    const double frequency = observation_.media.frequency;
    const double exact = std::pow(order.exact_normal_k, 2).real();
    const double on_grid = std::pow(order.difference[normal_], 2).real();
    const double least = std::norm(kGrazingCosine * wavenumber);
    const bool shifted = on_grid > 0 && std::abs(on_grid - exact) > kGrazingShift * std::abs(exact);
    if (std::abs(exact) >= least && !shifted) return;
    warnings_.add(
        name() + label_of(order),
        fmt::format("the {} order ({}) is at or near grazing at {} (a Rayleigh anomaly), where results are "
                    "sensitive to the grid; refine it, or move the frequency or angle a little",
                    name(), label_of(order), format_frequency(frequency)));
  }

  const Observation& observation_;
  const YeeGrid& grid_;
  Axis normal_;
  Side side_;
  bool is_entry_;
  double incident_;
  Warnings& warnings_;
};

}  // namespace

Results measure(const DiffractionMonitor& /*monitor*/, const Observation& observation, Warnings& warnings) {
  const Axis normal = observation.grid().axes_with_pml().front();
  const Side entry = observation.excitation.plane_waves[0].direction[normal] > 0 ? 0 : 1;
  Results orders;
  const double r = Exit(observation, normal, entry, warnings).measure(orders);
  const double t = Exit(observation, normal, 1 - entry, warnings).measure(orders);
  Results results{real_result({"R"}, "1", r), real_result({"T"}, "1", t), real_result({"A"}, "1", 1 - r - t)};
  results.insert(results.end(), orders.begin(), orders.end());
  return results;
}

}  // namespace afdfd
