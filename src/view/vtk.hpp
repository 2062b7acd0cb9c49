#pragma once

#include "core/warnings.hpp"
#include "view/selection.hpp"

namespace afdfd {

/// Throws InputError, before any solve, if a scene would store no fields.
void check_vtk(const Scene& scene);

/// Writes the fields, tensors and snapshots of a result file into a folder that exists, for ParaView. Returns
/// the files to open. Throws InputError if it holds no fields.
std::vector<std::filesystem::path> write_vtk(const StoredFile& file, const Selection& selection,
                                             const std::filesystem::path& folder, Warnings& warnings);

}  // namespace afdfd
