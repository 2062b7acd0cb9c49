#include "input/data_path.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace afdfd {

std::filesystem::path find_data_path(const Value& value) {
  namespace fs = std::filesystem;
  const fs::path folder = fs::path(value.where().file).parent_path();
  std::string name = value.text();
  std::error_code error;
  if (!fs::exists(folder / name, error)) std::replace(name.begin(), name.end(), '\\', '/');  // as on Windows

  fs::path path = folder / name;
  const fs::file_status status = fs::status(path, error);
  if (error) {
    value.fail(fmt::format("cannot read '{}': {}; files are found relative to the scene", path.string(),
                           error.message()));
  }
  if (!fs::is_regular_file(status)) value.fail(fmt::format("'{}' is not an ordinary file", path.string()));
  return path;
}

}  // namespace afdfd
