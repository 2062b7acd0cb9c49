#pragma once

#include <set>
#include <string>
#include <vector>

#include "afdfd/core/progress.hpp"

namespace afdfd {

struct Warning {
  std::string subject;
  std::string message;
};

/// A run's warnings, one for each subject, so that a long spectrum does not repeat them.
class Warnings {
 public:
  /// With nobody listening.
  Warnings() = default;
  explicit Warnings(Progress& listener) : listener_(&listener) {}

  void add(const std::string& subject, const std::string& message) {
    if (!subjects_.insert(subject).second) return;
    all_.push_back({subject, message});
    if (listener_ != nullptr) listener_->warning(message);
    if (other_ != nullptr) other_->add(subject, message);
  }
  void add(const std::string& message) { add(message, message); }
  void add(const std::vector<Warning>& others) {
    for (const Warning& other : others) add(other.subject, other.message);
  }

  /// Adds each later one to those too.
  void pass_on_to(Warnings* other) { other_ = other; }

  const std::vector<Warning>& all() const { return all_; }
  std::vector<std::string> messages() const {
    std::vector<std::string> texts;
    texts.reserve(all_.size());
    for (const Warning& warning : all_) texts.push_back(warning.message);
    return texts;
  }

 private:
  Progress* listener_ = nullptr;
  Warnings* other_ = nullptr;
  std::set<std::string> subjects_;
  std::vector<Warning> all_;
};

}  // namespace afdfd
