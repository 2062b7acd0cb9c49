#pragma once

#include <stdexcept>
#include <string>

namespace afdfd {

/// A place in a scene file. Lines and columns count from 1; 0 means unknown.
struct Location {
  std::string file;
  int line = 0;
  int column = 0;

  /// "file:line:column"
  std::string text() const;
};

/// The scene or the options are at fault. `what()` is "file:line:column: error: cause".
class InputError : public std::runtime_error {
 public:
  InputError(const Location& where, const std::string& cause);
};

/// The solve, memory or disk failed.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace afdfd
