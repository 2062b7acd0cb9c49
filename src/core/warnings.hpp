#pragma once

#include <set>
#include <string>
#include <vector>

#include "afdfd/core/progress.hpp"

namespace afdfd {

/// A run's warnings, one for each subject, so that a long spectrum does not repeat them.
class Warnings {
 public:
  explicit Warnings(Progress& listener) : listener_(&listener) {}

  void add(const std::string& subject, const std::string& message) {
    if (!subjects_.insert(subject).second) return;
    messages_.push_back(message);
    listener_->warning(message);
  }
  void add(const std::string& message) { add(message, message); }

  const std::vector<std::string>& messages() const { return messages_; }

 private:
  Progress* listener_;
  std::set<std::string> subjects_;
  std::vector<std::string> messages_;
};

}  // namespace afdfd
