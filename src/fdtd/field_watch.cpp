#include "fdtd/field_watch.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace afdfd {
namespace {

/// Of the sum of squares, from one window to the next. No power of the time below the fifth keeps this up.
constexpr double kRise = 3;
/// Beyond the peak while the sources acted.
constexpr double kSuspiciousGain = 100;

bool has_gain(const Stage& stage) {
  const std::vector<Body>& bodies = stage.geometry().bodies;
  return std::any_of(bodies.begin(), bodies.end(),
                     [](const Body& body) { return body.material->may_amplify; });
}

/// Blames each PML that holds a sample, or is within so many cells of it.
PmlFailures pmls_near(const Stage& stage, const Sample& sample, int reach) {
  PmlFailures near{};
  for (const Axis a : stage.grid().axes_with_pml()) {
    const GridAxis& axis = stage.grid()[a];
    for (const Side side : kSides) {
      const int inside = side == 0 ? sample.point[a] - axis.end_node(0) : axis.end_node(1) - sample.point[a];
      if (axis.is(side, Boundary::pml) && !stage.absorbers()[a][side] && inside <= reach) near[a][side] = 1;
    }
  }
  return near;
}

std::string growth_message(const Stage& stage, const Sample& largest, Index step) {
  const RealVector position = stage.grid().position(staggering(largest), largest.point);
  return fmt::format(
      "the fields grow without bound: after {} steps they are largest at {}, in '{}'; {}", step,
      stage.scene().notation.point_text(position), top_body(stage.geometry().bodies, position).material->name,
      has_gain(stage)
          ? "a material with gain is above the threshold of oscillation; lower the gain, or use --method fdfd"
          : "try a shorter 'step' under 'time', or --method fdfd");
}

}  // namespace

Growth::Growth(const Stage& stage, const Stepper& stepper, Index step)
    : Growth(stage, stepper.largest_sample(), step) {}

Growth::Growth(const Stage& stage, const Sample& largest, Index step)
    : RunError(growth_message(stage, largest, step)) {
  if (has_gain(stage)) return;
  // All else is passive, so a PML is the cause even if the fields are largest elsewhere.
  failures = pmls_near(stage, largest, 2);
  if (failures == PmlFailures{}) failures = pmls_near(stage, largest, std::numeric_limits<int>::max());
}

FieldWatch::FieldWatch(Index driven, Index pace, double push, SampleList scattered)
    : driven_(driven),
      pace_(pace),
      push_(push),
      scattered_(std::move(scattered)),
      heard_(scattered_.size()) {}

bool FieldWatch::is_beyond_doubt(double norm, Index step) const {
  constexpr double kMostGain = 1e12;
  return !(norm <= kMostGain * std::pow(push_ * static_cast<double>(step), 2));
}

bool FieldWatch::finds_growth(const Stepper& stepper, Index step) {
  constexpr int kEnoughRises = 4;
  if (step < next_look_) return false;
  // An irregular interval does not fall in step with the waves.
  next_look_ = step + std::clamp<Index>(pace_ / 3, 16, 96) + step % 7;
  const double norm = stepper.sum_of_squares();
  if (is_beyond_doubt(norm, step)) return true;
  if (step <= driven_ || driven_peak_ == 0) driven_peak_ = std::max(driven_peak_, norm);
  recent_ = std::max(recent_, norm);
  if (step < window_end_) return false;
  window_end_ = step + std::max(pace_, step / 4);
  rises_ = step > driven_ && recent_ > kRise * earlier_ ? rises_ + 1 : 0;
  earlier_ = std::exchange(recent_, 0);
  return rises_ >= kEnoughRises && norm > kSuspiciousGain * driven_peak_;
}

bool FieldWatch::finds_growth_at_end(const Stepper& stepper, Index step) {
  const double norm = stepper.sum_of_squares();
  return is_beyond_doubt(norm, step) || (rises_ >= 2 && norm > kSuspiciousGain * driven_peak_);
}

void FieldWatch::listen(const Glimpse& glimpse, bool is_near_end) {
  const auto [first, end] = scattered_.places_in(glimpse);
  std::vector<Complex> values(end - first);
  scattered_.read(glimpse, first, values);
  double loudness = 0;
  for (std::size_t n = 0; n < values.size(); ++n)
    loudness = std::max(loudness, std::norm(values[n] - std::exchange(heard_[first + n], values[n])));
  loudest_ = std::max(loudest_, loudness);
  if (is_near_end) loudest_near_end_ = std::max(loudest_near_end_, loudness);
}

void archive_members(Archive& archive, FieldWatch& watch) {
  archive(watch.next_look_, watch.window_end_, watch.driven_peak_, watch.recent_, watch.earlier_,
          watch.rises_, watch.heard_, watch.loudest_, watch.loudest_near_end_);
}

}  // namespace afdfd
