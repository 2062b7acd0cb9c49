#include "support/stepping.hpp"

#include <algorithm>

namespace afdfd::test {

Report step(const std::string& scene, RunOptions options) {
  options.keep_fields = true;
  return run(parse_scene(scene, "scene", {{}, "fdtd"}), options);
}

const Trace& trace(const Report& report, const std::string& name) {
  const auto found = std::find_if(report.traces.begin(), report.traces.end(), [&](const Trace& trace) {
    return trace.path[0] + "." + trace.path[1] == name;
  });
  REQUIRE(found != report.traces.end());
  REQUIRE(found->frames > 0);
  return *found;
}

double time_of(const Trace& trace, Index frame) {
  return trace.start + static_cast<double>(frame) * trace.interval;
}

double difference(const Report& found, const Report& wanted, const std::string& result) {
  REQUIRE(found.rows.size() == wanted.rows.size());
  double largest = 0;
  double size = 0;
  for (std::size_t row = 0; row < wanted.rows.size(); ++row) {
    const Result* ours = found.rows[row].find(result);
    const Result* theirs = wanted.rows[row].find(result);
    REQUIRE((ours != nullptr && theirs != nullptr && ours->values.size() == theirs->values.size()));
    for (std::size_t n = 0; n < theirs->values.size(); ++n) {
      const double gap = std::abs(ours->values[n] - theirs->values[n]);
      if (std::isnan(gap)) return kInfinity;
      largest = std::max(largest, gap);
      size = std::max(size, std::abs(theirs->values[n]));
    }
  }
  REQUIRE(size > 0);
  return largest / size;
}

}  // namespace afdfd::test
