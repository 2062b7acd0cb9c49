#include "view/selection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "input/scope.hpp"

namespace afdfd {
namespace {

std::string plain_name(const std::string& axis) { return axis == "time_mid" ? "time" : axis; }

std::string value_text(double value, const std::string& unit) {
  if (unit == "Hz") return format_frequency(value);
  return unit == "s" ? format_seconds(value) : fmt::format("{:.6g}", value);
}

/// A value may lie as far beyond an end as the next one lies within it, or else a thousandth of itself.
std::size_t nearest_of(const std::vector<double>& known, double wanted, const std::string& name,
                       const std::string& unit) {
  const std::set<double> sorted(known.begin(), known.end());
  const double low = *sorted.begin();
  const double high = *sorted.rbegin();
  const bool is_single = sorted.size() == 1;
  const double below = is_single ? 1e-3 * std::abs(low) : *std::next(sorted.begin()) - low;
  const double above = is_single ? below : high - *std::next(sorted.rbegin());
  if (wanted < low - below || wanted > high + above) {
    throw InputError(
        {}, fmt::format("--at asks for {} = {}, but the results have {}", name, value_text(wanted, unit),
                        is_single ? "only " + value_text(low, unit)
                                  : value_text(low, unit) + " to " + value_text(high, unit)));
  }
  const auto is_nearer = [&](double p, double q) {
    return q != wanted && (p == wanted || std::abs(p - wanted) < std::abs(q - wanted));
  };
  return std::min_element(known.begin(), known.end(), is_nearer) - known.begin();
}

void keep_nearest(std::vector<Index>& points, const Sweep& sweep, std::size_t parameter,
                  const std::vector<Complex>& wanted) {
  const SweptParameter& swept = sweep.parameters[parameter];
  const auto value_at = [&](Index point) {
    return swept.values[sweep.place_of(point)[sweep.is_listed ? 0 : parameter]];
  };
  std::vector<double> reals(points.size());
  std::transform(points.begin(), points.end(), reals.begin(),
                 [&](Index point) { return value_at(point).real(); });
  std::vector<Complex> kept;
  for (const Complex value : wanted) {
    const Complex by_real_part = value_at(points[nearest_of(reals, value.real(), swept.name, swept.unit)]);
    const auto is_nearer = [&](Index p, Index q) {
      return std::abs(value_at(p) - value) < std::abs(value_at(q) - value);
    };
    kept.push_back(std::isfinite(value.real())
                       ? value_at(*std::min_element(points.begin(), points.end(), is_nearer))
                       : by_real_part);
  }
  std::erase_if(points, [&](Index point) {
    return std::find(kept.begin(), kept.end(), value_at(point)) == kept.end();
  });
}

}  // namespace

Selection::Selection(const std::vector<Override>& wishes, const Sweep& sweep, const Notation& notation)
    : points_(sweep.point_count()) {
  std::iota(points_.begin(), points_.end(), 0);
  // A swept parameter comes before an axis of the same name.
  std::vector<std::string> known;
  for (const SweptParameter& parameter : sweep.parameters) known.push_back(parameter.name);
  known.insert(known.end(), {"source", "frequency", "wavelength", "time", "run", "x", "y", "z"});

  Scope scope(notation);
  std::map<std::size_t, std::vector<Complex>> swept;
  for (const auto& [name, text] : wishes) {
    const Value value = Value::from_text(text, {fmt::format("--at {}={}", name, text)}, name);
    const std::size_t place = std::find(known.begin(), known.end(), name) - known.begin();
    if (place == known.size())
      value.fail(fmt::format("'{}' is no axis of these results{}", name, suggestion(name, known)));
    if (place < sweep.parameters.size()) {
      swept[place].push_back(parse_expression(text, value.where(), scope).evaluate());
    } else if (name == "source") {
      sources_.push_back(text);
    } else if (name == "frequency") {
      values_[name].push_back(scope.positive(value, Quantity::frequency));
    } else if (name == "wavelength") {
      values_["frequency"].push_back(kSpeedOfLight / scope.positive(value, Quantity::length));
    } else if (name == "run") {
      values_[name].push_back(scope.real(value, Quantity::number));
    } else if (name == "time") {
      values_[name].push_back(scope.real(value, Quantity::time));
    } else {
      values_[name].push_back(scope.real(value, Quantity::length) / notation.metres_per_unit);
    }
  }
  for (const auto& [parameter, wanted] : swept) {
    keep_nearest(points_, sweep, parameter, wanted);
    parameters_.insert(known[parameter]);
  }
}

std::vector<std::size_t> Selection::along(const Dimension& axis) const {
  std::vector<std::size_t> indices(axis.size());
  std::iota(indices.begin(), indices.end(), 0);
  if (!names(axis.name) || indices.empty()) return indices;
  if (axis.name == "source") {
    std::erase_if(indices, [&](std::size_t n) {
      return std::find(sources_.begin(), sources_.end(), axis.labels[n]) == sources_.end();
    });
    return indices;
  }
  const std::string name = plain_name(axis.name);
  std::set<std::size_t> nearest;
  for (const double wanted : values_.at(name))
    nearest.insert(nearest_of(axis.coordinates, wanted, name, axis.unit));
  return {nearest.begin(), nearest.end()};
}

std::size_t Selection::first_along(const Dimension& axis) const {
  try {
    const std::vector<std::size_t> indices = along(axis);
    return indices.empty() ? axis.size() : indices.front();
  } catch (const InputError&) {
    return axis.size();
  }
}

bool Selection::names(const std::string& axis) const {
  return axis == "source" ? !sources_.empty() : values_.contains(plain_name(axis));
}

std::vector<double> Selection::planes(Axis normal) const {
  const auto found = values_.find(std::string(1, axis_name(normal)));
  return found != values_.end() ? found->second : std::vector<double>{};
}

}  // namespace afdfd
