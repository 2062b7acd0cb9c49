#pragma once

#include <span>

#include "afdfd/monitors/result.hpp"

namespace afdfd {

/// Takes traces frame by frame.
class TraceSink {
 public:
  virtual ~TraceSink() = default;

  /// Returns the trace's number. One that is open already goes on where it was.
  virtual int open(const Trace& trace) = 0;
  virtual void append(int number, std::span<const double> frame) = 0;
};

}  // namespace afdfd
