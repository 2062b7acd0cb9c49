#include "output/saved_results.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "afdfd/core/error.hpp"
#include "core/split.hpp"
#include "monitors/far_field.hpp"
#include "monitors/polarimetry.hpp"
#include "monitors/resonance.hpp"
#include "output/file_layout.hpp"

namespace afdfd {
namespace {

using hdf5::Handle;
using hdf5::numbers_attribute;
using hdf5::text_attribute;

Stats stats_in(hid_t file) {
  const auto number = [&](const std::string& name) { return numbers_attribute(file, name).at(0); };
  Stats stats;
  stats.cells = std::llround(number("cells"));
  stats.clamped_cells = std::llround(number("clamped_cells"));
  for (const SolverKind kind : {SolverKind::umfpack, SolverKind::mumps, SolverKind::iterative}) {
    if (text_attribute(file, "solver") == solver_name(kind)) stats.solver = kind;
  }
  if (text_attribute(file, "method") != method_name(Method::fdtd)) return stats;
  const bool is_single = text_attribute(file, "precision") == precision_name(Precision::single_precision);
  stats.stepping = {.step = number("time_step"),
                    .stability_limit = number("stability_limit"),
                    .precision = is_single ? Precision::single_precision : Precision::double_precision,
                    .kernel = text_attribute(file, "kernel"),
                    .bytes_per_step = number("bytes_per_step"),
                    .absorber_reflection = number("absorber_reflection")};
  return stats;
}

bool is_zero(const Result& result) {
  return std::all_of(result.values.begin(), result.values.end(), [](Complex value) { return value == 0.0; });
}

/// The file has zeros for an order that does not propagate, a peak that was not found, and an order of
/// convergence that was not observed.
void drop_absent(Row& row) {
  const auto is_order = [](const Result& result) {
    return result.path.size() > 2 && (result.path[1] == "reflected" || result.path[1] == "transmitted");
  };
  const auto group_of = [](const Result& result) {
    return FilePath(result.path.begin(), result.path.end() - 1);
  };
  std::set<FilePath> present;
  for (const Result& result : row.results) {
    if (!is_zero(result) || (row.frequency != 0 && !is_order(result))) present.insert(group_of(result));
  }
  for (const auto& [name, tree] : kResultTrees)
    std::erase_if(row.*tree, [&](const Result& result) { return !present.contains(group_of(result)); });
  std::erase_if(row.order, is_zero);
}

/// It also has zeros for a result that only some of a monitor's sources have.
void drop_unsuited(Row& row, const Excitation& source) {
  const std::set<std::string> of_plane_waves{"rcs", "monostatic_rcs", "share", "cross_section"};
  std::set<FilePath> unsuited;
  for (const Result& result : row.results) {
    const std::string& name = result.path.back();
    if (of_plane_waves.contains(name) ? !is_one_wave(source)
                                      : (name == "purcell" || name == "reference") && is_zero(result))
      unsuited.insert(result.path);
  }
  for (const auto& [name, tree] : kResultTrees)
    std::erase_if(row.*tree, [&](const Result& result) { return unsuited.contains(result.path); });
}

const Monitor::Kind& kind_of_monitor(const std::string& name, const Scene& scene) {
  for (const Monitor& monitor : scene.monitors) {
    if (monitor.name == name) return monitor.kind;
  }
  throw RunError(name + " is no monitor");
}

/// Those of an array, which may differ from point to point.
std::vector<Dimension> axes_of(const Result& result, const Scene& scene) {
  const Monitor::Kind& kind = kind_of_monitor(result.path[0], scene);
  if (const auto* far_field = std::get_if<FarFieldMonitor>(&kind))
    return pattern_axes(*far_field, scene.domain);
  if (std::holds_alternative<PolarimetryMonitor>(kind)) return polarimetry_axes(result.path.back());
  return result.dimensions;
}

}  // namespace

std::span<const Complex> SavedResults::Array::at(Index point, std::size_t frequency,
                                                 const std::string& source) const {
  const std::size_t place = std::find(sources.begin(), sources.end(), source) - sources.begin();
  if (place == sources.size()) return {};
  const std::size_t row = point * std::max<std::size_t>(frequencies, 1) + frequency;
  const std::size_t start = (row * sources.size() + place) * components;
  if (start + components > values.size()) throw RunError("an array is too short");
  return std::span(values).subspan(start, components);
}

SavedResults::SavedResults(const std::filesystem::path& path, const Scene& scene,
                           const std::vector<std::string>& results)
    : file_(hdf5::open_file(path)),
      sweep_axes_(scene.sweep.shape().size()),
      residuals_(read_array("/residual", true)) {
  for (const std::string& result : results) items_.push_back(read_item(result, scene));
}

SavedResults::SavedResults(const std::filesystem::path& path, const Scene& scene)
    : SavedResults(path, scene, {}) {
  solved_in_full_ = read_array("/solved_in_full", true);
  without_rows_.stats = stats_in(file_);
  for (const double cells : numbers_attribute(file_, "grids"))
    without_rows_.grids.push_back(std::llround(cells));
  for (const std::string& line : split(text_attribute(file_, "results"), '\n'))
    items_.push_back(read_item(line, scene));
}

std::string SavedResults::fingerprint_of(const std::filesystem::path& path) {
  try {
    return text_attribute(hdf5::open_file(path), "fingerprint");
  } catch (const RunError&) {
    return "";
  }
}

std::vector<std::string> SavedResults::warnings() const {
  return split(text_attribute(file_, "warnings"), '\n');
}

bool SavedResults::is_all_solved_in_full() const {
  return std::count(solved_in_full_.values.begin(), solved_in_full_.values.end(), 0.0) == 0;
}

SavedResults::Array SavedResults::read_array(const std::string& path, bool has_frequency) const {
  const Handle dataset = hdf5::open_object(file_, path);
  const std::vector<hsize_t> shape = hdf5::shape_of(dataset);
  const std::size_t leading = sweep_axes_ + (has_frequency ? 2 : 1);
  if (shape.size() < leading) throw RunError(path + " has too few axes");
  return {hdf5::read_labels(hdf5::open_object(file_, path.substr(0, path.rfind('/')) + "/source")),
          hdf5::read_numbers(dataset), has_frequency ? shape[sweep_axes_] : 0,
          std::accumulate(shape.begin() + static_cast<Index>(leading), shape.end(), std::size_t{1},
                          std::multiplies<>())};
}

SavedResults::Item SavedResults::read_item(const std::string& path, const Scene& scene) const {
  const FilePath parts = split(path, '/');
  const auto* const tree = std::find_if(kResultTrees.begin(), kResultTrees.end(),
                                        [&](const auto& entry) { return entry.first == parts.at(0); });
  if (tree == kResultTrees.end() || parts.size() < 3) throw RunError(path + " is no result");
  Item item{tree->second, {{parts.begin() + 1, parts.end()}, Result::Type::map, "", {}, {}}, {}};
  const Handle object = hdf5::open_object(file_, path);
  if (hdf5::is_group(object)) {
    // It is in the rows of the sources that its monitor has.
    item.array = read_array(parts[0] + "/" + parts[1] + "/R", true);
    return item;
  }
  const bool is_spectrum = std::holds_alternative<ResonanceMonitor>(kind_of_monitor(parts[1], scene));
  item.array = read_array(path, !is_spectrum);
  item.result.type = hdf5::is_complex(object) ? Result::Type::complex : Result::Type::real;
  item.result.unit = text_attribute(object, "units");
  if (hdf5::shape_of(object).size() > sweep_axes_ + 2)
    item.result.dimensions = {cartesian_dimension("component")};
  return item;
}

void SavedResults::fill(Row& row, Index point, std::size_t frequency) const {
  for (const Item& item : items_) {
    if ((item.array.frequencies == 0) != (row.frequency == 0)) continue;
    const std::span<const Complex> values = item.array.at(point, frequency, row.source);
    if (values.empty() || std::isnan(values[0].real())) continue;
    Result& result = (row.*item.tree).emplace_back(item.result);
    if (result.type == Result::Type::map) continue;
    // An array that is longer at another point is padded.
    std::copy_if(values.begin(), values.end(), std::back_inserter(result.values),
                 [](Complex value) { return !std::isnan(value.real()); });
  }
  drop_absent(row);
}

Report SavedResults::point(Index point, const Scene& scene) const {
  Report report = without_rows_;
  for (std::size_t n = 0; n < scene.frequencies.size(); ++n) {
    for (const Excitation& source : scene.excitations) {
      Row& row = report.rows.emplace_back();
      row.frequency = scene.frequencies[n];
      row.source = source.name;
      for (const Complex value : residuals_.at(point, n, row.source)) row.residual = value.real();
      for (const Complex value : solved_in_full_.at(point, n, row.source)) row.solved_in_full = value != 0.0;
      fill(row, point, n);
      drop_unsuited(row, source);
      for (const auto& [name, tree] : kResultTrees) {
        for (Result& result : row.*tree) {
          if (!result.dimensions.empty()) result.dimensions = axes_of(result, scene);
        }
      }
    }
  }
  if (!has_resonance(scene)) return report;
  for (const Excitation& source : scene.excitations) {
    Row& row = report.spectra.emplace_back();
    row.source = source.name;
    fill(row, point, 0);
  }
  return report;
}

}  // namespace afdfd
