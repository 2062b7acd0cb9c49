#include "output/file_group.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numeric>

namespace afdfd {
namespace {

using hdf5::Fill;
using hdf5::Handle;
using Kind = ArrayLayout::Kind;

bool has_frequency(Kind kind) { return kind == Kind::per_frequency || kind == Kind::per_row; }
bool has_source(Kind kind) { return kind != Kind::per_point && kind != Kind::per_frequency; }

Dimension count_to(const std::string& name, std::size_t size) {
  Dimension dimension{name, "1", std::vector<double>(size), {}};
  std::iota(dimension.coordinates.begin(), dimension.coordinates.end(), 0.0);
  return dimension;
}

/// A swept parameter's values, as real numbers if they all are.
struct SweptValues {
  SweptValues(const SweptParameter& parameter, hid_t complex_type) {
    const bool is_real = std::all_of(parameter.values.begin(), parameter.values.end(),
                                     [](Complex value) { return value.imag() == 0; });
    type = is_real ? H5T_NATIVE_DOUBLE : complex_type;
    for (const Complex value : parameter.values) {
      numbers.push_back(value.real());
      if (!is_real) numbers.push_back(value.imag());
    }
  }

  hid_t type;
  std::vector<double> numbers;
};

}  // namespace

FileGroup::FileGroup(Handle handle, FilePath path, const FileFrame& frame, std::vector<std::string> sources)
    : handle_(std::move(handle)),
      path_(std::move(path)),
      frame_(frame),
      sources_({"source", "1", {}, std::move(sources)}) {}

FileGroup& FileGroup::child(const std::string& name, const std::vector<std::string>& sources) {
  std::unique_ptr<FileGroup>& child = children_[name];
  if (!child) {
    FilePath path = path_;
    path.push_back(name);
    child = std::make_unique<FileGroup>(hdf5::create_group(handle_, name), path, frame_, sources);
  }
  return *child;
}

FileGroup& FileGroup::descendant(const FilePath& path, std::size_t depth) {
  FileGroup* group = this;
  for (std::size_t n = 0; n < depth; ++n) group = &group->child(path[n], group->sources_.dimension.labels);
  return *group;
}

/// Its own, with underscores added while an array, an axis or a group here has that.
std::string FileGroup::name_for(const SweptParameter& parameter) const {
  std::set<std::string> taken{"frequency", frame_.frequency.name(), "source"};
  if (frame_.sweep.is_listed) taken.insert("point");
  if (path_.empty()) taken.insert({"complex", "parameters", "monitors"});
  const auto is_below = [&](const FilePath& path) {
    return path.size() > path_.size() && std::equal(path_.begin(), path_.end(), path.begin());
  };
  for (const FilePath& path : frame_.layout->groups) {
    if (is_below(path)) taken.insert(path[path_.size()]);
  }
  for (const auto& [path, layout] : frame_.layout->arrays) {
    if (is_below(path)) taken.insert(path[path_.size()]);
    if (!is_below(path) || path.size() != path_.size() + 1) continue;
    for (const Extent& extent : layout.own) taken.insert({extent.name(), extent.dimension.name});
  }
  if (!taken.contains(parameter.name)) return parameter.name;
  for (const SweptParameter& other : frame_.sweep.parameters) taken.insert(other.name);
  std::string name = parameter.name;
  while (taken.contains(name)) name += "_";
  return name;
}

hid_t FileGroup::scale(const Dimension& dimension) {
  Handle& scale = scales_[dimension.name];
  if (scale < 0) {
    scale = dimension.labels.empty() ? hdf5::create_scale(handle_, dimension.name, dimension.coordinates)
                                     : hdf5::create_scale(handle_, dimension.name, dimension.labels);
    hdf5::set_attribute(scale, "units", dimension.unit);
  }
  return scale;
}

hid_t FileGroup::scale(const Extent& extent) {
  if (!extent.varies) return scale(extent.dimension);
  const hid_t count = scale(count_to(extent.name(), extent.size));
  const std::string& name = extent.dimension.name;
  if (!coordinates_.contains(name)) {
    const auto made = coordinates_.emplace(
        name,
        Coordinates{{handle_, name, H5T_NATIVE_DOUBLE, frame_.sweep, {extent.size}, Fill::not_a_number}});
    label(made.first->second.data.id(), extent.dimension.unit, {count});
  }
  return count;
}

std::vector<hid_t> FileGroup::sweep_scales() {
  const Sweep& sweep = frame_.sweep;
  std::vector<hid_t> scales;
  if (sweep.is_listed) scales.push_back(scale(count_to("point", sweep.point_count())));
  for (const SweptParameter& parameter : sweep.parameters) {
    const std::string name = name_for(parameter);
    Handle& array = scales_[name];
    if (array < 0) {
      const SweptValues values(parameter, frame_.complex_type);
      const hsize_t size = parameter.values.size();
      if (sweep.is_listed) {
        array = hdf5::create_dataset(handle_, name, values.type, {size}, Fill::anything);
        hdf5::write_block(array, values.type, {0}, {size}, values.numbers.data());
        hdf5::attach_scale(array, scales.front(), 0);
      } else {
        array = hdf5::create_scale(handle_, name, values.type, size, values.numbers.data());
      }
      hdf5::set_attribute(array, "units", parameter.unit);
    }
    if (!sweep.is_listed) scales.push_back(array);
  }
  return scales;
}

void FileGroup::label(hid_t array, const std::string& unit, const std::vector<hid_t>& scales) {
  hdf5::set_attribute(array, "units", unit);
  unsigned axis = 0;
  for (const hid_t scale : sweep_scales()) hdf5::attach_scale(array, scale, axis++);
  for (const hid_t scale : scales) hdf5::attach_scale(array, scale, axis++);
}

void FileGroup::declare(const std::string& name, const ArrayLayout& layout) {
  if (arrays_.contains(name)) return;
  std::vector<const Extent*> axes;
  if (has_frequency(layout.kind)) axes.push_back(&frame_.frequency);
  if (has_source(layout.kind)) axes.push_back(&sources_);
  for (const Extent& extent : layout.own) axes.push_back(&extent);
  if (layout.kind == Kind::trace) std::swap(axes[0], axes[1]);

  std::vector<hsize_t> shape;
  std::vector<hid_t> scales;
  std::vector<std::string> coordinates;  // which xarray then treats as such
  bool is_ragged = layout.kind == Kind::trace ||
                   (frame_.layout != nullptr && frame_.layout->points < frame_.sweep.point_count());
  for (const Extent* extent : axes) {
    shape.push_back(extent->size);
    scales.push_back(scale(*extent));
    if (extent->varies) coordinates.push_back(extent->dimension.name);
    is_ragged = is_ragged || extent->varies;
  }
  for (const SweptParameter& parameter : frame_.sweep.parameters) {
    if (frame_.sweep.is_listed) coordinates.push_back(name_for(parameter));
  }
  const bool is_small = layout.kind != Kind::trace && layout.own.size() < 3 &&
                        std::none_of(layout.own.begin(), layout.own.end(), std::mem_fn(&Extent::varies));
  const hid_t type = layout.is_complex ? frame_.complex_type : H5T_NATIVE_DOUBLE;
  const Fill fill = is_ragged && !is_small ? Fill::not_a_number : Fill::anything;
  Array& array =
      arrays_.emplace(name, Array{layout, {handle_, name, type, frame_.sweep, shape, fill}, is_small})
          .first->second;
  label(array.data.id(), layout.unit, scales);
  if (!coordinates.empty())
    hdf5::set_attribute(array.data.id(), "coordinates", fmt::format("{}", fmt::join(coordinates, " ")));
  if (frame_.layout == nullptr) begin_point(array);
}

// An order is zero in the rows in which it does not propagate. In a sweep, a row or a peak that does not
// exist is NaN.
void FileGroup::begin_point(Array& array) const {
  if (!array.is_small) return;
  if (has_frequency(array.layout.kind)) {
    array.data.begin_point(frame_.point, frame_.frequencies.size(), frame_.frequency.size);
  } else {
    array.data.begin_point(frame_.point, frame_.sweep.empty() ? 1 : 0, 1);
  }
}

void FileGroup::begin_point() {
  for (auto& [name, array] : arrays_) begin_point(array);
  write_coordinates(frame_.frequency, frame_.frequencies);
  for (auto& [name, child] : children_) child->begin_point();
}

void FileGroup::write_coordinates(const Extent& extent, const std::vector<double>& values) {
  const auto found =
      extent.varies && !values.empty() ? coordinates_.find(extent.dimension.name) : coordinates_.end();
  if (found != coordinates_.end() && std::exchange(found->second.last_point, frame_.point) != frame_.point)
    found->second.data.write_block(frame_.point, {}, {values.size()}, values.data());
}

void FileGroup::write_coordinates(const std::string& name, const std::vector<Dimension>& dimensions) {
  const std::vector<Extent>& own = arrays_.at(name).layout.own;
  for (std::size_t n = 0; n < own.size(); ++n) write_coordinates(own[n], dimensions[n].coordinates);
}

hsize_t FileGroup::index_of(const std::string& source) const {
  const std::vector<std::string>& labels = sources_.dimension.labels;
  return std::find(labels.begin(), labels.end(), source) - labels.begin();
}

void FileGroup::write(const std::string& name, const FileEntry& entry) {
  if (!arrays_.contains(name)) declare(name, {entry.kind, entry.result});
  Array& array = arrays_.at(name);
  std::vector<hsize_t> leading;
  if (has_frequency(entry.kind)) leading.push_back(entry.frequency);
  if (has_source(entry.kind)) leading.push_back(index_of(entry.source));
  if (array.is_small) return array.data.put(leading, entry.result.values);

  std::vector<hsize_t> count(leading.size(), 1);
  for (const Dimension& dimension : entry.result.dimensions) count.push_back(dimension.size());
  if (array.layout.is_complex) {
    array.data.write_block(frame_.point, leading, count, entry.result.values.data());
  } else {
    std::vector<double> reals;
    for (const Complex value : entry.result.values) reals.push_back(value.real());
    array.data.write_block(frame_.point, leading, count, reals.data());
  }
  write_coordinates(name, entry.result.dimensions);
}

void FileGroup::write_frames(const std::string& name, const Trace& trace, hsize_t first_frame,
                             std::span<const double> frames) {
  std::vector<hsize_t> count{1, 1, frames.size() / trace.frame_size()};
  for (const Dimension& dimension : trace.dimensions) count.push_back(dimension.size());
  arrays_.at(name).data.write_block(frame_.point,
                                    {static_cast<hsize_t>(trace.run), index_of(trace.source), first_frame},
                                    count, frames.data());
}

void FileGroup::close() {
  for (auto& [name, child] : children_) child->close();
  for (auto& [name, array] : arrays_) array.data.close();
  for (auto& [name, coordinates] : coordinates_) coordinates.data.close();
  for (auto& [name, scale] : scales_) scale.close();
  handle_.close();
}

}  // namespace afdfd
