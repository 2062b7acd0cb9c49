#include "model/level_line.hpp"

#include <algorithm>

namespace afdfd {
namespace {

/// A crossing is found to this share of the stride.
constexpr double kCrossingPrecision = 1e-11;
/// In each stride. A thin part costs two for each halving of its thickness.
constexpr int kTriesForThinParts = 32;

/// A piece that is shorter than this may have no number between its ends.
double round_off_at(double position) {
  return 1e-15 * std::abs(position) + std::numeric_limits<double>::min();
}

}  // namespace

RealVector LevelLine::point_at(double position) const {
  RealVector point = through_;
  point[along_] = position;
  return point;
}

void LevelLine::add_chords(const Chord& whole, std::vector<Chord>& chords) const {
  const Bracket ends{sample(whole.span.low), sample(whole.span.high)};
  std::vector<Bracket> crossings;
  int tries = kTriesForThinParts;
  search(ends, tries, crossings);
  if (ends[0].is_inside()) chords.push_back(whole);
  for (const Bracket& crossing : crossings) {
    const bool enters = crossing[1].is_inside();
    if (enters) chords.push_back(whole);
    Chord& chord = chords.back();
    (enters ? chord.span.low : chord.span.high) = crossing[enters ? 0 : 1].position;
    chord.normal[enters ? 0 : 1] = normal_at(crossing);
  }
}

/// Halves the piece until the level's range shows that it holds no surface.
void LevelLine::search(const Bracket& piece, int& tries, std::vector<Bracket>& crossings) const {
  const Interval span{piece[0].position, piece[1].position};
  const bool is_long = span.width() > std::max(stride_, round_off_at(span.low));
  if (is_long) tries = kTriesForThinParts;
  if (piece[0].is_inside() == piece[1].is_inside()) {
    if (--tries < 0) return;
    const Interval range = level_.over(
        placement_.own_box(hull(cube_around(point_at(span.low), 0), cube_around(point_at(span.high), 0))));
    if (range.low > 0 || range.high <= 0) return;
  } else if (!is_long) {
    crossings.push_back(narrowed(piece));
    return;
  }
  const Sample middle = sample(span.centre());
  search({piece[0], middle}, tries, crossings);
  if (is_long) tries = kTriesForThinParts;
  search({middle, piece[1]}, tries, crossings);
}

/// By the secant through the last two samples, or by halving where that makes no headway.
LevelLine::Bracket LevelLine::narrowed(Bracket bracket) const {
  constexpr int kSecantSteps = 8;
  const double least = kCrossingPrecision * stride_ + round_off_at(bracket[0].position);
  Bracket last = bracket;
  for (int step = 1; bracket[1].position - bracket[0].position > 2 * least; ++step) {
    const Interval span{bracket[0].position, bracket[1].position};
    double guess =
        std::lerp(last[0].position, last[1].position, last[0].value / (last[0].value - last[1].value));
    if (!(guess >= span.low && guess <= span.high) || (step > kSecantSteps && step % 2 == 0))
      guess = span.centre();
    const Sample next = sample(std::clamp(guess, span.low + least, span.high - least));
    bracket[next.is_inside() == bracket[0].is_inside() ? 0 : 1] = next;
    last = {last[1], next};
  }
  return bracket;
}

RealVector LevelLine::normal_at(const Bracket& crossing) const {
  const RealVector point = point_at(crossing[crossing[0].is_inside() ? 0 : 1].position);
  const RealVector gradient = placement_.scene_direction(level_.gradient(placement_.own_point(point)));
  const double slope = length(gradient);
  const bool is_smooth =
      std::abs(crossing[1].value - crossing[0].value) < 1e4 * kCrossingPrecision * stride_ * slope;
  if (!is_smooth || !std::isfinite(slope)) return normal_of_jump(crossing);
  // Across a pole, the level jumps against its gradient.
  return gradient / (crossing[0].is_inside() == (gradient[along_] > 0) ? slope : -slope);
}

/// From where the lines beside this one cross the surface.
RealVector LevelLine::normal_of_jump(const Bracket& crossing) const {
  const double aside = 1e-4 * stride_;
  const double reach = 100 * aside;
  RealVector normal = unit_vector(along_);
  for (const Axis a : axes_across(along_)) {
    const LevelLine beside(level_, placement_, along_, through_ + aside * unit_vector(a), stride_);
    const Bracket ends{beside.sample(crossing[0].position - reach),
                       beside.sample(crossing[0].position + reach)};
    if (ends[0].is_inside() == ends[1].is_inside()) continue;
    const double slope = (beside.narrowed(ends)[0].position - crossing[0].position) / aside;
    if (std::abs(slope) > 1e-5) normal[a] = -slope;
  }
  return (crossing[0].is_inside() ? 1.0 : -1.0) * normalized(normal);
}

}  // namespace afdfd
