#include "afdfd/monitors/result.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace afdfd {

std::string Result::name() const { return fmt::format("{}", fmt::join(path, ".")); }

Index Trace::frame_size() const {
  Index size = 1;
  for (const Dimension& dimension : dimensions) size *= static_cast<Index>(dimension.size());
  return size;
}

const Result* Row::find(std::string_view name) const {
  const auto found =
      std::find_if(results.begin(), results.end(), [&](const Result& r) { return r.name() == name; });
  return found == results.end() ? nullptr : &*found;
}

Complex Row::value(std::string_view path) const {
  if (const std::optional<Complex> found = value_if_any(path)) return *found;
  throw std::out_of_range(fmt::format("no result '{}'", path));
}

std::optional<Complex> Row::value_if_any(std::string_view path) const {
  if (const Result* whole = find(path); whole != nullptr && whole->values.size() == 1)
    return whole->values[0];
  const std::size_t dot = path.rfind('.');
  const std::string_view last = path.substr(dot + 1);
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(last.data(), last.data() + last.size(), index);
  const Result* array = find(path.substr(0, dot));
  if (array == nullptr || error != std::errc{} || end != last.data() + last.size() ||
      index >= array->values.size()) {
    return std::nullopt;
  }
  return array->values[index];
}

}  // namespace afdfd
