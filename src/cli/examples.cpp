#include "cli/examples.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "afdfd/core/error.hpp"
#include "core/text.hpp"
#include "output/staged_file.hpp"

namespace afdfd {

/// The files under scenes/. See cmake/Texts.cmake.
std::span<const EmbeddedFile> example_files();

namespace {

constexpr std::string_view kSceneExtension = ".yaml";

bool is_example_scene(const EmbeddedFile& file) { return file.name.ends_with(kSceneExtension); }

std::string example_name(const EmbeddedFile& file) {
  return std::string(
      file.name.substr(0, file.name.size() - (is_example_scene(file) ? kSceneExtension.size() : 0)));
}

std::string example_title(const EmbeddedFile& scene) {
  constexpr std::string_view kKey = "title: ";
  std::istringstream lines{std::string(scene.text)};
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(kKey)) return line.substr(kKey.size());
  }
  return "";
}

bool file_holds(const std::filesystem::path& path, std::string_view text) {
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path, unknown) ||
      std::filesystem::file_size(path, unknown) != text.size())
    return false;
  std::ifstream file(path, std::ios::binary);
  return std::equal(text.begin(), text.end(), std::istreambuf_iterator<char>(file), {});
}

}  // namespace

std::vector<std::string> example_names() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : example_files()) names.push_back(example_name(file));
  return names;
}

std::string example_list() {
  std::size_t width = 0;
  for (const std::string& name : example_names()) width = std::max(width, name.size());
  std::string text;
  for (const EmbeddedFile& file : example_files()) {
    if (is_example_scene(file))
      text += fmt::format("{:{}}  {}\n", example_name(file), width, example_title(file));
  }
  return text;
}

EmbeddedFile find_example(const std::string& name) {
  for (const EmbeddedFile& file : example_files()) {
    if (name == example_name(file) || name == file.name) return file;
  }
  std::string advice = suggestion(name, example_names());
  if (!advice.ends_with('?')) {
    std::vector<std::string> alike = example_names();
    std::erase_if(alike, [&](const std::string& known) {
      return name.size() < 3 || known.find(name) == std::string::npos;
    });
    advice =
        alike.empty() ? "; afdfd --examples lists them" : "; did you mean " + format_choices(alike) + "?";
  }
  throw InputError({}, fmt::format("there is no example '{}'{}", name, advice));
}

std::vector<EmbeddedFile> data_files_of(const EmbeddedFile& example) {
  std::vector<EmbeddedFile> files;
  for (const EmbeddedFile& file : example_files()) {
    if (example.text.find(fmt::format("file: {}", file.name)) != std::string_view::npos)
      files.push_back(file);
  }
  return files;
}

std::vector<std::filesystem::path> write_example(const EmbeddedFile& example,
                                                 const std::filesystem::path& folder) {
  std::vector<EmbeddedFile> files{example};
  if (is_example_scene(example)) files[0].name.remove_prefix(example.name.rfind('/') + 1);
  for (const EmbeddedFile& file : data_files_of(example)) files.push_back(file);

  std::vector<std::filesystem::path> paths;
  for (const EmbeddedFile& file : files) {
    const std::filesystem::path& path = paths.emplace_back(folder == "." ? file.name : folder / file.name);
    if (std::error_code absent; exists(symlink_status(path, absent)) && !file_holds(path, file.text)) {
      throw InputError({},
                       fmt::format("{} exists and differs from the example; move it or choose another folder",
                                   path.string()));
    }
  }
  for (std::size_t n = 0; n < files.size(); ++n) {
    if (file_holds(paths[n], files[n].text)) continue;
    std::error_code failure;
    if (paths[n].has_parent_path()) create_directories(paths[n].parent_path(), failure);
    if (failure) throw RunError(fmt::format("cannot write {}: {}", paths[n].string(), failure.message()));
    replace_file(paths[n], std::string(files[n].text));
  }
  return paths;
}

}  // namespace afdfd
