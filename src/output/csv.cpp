#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/constants.hpp"
#include "core/escapes.hpp"
#include "output/points.hpp"

namespace afdfd {
namespace {

/// Names may hold dots, so two columns may have one name. Their monitors then differ, or their prefixes.
struct CsvColumn {
  std::string prefix;
  std::string monitor;
  std::string rest;

  bool operator<(const CsvColumn& other) const {
    return std::tie(rest, monitor, prefix) < std::tie(other.rest, other.monitor, other.prefix);
  }
};

/// Calls `visit(column, value)` for each number of some results, and for the angles of a pattern.
template <class Visit>
void for_each_number(const std::string& prefix, const std::vector<Result>& results, Visit&& visit) {
  for (const Result& result : results) {
    if (result.is_spatial()) continue;
    const auto give = [&](std::string rest, double value) {
      visit(CsvColumn{prefix, result.path[0], std::move(rest)}, value);
    };
    for (const Dimension& dimension : result.dimensions) {
      for (std::size_t n = 0; prefix.empty() && n < dimension.coordinates.size(); ++n)
        give(fmt::format(".{}.{}", dimension.name, n), dimension.coordinates[n]);
    }
    const std::string stem = result.name().substr(result.path[0].size());
    for (std::size_t n = 0; n < result.values.size(); ++n) {
      const std::string rest = stem + result.index_text(n);
      if (result.type == Result::Type::real) {
        give(rest, result.values[n].real());
      } else {
        give(rest + ".re", result.values[n].real());
        give(rest + ".im", result.values[n].imag());
      }
    }
  }
}

/// The results of a row, and those of its point's spectrum for the same source.
template <class Visit>
void for_each_number(const Row& row, const Report& point, Visit&& visit) {
  const auto spectrum = std::find_if(point.spectra.begin(), point.spectra.end(),
                                     [&](const Row& other) { return other.source == row.source; });
  for (const auto& [prefix, member] :
       {std::pair{"", &Row::results}, {"extrapolated.", &Row::extrapolated}, {"error.", &Row::error}}) {
    for_each_number(prefix, row.*member, visit);
    if (spectrum != point.spectra.end()) for_each_number(prefix, (*spectrum).*member, visit);
  }
}

const std::vector<std::string> kOwnColumns{"frequency", "wavelength", "source", "residual", "solved_in_full"};

/// Adds underscores to each name that an earlier one has, until it is like no other.
void tell_headings_apart(std::vector<std::string>& names) {
  std::set<std::string> taken(names.begin(), names.end());
  std::set<std::string> seen;
  for (std::string& name : names) {
    if (seen.insert(name).second) continue;
    while (!taken.insert(name).second) name += "_";
  }
}

class CsvTable {
 public:
  CsvTable(const Scene& scene, const PointSource& points)
      : scene_(scene), is_complex_(scene.parameters.size()) {
    points([&](const Report& point) {
      for (const Row& row : point.rows) {
        for (std::size_t n = 0; n < is_complex_.size(); ++n)
          is_complex_[n] = is_complex_[n] || parameters_of(row)[n].second.imag() != 0;
        for_each_number(row, point, [&](const CsvColumn& column, double /*value*/) {
          if (columns_.try_emplace(column, names_.size()).second)
            names_.push_back(column.prefix + column.monitor + column.rest);
        });
      }
    });
  }

  std::string heading() const {
    // Our own columns keep their names, so they come first until the others have theirs.
    std::vector<std::string> cells = kOwnColumns;
    for (std::size_t n = 0; n < is_complex_.size(); ++n) {
      const std::string& name = scene_.parameters[n].first;
      const bool is_own = std::find(kOwnColumns.begin(), kOwnColumns.end(), name) != kOwnColumns.end();
      if (is_complex_[n]) {
        for (const char* part : {".re", ".im"}) cells.push_back(name + (is_own ? "_" : "") + part);
      } else {
        cells.push_back(name);
      }
    }
    const auto results = std::ssize(cells);
    cells.insert(cells.end(), names_.begin(), names_.end());
    tell_headings_apart(cells);
    std::rotate(cells.begin(), cells.begin() + std::ssize(kOwnColumns), cells.begin() + results);
    std::transform(cells.begin(), cells.end(), cells.begin(), csv_cell);
    return fmt::format("{}\n", fmt::join(cells, ","));
  }

  std::string line(const Row& row, const Report& point) const {
    std::string text;
    for (std::size_t n = 0; n < is_complex_.size(); ++n) {
      const Complex value = parameters_of(row)[n].second;
      text += is_complex_[n] ? fmt::format("{},{},", value.real(), value.imag())
                             : fmt::format("{},", value.real());
    }
    text += fmt::format("{},{:.14g},{},{},{:d}", row.frequency,
                        kSpeedOfLight / row.frequency / scene_.notation.metres_per_unit, csv_cell(row.source),
                        row.residual, row.solved_in_full);
    std::vector<std::optional<double>> values(names_.size());
    for_each_number(row, point,
                    [&](const CsvColumn& column, double value) { values[columns_.at(column)] = value; });
    for (const std::optional<double>& value : values) text += value ? fmt::format(",{}", *value) : ",";
    return text + "\n";
  }

 private:
  const Parameters& parameters_of(const Row& row) const {
    return row.parameters.empty() ? scene_.parameters : row.parameters;
  }

  const Scene& scene_;
  /// For each parameter.
  std::vector<bool> is_complex_;
  std::vector<std::string> names_;
  std::map<CsvColumn, std::size_t> columns_;
};

}  // namespace

void write_csv(const Scene& scene, const PointSource& points, const TextSink& write) {
  const CsvTable table(scene, points);
  write(table.heading());
  points([&](const Report& point) {
    for (const Row& row : point.rows) write(table.line(row, point));
  });
}

}  // namespace afdfd
