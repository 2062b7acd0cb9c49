#pragma once

#include <filesystem>

namespace afdfd::fuzz {

/// A temporary folder with the data files that the seed scenes name. A scene can open no others.
const std::filesystem::path& scratch_folder();

}  // namespace afdfd::fuzz
