#include "output/file_layout.hpp"

namespace afdfd {
namespace {

using Kind = ArrayLayout::Kind;

void merge(const FilePath& path, ArrayLayout& layout, const std::vector<Dimension>& dimensions) {
  for (std::size_t n = 0; n < dimensions.size(); ++n) {
    Extent& extent = layout.own[n];
    // A region that is a plane at only some points has x there, and x_mid elsewhere. That axis is its own.
    if (dimensions[n].name != extent.dimension.name && !extent.dimension.name.starts_with(path.back() + "_"))
      extent.dimension.name.insert(0, path.back() + "_");
    extent.include(dimensions[n]);
  }
}

}  // namespace

void Extent::include(const Dimension& other) {
  size = std::max(size, other.size());
  varies = varies || other != dimension;
}

ArrayLayout::ArrayLayout(Kind kind, bool is_complex, std::string unit,
                         const std::vector<Dimension>& dimensions)
    : kind(kind), is_complex(is_complex), unit(std::move(unit)), own(dimensions.begin(), dimensions.end()) {}

std::vector<Dimension> ArrayLayout::dimensions() const {
  std::vector<Dimension> all;
  all.reserve(own.size());
  for (const Extent& extent : own) all.push_back(extent.dimension);
  return all;
}

void for_each_entry(const Row& row, std::size_t frequency, const EntryVisitor& visit) {
  for (const auto& [tree, member] : kResultTrees) {
    for (const Result& result : row.*member) {
      FilePath path{std::string(tree)};
      path.insert(path.end(), result.path.begin(), result.path.end());
      visit({std::move(path), row.frequency == 0 ? Kind::per_spectrum : Kind::per_row, result, frequency,
             row.source});
    }
  }
}

FilePath path_of(const Trace& trace) { return {"monitors", trace.path.front(), trace.path.back()}; }

std::map<FilePath, ArrayLayout> trace_layouts(const std::vector<Trace>& traces) {
  std::map<FilePath, std::vector<const Trace*>> by_path;
  for (const Trace& trace : traces) by_path[path_of(trace)].push_back(&trace);
  std::map<FilePath, ArrayLayout> layouts;
  for (const auto& [path, alike] : by_path) {
    const Trace& first = *alike.front();
    Dimension runs{"run", "1", {}, {}};
    Dimension times{first.is_between_steps ? "time_mid" : "time", "s", {}, {}};
    for (const Trace* trace : alike) {
      while (std::ssize(runs.coordinates) <= trace->run)
        runs.coordinates.push_back(static_cast<double>(runs.size()));
      while (std::ssize(times.coordinates) < trace->frames)
        times.coordinates.push_back(first.start + first.interval * static_cast<double>(times.size()));
    }
    std::vector<Dimension> dimensions{runs, times};
    dimensions.insert(dimensions.end(), first.dimensions.begin(), first.dimensions.end());
    if (times.size() > 0) layouts.try_emplace(path, Kind::trace, false, first.unit, dimensions);
  }
  return layouts;
}

Dimension frequencies_of(const Scene& scene, const Report& point) {
  Dimension frequencies{"frequency", "Hz", {}, {}};
  for (std::size_t n = 0; n < point.rows.size(); n += scene.excitations.size())
    frequencies.coordinates.push_back(point.rows[n].frequency);
  return frequencies;
}

void FileLayout::include(const Scene& scene, const Report& point) {
  const Dimension own_frequencies = frequencies_of(scene, point);
  const Parameters& own_parameters = point.rows.front().parameters;
  if (points++ == 0) {
    frequency.emplace(own_frequencies);
    parameters = own_parameters;
  }
  frequency->include(own_frequencies);
  if (!point.grids.empty()) groups.insert({"order"});  // though no result may have one
  for (std::size_t n = 0; n < parameters.size(); ++n) {
    if (own_parameters[n] != parameters[n])
      varying_parameters[parameters[n].first] |=
          own_parameters[n].second.imag() != 0 || parameters[n].second.imag() != 0;
  }

  const EntryVisitor include_entry = [&](const FileEntry& entry) {
    sources[entry.path[1]].insert(entry.source);
    if (entry.result.type == Result::Type::map) {
      groups.insert(entry.path);
    } else {
      merge(entry.path, arrays.try_emplace(entry.path, entry.kind, entry.result).first->second,
            entry.result.dimensions);
    }
  };
  for (const std::vector<Row>* rows : {&point.rows, &point.spectra}) {
    for (const Row& row : *rows) for_each_entry(row, 0, include_entry);
  }
  for (const auto& [path, layout] : trace_layouts(point.traces))
    merge(path, arrays.try_emplace(path, layout).first->second, layout.dimensions());
}

}  // namespace afdfd
