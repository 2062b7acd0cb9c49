#pragma once

#include <hdf5.h>

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "afdfd/core/vector.hpp"

// A thin layer over HDF5's C interface. Each failure throws RunError with the system's reason.

namespace afdfd::hdf5 {

/// Owns an identifier of any kind.
class Handle {
 public:
  Handle() = default;
  explicit Handle(hid_t id);
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&& other) noexcept;
  ~Handle();

  operator hid_t() const { return id_; }
  /// Unlike the destructor, this reports a failure to write what was buffered.
  void close();

 private:
  hid_t id_ = H5I_INVALID_HID;
};

Handle create_file(const std::string& path);
Handle create_group(hid_t parent, const std::string& name);

/// A compound of `r` and `i`. netCDF reads it only if it is committed under a name.
Handle commit_complex_type(hid_t file);

/// What reads back from where nothing is written.
enum class Fill { anything, not_a_number };

/// Of real or complex numbers, unless the fill is `anything`.
Handle create_dataset(hid_t group, const std::string& name, hid_t type, const std::vector<hsize_t>& shape,
                      Fill fill);

void write_block(hid_t dataset, hid_t type, const std::vector<hsize_t>& start,
                 const std::vector<hsize_t>& count, const void* values);

Handle create_scale(hid_t group, const std::string& name, hid_t type, hsize_t size, const void* values);
Handle create_scale(hid_t group, const std::string& name, std::span<const double> coordinates);
Handle create_scale(hid_t group, const std::string& name, const std::vector<std::string>& labels);
void attach_scale(hid_t dataset, hid_t scale, unsigned axis);

void set_attribute(hid_t object, const std::string& name, const std::string& text);
void set_attribute(hid_t object, const std::string& name, int value);
void set_attribute(hid_t object, const std::string& name, const std::vector<double>& values);

Handle open_file(const std::string& path);
/// A group or a dataset.
Handle open_object(hid_t file, const std::string& path);
bool is_group(hid_t object);
bool is_complex(hid_t dataset);
std::vector<hsize_t> shape_of(hid_t dataset);
std::vector<Complex> read_numbers(hid_t dataset);
/// Every `step`th along each axis.
std::vector<Complex> read_block(hid_t dataset, const std::vector<hsize_t>& start,
                                const std::vector<hsize_t>& count, const std::vector<hsize_t>& step);
bool is_text(hid_t dataset);
std::vector<std::string> read_labels(hid_t dataset);
/// In alphabetical order.
std::vector<std::string> names_in(hid_t group);
bool is_scale(hid_t dataset);
/// The name of the scale that is attached to an axis. Empty if there is none.
std::string scale_name(hid_t dataset, unsigned axis);

// These are empty if there is no such attribute.
std::string text_attribute(hid_t object, const std::string& name);
std::vector<double> numbers_attribute(hid_t object, const std::string& name);

}  // namespace afdfd::hdf5
