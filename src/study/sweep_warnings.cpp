#include "study/sweep_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace afdfd {
namespace {

constexpr std::size_t kMostSubjects = 100;
constexpr Index kMostPointsNamed = 20;

}  // namespace

void SweepWarnings::add(Index point, const Warning& warning) {
  if (!numbers_.contains(warning.subject)) {
    if (subjects_.size() == kMostSubjects) {
      if (left_out_++ == 0 && listener_ != nullptr)
        listener_->warning("there are more warnings, which are not shown");
      return;
    }
    numbers_[warning.subject] = subjects_.size();
    subjects_.push_back({warning.message, {}});
    const std::string label = points_.label(point);
    if (listener_ != nullptr)
      listener_->warning(label.empty() ? warning.message
                                       : fmt::format("{} (first with {})", warning.message, label));
  }
  Subject& subject = subjects_[numbers_[warning.subject]];
  subject.is_at.resize(points_.size());
  subject.is_at[point] = true;
}

std::vector<std::string> SweepWarnings::messages() const {
  std::vector<std::string> texts;
  for (const Subject& subject : subjects_) {
    // An extra point that only repeats what the scene's own have said is not worth naming.
    const auto own = std::count(subject.is_at.begin(), subject.is_at.begin() + points_.own_count(), true);
    const auto count = own > 0 ? own : std::count(subject.is_at.begin(), subject.is_at.end(), true);
    std::vector<std::string> labels;
    for (Index point = 0; std::ssize(labels) < std::min(count, kMostPointsNamed); ++point) {
      if (subject.is_at[point]) labels.push_back(points_.label(point));
    }
    if (count > kMostPointsNamed) labels.push_back(fmt::format("{} more points", count - kMostPointsNamed));
    texts.push_back(labels.front().empty() ? subject.message
                    : own == points_.own_count()
                        ? subject.message + " (at every point)"
                        : fmt::format("{} (with {})", subject.message, fmt::join(labels, "; ")));
  }
  if (left_out_ > 0) texts.push_back(fmt::format("{} more warnings are not shown", left_out_));
  return texts;
}

}  // namespace afdfd
