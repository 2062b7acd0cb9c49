#pragma once

#include <filesystem>

// Where a path leads, however it is spelt. No file need exist yet.

namespace afdfd {

/// Absolute, and with all links followed, even one to a file that is still to be made.
std::filesystem::path real_place(const std::filesystem::path& path);

bool is_same_place(const std::filesystem::path& path, const std::filesystem::path& other);
/// Whether it is that folder, or anywhere below it.
bool lies_within(const std::filesystem::path& path, const std::filesystem::path& folder);

/// 1 or 2 for a name such as /dev/stdout or /dev/fd/2, and otherwise 0.
int standard_stream_named(const std::filesystem::path& path);

/// For files whose names are not known before they are written: from now on, none of this process may take
/// this one's place. It is for programs to call, before they start to solve.
void protect_input(const std::filesystem::path& path);
/// Throws InputError if it is one of those.
void refuse_if_input(const std::filesystem::path& written);

}  // namespace afdfd
