#include "view/stored_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "core/split.hpp"
#include "model/swept_text.hpp"
#include "output/result_format.hpp"

namespace afdfd {
namespace {

using hdf5::Handle;

/// The suffix of an axis whose coordinates differ between the points of a sweep.
constexpr std::string_view kRagged = "_index";

template <class Action>
auto reading(const std::filesystem::path& path, Action&& action) {
  try {
    return action();
  } catch (const RunError& error) {
    throw InputError({path.string()}, fmt::format("cannot read these results: {}", error.what()));
  }
}

std::string group_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

Dimension read_axis(hid_t group, const std::string& name) {
  const Handle scale = hdf5::open_object(group, name);
  Dimension axis{name, hdf5::text_attribute(scale, "units"), {}, {}};
  if (hdf5::is_text(scale)) {
    axis.labels = hdf5::read_labels(scale);
  } else {
    for (const Complex value : hdf5::read_numbers(scale)) axis.coordinates.push_back(value.real());
  }
  const bool is_numeric =
      name.starts_with("frequency") || name.starts_with("time") || name == "phi" || name == "theta";
  if (name == "source" ? axis.labels.empty() : is_numeric && axis.coordinates.empty())
    throw RunError(fmt::format("the axis '{}' has values of the wrong kind", name));
  return axis;
}

}  // namespace

bool is_result_file(const std::filesystem::path& path) {
  constexpr std::string_view kSignature = "\x89HDF\r\n\x1a\n";
  constexpr std::size_t kBytesLookedAt = 4096;
  // A look into a pipe would take the start of a scene away.
  if (std::error_code unknown; !std::filesystem::is_regular_file(path, unknown)) return false;
  std::string start(kBytesLookedAt, ' ');
  start.resize(std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start)).gcount());
  if (start.starts_with(kSignature)) return true;
  // What a crash or a broken copy leaves is no scene either.
  return path.extension() == ".h5" &&
         (kSignature.starts_with(start) || start.find('\0') != std::string::npos);
}

StoredFile::StoredFile(std::filesystem::path path) : path_(std::move(path)) {
  reading(path_, [&] {
    file_ = open_results(path_);
    read_sweep();
    for (const std::string& monitor : hdf5::names_in(hdf5::open_object(file_, "/monitors")))
      add_variables(monitor, "");
  });
}

std::string StoredFile::text(const std::string& name) const {
  return reading(path_, [&] { return hdf5::text_attribute(file_, name); });
}

std::vector<std::string> StoredFile::lines(const std::string& name) const { return split(text(name), '\n'); }

std::optional<double> StoredFile::number(const std::string& name) const {
  const std::vector<double> values = reading(path_, [&] { return hdf5::numbers_attribute(file_, name); });
  return values.empty() ? std::nullopt : std::optional(values.front());
}

// A parameter that has the name of something else at the top of the file is there with underscores.
void StoredFile::read_sweep() {
  const std::vector<std::string> names = split(text("swept"), ' ');
  if (names.empty()) return;
  const Handle residual = hdf5::open_object(file_, "/residual");
  std::vector<std::string> arrays = split(hdf5::text_attribute(residual, "coordinates"), ' ');
  std::erase(arrays, "frequency");
  sweep_.is_listed = !arrays.empty();
  for (unsigned n = 0; n < names.size(); ++n) {
    if (sweep_.is_listed && n >= arrays.size()) throw RunError("a swept parameter is missing");
    const Handle array =
        hdf5::open_object(file_, sweep_.is_listed ? arrays[n] : hdf5::scale_name(residual, n));
    SweptParameter parameter{names[n], hdf5::text_attribute(array, "units"), hdf5::read_numbers(array), {}};
    for (const Complex value : parameter.values) parameter.texts.push_back(swept_text(value, parameter.unit));
    sweep_.parameters.push_back(std::move(parameter));
    const std::size_t count = sweep_.parameters.back().values.size();
    if (count == 0 || (sweep_.is_listed && count != sweep_.parameters.front().values.size()))
      throw RunError(fmt::format("the swept parameter '{}' lacks values", names[n]));
  }
}

void StoredFile::add_variables(const std::string& monitor, const std::string& below) {
  const std::string place = fmt::format("/monitors/{}/{}", monitor, below);
  constexpr std::ptrdiff_t kDeepestResult = 8;
  if (std::count(below.begin(), below.end(), '/') > kDeepestResult)
    throw RunError(place + " is nested too deeply");
  const Handle group = hdf5::open_object(file_, place);
  std::map<std::string, Dimension> axes;
  std::vector<Variable> found;
  std::vector<std::string> coordinates;
  for (const std::string& name : hdf5::names_in(group)) {
    const Handle object = hdf5::open_object(group, name);
    if (hdf5::is_group(object)) add_variables(monitor, below + name + "/");
    if (hdf5::is_group(object) || hdf5::is_scale(object)) continue;
    Variable& variable = found.emplace_back(Variable{
        below + name, place + name, hdf5::text_attribute(object, "units"), hdf5::is_complex(object), {}});
    const std::vector<hsize_t> shape = hdf5::shape_of(object);
    if (shape.size() < sweep_.shape().size()) throw RunError(variable.path + " has too few axes");
    for (unsigned n = 0; n < shape.size(); ++n) {
      const std::string axis = hdf5::scale_name(object, n);
      if (axis.empty()) throw RunError(variable.path + " has an axis with no scale");
      if (!axes.contains(axis)) axes.emplace(axis, read_axis(group, axis));
      const bool is_swept = n < sweep_.shape().size();
      if (axes.at(axis).size() != shape[n] || (is_swept && sweep_.shape()[n] != static_cast<Index>(shape[n])))
        throw RunError(fmt::format("{} does not fit its axis '{}'", variable.path, axis));
      variable.axes.push_back(axes.at(axis));
    }
    for (const std::string& coordinate : split(hdf5::text_attribute(object, "coordinates"), ' '))
      coordinates.push_back(below + coordinate);
  }
  for (Variable& variable : found) {
    if (std::find(coordinates.begin(), coordinates.end(), variable.name) == coordinates.end())
      monitors_[monitor].push_back(std::move(variable));
  }
}

std::vector<std::string> StoredFile::sources() const {
  return reading(path_, [&] { return read_axis(file_, "source").labels; });
}

std::vector<std::string> StoredFile::monitors() const {
  std::vector<std::string> names;
  for (const auto& [name, variables] : monitors_) names.push_back(name);
  return names;
}

const Variable* StoredFile::find(const std::string& monitor, const std::string& name) const {
  if (!monitors_.contains(monitor)) return nullptr;
  for (const Variable& variable : variables(monitor)) {
    if (variable.name == name) return &variable;
  }
  return nullptr;
}

std::vector<Dimension> StoredFile::axes_at(const Variable& variable, Index point) const {
  std::vector<Dimension> axes(variable.axes.begin() + std::ssize(sweep_.shape()), variable.axes.end());
  for (Dimension& axis : axes) {
    if (!axis.name.ends_with(kRagged)) continue;
    axis.name.resize(axis.name.size() - kRagged.size());
    const std::string path = group_of(variable.path) + axis.name;
    axis.unit = reading(path_, [&] { return hdf5::text_attribute(hdf5::open_object(file_, path), "units"); });
    const std::vector<Complex> padded = read_array(path, at_point(point, {{0, axis.size()}}));
    axis.coordinates.clear();
    for (const Complex value : padded) {
      if (!std::isnan(value.real())) axis.coordinates.push_back(value.real());
    }
  }
  return axes;
}

std::vector<Complex> StoredFile::read(const Variable& variable, Index point,
                                      const std::vector<Stride>& block) const {
  return read_array(variable.path, at_point(point, block));
}

std::vector<Complex> StoredFile::read(const Variable& variable, const std::vector<Stride>& block) const {
  return read_array(variable.path, block);
}

std::vector<Stride> StoredFile::at_point(Index point, const std::vector<Stride>& block) const {
  std::vector<Stride> whole;
  for (const Index index : sweep_.place_of(point)) whole.push_back({static_cast<std::size_t>(index)});
  whole.insert(whole.end(), block.begin(), block.end());
  return whole;
}

std::vector<Complex> StoredFile::read_array(const std::string& path, const std::vector<Stride>& block) const {
  std::vector<hsize_t> start;
  std::vector<hsize_t> count;
  std::vector<hsize_t> step;
  for (const Stride& stride : block) {
    if (stride.count == 0) return {};
    start.push_back(stride.start);
    count.push_back(stride.count);
    step.push_back(stride.step);
  }
  return reading(path_, [&] {
    const Handle dataset = hdf5::open_object(file_, path);
    if (hdf5::shape_of(dataset).size() != start.size())
      throw RunError(path + " has other axes than it should");
    return hdf5::read_block(dataset, start, count, step);
  });
}

}  // namespace afdfd
