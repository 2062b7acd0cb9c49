#pragma once

#include <string_view>

namespace afdfd {

/// Of scenes, JSON and HDF5 results.
inline constexpr int kFormatVersion = 1;

std::string_view program_version();

}  // namespace afdfd
