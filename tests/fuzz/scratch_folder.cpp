#include "scratch_folder.hpp"

#include <cstdlib>
#include <numeric>
#include <set>

#include "core/hdf5.hpp"
#include "input/data_path.hpp"

namespace afdfd {

/// The real `find_data_path`, under the name that CMakeLists.txt gives it.
std::filesystem::path find_any_data_path(const Value& value);

namespace fuzz {
namespace {

namespace fs = std::filesystem;

void write_map(const fs::path& path) {
  const hdf5::Handle file = hdf5::create_file(path);
  const auto add = [&](const char* name, const std::vector<hsize_t>& shape, double first) {
    std::vector<double> values(std::reduce(shape.begin(), shape.end(), hsize_t{1}, std::multiplies()));
    std::iota(values.begin(), values.end(), first);
    hdf5::write_block(hdf5::create_dataset(file, name, H5T_NATIVE_DOUBLE, shape, hdf5::Fill::anything),
                      H5T_NATIVE_DOUBLE, std::vector<hsize_t>(shape.size()), shape, values.data());
  };
  add("x", {5}, -2);
  add("line", {5}, 1);
  add("six", {2, 4, 6}, 1);
}

struct ScratchFolder {
  ScratchFolder() {
    std::string pattern = fs::temp_directory_path() / "afdfd-fuzz-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) throw std::system_error(errno, std::generic_category(), pattern);
    path = pattern;
    const fs::path source = AFDFD_SOURCE_DIR;
    fs::copy(source / "scenes/materials", path / "materials");
    for (const char* seeds : {"table", "mesh"}) fs::copy(source / "tests/fuzz/seeds" / seeds, path);
    write_map(path / "map.h5");
    for (const fs::path& file : fs::recursive_directory_iterator(path))
      names.insert(file.lexically_relative(path));
  }
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  fs::path path;
  std::set<std::string> names;
};

const ScratchFolder& scratch() {
  static const ScratchFolder folder;
  return folder;
}

}  // namespace

const fs::path& scratch_folder() { return scratch().path; }

}  // namespace fuzz

std::filesystem::path find_data_path(const Value& value) {
  if (!fuzz::scratch().names.contains(value.text())) value.fail("this is no file of the scratch folder");
  return find_any_data_path(value);
}

}  // namespace afdfd
