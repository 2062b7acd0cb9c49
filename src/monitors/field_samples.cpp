#include "monitors/field_samples.hpp"

#include <algorithm>

#include "grid/point_weights.hpp"

namespace afdfd {
namespace {

/// The positions along one axis at which a region is reported, and how to get a value at each.
struct AxisSamples {
  Dimension dimension;
  std::vector<Stencil> stencils;
};

/// Removes the round-off of unit conversion, so that a coordinate can be selected by the value that was
/// typed.
double tidy(double value, double step) {
  const double quantum_inverse = std::pow(10.0, 10 - std::floor(std::log10(step)));
  return std::round(value * quantum_inverse) / quantum_inverse + 0.0;
}

/// The stored samples within the region, or one interpolated sample if it is a plane.
AxisSamples samples_along(const Observation& observation, Axis a, Place place, const Interval& region) {
  const GridAxis& axis = observation.grid()[a];
  const Notation& notation = observation.scene.notation;
  AxisSamples samples{{std::string(1, axis_name(a)), notation.length_unit, {}, {}}, {}};
  const auto add = [&](double position) {
    const double step = axis.is_uniform() ? 1 : axis.least_step() / notation.metres_per_unit;
    samples.dimension.coordinates.push_back(tidy(position / notation.metres_per_unit, step));
    samples.stencils.push_back(axis.interpolation(place, position, observation.illumination.bloch[a]));
  };
  if (region.width() == 0 || axis.is_uniform()) {
    add(region.width() == 0 ? region.low : 0);
    return samples;
  }
  if (place == kMid) samples.dimension.name += "_mid";
  const Interval inside{std::max(region.low, axis.range().low), std::min(region.high, axis.range().high)};
  for (int n = 0; n < axis.count(place); ++n) {
    const double position = axis.position(place, n);
    if (position >= inside.low - axis.tolerance() && position <= inside.high + axis.tolerance())
      add(position);
  }
  if (samples.stencils.empty()) add(inside.centre());
  return samples;
}

class RegionSamples {
 public:
  RegionSamples(const Observation& observation, const Staggering& place, const Box& region) {
    for (const Axis a : kAxes) axes_[a] = samples_along(observation, a, place[a], region[a]);
  }

  /// Appends x, y and z to a result's dimensions.
  void describe(Result& result) const {
    for (const AxisSamples& axis : axes_) result.dimensions.push_back(axis.dimension);
  }

  /// Calls `visit` with the three stencils of each reported point.
  template <class Visit>
  void for_each(Visit&& visit) const {
    for (const Stencil& x : axes_[0].stencils) {
      for (const Stencil& y : axes_[1].stencils) {
        for (const Stencil& z : axes_[2].stencils) visit(x, y, z);
      }
    }
  }

 private:
  std::array<AxisSamples, 3> axes_;
};

Result component_result(const FieldsMonitor& monitor, const Observation& observation, Field field,
                        Axis component) {
  const Lattice lattice = observation.grid().component(field, component);
  Result result{{kFieldNames[field] + std::string(1, axis_name(component))},
                Result::Type::complex,
                kFieldUnits[field],
                {},
                {}};
  const RegionSamples samples(observation, lattice.place, monitor.region);
  samples.describe(result);
  samples.for_each([&](const Stencil& x, const Stencil& y, const Stencil& z) {
    Complex& sum = result.values.emplace_back();
    for_each_tap(x, y, z, [&](const GridPoint& p, Complex weight) {
      sum += weight * observation.value(monitor.part, {field, component, p});
    });
  });
  return result;
}

int nearest(const Stencil& stencil) {
  return std::max_element(
             stencil.begin(), stencil.end(),
             [](const Tap& p, const Tap& q) { return std::norm(p.weight) < std::norm(q.weight); })
      ->index;
}

/// Zero inside a conductor.
Result tensor_result(const FieldsMonitor& monitor, const Observation& observation, Field field) {
  Result result{{field == kElectric ? "epsilon" : "mu"},
                Result::Type::complex,
                "1",
                {cartesian_dimension("row"), cartesian_dimension("column")},
                {}};
  const RegionSamples samples(observation, observation.media.lattice(field).place, monitor.region);
  samples.describe(result);
  for (const Axis i : kAxes) {
    for (const Axis j : kAxes) {
      samples.for_each([&](const Stencil& x, const Stencil& y, const Stencil& z) {
        const Tensor* tensor = observation.media.cell(field, {nearest(x), nearest(y), nearest(z)}).tensor;
        result.values.push_back(tensor != nullptr ? (*tensor)(i, j) : 0);
      });
    }
  }
  return result;
}

}  // namespace

Results measure(const ProbeMonitor& monitor, const Observation& observation, Warnings& /*warnings*/) {
  Results results;
  for (const Field field : kFields) {
    ComplexVector value;
    for (const Axis a : kAxes) {
      for (const auto& [p, weight] :
           point_weights(observation.media, field, a, monitor.position, observation.illumination.bloch))
        value[a] += weight * observation.value(monitor.part, {field, a, p});
    }
    results.push_back(vector_result({kFieldNames[field]}, kFieldUnits[field], value));
  }
  return results;
}

Results measure(const FieldsMonitor& monitor, const Observation& observation, Warnings& /*warnings*/) {
  Results results;
  for (const Field field : kFields) {
    for (const Axis component : kAxes)
      results.push_back(component_result(monitor, observation, field, component));
  }
  if (monitor.with_tensors) {
    for (const Field field : kFields) results.push_back(tensor_result(monitor, observation, field));
  }
  return results;
}

}  // namespace afdfd
