#include "core/hdf5.hpp"

#include <hdf5_hl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <limits>

#include "afdfd/core/error.hpp"
#include "core/memory.hpp"

namespace afdfd::hdf5 {
namespace {

/// Any other value of errno is left from a call that did no harm.
constexpr std::array kSystemFailures{ENOSPC, EDQUOT, EFBIG,  EIO,    ENOMEM, EACCES,
                                     EPERM,  EROFS,  EMFILE, ENFILE, ESTALE, EAGAIN};

template <class Status>
Status checked(Status status) {
  if (status < 0) {
    const bool is_known =
        std::find(kSystemFailures.begin(), kSystemFailures.end(), errno) != kSystemFailures.end();
    throw RunError(is_known ? std::strerror(errno) : "the HDF5 library failed");
  }
  errno = 0;
  return status;
}

/// The library crashes if some of its own allocations fail. Throws std::bad_alloc first.
void require_headroom() {
  constexpr std::size_t kHeadroomBytes = 8 << 20;
  static const bool is_limited = has_address_limit();
  if (is_limited) ::operator delete(::operator new(kHeadroomBytes));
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
  require_headroom();
  const Handle attribute(H5Acreate2(object, name.c_str(), type, space(shape), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value));
}

/// It comes before any use of a macro such as H5F_ACC_TRUNC, which starts the library.
Handle file_access() {
  require_headroom();
  H5dont_atexit();  // its clean-up crashes on a file that failed to close
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_fclose_degree(access, H5F_CLOSE_SEMI));  // so that closing writes, or fails
#if H5_VERSION_GE(1, 10, 7) && !(H5_VERS_MINOR == 12 && H5_VERS_RELEASE == 0)
  checked(H5Pset_file_locking(access, false, true));  // locks fail on some cluster file systems
#endif
  return access;
}

Handle complex_type() {
  Handle type(H5Tcreate(H5T_COMPOUND, 2 * sizeof(double)));
  checked(H5Tinsert(type, "r", 0, H5T_NATIVE_DOUBLE));
  checked(H5Tinsert(type, "i", sizeof(double), H5T_NATIVE_DOUBLE));
  return type;
}

std::size_t size_of(const Handle& space) { return checked(H5Sget_simple_extent_npoints(space)); }

template <class Element>
std::vector<Element> read_all(hid_t dataset, hid_t type) {
  std::vector<Element> values(size_of(Handle(H5Dget_space(dataset))));
  checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  return values;
}

template <class Element>
std::vector<Element> read_attribute(hid_t object, const std::string& name, hid_t type) {
  if (checked(H5Aexists(object, name.c_str())) == 0) return {};
  const Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
  std::vector<Element> values(size_of(Handle(H5Aget_space(attribute))));
  checked(H5Aread(attribute, type, values.data()));
  return values;
}

/// Frees what the library allocated for them.
std::vector<std::string> taken(const std::vector<char*>& texts) {
  std::vector<std::string> copies;
  for (char* text : texts) {
    copies.emplace_back(text != nullptr ? text : "");
    H5free_memory(text);
  }
  return copies;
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
  const Handle access = file_access();
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
}

Handle create_group(hid_t parent, const std::string& name) {
  require_headroom();
  const Handle link(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_char_encoding(link, H5T_CSET_UTF8));
  return Handle(H5Gcreate2(parent, name.c_str(), link, H5P_DEFAULT, H5P_DEFAULT));
}

Handle commit_complex_type(hid_t file) {
  Handle type = complex_type();
  checked(H5Tcommit2(file, "complex", type, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  return type;
}

Handle create_dataset(hid_t group, const std::string& name, hid_t type, const std::vector<hsize_t>& shape,
                      Fill fill) {
  require_headroom();
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
  constexpr std::array kMissing{kNan, kNan};

  if (fill == Fill::not_a_number) checked(H5Pset_fill_value(creation, type, kMissing.data()));
  return Handle(H5Dcreate2(group, name.c_str(), type, space(shape), H5P_DEFAULT, creation, H5P_DEFAULT));
}

void write_block(hid_t dataset, hid_t type, const std::vector<hsize_t>& start,
                 const std::vector<hsize_t>& count, const void* values) {
  require_headroom();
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

Handle open_file(const std::string& path) {
  if (::access(path.c_str(), R_OK) != 0) throw RunError(std::strerror(errno));
  const Handle access = file_access();
  return Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
}

Handle open_object(hid_t file, const std::string& path) {
  const hid_t object = H5Oopen(file, path.c_str(), H5P_DEFAULT);
  if (object < 0) throw RunError(path + " is missing");
  return Handle(object);
}

bool is_group(hid_t object) { return H5Iget_type(object) == H5I_GROUP; }

bool is_complex(hid_t dataset) {
  const Handle type(H5Dget_type(dataset));
  if (checked(H5Tget_class(type)) != H5T_COMPOUND) return false;
  // A member that the file lacks would be read as zeros.
  if (H5Tget_member_index(type, "r") < 0 || H5Tget_member_index(type, "i") < 0)
    throw RunError("a complex array lacks the members r and i");
  return true;
}

std::vector<hsize_t> shape_of(hid_t dataset) {
  const Handle extent(H5Dget_space(dataset));
  std::vector<hsize_t> shape(checked(H5Sget_simple_extent_ndims(extent)));
  checked(H5Sget_simple_extent_dims(extent, shape.data(), nullptr));
  return shape;
}

std::vector<Complex> read_numbers(hid_t dataset) {
  if (is_complex(dataset)) return read_all<Complex>(dataset, complex_type());
  const std::vector<double> values = read_all<double>(dataset, H5T_NATIVE_DOUBLE);
  return {values.begin(), values.end()};
}

std::vector<Complex> read_block(hid_t dataset, const std::vector<hsize_t>& start,
                                const std::vector<hsize_t>& count, const std::vector<hsize_t>& step) {
  const Handle block = space(count);
  const Handle selection(H5Dget_space(dataset));
  checked(H5Sselect_hyperslab(selection, H5S_SELECT_SET, start.data(), step.data(), count.data(), nullptr));
  if (is_complex(dataset)) {
    std::vector<Complex> values(size_of(block));
    checked(H5Dread(dataset, complex_type(), block, selection, H5P_DEFAULT, values.data()));
    return values;
  }
  std::vector<double> values(size_of(block));
  checked(H5Dread(dataset, H5T_NATIVE_DOUBLE, block, selection, H5P_DEFAULT, values.data()));
  return {values.begin(), values.end()};
}

bool is_text(hid_t dataset) { return H5Tget_class(Handle(H5Dget_type(dataset))) == H5T_STRING; }

std::vector<std::string> names_in(hid_t group) {
  std::vector<std::string> names;
  const auto add = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/, void* list) {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return herr_t{0};
  };
  checked(H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names));
  return names;
}

bool is_scale(hid_t dataset) { return checked(H5DSis_scale(dataset)) > 0; }

std::string scale_name(hid_t dataset, unsigned axis) {
  std::string name;
  const auto take = [](hid_t /*dataset*/, unsigned /*axis*/, hid_t scale, void* found) {
    std::array<char, 1024> text{};
    if (H5DSget_scale_name(scale, text.data(), text.size()) < 0) return herr_t{-1};
    *static_cast<std::string*>(found) = text.data();
    return herr_t{1};
  };
  if (checked(H5DSget_num_scales(dataset, axis)) > 0)
    checked(H5DSiterate_scales(dataset, axis, nullptr, take, &name));
  return name;
}

std::vector<std::string> read_labels(hid_t dataset) { return taken(read_all<char*>(dataset, text_type())); }

std::string text_attribute(hid_t object, const std::string& name) {
  const std::vector<std::string> texts = taken(read_attribute<char*>(object, name, text_type()));
  return texts.empty() ? "" : texts.front();
}

std::vector<double> numbers_attribute(hid_t object, const std::string& name) {
  return read_attribute<double>(object, name, H5T_NATIVE_DOUBLE);
}

}  // namespace afdfd::hdf5
