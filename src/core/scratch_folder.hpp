#pragma once

#include <sys/types.h>

#include <filesystem>

#include "core/descriptor.hpp"

namespace afdfd {

/// A new folder that goes with this object, or with this process however that ends. No handler hears of a
/// SIGKILL, so a small process waits for this one's end, and then removes the folder.
class ScratchFolder {
 public:
  /// Throws RunError, which names the contents.
  ScratchFolder(std::filesystem::path parent, std::string contents);
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::string& path() const { return path_; }
  /// Throws RunError unless its disk has so much free.
  void require_space(double bytes) const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void start_sweeper();

  std::filesystem::path parent_;
  std::string contents_;
  std::string path_;
  pid_t sweeper_ = 0;
  /// The pipe to the sweeper, which acts once it closes.
  Descriptor lifeline_;
};

}  // namespace afdfd
