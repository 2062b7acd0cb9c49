#include "view/stored_scene.hpp"

#include <fmt/core.h>

#include <set>

#include "afdfd/input/read_scene.hpp"
#include "core/escapes.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

/// Of a line of the attribute `data_files`, before its path.
constexpr std::size_t kChecksumDigits = 16;

/// The scene's own folder is not stored, but each data file's path begins with it.
std::vector<fs::path> likely_folders(const StoredFile& file, const std::vector<std::string>& data_files) {
  const fs::path beside = file.path().parent_path();
  std::vector<fs::path> folders{beside};
  if (data_files.empty()) return folders;
  const std::string stored =
      data_files.front().substr(std::min(kChecksumDigits + 1, data_files.front().size()));
  // A backslash may be the path's own, or may spell a byte that is not printable.
  for (const std::string& path : std::set{stored, from_printable(stored)}) {
    for (fs::path folder = path; folder.has_relative_path();) {
      folder = folder.parent_path();
      folders.insert(folders.end(), {folder, beside / folder});
    }
  }
  return folders;
}

}  // namespace

Scene stored_scene(const StoredFile& file) {
  ReadOptions options{{}, file.text("method")};
  for (const std::string& line : file.lines("overrides")) {
    const std::size_t equals = line.find('=');
    if (equals != std::string::npos)
      options.overrides.emplace_back(line.substr(0, equals), from_printable(line.substr(equals + 1)));
  }
  const std::vector<std::string> data_files = file.lines("data_files");
  std::set<std::string> checksums;
  for (const std::string& line : data_files) checksums.insert(line.substr(0, kChecksumDigits));

  std::exception_ptr failure;
  for (const fs::path& folder : likely_folders(file, data_files)) {
    try {
      Scene scene = parse_scene(file.text("scene"),
                                folder / (file.path().filename().string() + " (its scene)"), options);
      for (const DataFile& data : scene.data_files) {
        if (checksums.contains(fmt::format("{:016x}", data.checksum))) continue;
        failure = nullptr;  // this tells more than a file that is missing elsewhere
        throw InputError({data.path}, "this file has changed since the run");
      }
      if (scene.sweep.shape() != file.sweep().shape())
        throw InputError({file.path()}, "its scene has another sweep than its results");
      return scene;
    } catch (const InputError&) {
      if (!failure) failure = std::current_exception();
    }
  }
  std::rethrow_exception(failure);
}

}  // namespace afdfd
