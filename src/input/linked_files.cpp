#include "input/linked_files.hpp"

#include <fmt/core.h>

#include <array>
#include <filesystem>

#include "afdfd/core/error.hpp"

namespace afdfd {
namespace {

/// The library tries several places, and all that exist must be safe to open.
bool leads_to_ordinary_file(const std::filesystem::path& name, const std::filesystem::path& from) {
  namespace fs = std::filesystem;
  const fs::path relative = name.is_absolute() ? name.filename() : name;
  bool is_found = false;
  for (const fs::path& path : {name, from.parent_path() / relative, relative}) {
    std::error_code ignored;
    const fs::file_status status = fs::status(path, ignored);
    if (fs::exists(status) && !fs::is_regular_file(status)) return false;
    is_found = is_found || fs::exists(status);
  }
  return is_found;
}

/// The files of external storage, or the sources of a virtual dataset.
std::vector<std::string> files_behind(hid_t dataset) {
  const hdf5::Handle creation(H5Dget_create_plist(dataset));
  std::vector<std::string> files;
  std::array<char, 4096> name{};
  for (int n = 0; n < H5Pget_external_count(creation); ++n) {
    if (H5Pget_external(creation, n, name.size() - 1, name.data(), nullptr, nullptr) >= 0)
      files.emplace_back(name.data());
  }
  std::size_t sources = 0;
  if (H5Pget_layout(creation) == H5D_VIRTUAL) H5Pget_virtual_count(creation, &sources);
  for (std::size_t n = 0; n < sources; ++n) {
    if (H5Pget_virtual_filename(creation, n, name.data(), name.size() - 1) > 0)
      files.emplace_back(name.data());
  }
  std::erase(files, ".");  // the same file
  return files;
}

}  // namespace

hdf5::Handle careful_link_access() {
  hdf5::Handle access(H5Pcreate(H5P_LINK_ACCESS));
  const auto check = [](const char* from, const char* /*group*/, const char* file, const char* /*object*/,
                        unsigned* /*flags*/, hid_t /*file_access*/,
                        void* /*data*/) -> herr_t { return leads_to_ordinary_file(file, from) ? 0 : -1; };
  if (H5Pset_elink_cb(access, check, nullptr) < 0) throw RunError("the HDF5 library failed");
  return access;
}

std::string other_file_of(hid_t dataset, const std::string& file) {
  std::array<char, 4096> holder{};
  if (H5Fget_name(dataset, holder.data(), holder.size() - 1) < 0) throw RunError("it is damaged");
  const std::vector<std::string> others = files_behind(dataset);
  for (const std::string& other : others) {
    if (!leads_to_ordinary_file(other, holder.data()))
      throw RunError(
          fmt::format("its values are in '{}', which is missing or is not an ordinary file", other));
  }
  if (holder.data() != file) return holder.data();
  return others.empty() ? "" : others.front();
}

}  // namespace afdfd
