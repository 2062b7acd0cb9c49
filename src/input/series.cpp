#include "input/series.hpp"

#include <fmt/core.h>

#include "core/constants.hpp"

namespace afdfd {

Range::Range(const Value& value, int most, Scope& scope)
    : record_(value, "'" + value.key() + "'", {"from", "to", "count"}), most_(most), scope_(scope) {}

int Range::count(int least) const { return scope_.whole(record_["count"], least, most_); }

std::vector<Complex> Range::numbers(const std::function<Complex(const Value&)>& read) const {
  Complex from;
  Complex to;
  int size = 0;
  Errors errors;
  errors.attempt([&] { from = read(record_["from"]); });
  const bool has_ends = errors.attempt([&] { to = read(record_["to"]); }) && errors.is_empty();
  errors.attempt([&] { size = count(has_ends && from != to ? 2 : 1); });
  errors.raise();
  if (!std::isfinite(std::abs(to - from) * size))
    throw InputError(record_.where(), "the ends of a range must be finite");
  std::vector<Complex> series;
  for (int n = 0; n + 1 < size; ++n)
    series.push_back(from + (to - from) * static_cast<double>(n) / (size - 1.0));
  series.push_back(to);
  return series;
}

void read_listed(const Value& value, int most, Scope& scope, const std::function<void(const Value&)>& read) {
  const std::vector<Value> items = value.one_or_more();
  if (std::ssize(items) > most)
    value.fail(fmt::format("'{}' lists {} values, and the limit is {}", value.key(), items.size(), most));
  if (!value.looks_like_decimals()) return read_each(items, read);
  const std::string doubt = fmt::format(
      "'{}' is read as {} values, since a comma parts them; write decimals with a point, or else put a space "
      "after each comma",
      value.key(), items.size());
  scope.doubt(value.where(), doubt);
  Errors errors;
  if (errors.attempt([&] { read_each(items, read); })) return;
  // A scene with errors shows no warnings.
  if (items[0].is("0")) value.fail(doubt);
  errors.raise();
}

std::vector<double> read_series(const Value& value, int most, Scope& scope,
                                const std::function<double(const Value&)>& read) {
  std::vector<double> series;
  if (value.is_map()) {
    for (const Complex number : Range(value, most, scope).numbers(read)) series.push_back(number.real());
  } else {
    read_listed(value, most, scope, [&](const Value& item) { series.push_back(read(item)); });
  }
  return series;
}

double read_wavelength(const Value& value, Scope& scope) {
  const double wavelength = scope.positive(value, Quantity::length);
  if (std::isinf(kSpeedOfLight / wavelength))
    value.fail("this wavelength is too short to have a finite frequency");
  return wavelength;
}

}  // namespace afdfd
