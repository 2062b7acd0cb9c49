#pragma once

#include <string>

#include "core/hdf5.hpp"

// An HDF5 file may take a dataset's values from others: by a link, by external storage or as a virtual
// dataset. The library would wait for ever on a pipe, and reads a missing part of a virtual dataset as zeros.

namespace afdfd {

/// The properties with which to open an object, so that only links to ordinary files are followed.
hdf5::Handle careful_link_access();

/// One of the other files that hold a dataset's values, or empty. Throws RunError if any is not an ordinary
/// file.
std::string other_file_of(hid_t dataset, const std::string& file);

}  // namespace afdfd
