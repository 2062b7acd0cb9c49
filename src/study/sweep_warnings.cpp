#include "study/sweep_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace afdfd {
namespace {

constexpr std::size_t kMostSubjects = 100;
constexpr Index kMostPointsNamed = 20;

std::vector<double> figures_in(const std::string& message) {
  std::vector<double> figures;
  const char* end = message.data() + message.size();
  for (const char* next = message.data(); next < end;) {
    const bool is_digit = *next >= '0' && *next <= '9';
    next = is_digit ? std::from_chars(next, end, figures.emplace_back()).ptr : next + 1;
  }
  return figures;
}

}  // namespace

void SweepWarnings::add(Index point, const Warning& warning) {
  if (!numbers_.contains(warning.subject)) {
    if (subjects_.size() == kMostSubjects) {
      if (left_out_++ == 0 && listener_ != nullptr)
        listener_->warning("there are more warnings, which are not shown");
      return;
    }
    numbers_[warning.subject] = subjects_.size();
    subjects_.push_back({warning.message, {warning.message, point}, {warning.message, point}, {}});
    const std::string label = points_.label(point);
    if (listener_ != nullptr)
      listener_->warning(label.empty() ? warning.message
                                       : fmt::format("{} (first with {})", warning.message, label));
  }
  Subject& subject = subjects_[numbers_[warning.subject]];
  subject.is_at.resize(points_.size());
  subject.is_at[point] = true;
  if (points_.scene().sweep.empty()) return;
  const std::vector<double> figures = figures_in(warning.message);
  if (figures < figures_in(subject.least.message)) subject.least = {warning.message, point};
  if (figures > figures_in(subject.greatest.message)) subject.greatest = {warning.message, point};
}

std::string SweepWarnings::with_point(const Instance& instance) const {
  return fmt::format("{} (with {})", instance.message, points_.label(instance.point));
}

std::string SweepWarnings::points_of(const Subject& subject) const {
  // An extra point that only repeats what the scene's own have said is not worth naming.
  const auto own = std::count(subject.is_at.begin(), subject.is_at.begin() + points_.own_count(), true);
  const auto count = own > 0 ? own : std::count(subject.is_at.begin(), subject.is_at.end(), true);
  std::vector<std::string> labels;
  for (Index point = 0; std::ssize(labels) < std::min(count, kMostPointsNamed); ++point) {
    if (subject.is_at[point]) labels.push_back(points_.label(point));
  }
  if (count > kMostPointsNamed) labels.push_back(fmt::format("{} more points", count - kMostPointsNamed));
  if (labels.front().empty()) return "";
  return own == points_.own_count() ? "at every point" : fmt::format("with {}", fmt::join(labels, "; "));
}

std::vector<std::string> SweepWarnings::messages() const {
  std::vector<std::string> texts;
  for (const Subject& subject : subjects_) {
    const std::string points = points_of(subject);
    if (subject.least.message == subject.greatest.message) {
      texts.push_back(points.empty() ? subject.first_message
                                     : fmt::format("{} ({})", subject.first_message, points));
    } else {
      texts.push_back(with_point(subject.least));
      texts.push_back(fmt::format("{}; this holds {}, with figures between these two",
                                  with_point(subject.greatest), points));
    }
  }
  if (left_out_ > 0) texts.push_back(fmt::format("{} more warnings are not shown", left_out_));
  return texts;
}

void SweepWarnings::announce_extremes() const {
  for (const Subject& subject : subjects_) {
    for (const Instance& extreme : {subject.least, subject.greatest}) {
      if (listener_ != nullptr && extreme.message != subject.first_message)
        listener_->warning(with_point(extreme));
    }
  }
}

}  // namespace afdfd
