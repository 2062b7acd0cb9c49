#pragma once

#include <functional>

#include "afdfd/output/report.hpp"

namespace afdfd {

/// Calls its argument for each point that has results, in order. A sweep's come from the disk one at a time,
/// so that they need not fit in memory. It may be called again.
using PointSource = std::function<void(const std::function<void(const Report& point)>&)>;

/// A whole report, as if it were one point.
inline PointSource source_of(const Report& report) {
  return [&report](const auto& visit) { visit(report); };
}

/// Takes text a part at a time.
using TextSink = std::function<void(const std::string&)>;

/// These take the rows and spectra from `points`, and all else from `summary`.
void write_json(const Scene& scene, const Report& summary, const PointSource& points, const TextSink& write);
void write_csv(const Scene& scene, const PointSource& points, const TextSink& write);
std::string to_table(const Scene& scene, const Report& summary, const PointSource& points);

}  // namespace afdfd
