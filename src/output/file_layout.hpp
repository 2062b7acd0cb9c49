#pragma once

#include <map>
#include <set>

#include "afdfd/output/report.hpp"

namespace afdfd {

/// The path of a group or an array in the result file.
using FilePath = std::vector<std::string>;

/// The file's top groups, and the results of a row that each holds.
constexpr std::array<std::pair<std::string_view, std::vector<Result> Row::*>, 4> kResultTrees{
    {{"monitors", &Row::results},
     {"extrapolated", &Row::extrapolated},
     {"error", &Row::error},
     {"order", &Row::order}}};

/// An axis of an array, over all the points of a sweep.
struct Extent {
  /// As at the first point.
  Dimension dimension;
  /// The most at any point.
  std::size_t size = 0;
  /// Whether its coordinates differ from point to point.
  bool varies = false;

  explicit Extent(Dimension first) : dimension(std::move(first)), size(dimension.size()) {}
  void include(const Dimension& other);
  /// One that varies is a plain count, and its own name goes to an array of the coordinates at each point.
  std::string name() const { return varies ? dimension.name + "_index" : dimension.name; }
};

/// An array's axes are those of the sweep, then frequency and source as its kind has them, then its own.
struct ArrayLayout {
  /// A trace has its first own axis, the run, before the source.
  enum class Kind { per_point, per_frequency, per_spectrum, per_row, trace };

  Kind kind = Kind::per_row;
  bool is_complex = false;
  std::string unit;
  std::vector<Extent> own;

  ArrayLayout(Kind kind, bool is_complex, std::string unit, const std::vector<Dimension>& dimensions);
  ArrayLayout(Kind kind, const Result& result)
      : ArrayLayout(kind, result.type == Result::Type::complex, result.unit, result.dimensions) {}

  std::vector<Dimension> dimensions() const;
};

/// A result, and where it goes. The frequency's index means something only if its kind has that axis.
struct FileEntry {
  FilePath path;
  ArrayLayout::Kind kind;
  const Result& result;
  std::size_t frequency;
  const std::string& source;
};

using EntryVisitor = std::function<void(const FileEntry&)>;

/// The results of a row, which may be a spectrum's, and those that convergence adds.
void for_each_entry(const Row& row, std::size_t frequency, const EntryVisitor& visit);

/// By path, the own axes of the arrays that hold some traces: run, time, and those of a frame.
std::map<FilePath, ArrayLayout> trace_layouts(const std::vector<Trace>& traces);
FilePath path_of(const Trace& trace);

/// The shape of a sweep's file, which only all of its points together can tell.
struct FileLayout {
  void include(const Scene& scene, const Report& point);

  std::map<FilePath, ArrayLayout> arrays;
  /// Also those that hold nothing.
  std::set<FilePath> groups;
  /// By monitor, the sources for which it has results at any point.
  std::map<std::string, std::set<std::string>> sources;
  std::optional<Extent> frequency;
  /// At the first point.
  Parameters parameters;
  /// Those that differ at another, and whether they are complex at any.
  std::map<std::string, bool> varying_parameters;
  Index points = 0;
};

Dimension frequencies_of(const Scene& scene, const Report& point);

}  // namespace afdfd
