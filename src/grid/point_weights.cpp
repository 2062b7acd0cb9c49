#include "grid/point_weights.hpp"

#include <algorithm>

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
        place_(staggering(field, component, component)[along]) {}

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
    if (usable.size() == 1) return one_sided;
    const double nearest = axis_.position(place_, usable[0]);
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

  bool is_conductor(double position) const {
    return top_body(media_.bodies, at(position)).material->is_perfect_conductor;
  }

  bool jumps_at(double position) const {
    const std::array sides{position - axis_.tolerance(), position + axis_.tolerance()};
    if (is_conductor(sides[0]) != is_conductor(sides[1])) return true;
    if (is_conductor(sides[0])) return false;
    if (is_conductor(position)) return true;  // a sheet
    const auto element = [&](double side) {
      const Body& body = top_body(media_.bodies, at(side));
      const Medium medium = body.material->at(at(side) - body.shift).at_frequency(media_.frequency);
      return field_ == kElectric ? medium.epsilon : medium.mu;
    };
    if (component_ != along_) return false;
    const Tensor step = element(sides[0]) - element(sides[1]);
    return length(step.transposed() * to_complex(unit_vector(along_))) > 1e-6;
  }

  /// Whether a surface belongs to what lies on this side of it: a conductor, or else the later object.
  bool is_owned_from(double surface, double side) const {
    const std::array places{surface + side * axis_.tolerance(), surface - side * axis_.tolerance()};
    if (is_conductor(places[0]) || is_conductor(places[1]) || is_conductor(surface))
      return is_conductor(places[0]);
    return &top_body(media_.bodies, at(places[0])) > &top_body(media_.bodies, at(places[1]));
  }

  /// Up to the nearest jump on each side. A point on an object's surface lies outside it.
  Interval smooth_stretch() const {
    const double here = point_[along_];
    Interval stretch = kWholeAxis;
    for (const Body& body : media_.bodies) {
      if (body.object == nullptr) continue;
      for (const Chord& chord : body.chords(along_, point_)) {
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
