#include "study/row_limits.hpp"

#include <fmt/core.h>

#include "core/memory.hpp"

namespace afdfd {
namespace {

/// With the largest grid, an array's bytes can then still be counted in 63 bits.
constexpr double kMostRows = 1e9;

void require_room_for_results(double rows, double bytes) {
  if (bytes <= memory_limit_bytes()) return;
  throw RunError(
      fmt::format("keeping {:.4g} rows needs about {} of memory or more, and the limit here is {}; use fewer "
                  "points, frequencies, sources or directions",
                  rows, format_bytes(bytes), format_bytes(memory_limit_bytes())));
}

double rows_of(const Scene& scene, double frequencies) {
  return frequencies * static_cast<double>(scene.excitations.size());
}

}  // namespace

double frequencies_of_all_points(const Scene& scene) {
  return static_cast<double>(scene.sweep.point_count()) * static_cast<double>(scene.frequencies.size());
}

void check_row_count(const Scene& scene, double frequencies) {
  if (rows_of(scene, frequencies) <= kMostRows) return;
  throw InputError({scene.file},
                   fmt::format("points × frequencies × sources makes {:.4g} rows, and the limit is "
                               "{:.0f}; use fewer, or split the study",
                               rows_of(scene, frequencies), kMostRows));
}

void require_room_for_rows(const Scene& scene, const RunOptions& options, double frequencies) {
  // Each frequency is listed in a task, and one that is stored on its own has an entry in the store's index.
  const double bytes_each = options.converge || scene.method == Method::fdtd ? 8 : 100;
  check_row_count(scene, frequencies);
  const double share = frequencies / options.shard.value_or(Shard{}).count;
  require_room_for_results(rows_of(scene, share), share * bytes_each);
  const double point_rows = rows_of(scene, static_cast<double>(scene.frequencies.size()));
  require_room_for_results(point_rows, point_rows * sizeof(Row));
}

void require_room_for_point(const Scene& scene, const std::vector<Row>& sample) {
  std::size_t bytes = sample.size() * sizeof(Row);
  for (const Row& row : sample) {
    for (const Result& result : row.results) {
      // Arrays over the grid stay on disk, and other frequencies may have fewer orders.
      if (result.is_spatial() || result.path.size() > 2) continue;
      bytes +=
          sizeof(Result) + result.path.size() * sizeof(std::string) + result.values.size() * sizeof(Complex);
    }
  }
  const auto frequencies = static_cast<double>(scene.frequencies.size());
  require_room_for_results(rows_of(scene, frequencies), frequencies * static_cast<double>(bytes));
}

}  // namespace afdfd
