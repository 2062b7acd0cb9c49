#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/descriptor.hpp"

namespace afdfd {

/// A file to which records are only appended. Each has a checksum, so that a writer that is killed, or a
/// power cut, spoils only the last. Each function throws RunError with the system's reason.
class RecordLog {
 public:
  struct Record {
    std::uint64_t kind = 0;
    std::string payload;
    /// Where the next one begins.
    std::int64_t end = 0;
  };

  explicit RecordLog(Descriptor file) : file_(std::move(file)) {}

  const Descriptor& file() const { return file_; }
  std::int64_t size() const;
  void append(std::uint64_t kind, const std::string& payload) const;
  /// Empty if no whole, sound record begins there. A payload of the `skipped` kind is neither read nor
  /// checked.
  std::optional<Record> read(std::int64_t offset, std::optional<std::uint64_t> skipped = std::nullopt) const;
  void cut_to(std::int64_t size) const;

 private:
  Descriptor file_;
};

}  // namespace afdfd
