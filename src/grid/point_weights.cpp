#include "grid/point_weights.hpp"

#include <algorithm>

#include "grid/body_at.hpp"

namespace afdfd {
namespace {

/// Samples are looked for this many cells to each side.
constexpr int kReach = 2;

/// The line through a point along one axis, as one component of a field sees it.
class Line {
 public:
  Line(const Media& media, Field field, Axis component, Axis along, const RealVector& point)
      : media_(media),
        axis_(media.grid[along].whole()),
        field_(field),
        component_(component),
        along_(along),
        point_(point),
        place_(staggering(field, component, component)[along]) {
    for (const Axis a : kAxes) {
      const double reach = a == along ? (kReach + 1) * axis_.step() : media.grid[a].tolerance();
      reach_[a] = {point[a] - reach, point[a] + reach};
    }
  }

  /// For the point moved by whole periods to `position`.
  Stencil stencil(double position, double k) const {
    Stencil plain = axis_.interpolation(place_, position, k);
    if (axis_.is_uniform()) return plain;
    const Interval smooth = smooth_stretch();
    const double index = axis_.fractional_index(place_, point_[along_]);
    const auto below = static_cast<int>(std::floor(index));
    if (serves(below, smooth) && (index == below || serves(below + 1, smooth))) return plain;

    std::vector<int> usable;
    for (int n = below - kReach; n <= below + 1 + kReach; ++n) {
      if (serves(n, smooth)) usable.push_back(n);
    }
    if (usable.empty()) return plain;
    if (usable.front() <= below) std::reverse(usable.begin(), usable.end());
    const auto shift = static_cast<int>(std::lround(axis_.fractional_index(place_, position) - index));
    Stencil one_sided{axis_.image(place_, usable[0] + shift, k)};
    const double nearest = axis_.position(place_, usable[0]);
    const double outward = point_[along_] > nearest ? 1 : -1;
    if (const double end = outward > 0 ? smooth.high : smooth.low;
        std::abs(end - nearest) > axis_.tolerance() && vanishes_at(end, outward)) {
      const double gap = end - point_[along_];
      one_sided[0].weight *= std::abs(gap) < axis_.tolerance() ? 0 : gap / (end - nearest);
      return one_sided;
    }
    if (usable.size() == 1) return one_sided;
    const double share = (point_[along_] - nearest) / (axis_.position(place_, usable[1]) - nearest);
    one_sided.push_back(axis_.image(place_, usable[1] + shift, k));
    one_sided[0].weight *= 1 - share;
    one_sided[1].weight *= share;
    return one_sided;
  }

 private:
  RealVector at(double position) const {
    RealVector point = point_;
    point[along_] = position;
    return point;
  }

  const Body& body(double position) const { return body_at(media_.grid, media_.bodies, at(position)); }
  bool is_conductor(double position) const { return body(position).material->is_perfect_conductor; }

  Tensor tensor(double position) const {
    const Body& here = body(position);
    const Medium medium = here.material->at(at(position) - here.shift).at_frequency(media_.frequency);
    return field_ == kElectric ? medium.epsilon : medium.mu;
  }

  /// Also those of a line that lies in the body's face, since another may touch it there.
  std::vector<Chord> chords_of(const Body& one) const {
    std::vector<Chord> chords = one.chords(along_, point_);
    if (!chords.empty() || one.overlap(reach_) == Overlap::outside) return chords;
    for (const RealVector& beside : points_around(media_.grid, point_)) {
      if (chords.empty()) chords = one.chords(along_, beside);
    }
    return chords;
  }

  /// Whether the component is zero at one end of a stretch, as tangential E is on a conductor's flat face.
  bool vanishes_at(double end, double outward) const {
    if (field_ != kElectric || component_ == along_ || std::isinf(end)) return false;
    const Body& beyond = body(end + outward * axis_.tolerance());
    if (beyond.object == nullptr || !beyond.material->is_perfect_conductor) return false;
    const std::vector<Chord> chords = chords_of(beyond);
    const int near_end = outward > 0 ? 0 : 1;
    return std::any_of(chords.begin(), chords.end(), [&](const Chord& chord) {
      return (outward > 0 ? chord.span.low : chord.span.high) == end &&
             chord.span.width() >= axis_.width(axis_.cell_at(end)) && chord.normal[near_end][component_] == 0;
    });
  }

  bool jumps_at(double position) const {
    const std::array sides{position - axis_.tolerance(), position + axis_.tolerance()};
    if (is_conductor(sides[0]) != is_conductor(sides[1])) return true;
    if (is_conductor(sides[0])) return false;
    if (is_conductor(position)) return true;  // a sheet
    if (component_ != along_) return false;
    const Tensor step = tensor(sides[0]) - tensor(sides[1]);
    return length(step.transposed() * to_complex(unit_vector(along_))) > 1e-6;
  }

  /// Whether a surface belongs to what lies on this side of it: a conductor, or else the later object.
  bool is_owned_from(double surface, double side) const {
    const std::array places{surface + side * axis_.tolerance(), surface - side * axis_.tolerance()};
    if (is_conductor(places[0]) || is_conductor(places[1]) || is_conductor(surface))
      return is_conductor(places[0]);
    return &body(places[0]) > &body(places[1]);
  }

  /// Up to the nearest jump on each side. A point on an object's surface lies outside it.
  Interval smooth_stretch() const {
    const double here = point_[along_];
    Interval stretch = kWholeAxis;
    for (const Body& one : media_.bodies) {
      if (one.object == nullptr) continue;
      for (const Chord& chord : chords_of(one)) {
        for (const double end : {chord.span.low, chord.span.high}) {
          const bool near = std::abs(end - here) < (kReach + 1) * axis_.step();
          const bool in_range = axis_.is_periodic() || (end > axis_.range().low + axis_.tolerance() &&
                                                        end < axis_.range().high - axis_.tolerance());
          if (!near || !in_range || !jumps_at(end)) continue;
          const bool on_it = std::abs(end - here) < axis_.tolerance();
          if (on_it ? is_owned_from(end, -1) : end < here) stretch.low = std::max(stretch.low, end);
          if (on_it ? is_owned_from(end, 1) : end > here) stretch.high = std::min(stretch.high, end);
        }
      }
    }
    return stretch;
  }

  /// A sample serves if the edge that it stands for, or else its own place, lies within the stretch.
  bool serves(int n, const Interval& stretch) const {
    const double centre = axis_.position(place_, n);
    Interval span{centre, centre};
    if (component_ == along_ && !(field_ == kMagnetic && media_.conductors.any()))
      span = {axis_.position(other(place_), n + place_ - 1), axis_.position(other(place_), n + place_)};
    return span.low > stretch.low - axis_.tolerance() && span.high < stretch.high + axis_.tolerance();
  }

  const Media& media_;
  const GridAxis& axis_;
  Field field_;
  Axis component_;
  Axis along_;
  RealVector point_;
  Place place_;
  /// Around the part of the line that matters.
  Box reach_;
};

}  // namespace

std::vector<PointWeight> point_weights(const Media& media, Field field, Axis component,
                                       const RealVector& position, const RealVector& bloch) {
  RealVector point = position;
  for (const Axis a : kAxes) {
    const GridAxis& axis = media.grid[a].whole();
    const Interval range = axis.range();
    if (axis.is_uniform()) point[a] = 0;
    if (axis.is_periodic()) point[a] -= range.width() * std::floor((point[a] - range.low) / range.width());
  }
  const auto along = [&](Axis a) {
    return Line(media, field, component, a, point).stencil(position[a], bloch[a]);
  };
  std::vector<PointWeight> weights;
  for_each_tap(along(0), along(1), along(2), [&](const GridPoint& sample, Complex weight) {
    const auto [held, sign] = media.grid.holder({field, component, sample});
    weights.push_back({held.point, sign * weight});
  });
  return weights;
}

double open_share(const Media& media, const Sample& sample) {
  const Staggering place = staggering(sample);
  const bool is_on_wall = std::any_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
    return place[a] == kNode && media.grid[a].is_shorted(sample.point[a]);
  });
  return is_on_wall ? 0 : media.conductors.open(sample.field, media.grid.index(sample));
}

void refuse_shorted(const Dipole& dipole) {
  throw InputError(dipole.where,
                   "this dipole radiates nothing: it is inside a conductor, or its image in a wall or "
                   "conductor cancels it; move it or turn it");
}

}  // namespace afdfd
