#include "input/stored_array.hpp"

#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "afdfd/core/error.hpp"
#include "core/hdf5.hpp"
#include "core/hdf5_trial.hpp"
#include "core/memory.hpp"
#include "input/data_limits.hpp"
#include "input/linked_files.hpp"

namespace afdfd {
namespace {

using hdf5::Handle;

/// Of a function that fills a buffer with a name.
template <class Fill>
std::string name_from(Fill&& fill) {
  std::array<char, 1024> buffer{};
  return fill(buffer.data(), buffer.size() - 1) > 0 ? buffer.data() : "";
}

/// Of fixed or variable length. Empty if there is no such text.
std::string any_text_attribute(hid_t object, const char* name) {
  if (H5Aexists(object, name) <= 0) return "";
  const Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  const Handle type(H5Aget_type(attribute));
  if (H5Tget_class(type) != H5T_STRING || H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1)
    return "";
  if (H5Tis_variable_str(type) > 0) {
    char* held = nullptr;
    std::string text =
        H5Aread(attribute, type, static_cast<void*>(&held)) >= 0 && held != nullptr ? held : "";
    H5free_memory(held);
    return text;
  }
  std::string text(H5Tget_size(type) + 1, '\0');
  return H5Aread(attribute, type, text.data()) >= 0 ? text.substr(0, text.find('\0')) : "";
}

std::string unit_attribute(hid_t dataset) {
  return any_text_attribute(dataset, H5Aexists(dataset, "units") > 0 ? "units" : "unit");
}

bool holds_real_numbers(hid_t dataset) {
  const H5T_class_t kind = H5Tget_class(Handle(H5Dget_type(dataset)));
  return kind == H5T_FLOAT || kind == H5T_INTEGER || kind == H5T_ENUM;
}

/// Returns the bytes that the library needs to unpack it. A small file may stand for any amount of data.
double check_chunks(hid_t dataset, const std::vector<hsize_t>& shape) {
  constexpr double kBytesToTrackChunk = 4096;
  const Handle creation(H5Dget_create_plist(dataset));
  if (H5Pget_layout(creation) != H5D_CHUNKED) return 0;
  std::vector<hsize_t> chunk(shape.size());
  if (H5Pget_chunk(creation, static_cast<int>(chunk.size()), chunk.data()) != std::ssize(chunk))
    throw RunError("it is damaged");
  double count = 1;
  auto bytes = static_cast<double>(H5Tget_size(Handle(H5Dget_type(dataset))));
  double share_in_use = 1;
  for (std::size_t n = 0; n < shape.size(); ++n) {
    const double across = static_cast<double>(shape[n]) / static_cast<double>(chunk[n]);
    count *= std::ceil(across);
    bytes *= static_cast<double>(chunk[n]);
    share_in_use *= across;
  }
  if (count > kMostMapChunks)
    throw RunError(
        fmt::format("it is stored in over {:.0f} chunks; save it with larger ones", kMostMapChunks));
  if (bytes > kLargestChunkBytes && share_in_use < 1)
    throw RunError("its chunks are far larger than its data; save it with smaller ones");
  return bytes + kBytesToTrackChunk * count;
}

std::vector<double> read_doubles(hid_t dataset, hid_t type) {
  const std::vector<hsize_t> shape = hdf5::shape_of(dataset);
  if (std::find(shape.begin(), shape.end(), 0) != shape.end()) return {};
  double count = 1;
  for (const hsize_t size : shape) count *= static_cast<double>(size);
  if (count > kMostMapValues) {
    throw RunError(fmt::format("its shape ({}) makes over {:.0f} values; sample it more coarsely",
                               fmt::join(shape, ", "), kMostMapValues));
  }
  require_memory(sizeof(double) * count + check_chunks(dataset, shape), "this dataset");
  std::vector<double> values(static_cast<std::size_t>(count));
  if (H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) < 0)
    throw RunError("it is damaged, or compressed by a filter that is not installed; gzip always is");
  return values;
}

/// Empty if there is no such attribute, or it is a text.
std::vector<double> numbers_under(hid_t dataset, const char* name) {
  if (H5Aexists(dataset, name) <= 0) return {};
  const H5T_class_t kind = H5Tget_class(Handle(H5Aget_type(Handle(H5Aopen(dataset, name, H5P_DEFAULT)))));
  return kind == H5T_FLOAT || kind == H5T_INTEGER ? hdf5::numbers_attribute(dataset, name)
                                                  : std::vector<double>{};
}

/// By netCDF's conventions, which mark the missing values and may pack the others into small integers.
std::vector<double> read_reals(hid_t dataset) {
  std::vector<double> values = read_doubles(dataset, H5T_NATIVE_DOUBLE);
  for (const char* name : {"_FillValue", "missing_value"}) {
    for (const double mark : numbers_under(dataset, name))
      std::replace(values.begin(), values.end(), mark, std::numeric_limits<double>::quiet_NaN());
  }
  if (const std::vector<double> factor = numbers_under(dataset, "scale_factor"); !factor.empty()) {
    for (double& value : values) value *= factor.front();
  }
  if (const std::vector<double> offset = numbers_under(dataset, "add_offset"); !offset.empty()) {
    for (double& value : values) value += offset.front();
  }
  return values;
}

std::vector<double> read_member(hid_t dataset, const char* name) {
  const Handle type(H5Tcreate(H5T_COMPOUND, sizeof(double)));
  H5Tinsert(type, name, 0, H5T_NATIVE_DOUBLE);
  return read_doubles(dataset, type);
}

void read_values(hid_t dataset, StoredArray& array) {
  if (holds_real_numbers(dataset)) {
    array.real = read_reals(dataset);
    return;
  }
  const Handle type(H5Dget_type(dataset));
  for (const auto& [real, imaginary] : {std::pair{"r", "i"}, {"real", "imag"}, {"re", "im"}}) {
    if (H5Tget_member_index(type, real) < 0 || H5Tget_member_index(type, imaginary) < 0) continue;
    array.real = read_member(dataset, real);
    array.imaginary = read_member(dataset, imaginary);
    return;
  }
  throw RunError("it holds neither real numbers nor a compound of 'r' and 'i'");
}

std::optional<Axis> axis_called(const std::string& path) {
  const std::string name = path.substr(path.rfind('/') + 1);
  const std::size_t place = name.size() == 1 ? std::string_view("xyzXYZ").find(name[0]) : std::string::npos;
  return place == std::string::npos ? std::nullopt : std::optional(static_cast<Axis>(place % 3));
}

/// The first that is attached, if any is.
Handle scale_of(hid_t dataset, unsigned dimension) {
  hid_t found = H5I_INVALID_HID;
  const auto keep = [](hid_t /*dataset*/, unsigned /*dimension*/, hid_t scale, void* kept) -> herr_t {
    H5Iinc_ref(*static_cast<hid_t*>(kept) = scale);
    return 1;
  };
  if (H5DSget_num_scales(dataset, dimension) > 0)
    H5DSiterate_scales(dataset, dimension, nullptr, keep, &found);
  return found < 0 ? Handle() : Handle(found);
}

void describe_dimension(hid_t dataset, unsigned n, StoredDimension& dimension) {
  dimension.axis =
      axis_called(name_from([&](char* to, size_t size) { return H5DSget_label(dataset, n, to, size); }));
  const Handle scale = scale_of(dataset, n);
  if (scale < 0) return;
  const std::string name = any_text_attribute(scale, "NAME");
  if (!dimension.axis) dimension.axis = axis_called(name);
  if (!dimension.axis)
    dimension.axis =
        axis_called(name_from([&](char* to, size_t size) { return H5Iget_name(scale, to, size); }));
  // netCDF attaches a scale full of zeros to a dimension that has no coordinates.
  if (holds_real_numbers(scale) && !name.starts_with("This is a netCDF dimension"))
    dimension.coordinates = {read_reals(scale), unit_attribute(scale)};
}

}  // namespace

bool is_hdf5_file(const std::string& file) {
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  return H5Fis_hdf5(file.c_str()) > 0;
}

std::vector<std::string> dataset_names(const std::string& file) {
  std::vector<std::string> names;
  const auto add = [](hid_t root, const char* name, const H5L_info_t* /*link*/, void* list) -> herr_t {
    const hid_t object = H5Oopen(root, name, careful_link_access());
    if (object >= 0 && H5Iget_type(Handle(object)) == H5I_DATASET)
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  if (!hdf5::is_safe_to_read(file) ||
      H5Lvisit(hdf5::open_file(file), H5_INDEX_NAME, H5_ITER_INC, add, &names) < 0)
    throw RunError("it is damaged");
  return names;
}

StoredArray read_stored_array(const std::string& file, const std::string& dataset) {
  const Handle opened = hdf5::open_file(file);
  const Handle object = hdf5::open_object(opened, dataset);
  StoredArray array;
  array.other_file = other_file_of(object, file);
  read_values(object, array);
  if (array.real.empty()) throw RunError("it is empty");
  array.unit = unit_attribute(object);
  array.is_from_matlab = H5Aexists(object, "MATLAB_class") > 0;
  std::size_t stride = array.real.size();
  for (const hsize_t size : hdf5::shape_of(object)) {
    const auto n = static_cast<unsigned>(array.dimensions.size());
    stride /= size;
    describe_dimension(object, n, array.dimensions.emplace_back(StoredDimension{size, stride}));
  }
  return array;
}

}  // namespace afdfd
