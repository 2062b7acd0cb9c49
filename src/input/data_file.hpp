#pragma once

#include <map>
#include <mutex>

#include "afdfd/model/scene.hpp"
#include "input/value.hpp"

namespace afdfd {

/// The file that a value names, relative to the scene. Throws InputError if it cannot be read.
DataFile find_data_file(const Value& value);

/// Returns the value, unless its file is too large even to be read for a checksum. `kind` is as in "a table".
Value no_larger_than(std::uintmax_t most_bytes, const char* kind, const Value& value);

/// A sweep reads its scene anew at each point. This keeps what was made of a file while the file is
/// unchanged.
template <class Parsed>
class ParsedFiles {
 public:
  /// `options` tells apart the ways in which one file is read.
  template <class Parse>
  std::shared_ptr<const Parsed> get(const DataFile& file, const std::string& options, Parse&& parse) {
    const std::scoped_lock lock(mutex_);
    auto& [checksum, parsed] = known_[{file.path, options}];
    if (!parsed || checksum != file.checksum) {
      parsed = parse();
      checksum = file.checksum;
    }
    return parsed;
  }

 private:
  std::mutex mutex_;
  std::map<std::pair<std::string, std::string>, std::pair<std::uint64_t, std::shared_ptr<const Parsed>>>
      known_;
};

}  // namespace afdfd
