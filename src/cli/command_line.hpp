#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace afdfd {

/// The flags that were given, by their long names, and the input under "scene". See flags.hpp.
class CommandLine {
 public:
  /// Throws InputError for an unknown flag, a missing value, or a repeat of a flag that takes one.
  CommandLine(int argc, const char* const* argv);

  bool has(const std::string& flag) const { return given_.contains(flag); }
  std::optional<std::string> value(const std::string& flag) const;
  std::vector<std::string> values(const std::string& flag) const;
  /// 0 if none were asked for.
  int threads() const { return threads_; }
  /// The first one given that is none of these.
  std::optional<std::string> other_than(const std::vector<std::string>& flags) const;

 private:
  std::map<std::string, std::vector<std::string>> given_;
  int threads_ = 0;
};

}  // namespace afdfd
