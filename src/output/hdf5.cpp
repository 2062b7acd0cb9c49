#include "output/hdf5.hpp"

#include <hdf5_hl.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <limits>

#include "afdfd/core/error.hpp"

namespace afdfd::hdf5 {
namespace {

template <class Status>
Status checked(Status status) {
  if (status < 0) throw RunError(errno != 0 ? std::strerror(errno) : "the HDF5 library failed");
  errno = 0;
  return status;
}

Handle text_type() {
  Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, H5T_VARIABLE));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

Handle space(const std::vector<hsize_t>& shape) {
  return Handle(shape.empty() ? H5Screate(H5S_SCALAR)
                              : H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
}

void write_attribute(hid_t object, const std::string& name, hid_t type, const std::vector<hsize_t>& shape,
                     const void* value) {
  const Handle attribute(H5Acreate2(object, name.c_str(), type, space(shape), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value));
}

}  // namespace

Handle::Handle(hid_t id) : id_(checked(id)) {}

Handle& Handle::operator=(Handle&& other) noexcept {
  std::swap(id_, other.id_);
  return *this;
}

Handle::~Handle() {
  if (id_ >= 0) H5Idec_ref(id_);
}

void Handle::close() { checked(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID))); }

Handle create_file(const std::string& path) {
  H5dont_atexit();  // its clean-up crashes on a file that failed to close
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_fclose_degree(access, H5F_CLOSE_SEMI));  // so that closing writes, or fails
#if H5_VERSION_GE(1, 10, 7) && !(H5_VERS_MINOR == 12 && H5_VERS_RELEASE == 0)
  checked(H5Pset_file_locking(access, false, true));  // locks fail on some cluster file systems
#endif
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
}

Handle create_group(hid_t parent, const std::string& name) {
  const Handle link(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_char_encoding(link, H5T_CSET_UTF8));
  return Handle(H5Gcreate2(parent, name.c_str(), link, H5P_DEFAULT, H5P_DEFAULT));
}

Handle commit_complex_type(hid_t file) {
  Handle type(H5Tcreate(H5T_COMPOUND, 2 * sizeof(double)));
  checked(H5Tinsert(type, "r", 0, H5T_NATIVE_DOUBLE));
  checked(H5Tinsert(type, "i", sizeof(double), H5T_NATIVE_DOUBLE));
  checked(H5Tcommit2(file, "complex", type, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  return type;
}

Handle create_dataset(hid_t group, const std::string& name, hid_t type, const std::vector<hsize_t>& shape,
                      Fill fill) {
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
  constexpr std::array kMissing{kNan, kNan};

  if (fill == Fill::not_a_number) checked(H5Pset_fill_value(creation, type, kMissing.data()));
  return Handle(H5Dcreate2(group, name.c_str(), type, space(shape), H5P_DEFAULT, creation, H5P_DEFAULT));
}

void write_block(hid_t dataset, hid_t type, const std::vector<hsize_t>& start,
                 const std::vector<hsize_t>& count, const void* values) {
  const Handle selection(H5Dget_space(dataset));
  checked(H5Sselect_hyperslab(selection, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
  checked(H5Dwrite(dataset, type, space(count), selection, H5P_DEFAULT, values));
}

Handle create_scale(hid_t group, const std::string& name, hid_t type, hsize_t size, const void* values) {
  Handle scale = create_dataset(group, name, type, {size}, Fill::anything);
  write_block(scale, type, {0}, {size}, values);
  checked(H5DSset_scale(scale, name.c_str()));
  return scale;
}

Handle create_scale(hid_t group, const std::string& name, std::span<const double> coordinates) {
  return create_scale(group, name, H5T_NATIVE_DOUBLE, coordinates.size(), coordinates.data());
}

Handle create_scale(hid_t group, const std::string& name, const std::vector<std::string>& labels) {
  std::vector<const char*> texts;
  texts.reserve(labels.size());
  for (const std::string& label : labels) texts.push_back(label.c_str());
  return create_scale(group, name, text_type(), texts.size(), texts.data());
}

void attach_scale(hid_t dataset, hid_t scale, unsigned axis) {
  checked(H5DSattach_scale(dataset, scale, axis));
}

void set_attribute(hid_t object, const std::string& name, const std::string& text) {
  const char* characters = text.c_str();
  write_attribute(object, name, text_type(), {}, &characters);
}

void set_attribute(hid_t object, const std::string& name, int value) {
  write_attribute(object, name, H5T_NATIVE_INT, {}, &value);
}

void set_attribute(hid_t object, const std::string& name, const std::vector<double>& values) {
  const auto shape = values.size() == 1 ? std::vector<hsize_t>{} : std::vector<hsize_t>{values.size()};
  write_attribute(object, name, H5T_NATIVE_DOUBLE, shape, values.data());
}

}  // namespace afdfd::hdf5
