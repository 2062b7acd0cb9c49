#include "input/map_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "input/data_file.hpp"
#include "input/data_limits.hpp"
#include "input/data_path.hpp"
#include "input/map_layout.hpp"
#include "input/sections.hpp"
#include "input/spectral_data.hpp"

namespace afdfd {
namespace {

class MapReader {
 public:
  MapReader(const Value& value, const Domain& domain, Scope& scope)
      : value_(value),
        record_(value, "this map",
                {"file", "dataset", "x", "y", "z", "unit", "samples", "axes", "order", "components",
                 "interpolation"}),
        domain_(domain),
        scope_(scope),
        file_(scope.data_file(no_larger_than(kLargestMapBytes, "a map", record_["file"]))) {}

  DataMap read(bool is_director) {
    list_datasets();
    const std::vector<std::string> chosen = chosen_datasets();
    group_ = chosen[0].substr(0, chosen[0].rfind('/') + 1);
    subject_ = fmt::format("'{}' in '{}'", chosen[0], file_.path);
    const auto first = load(chosen[0]);
    const MapLayout layout = layout_of(*first, record_, usual_axes(), subject_);

    std::vector<DataMap::Component> stored;
    for (const std::string& name : chosen) {
      const auto array = load(name);
      const auto same_size = [](const auto& p, const auto& q) { return p.size == q.size; };
      if (!std::equal(array->dimensions.begin(), array->dimensions.end(), first->dimensions.begin(),
                      first->dimensions.end(), same_size) ||
          (chosen.size() > 1 && layout.offsets.size() > 1))
        record_["dataset"].fail("the datasets of a list must have one shape, with one value at each point");
      if (is_director && !array->imaginary.empty())
        value_.fail(subject_ + " is complex, and a director is real");
      for (const std::size_t offset : layout.offsets) stored.push_back({array, offset});
    }

    DataMap map{file_.path, value_.where(), scope_.notation(), {}, {}, false, is_director};
    for (const std::size_t n : component_order(record_, stored.size(), subject_))
      map.components.push_back(stored[n]);
    if (is_director && stored.size() == 1)
      value_.fail(subject_ + " has one value at each point, and a director needs three");
    if (const auto kind = record_.find("interpolation"))
      map.takes_nearest = kind->choice({"linear", "nearest"}) == 1;
    if (const auto kind = record_.find("samples")) has_cells_ = kind->choice({"points", "cells"}) == 1;
    for (const Axis a : kAxes) {
      if (const std::optional<StoredDimension>& dimension = layout.space[a]) {
        if (dimension->size > 1) map.axes[a] = axis_along(a, *dimension);
      } else if (const auto key = record_.find(kAxisKeys[a])) {
        key->fail(fmt::format("{} has no {} axis", subject_, axis_name(a)));
      }
    }
    if (map.varying_axes().none())
      value_.fail(subject_ + " has only one point; write its value in the scene");
    return map;
  }

 private:
  template <class Read>
  auto reading(const std::string& what, Read&& read) const {
    try {
      return read();
    } catch (const RunError& error) {
      throw InputError(value_.where(), fmt::format("cannot read {}'{}': {}", what, file_.path, error.what()));
    }
  }

  void list_datasets() {
    static ParsedFiles<std::vector<std::string>> lists;
    if (!is_hdf5_file(file_.path)) {
      record_["file"].fail(
          fmt::format("'{}' is not an HDF5 file; from MATLAB, save it with '-v7.3'", file_.path));
    }
    names_ = *lists.get(file_, "", [&] {
      return reading("",
                     [&] { return std::make_shared<std::vector<std::string>>(dataset_names(file_.path)); });
    });
  }

  bool has(const std::string& name) const {
    return std::find(names_.begin(), names_.end(), name) != names_.end();
  }

  std::string dataset_named(const Value& value) const {
    std::string name = value.text().substr(value.text().starts_with('/') ? 1 : 0);
    if (!has(name))
      value.fail(fmt::format("'{}' has no dataset '{}'{}", file_.path, name, suggestion(name, names_)));
    return name;
  }

  std::shared_ptr<const StoredArray> load(const std::string& name) const {
    static ParsedFiles<StoredArray> arrays;
    auto array = arrays.get(file_, name, [&] {
      return reading(fmt::format("'{}' in ", name),
                     [&] { return std::make_shared<StoredArray>(read_stored_array(file_.path, name)); });
    });
    if (!array->other_file.empty()) {
      scope_.doubt(
          value_.where(),
          fmt::format("'{}' in '{}' takes its values from '{}', where a change would go unnoticed by "
                      "--resume and --shard; copy them into one file",
                      name, file_.path, array->other_file));
    }
    return array;
  }

  std::vector<std::string> chosen_datasets() const {
    std::vector<std::string> chosen;
    if (const auto given = record_.find("dataset")) {
      for (const Value& item : given->one_or_more()) chosen.push_back(dataset_named(item));
      if (chosen.size() != 1 && (chosen.size() % 3 != 0 || chosen.size() > 9))
        given->fail("give one dataset, or a list with one for each of 3, 6 or 9 components");
      return chosen;
    }
    std::copy_if(names_.begin(), names_.end(), std::back_inserter(chosen), [](const std::string& name) {
      return std::find(kAxisKeys.begin(), kAxisKeys.end(), name.substr(name.rfind('/') + 1)) ==
             kAxisKeys.end();
    });
    if (chosen.empty()) value_.fail(fmt::format("'{}' has no dataset", file_.path));
    if (chosen.size() > 1)
      value_.fail(fmt::format("add the key 'dataset', to choose from {}", format_choices(chosen)));
    return chosen;
  }

  /// The dataset x, y or z beside the map's, or else at the root.
  std::optional<std::string> neighbour(Axis a) const {
    for (const std::string& name : {group_ + axis_name(a), kAxisKeys[a]}) {
      if (has(name)) return name;
    }
    return std::nullopt;
  }

  /// Those that have coordinates, or else the domain's.
  std::vector<Axis> usual_axes() const {
    std::array<std::vector<Axis>, 3> lists;
    for (const Axis a : kAxes) {
      if (record_.find(kAxisKeys[a])) lists[0].push_back(a);
      if (neighbour(a)) lists[1].push_back(a);
      if (domain_[a]) lists[2].push_back(a);
    }
    return !lists[0].empty() ? lists[0] : !lists[1].empty() ? lists[1] : lists[2];
  }

  double metres_in(const std::string& stored) const {
    const auto given = record_.find("unit");
    if (!given && stored.empty()) return scope_.metres_per_unit();
    const std::optional<SpectralUnit> own = find_spectral_unit(stored);
    const std::optional<SpectralUnit> unit = given ? find_spectral_unit(given->text()) : own;
    if (!unit || !unit->is_wavelength) {
      value_.fail(
          fmt::format("the coordinates of {} are in '{}', which is not a known length; give one such as "
                      "'unit: um'",
                      subject_, given ? given->text() : stored));
    }
    if (own && own != unit)
      value_.fail(fmt::format("'unit' contradicts the file's '{}'; leave it out", stored));
    return unit->size;
  }

  std::vector<double> spread_over(const Value& extent, std::size_t count) const {
    if (const auto unit = record_.find("unit"))
      unit->fail("'unit' is for coordinates in the file; an extent is written like any length in the scene");
    const std::vector<Value> ends = extent.items(2, "[first, last]");
    const double first = scope_.real(ends[0], Quantity::length);
    const double last = scope_.real(ends[1], Quantity::length);
    const double margin = has_cells_ ? 0.5 : 0;
    std::vector<double> positions(count);
    for (std::size_t n = 0; n < count; ++n) {
      positions[n] = std::lerp(
          first, last, (static_cast<double>(n) + margin) / (static_cast<double>(count - 1) + 2 * margin));
    }
    return positions;
  }

  std::vector<double> positions_along(Axis a, const StoredDimension& dimension) const {
    const auto key = record_.find(kAxisKeys[a]);
    if (key && !key->is_scalar()) return spread_over(*key, dimension.size);
    StoredCoordinates coordinates = dimension.coordinates;
    if (key || coordinates.values.empty()) {
      const std::optional<std::string> name = key ? dataset_named(*key) : neighbour(a);
      if (!name) {
        value_.fail(
            fmt::format("{0} has no coordinates along {1}; add '{1}: [first, last]', or '{1}: NAME' for "
                        "a dataset that holds them",
                        subject_, axis_name(a)));
      }
      coordinates = {load(*name)->real, load(*name)->unit};
    }
    if (coordinates.values.size() != dimension.size) {
      value_.fail(
          fmt::format("{} has {} samples along {}, and {} coordinates; if its dimensions are in another "
                      "order, give 'axes', or 'order: column_major' for MATLAB and Fortran",
                      subject_, dimension.size, axis_name(a), coordinates.values.size()));
    }
    const double metres = metres_in(coordinates.unit);
    for (double& value : coordinates.values) value *= metres;
    return coordinates.values;
  }

  MapAxis axis_along(Axis a, const StoredDimension& dimension) const {
    const std::optional<DomainAxis>& own = domain_[a];
    if (!own) {
      value_.fail(
          fmt::format("{0} varies along {1}, but 'domain' has no {1} axis, so nothing may vary along it",
                      subject_, axis_name(a)));
    }
    MapAxis axis{positions_along(a, dimension), {}, {}, own->is_periodic() ? own->range.width() : 0};
    std::vector<double>& at = axis.positions;
    for (std::size_t n = 0; n < at.size(); ++n) axis.offsets.push_back(n * dimension.stride);
    if (at.back() < at.front()) {
      std::reverse(at.begin(), at.end());
      std::reverse(axis.offsets.begin(), axis.offsets.end());
    }
    if (std::adjacent_find(at.begin(), at.end(), [](double p, double q) { return !(p < q); }) != at.end() ||
        !std::isfinite(at.back() - at.front()))
      value_.fail(
          fmt::format("the coordinates of {} along {} must be finite, and must keep rising or falling",
                      subject_, axis_name(a)));
    const double margin = has_cells_ ? 0.5 : 0;
    axis.covered = {at[0] - margin * (at[1] - at[0]), at.back() + margin * (at.back() - at[at.size() - 2])};
    return axis;
  }

  const Value& value_;
  Record record_;
  const Domain& domain_;
  Scope& scope_;
  DataFile file_;
  std::vector<std::string> names_;
  /// Of the first dataset: its group with the last slash, and how messages name it.
  std::string group_;
  std::string subject_;
  bool has_cells_ = false;
};

}  // namespace

bool names_file(const Value& value) { return value.field("file").has_value(); }

bool names_map(const Value& value) {
  const std::optional<Value> file = value.field("file");
  return file && (value.field("dataset") || is_hdf5_file(find_data_path(*file)));
}

DataMap read_data_map(const Value& value, bool is_director, const Domain& domain, Scope& scope) {
  return MapReader(value, domain, scope).read(is_director);
}

}  // namespace afdfd
