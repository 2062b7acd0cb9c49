#pragma once

#include <functional>
#include <vector>

#include "afdfd/model/shape.hpp"

namespace afdfd {

/// A pulse as the steps see it: a sequence with a peak of 1, and its spectrum. Angles are in radians per
/// step.
class Waveform {
 public:
  struct Shape {
    /// Of the step's number.
    std::function<Complex(double)> height;
    /// By this step it has ended, or has shown that it does not.
    double horizon = 0;
    /// Whether it is complex, with no negative frequencies.
    bool is_analytic = false;
    /// It is examined only from this step on.
    Index onset = 0;
    /// If given, this is examined in its place: its size without a carrier of this angle.
    std::function<double(double)> envelope{};
    double carrier = 0;
  };

  /// The most steps over which a shape can be examined closely enough to show this angle.
  static double longest_span(double angle);

  explicit Waveform(Shape shape);

  Complex operator()(Index step) const {
    return step < 0 ? 0 : shape_.height(static_cast<double>(step)) / peak_;
  }
  /// Of the shape. Zero if that is zero throughout.
  double peak() const { return peak_; }
  bool is_analytic() const { return shape_.is_analytic; }
  bool is_endless() const { return is_endless_; }
  /// The step by which it has ended or, if it is endless, has reached its full height.
  Index end() const { return end_; }

  /// The size of its spectrum, over the largest.
  double level(double angle) const;
  /// Beyond these angles the level is lower.
  Interval band(double level) const;
  /// The amplitude that it holds at one angle in the end, if it is endless.
  double steady_level(double angle) const;

 private:
  double from_carrier(double angle) const;

  Shape shape_;
  double peak_ = 0;
  bool is_endless_ = false;
  Index end_ = 0;
  /// A long pulse is examined at only every so many steps.
  Index stride_ = 1;
  std::vector<Complex> samples_;
  /// At even angles from -π / stride up to π / stride, counted from the carrier.
  std::vector<double> levels_;
};

}  // namespace afdfd
