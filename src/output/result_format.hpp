#pragma once

#include <filesystem>

#include "afdfd/model/scene.hpp"
#include "core/hdf5.hpp"

// What a result file can hold, and which files are read as one.

namespace afdfd {

/// Throws InputError for a name that HDF5's readers could not take, or a sweep with too many axes.
void require_storable(const Scene& scene);

/// Throws RunError if the file is damaged, is not ours, has another format, or draws on other files.
hdf5::Handle open_results(const std::filesystem::path& path);

/// Throws InputError if the output of a run with --resume has a later format, or is unsafe to read.
void require_resumable(const std::filesystem::path& path);

}  // namespace afdfd
