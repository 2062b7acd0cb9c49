#pragma once

#include "afdfd/model/scene.hpp"
#include "afdfd/study/run.hpp"

namespace afdfd {

/// Whether a path is the output's checkpoint or lies in its folder of rows, which a run replaces and removes.
bool is_scratch_of(const std::filesystem::path& output, const std::filesystem::path& path);

/// Throws InputError if the file that a flag names is one that the scene reads.
void protect_data_files(const Scene& scene, const std::filesystem::path& written, const char* flag);

/// Throws InputError if a file of a run would take the place of an input, or of another.
void refuse_overwrites(const Scene& scene, const RunOptions& options);

}  // namespace afdfd
