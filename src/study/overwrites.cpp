#include "study/overwrites.hpp"

#include <fmt/core.h>

#include "output/checkpoint.hpp"
#include "output/places.hpp"
#include "output/row_store.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_to_replace(const std::string& data_file, const char* flag) {
  throw InputError(
      {}, fmt::format("the results would replace {}, which the scene reads; name another file with {}",
                      data_file, flag));
}

}  // namespace

bool is_scratch_of(const fs::path& output, const fs::path& path) {
  return !output.empty() && (is_same_place(path, Checkpoint::path_for(output)) ||
                             lies_within(path, RowStore::folder_for(output)));
}

void protect_data_files(const Scene& scene, const fs::path& written, const char* flag) {
  for (const DataFile& file : scene.data_files) {
    if (std::error_code absent; fs::equivalent(written, file.path, absent))
      refuse_to_replace(file.path, flag);
  }
}

void refuse_overwrites(const Scene& scene, const RunOptions& options) {
  for (const auto& [written, flag] : {std::pair{options.output, "-o"}, {options.csv, "--csv"}}) {
    protect_data_files(scene, written, flag);
    if (std::error_code absent; fs::is_regular_file(written, absent) && is_same_place(written, scene.file))
      throw InputError({}, fmt::format("{} would replace the scene; choose another name", written.string()));
  }
  for (const DataFile& file : scene.data_files) {
    if (is_scratch_of(options.output, file.path)) refuse_to_replace(file.path, "-o");
  }
  if (is_same_place(options.csv, options.output))
    throw InputError({}, fmt::format("--csv would replace {}; choose another name", options.output.string()));
}

}  // namespace afdfd
