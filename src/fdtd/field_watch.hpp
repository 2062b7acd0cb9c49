#pragma once

#include "fdtd/stage.hpp"
#include "fdtd/transform.hpp"

namespace afdfd {

class Growth : public RunError {
 public:
  /// Says where the fields are largest, and what may be the cause.
  Growth(const Stage& stage, const Stepper& stepper, Index step);

  /// 1 for each side whose PML is to blame.
  PmlFailures failures{};

 private:
  Growth(const Stage& stage, const Sample& largest, Index step);
};

/// Follows the size of the fields, to tell whether they grow or still ring.
class FieldWatch {
 public:
  /// The sources are done by step `driven`, and add at most `push` to the norm in a step. `pace` is about the
  /// time in which the fields can change all over.
  FieldWatch(Index driven, Index pace, double push, SampleList scattered);

  /// Costs about as much as a step, but only now and then. Returns whether the fields grow beyond doubt.
  bool finds_growth(const Stepper& stepper, Index step);
  /// The same at the end of a run, when there is no more to wait for.
  bool finds_growth_at_end(const Stepper& stepper, Index step);
  Index next_look() const { return next_look_; }
  bool is_rising() const { return rises_ > 0; }

  /// To be called at even intervals.
  void listen(const Glimpse& glimpse, bool is_near_end);
  /// The amplitude of what varied near the end, over that at its peak. Static fields do not count.
  double ringing() const { return loudest_ > 0 ? std::sqrt(loudest_near_end_ / loudest_) : 0; }

  friend void archive_members(Archive& archive, FieldWatch& watch);

 private:
  bool is_beyond_doubt(double norm, Index step) const;

  Index driven_;
  Index pace_;
  double push_;
  SampleList scattered_;

  Index next_look_ = 0;
  Index window_end_ = 0;
  /// The largest sums of squares while the sources acted, in this window of time and in the one before.
  double driven_peak_ = 0;
  double recent_ = 0;
  double earlier_ = 0;
  /// How many windows in a row had a higher peak than the one before.
  int rises_ = 0;
  std::vector<Complex> heard_;
  double loudest_ = 0;
  double loudest_near_end_ = 0;
};

}  // namespace afdfd
