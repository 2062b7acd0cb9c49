#include "grid/stack_field.hpp"

#include <fmt/core.h>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "linalg/banded.hpp"

namespace afdfd {
namespace {

/// The unknowns are E, as a voltage, and η₀H, at each node and then at the mid after it. On an open end, the
/// two of tangential E are instead the weights of the modes that leave.
class StackEquations {
 public:
  StackEquations(const StackMedia& media, const YeeGrid& grid, double frequency, Method method,
                 const PlaneMode& incoming, Side entry)
      : media_(media),
        axis_(media.stack().axis()),
        normal_(media.stack().normal()),
        k0_(vacuum_wavenumber(frequency)),
        incoming_(incoming),
        entry_(entry),
        system_(6 * (axis_.end_node(1) - axis_.end_node(0)) + 3) {
    for (const Side side : kSides) {
      const RealVector steps = steps_in_layer(grid, normal_, axis_.end_cell(side));
      for (const Axis a : axes_across(normal_)) sine_[a] = incoming.difference[a] * steps[a] / 2.0;
      if (const std::optional<Medium> medium = media.beyond(side))
        leaving_[side] =
            GridMedium(*medium, frequency, method, steps).modes(normal_, incoming.difference, side);
    }
    for_each_sample([&](const StackSample& sample) {
      if (half_cells(sample) >= 2 * axis_.end_node(0) && half_cells(sample) <= 2 * axis_.end_node(1))
        add_row(sample);
    });
  }

  std::optional<FieldProfiles> solve() const {
    const std::optional<std::vector<Complex>> x = system_.solve();
    if (!x) return std::nullopt;
    FieldProfiles profiles;
    for_each_sample([&](const StackSample& sample) {
      Complex sum;
      const Complex known = expand(sample, [&](int column, Complex weight) { sum += weight * (*x)[column]; });
      const double scale = sample.field == kElectric ? media_.open(sample) : kVacuumImpedance;
      // Behind the PML a wall shorts the grid, but not this field.
      profiles[sample.field][sample.component].push_back((sum + known) / (scale > 0 ? scale : 1));
    });
    return profiles;
  }

 private:
  Place place_of(const StackSample& sample) const {
    return staggering(sample.field, sample.component, sample.component)[normal_];
  }
  int half_cells(const StackSample& sample) const { return 2 * sample.index + place_of(sample); }

  int number_of(const StackSample& sample) const {
    return 3 * (half_cells(sample) - 2 * axis_.end_node(0)) + (sample.component + 2 - normal_) % 3;
  }

  template <class Visit>
  void for_each_sample(Visit&& visit) const {
    for (const Field field : kFields) {
      for (const Axis a : kAxes) {
        for (StackSample sample{field, a, 0}; sample.index < axis_.count(place_of(sample)); ++sample.index)
          visit(sample);
      }
    }
  }

  /// The side whose modes give a sample, if it lies on or beyond an end with a PML.
  std::optional<Side> open_side(const StackSample& sample) const {
    for (const Side side : kSides) {
      const int depth = (half_cells(sample) - 2 * axis_.end_node(side)) * (side == 0 ? -1 : 1);
      if (depth >= 0 && axis_.is(side, Boundary::pml)) return side;
    }
    return std::nullopt;
  }

  Complex value_in(const PlaneMode& mode, Side side, const StackSample& sample) const {
    const Complex k = axis_.wavenumber_in(axis_.end_cell(side), mode.difference[normal_]);
    const double distance =
        axis_.position(place_of(sample), sample.index) - axis_.position(kNode, axis_.end_node(side));
    return mode.amplitude[sample.field][sample.component] *
           (sample.field == kElectric ? 1 : kVacuumImpedance) * std::exp(-kJ * k * distance);
  }

  /// Calls `visit(column, weight)` for the unknowns that make up a sample, and returns the part that is
  /// known.
  template <class Visit>
  Complex expand(const StackSample& sample, Visit&& visit) const {
    const std::optional<Side> side = open_side(sample);
    if (!side) {
      if (sample.index >= 0 && sample.index < axis_.count(place_of(sample))) visit(number_of(sample), 1);
      return 0;
    }
    if (!leaving_[*side]) return 0;
    const int first = 6 * (axis_.end_node(*side) - axis_.end_node(0));
    for (const int n : {0, 1}) visit(first + n, value_in((*leaving_[*side])[n], *side, sample));
    return side == entry_ ? value_in(incoming_, entry_, sample) : 0;
  }

  void add_field(int row, const StackSample& sample, Complex weight) {
    const Complex known =
        expand(sample, [&](int column, Complex share) { system_.add(row, column, weight * share); });
    system_.add_to_right_side(row, -weight * known);
  }

  /// εE = -j ∇ × η₀H / k₀, and μ η₀H = j ∇ × E / k₀.
  void add_flux(int row, const StackSample& sample, Complex weight) {
    const Field dual = sample.field == kElectric ? kMagnetic : kElectric;
    const Place place = place_of(sample);
    const auto [y, z] = axes_across(sample.component);
    for (const auto& [along, component, sign] : {std::tuple{y, z, 1.0}, {z, y, -1.0}}) {
      const Complex factor = weight * sign * (sample.field == kElectric ? -kJ : kJ) / k0_;
      if (along != normal_) {
        add_field(row, {dual, component, sample.index}, -kJ * incoming_.difference[along] * factor);
        continue;
      }
      const int below = sample.index - (place == kNode ? 1 : 0);
      const double width = axis_.extent(place, sample.index).width();
      add_field(row, {dual, component, below + 1}, factor / width);
      add_field(row, {dual, component, below}, -factor / width);
    }
  }

  void add_row(const StackSample& sample) {
    const int row = number_of(sample);
    const std::optional<Side> side = open_side(sample);
    if (side && (sample.field == kMagnetic || !leaving_[*side])) return system_.add(row, row, 1);
    media_.relate(sample, sine_, relation_);
    for (const auto& [other, weight] : relation_.of_field) add_field(row, other, weight);
    for (const auto& [other, weight] : relation_.of_flux) add_flux(row, other, -weight);
  }

  const StackMedia& media_;
  const GridAxis& axis_;
  Axis normal_;
  double k0_;
  PlaneMode incoming_;
  Side entry_;
  ComplexVector sine_;
  std::array<std::optional<ModePair>, 2> leaving_;
  BandedSystem system_;
  Constitution relation_;
};

}  // namespace

FieldProfiles stack_field(const StackMedia& media, const YeeGrid& grid, double frequency, Method method,
                          const PlaneMode& incoming, Side entry) {
  std::optional<FieldProfiles> profiles =
      StackEquations(media, grid, frequency, method, incoming, entry).solve();
  if (!profiles)
    throw RunError(fmt::format("the layers of the background have no definite field at {}; add a little loss",
                               format_frequency(frequency)));
  return std::move(*profiles);
}

}  // namespace afdfd
