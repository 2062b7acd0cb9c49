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
  /// Where a subject's figures vary, it has two: one for each extreme.
  std::vector<std::string> messages() const;
  /// Those that the listener has not heard yet.
  void announce_extremes() const;

 private:
  struct Instance {
    std::string message;
    Index point = 0;
  };
  struct Subject {
    std::string first_message;
    Instance least;
    Instance greatest;
    /// For each point.
    std::vector<bool> is_at;
  };

  std::string with_point(const Instance& instance) const;
  /// Empty if there is no sweep.
  std::string points_of(const Subject& subject) const;

  const PointList& points_;
  Progress* listener_;
  std::vector<Subject> subjects_;
  std::map<std::string, std::size_t> numbers_;
  Index left_out_ = 0;
};

}  // namespace afdfd
