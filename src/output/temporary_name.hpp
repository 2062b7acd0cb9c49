#pragma once

#include <filesystem>

// No handler hears of a SIGKILL, so a temporary file's name tells whose it is, for a later run to clear away.

namespace afdfd {

/// A new one each time.
std::string temporary_name();

/// Removes the temporary files of those processes of this machine that have ended. It looks into each folder
/// only once.
void clear_abandoned_temporaries(const std::filesystem::path& folder);

}  // namespace afdfd
