#include "afdfd/core/error.hpp"

#include <fmt/core.h>

#include "core/escapes.hpp"

namespace afdfd {
namespace {

/// A cause may quote a value of any length. Its start and its advice, at the end, are kept.
std::string shortened(const std::string& cause) {
  constexpr std::size_t kKept = 1000;
  if (cause.size() <= 2 * kKept) return cause;
  return std::string(cut_to(cause, kKept)) + " … " + cause.substr(cut_to(cause, cause.size() - kKept).size());
}

}  // namespace

std::string Location::text() const {
  if (file.empty()) return "afdfd";
  return line > 0 ? fmt::format("{}:{}:{}", file, line, column) : file;
}

// It is one line, so that no text of a scene can pass for another error.
InputError::InputError(const Location& where, const std::string& cause)
    : std::runtime_error(printable(where.text() + ": error: " + shortened(cause))) {}

}  // namespace afdfd
