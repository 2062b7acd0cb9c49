#pragma once

#include "view/stored_file.hpp"

namespace afdfd {

/// The scene that a file's results come from, read again from its text. Its data files are looked for where
/// the run found them, and beside the results. Throws InputError if one is missing or has changed.
Scene stored_scene(const StoredFile& file);

}  // namespace afdfd
