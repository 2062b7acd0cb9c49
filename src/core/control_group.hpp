#pragma once

#include <filesystem>

// The limits that a container or a batch system sets for this process, on its own control group or a parent.
// Each is infinite if there is none. `root` stands for "/".

namespace afdfd {

double control_group_bytes(const std::filesystem::path& root = "/");

/// The quota of processor time, in cores.
double control_group_cores(const std::filesystem::path& root = "/");

}  // namespace afdfd
