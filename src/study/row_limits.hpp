#pragma once

#include "afdfd/study/run.hpp"

// A run has a row for each point, frequency and source. Each of those has a limit, but their product needs
// its own.

namespace afdfd {

/// Summed over the points, if each has as many as the scene itself.
double frequencies_of_all_points(const Scene& scene);

/// Throws InputError if so many frequencies, summed over the points, make too many rows.
void check_row_count(const Scene& scene, double frequencies);

/// That, and throws RunError if memory cannot hold the list of them.
void require_room_for_rows(const Scene& scene, const RunOptions& options, double frequencies);

/// Given one frequency's rows, throws RunError if memory cannot hold those of a whole point.
void require_room_for_point(const Scene& scene, const std::vector<Row>& sample);

}  // namespace afdfd
