#include "cli/written_paths.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "afdfd/core/error.hpp"
#include "output/places.hpp"
#include "output/staged_file.hpp"
#include "study/overwrites.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

/// What is printed would go to a file that has lost its name.
void refuse_if_redirected_to(const std::string& flag, const fs::path& path) {
  for (const auto& [stream, name] : {std::pair{"/dev/stdout", "output"}, {"/dev/stderr", "error"}}) {
    if (std::error_code absent; fs::is_regular_file(path, absent) && fs::equivalent(path, stream, absent)) {
      throw InputError({}, fmt::format("{} would replace {}, where standard {} goes; choose another name",
                                       flag, path.string(), name));
    }
  }
}

}  // namespace

WrittenPaths::WrittenPaths(const fs::path& input) : input_(input == "-" ? "/dev/stdin" : input) {
  protect_input(input_);
}

fs::path WrittenPaths::output(const fs::path& path) {
  if (path.empty()) throw InputError({}, "-o needs a file name");
  if (standard_stream_named(path) != 0)
    throw InputError({},
                     "-o needs a file, since HDF5 cannot be streamed; --json or --csv - prints the results");
  if (real_place(path) == "/dev/null") return {};
  if (std::error_code absent; fs::equivalent(path, input_, absent) || is_scratch_of(path, input_)) {
    throw InputError(
        {}, fmt::format("the output {} would replace the scene; choose another name with -o", path.string()));
  }
  refuse_if_redirected_to("the output", path);
  return output_ = written_.emplace_back(path);
}

void WrittenPaths::refuse_if_taken(const std::string& flag, const fs::path& path) const {
  const auto refuse_if_at = [&](const fs::path& other) {
    if (is_same_place(path, other))
      throw InputError({}, fmt::format("{} would replace {}; choose another name", flag, other.string()));
  };
  if (!is_stream(input_)) refuse_if_at(input_);
  std::for_each(written_.begin(), written_.end(), refuse_if_at);
  if (is_scratch_of(output_, path)) {
    throw InputError({}, fmt::format("{} {} is where the run keeps its unfinished work; choose another name",
                                     flag, path.string()));
  }
}

fs::path WrittenPaths::file(const std::string& flag, const fs::path& path) {
  if (path.empty()) throw InputError({}, flag + " needs a file name");
  const int stream = standard_stream_named(path);
  if (stream == STDOUT_FILENO && !flag_on_standard_output_.empty()) standard_output(flag);
  if (stream != 0 || real_place(path) == "/dev/null") return path;
  refuse_if_taken(flag, path);
  refuse_if_redirected_to(flag, path);
  return written_.emplace_back(path);
}

fs::path WrittenPaths::folder(const std::string& flag, const fs::path& place,
                              const std::vector<std::string>& endings) {
  if (place.empty()) throw InputError({}, flag + " needs the name of a folder");
  if (std::error_code absent; exists(place, absent) && !is_directory(place, absent))
    throw InputError(
        {}, fmt::format("{} needs a folder, and {} is a file; choose another name", flag, place.string()));
  for (const fs::path& other : written_) {
    if (is_same_place(place, other))
      throw InputError(
          {}, fmt::format("{} and another output are both {}; choose another name", flag, other.string()));
    const std::string ending = real_place(other).extension();
    if (lies_within(other, place) && std::find(endings.begin(), endings.end(), ending) != endings.end())
      throw InputError(
          {}, fmt::format("a file of {} could replace {}; choose another name", flag, other.string()));
  }
  refuse_if_taken(flag, place);
  return written_.emplace_back(place);
}

void WrittenPaths::standard_output(const std::string& flag) {
  if (!flag_on_standard_output_.empty()) {
    throw InputError({}, fmt::format("{0} and {1} cannot both go to standard output; give {1} a file name",
                                     flag_on_standard_output_, flag));
  }
  flag_on_standard_output_ = flag;
}

}  // namespace afdfd
