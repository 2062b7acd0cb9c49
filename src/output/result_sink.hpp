#pragma once

#include <filesystem>
#include <span>

#include "afdfd/monitors/result.hpp"

namespace afdfd {

inline bool is_same_trace(const Trace& p, const Trace& q) {
  return p.run == q.run && p.source == q.source && p.path == q.path;
}

/// Takes one scene's rows and traces as they come, so that fields do not pile up in memory. Each function
/// throws RunError if the disk fails.
class ResultSink {
 public:
  virtual ~ResultSink() = default;

  /// Scratch files and checkpoints go beside this.
  virtual const std::filesystem::path& path() const = 0;
  virtual bool keeps_checkpoints() const { return true; }

  virtual void write(std::size_t frequency_index, const Row& row) = 0;
  /// Makes room for traces. Their frames can then be written, some at a time.
  virtual void declare(const std::vector<Trace>& traces) = 0;
  virtual void write(const Trace& trace, Index first_frame, std::span<const double> frames) = 0;
};

}  // namespace afdfd
