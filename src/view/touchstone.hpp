#pragma once

#include "afdfd/study/run.hpp"
#include "core/warnings.hpp"
#include "view/selection.hpp"

namespace afdfd {

/// Throws InputError, before any solve, if a scene has no specular S-parameters or the name does not suit
/// them.
void check_touchstone(const Scene& scene, const Selection& selection, const std::filesystem::path& path);

/// Writes the S-parameters of the scene whose results are in `file`. Returns the files written.
std::vector<std::filesystem::path> write_touchstone(const Scene& scene, const StoredFile& file,
                                                    bool is_from_earlier_run, const Selection& selection,
                                                    const RunOptions& options,
                                                    const std::filesystem::path& path, Warnings& warnings);

}  // namespace afdfd
