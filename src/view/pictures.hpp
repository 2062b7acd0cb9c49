#pragma once

#include "core/warnings.hpp"
#include "view/drawing.hpp"
#include "view/subject.hpp"

namespace afdfd {

/// Writes PNG files into a folder that exists, and returns them. With no drawings, it chooses some. Throws
/// InputError if one that was asked for has nothing to show, once the others are written.
std::vector<std::filesystem::path> write_pictures(const Subject& subject,
                                                  const std::vector<Drawing>& drawings,
                                                  const std::filesystem::path& folder, Warnings& warnings);

}  // namespace afdfd
