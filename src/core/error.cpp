#include "afdfd/core/error.hpp"

#include <fmt/core.h>

namespace afdfd {

std::string Location::text() const {
  if (file.empty()) return "afdfd";
  return line > 0 ? fmt::format("{}:{}:{}", file, line, column) : file;
}

InputError::InputError(const Location& where, const std::string& cause)
    : std::runtime_error(where.text() + ": error: " + cause) {}

}  // namespace afdfd
