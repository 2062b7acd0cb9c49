#pragma once

#include "output/row_store.hpp"
#include "output/saved_results.hpp"
#include "study/point_list.hpp"

namespace afdfd {

/// The output, if `--resume` finds it finished and has nothing to add to it. Throws InputError if it is a
/// sweep's, and of another identity.
std::optional<SavedResults> finished_output(const Scene& scene, const RunOptions& options,
                                            const Identity& identity);

/// Puts all of its rows into a store, and returns their number.
std::int64_t restore(const SavedResults& saved, const PointList& points, RowStore& store);

}  // namespace afdfd
