#pragma once

#include "support/solving.hpp"

namespace afdfd::test {

/// Solves in the time domain, whatever the scene's method, and keeps the traces.
Report step(const std::string& scene, RunOptions options = {});

/// Of the first source's first run, by a name such as "point.E_t".
const Trace& trace(const Report& report, const std::string& name);
double time_of(const Trace& trace, Index frame);

/// The largest difference between two reports' values of a result, over the largest of those in `wanted`.
double difference(const Report& found, const Report& wanted, const std::string& result);

}  // namespace afdfd::test
