#include "monitors/diffraction.hpp"

#include <fmt/core.h>

#include "core/constants.hpp"
#include "core/text.hpp"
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

bool has_loss(const Medium& medium) {
  return medium.epsilon(0, 0).imag() != 0 || medium.mu(0, 0).imag() != 0;
}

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
    if (!layer) return total_flux();

    const bool lossy = has_loss(layer->medium);
    double total = 0;
    const std::vector<Order> orders = outgoing_orders(observation_, part(), *layer, !lossy);
    const double balance = flux_over_sum(orders, *layer);
    for (const Order& order : orders) {
      const std::array<double, 2> powers = polarized_powers(order, *layer);
      const double s = balance * powers[0];
      const double p = balance * powers[1];
      const bool listed = propagates(order, *layer);
      if (listed || lossy) total += s + p;
      warn_if_grazing(order, *layer);
      if (!listed) continue;
      const std::string label = label_of(order);
      results.push_back(real_result({name(), label, "efficiency"}, "1", s + p));
      results.push_back(real_result({name(), label, "s"}, "1", s));
      results.push_back(real_result({name(), label, "p"}, "1", p));
      results.push_back(vector_result({name(), label, "E"}, "V/m", amplitude_at_origin(order, *layer)));
    }
    return total;
  }

 private:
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
    if (!medium || !medium->is_isotropic()) return std::nullopt;
    if (!has_loss(*medium)) return ExitLayer{normal_, side_, cell, *medium, axis.position(kMid, cell)};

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
        "the medium at {} = {} is anisotropic or not uniform, so no {} orders are listed, and {} "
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
    const double ratio = flux_at(middle) / sum;
    return std::abs(ratio - 1) < kMostImbalance ? ratio : 1;
  }

  bool propagates(const Order& order, const ExitLayer& layer) const {
    const Complex k = order.difference[normal_];
    return (k * k).real() > 0 && std::abs(k.imag() * layer.plane) < kMostNepers;
  }

  RealVector s_direction(const Order& order) const {
    RealVector along_layer;
    for (const Axis a : axes_across(normal_)) along_layer[a] = order.difference[a].real();
    if (length(along_layer) > 1e-12 * length(order.difference))
      return normalized(cross(unit_vector(normal_), along_layer));
    const RealVector of_source = observation_.excitation.plane_waves[0].s_direction;
    const bool lies_in_layer = length(of_source) > 0 && std::abs(of_source[normal_]) < 1e-12;
    return lies_in_layer ? of_source : unit_vector(axes_across(normal_)[1]);
  }

  std::array<double, 2> polarized_powers(const Order& order, const ExitLayer& layer) const {
    const ComplexVector s = to_complex(s_direction(order));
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

  void warn_if_grazing(const Order& order, const ExitLayer& layer) const {
    if (has_loss(layer.medium)) return;
    const double frequency = observation_.media.frequency;
    const double exact = std::pow(order.exact_normal_k, 2).real();
    const double on_grid = std::pow(order.difference[normal_], 2).real();
    const double least = std::norm(kGrazingCosine * medium_wavenumber(layer.medium, frequency));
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
