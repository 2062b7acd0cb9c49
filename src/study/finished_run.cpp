#include "study/finished_run.hpp"

#include <fmt/core.h>

namespace afdfd {

std::optional<SavedResults> finished_output(const Scene& scene, const RunOptions& options,
                                            const Identity& identity) {
  if (std::error_code absent; !options.resume || options.shard || options.output.empty() ||
                              std::filesystem::exists(RowStore::folder_for(options.output), absent))
    return std::nullopt;
  const std::string fingerprint = SavedResults::fingerprint_of(options.output);
  if (fingerprint.empty()) return std::nullopt;
  if (const std::string cause = difference(fingerprint, identity); !cause.empty()) {
    if (scene.sweep.empty()) return std::nullopt;
    throw InputError({},
                     fmt::format("{} was made with {}; run without --resume to replace it, or choose another "
                                 "output with -o",
                                 options.output.string(), cause));
  }
  if (options.keep_fields) return std::nullopt;
  try {
    SavedResults saved(options.output, scene);
    // Another run may have replaced it meanwhile.
    if (SavedResults::fingerprint_of(options.output) != fingerprint) return std::nullopt;
    if (options.every_frequency && !saved.is_all_solved_in_full()) return std::nullopt;
    return saved;
  } catch (const RunError& error) {
    throw RunError(fmt::format("cannot read {}: {}; run without --resume to replace it",
                               options.output.string(), error.what()));
  }
}

std::int64_t restore(const SavedResults& saved, const PointList& points, RowStore& store) {
  std::int64_t rows = 0;
  store.open_logs(1);
  for (Index point = 0; point < points.own_count(); ++point) {
    const Scene scene = points.scene_at(point);
    const std::size_t count = scene.frequencies.size();
    Report report = saved.point(point, scene);
    rows += std::ssize(report.rows);
    store.writer(0, point).commit({point, count, scene.parameters, 0, count, std::move(report), {}});
  }
  store.collect_all();
  return rows;
}

}  // namespace afdfd
