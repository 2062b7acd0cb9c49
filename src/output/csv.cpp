#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/constants.hpp"
#include "output/points.hpp"

namespace afdfd {
namespace {

/// A spreadsheet would run text that starts like a formula, so that gets an apostrophe.
std::string cell_of(std::string text) {
  if (text.find_first_of("=+-@") == 0) text.insert(0, "'");
  if (text.find_first_of(",;\"\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + "\"";
}

/// Calls `visit(column, value)` for each number of some results, and for the angles of a pattern.
template <class Visit>
void for_each_number(const std::string& prefix, const std::vector<Result>& results, Visit&& visit) {
  for (const Result& result : results) {
    if (result.is_spatial()) continue;
    for (const Dimension& dimension : result.dimensions) {
      for (std::size_t n = 0; prefix.empty() && n < dimension.coordinates.size(); ++n)
        visit(fmt::format("{}.{}.{}", result.path[0], dimension.name, n), dimension.coordinates[n]);
    }
    const std::string stem = prefix + result.name();
    for (std::size_t n = 0; n < result.values.size(); ++n) {
      const std::string name = stem + result.index_text(n);
      if (result.type == Result::Type::real) {
        visit(name, result.values[n].real());
      } else {
        visit(name + ".re", result.values[n].real());
        visit(name + ".im", result.values[n].imag());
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

class CsvTable {
 public:
  CsvTable(const Scene& scene, const PointSource& points)
      : scene_(scene), is_complex_(scene.parameters.size()) {
    points([&](const Report& point) {
      for (const Row& row : point.rows) {
        for (std::size_t n = 0; n < is_complex_.size(); ++n)
          is_complex_[n] = is_complex_[n] || parameters_of(row)[n].second.imag() != 0;
        for_each_number(row, point, [&](const std::string& name, double /*value*/) {
          if (columns_.try_emplace(name, names_.size()).second) names_.push_back(name);
        });
      }
    });
  }

  std::string heading() const {
    std::vector<std::string> cells;
    for (std::size_t n = 0; n < is_complex_.size(); ++n) {
      std::string name = scene_.parameters[n].first;
      if (std::find(kOwnColumns.begin(), kOwnColumns.end(), name) != kOwnColumns.end()) name += "_";
      cells.push_back(is_complex_[n] ? name + ".re" : name);
      if (is_complex_[n]) cells.push_back(name + ".im");
    }
    cells.insert(cells.end(), kOwnColumns.begin(), kOwnColumns.end());
    for (const std::string& name : names_) cells.push_back(cell_of(name));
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
                        kSpeedOfLight / row.frequency / scene_.notation.metres_per_unit, cell_of(row.source),
                        row.residual, row.solved_in_full);
    std::vector<std::optional<double>> values(names_.size());
    for_each_number(row, point,
                    [&](const std::string& name, double value) { values[columns_.at(name)] = value; });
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
  std::map<std::string, std::size_t> columns_;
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
