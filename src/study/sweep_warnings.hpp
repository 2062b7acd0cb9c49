#pragma once

#include "core/warnings.hpp"
#include "study/point_list.hpp"

namespace afdfd {

/// The warnings of many points, one for each subject, with the points that gave it.
class SweepWarnings {
 public:
  /// The listener may be null.
  SweepWarnings(const PointList& points, Progress* listener) : points_(points), listener_(listener) {}

  void add(Index point, const Warning& warning);
  std::vector<std::string> messages() const;

 private:
  struct Subject {
    std::string message;
    /// For each point.
    std::vector<bool> is_at;
  };

  const PointList& points_;
  Progress* listener_;
  std::vector<Subject> subjects_;
  std::map<std::string, std::size_t> numbers_;
  Index left_out_ = 0;
};

}  // namespace afdfd
