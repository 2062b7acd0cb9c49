#include "output/places.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include "afdfd/core/error.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

std::set<fs::path> protected_inputs;

}  // namespace

fs::path real_place(const fs::path& path) {
  constexpr int kMostLinks = 40;  // as the kernel has it
  std::error_code unknown;
  fs::path place = fs::absolute(path, unknown);
  for (int links = 0; links < kMostLinks && fs::is_symlink(place, unknown); ++links)
    place = place.parent_path() / fs::read_symlink(place, unknown);
  if (const fs::path real = fs::weakly_canonical(place, unknown); !unknown) place = real;
  return place.has_filename() ? place : place.parent_path();
}

bool is_same_place(const fs::path& path, const fs::path& other) {
  if (path.empty() || other.empty()) return false;
  std::error_code absent;
  return fs::equivalent(path, other, absent) || real_place(path) == real_place(other);
}

bool lies_within(const fs::path& path, const fs::path& folder) {
  if (path.empty() || folder.empty()) return false;
  const fs::path inner = real_place(path);
  const fs::path outer = real_place(folder);
  return std::mismatch(outer.begin(), outer.end(), inner.begin(), inner.end()).first == outer.end();
}

int standard_stream_named(const fs::path& path) {
  const fs::path name = path.lexically_normal();
  if (name == "/dev/stdout" || name == "/dev/fd/1" || name == "/proc/self/fd/1") return STDOUT_FILENO;
  if (name == "/dev/stderr" || name == "/dev/fd/2" || name == "/proc/self/fd/2") return STDERR_FILENO;
  return 0;
}

void protect_input(const fs::path& path) { protected_inputs.insert(path); }

void refuse_if_input(const fs::path& written) {
  for (const fs::path& input : protected_inputs) {
    if (std::error_code absent; fs::equivalent(written, input, absent)) {
      throw InputError({},
                       fmt::format("{} would replace {}, which this run reads; choose another name or folder",
                                   written.string(), input.string()));
    }
  }
}

}  // namespace afdfd
