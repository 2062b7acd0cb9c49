#include "afdfd/monitors/result.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace afdfd {
namespace {

/// Removes the index that a path ends with, if it ends with one.
std::optional<std::size_t> take_last_index(std::string_view& path) {
  const std::size_t dot = path.rfind('.');
  const std::string_view last = path.substr(dot + 1);
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(last.data(), last.data() + last.size(), index);
  if (error != std::errc{} || end != last.data() + last.size()) return std::nullopt;
  path = path.substr(0, dot);
  return index;
}

}  // namespace

std::string Result::name() const { return fmt::format("{}", fmt::join(path, ".")); }

std::string Result::index_text(std::size_t value) const {
  std::string text;
  for (auto dimension = dimensions.rbegin(); dimension != dimensions.rend(); ++dimension) {
    text.insert(0, fmt::format(".{}", value % dimension->size()));
    value /= dimension->size();
  }
  return text;
}

Index Trace::frame_size() const {
  Index size = 1;
  for (const Dimension& dimension : dimensions) size *= static_cast<Index>(dimension.size());
  return size;
}

// A monitor's name may hold dots. As in a formula, the longest that fits is meant.
const Result* Row::find(std::string_view name) const {
  const Result* found = nullptr;
  for (const Result& result : results) {
    const std::string& monitor = result.path[0];
    const bool is_longer = found == nullptr || monitor.size() > found->path[0].size();
    if (is_longer && name.starts_with(monitor) && result.name() == name) found = &result;
  }
  return found;
}

Complex Row::value(std::string_view path) const {
  if (const std::optional<Complex> found = value_if_any(path)) return *found;
  throw std::out_of_range(fmt::format("no result '{}'", path));
}

std::optional<Complex> Row::value_if_any(std::string_view path) const {
  if (const Result* whole = find(path); whole != nullptr && whole->values.size() == 1)
    return whole->values[0];
  const std::optional<std::size_t> last = take_last_index(path);
  if (!last) return std::nullopt;
  if (const Result* array = find(path))
    return *last < array->values.size() ? std::optional(array->values[*last]) : std::nullopt;
  const std::optional<std::size_t> first = take_last_index(path);
  const Result* matrix = first ? find(path) : nullptr;
  if (matrix == nullptr || matrix->dimensions.size() != 2 || *first >= matrix->dimensions[0].size() ||
      *last >= matrix->dimensions[1].size()) {
    return std::nullopt;
  }
  return matrix->values[*first * matrix->dimensions[1].size() + *last];
}

}  // namespace afdfd
