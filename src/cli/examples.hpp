#pragma once

#include <filesystem>
#include <vector>

#include "core/embedded_file.hpp"

namespace afdfd {

/// The scenes' names, as in "gmr" and "validation/rod", and then the data files', as in "materials/gold.yml".
std::vector<std::string> example_names();

/// A line for each scene, with its name and title.
std::string example_list();

/// A scene or a data file. Throws InputError if there is none of that name.
EmbeddedFile find_example(const std::string& name);

/// The files that an example reads, named by their paths from it.
std::vector<EmbeddedFile> data_files_of(const EmbeddedFile& example);

/// Writes an example and its data files, and returns their paths. If a different file is in the place of
/// one, it writes none and throws InputError.
std::vector<std::filesystem::path> write_example(const EmbeddedFile& example,
                                                 const std::filesystem::path& folder);

}  // namespace afdfd
