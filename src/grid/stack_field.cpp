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
        incoming_(beyond(entry, incoming)),
        entry_(entry),
        system_(6 * (axis_.end_node(1) - axis_.end_node(0)) + 3) {
    for (const Side side : kSides) {
      const RealVector steps = steps_in_layer(grid, normal_, axis_.end_cell(side));
      for (const Axis a : axes_across(normal_)) sine_[a] = incoming.difference[a] * steps[a] / 2.0;
      const std::optional<Medium> medium = media.beyond(side);
      if (!medium) continue;
      for (const PlaneMode& mode :
           GridMedium(*medium, frequency, method, steps).modes(normal_, incoming.difference, side))
        leaving_[side].push_back(beyond(side, mode));
    }
    for (const Axis a : kAxes) cosine_[a] = std::sqrt(1.0 - sine_[a] * sine_[a]);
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

  /// A mode beyond one end of the range.
  struct EndWave {
    PlaneMode mode;
    /// By the number of half cells from the end.
    std::vector<Complex> phases;
  };

  EndWave beyond(Side side, const PlaneMode& mode) const {
    const int cell = axis_.end_cell(side);
    const Complex step =
        std::exp((side == 0 ? kJ : -kJ) * axis_.wavenumber_in(cell, mode.difference[normal_]) *
                 axis_.width(cell) / 2.0);
    EndWave wave{mode, {1}};
    while (std::ssize(wave.phases) <= 2 * axis_.pml_cells(side) + 2)
      wave.phases.push_back(wave.phases.back() * step);
    return wave;
  }

  Complex value_in(const EndWave& wave, Side side, const StackSample& sample) const {
    return wave.mode.amplitude[sample.field][sample.component] *
           (sample.field == kElectric ? 1 : kVacuumImpedance) *
           wave.phases[std::abs(half_cells(sample) - 2 * axis_.end_node(side))];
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
    if (leaving_[*side].empty()) return 0;
    const int first = 6 * (axis_.end_node(*side) - axis_.end_node(0));
    for (const int n : {0, 1}) visit(first + n, value_in(leaving_[*side][n], *side, sample));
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
        add_field(row, {dual, component, sample.index}, -kJ * incoming_.mode.difference[along] * factor);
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
    if (side && (sample.field == kMagnetic || leaving_[*side].empty())) return system_.add(row, row, 1);
    media_.relate(sample, sine_, cosine_, relation_);
    for (const auto& [other, weight] : relation_.of_field) add_field(row, other, weight);
    for (const auto& [other, weight] : relation_.of_flux) add_flux(row, other, -weight);
  }

  const StackMedia& media_;
  const GridAxis& axis_;
  Axis normal_;
  double k0_;
  EndWave incoming_;
  Side entry_;
  ComplexVector sine_;
  ComplexVector cosine_;
  /// Two at each end that has a PML and no conductor.
  std::array<std::vector<EndWave>, 2> leaving_;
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
