#pragma once

#include <string>

namespace afdfd {

/// Hears what a run is doing. This base class ignores it all.
class Progress {
 public:
  virtual ~Progress() = default;

  /// A step begins. `seconds_left` estimates the rest of the whole run.
  virtual void step(const std::string& /*description*/, double /*seconds_left*/) {}
  virtual void warning(const std::string& /*message*/) {}
};

}  // namespace afdfd
