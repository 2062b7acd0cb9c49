#pragma once

#include "core/hdf5.hpp"

// What to ask of an HDF5 file from elsewhere before it is read.

namespace afdfd::hdf5 {

/// The library trusts a file's structure, so damage there can crash it or send it into an endless loop. This
/// reads the structure in a child process. True for a file that does not open at all, which fails safely.
bool is_safe_to_read(const std::string& path);

/// By external links, external storage or virtual datasets. Throws RunError if it is damaged.
bool draws_on_other_files(hid_t file);

}  // namespace afdfd::hdf5
