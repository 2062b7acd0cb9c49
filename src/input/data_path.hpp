#pragma once

#include <filesystem>

#include "input/value.hpp"

namespace afdfd {

/// Of the file that a value names, relative to the scene. Throws InputError unless it is an ordinary file: a
/// pipe or a device may never end.
std::filesystem::path find_data_path(const Value& value);

}  // namespace afdfd
