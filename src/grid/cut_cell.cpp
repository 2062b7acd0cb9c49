#include "grid/cut_cell.hpp"

#include <algorithm>

#include "grid/cell_rays.hpp"

namespace afdfd {
namespace {

/// What one layer has of the box. The moment is about the box's middle.
struct Portion {
  double fraction = 0;
  RealVector moment;
};

/// What the rays along one axis have seen.
struct Tally {
  std::vector<Portion> portions;
  /// ∫ n² dS for the normal's component along the rays: how squarely they meet the surfaces.
  double squareness = 0;
};

/// Sums over the places where rays pass from one material to another.
struct Surfaces {
  double squareness = 0;
  /// Of n nᵀ: its diagonal, and the element of the two axes across each.
  RealVector squares;
  RealVector products;
  double least_cosine = 1;

  /// `cosine` is that of the angle between the ray and the normal.
  void add(const RealVector& n, double cosine, double density, bool is_of_conductor) {
    const double area = density * cosine;
    squareness += area;
    if (is_of_conductor) return;
    least_cosine = std::min(least_cosine, cosine);
    squares = squares + area * RealVector(n[0] * n[0], n[1] * n[1], n[2] * n[2]);
    products = products + area * RealVector(n[1] * n[2], n[2] * n[0], n[0] * n[1]);
  }

  Tensor mean_normals() const {
    constexpr double kRoundOff = 1e-14;
    Tensor mean;
    const double area = squares[0] + squares[1] + squares[2];
    for (Axis a = 0; area > 0 && a < 3; ++a) {
      const auto [u, v] = axes_across(a);
      mean(a, a) = squares[a] / area;
      if (std::abs(products[a]) >= kRoundOff * std::min(squares[u], squares[v]))
        mean(u, v) = mean(v, u) = products[a] / area;
    }
    return mean;
  }
};

/// Whether two materials differ in name alone, so that no surface lies between them.
bool are_alike(const Material& one, const Material& other) {
  const auto is_plain = [](const Material& m) { return !m.is_perfect_conductor && !m.varies_with_position; };
  if (!is_plain(one) || !is_plain(other)) return false;
  const Properties p = one.at({});
  const Properties q = other.at({});
  const auto same_pole = [](const Pole& a, const Pole& b) {
    return a.strength.matches(b.strength) && a.denominator == b.denominator &&
           length(a.gyration - b.gyration) == 0;
  };
  const auto same_data = [](const MeasuredTerm& a, const MeasuredTerm& b) {
    return a.spectrum == b.spectrum && a.weight.matches(b.weight);
  };
  return p.epsilon.matches(q.epsilon) && p.mu.matches(q.mu) && p.conductivity.matches(q.conductivity) &&
         std::ranges::equal(p.epsilon_poles, q.epsilon_poles, same_pole) &&
         std::ranges::equal(p.mu_poles, q.mu_poles, same_pole) &&
         std::ranges::equal(p.measured, q.measured, same_data);
}

struct Workspace {
  std::vector<const Material*> materials;
  CellRays rays;
  std::array<Tally, 3> tallies;
};

class RayCaster {
 public:
  RayCaster(const Box& cell, const std::vector<Body>& bodies, const std::vector<int>& layers, int parts,
            Workspace& workspace)
      : cell_(cell),
        middle_(middle_of(cell)),
        bodies_(bodies),
        layers_(layers),
        rays_(workspace.rays),
        tallies_(workspace.tallies),
        materials_(workspace.materials) {
    materials_.clear();
    for (const int number : layers) materials_.push_back(bodies[number].material);
    if (layers.size() > 2) merge_alike_materials();
    rays_.place(cell, bodies, layers, parts);
  }

  CutCell measure() {
    const bool any_meets =
        std::any_of(kAxes.begin(), kAxes.end(), [&](Axis a) { return rays_.offsets(a).meets_surfaces; });
    std::size_t count = 0;
    double squareness = 0;
    for (const Axis along : kAxes) {
      if (!(any_meets ? rays_.offsets(along).meets_surfaces : is_thick(along))) continue;
      if (along == 0) cast_along<0>(tallies_[count]);
      if (along == 1) cast_along<1>(tallies_[count]);
      if (along == 2) cast_along<2>(tallies_[count]);
      squareness += tallies_[count++].squareness;
    }
    CutCell result;
    result.shares.reserve(layers_.size());
    for (std::size_t layer = 0; layer < layers_.size(); ++layer) {
      Portion sum;
      for (const Tally& tally : std::span(tallies_).first(count)) {
        const double trust = squareness > 0 ? tally.squareness / squareness : 1 / static_cast<double>(count);
        sum = {sum.fraction + trust * tally.portions[layer].fraction,
               sum.moment + trust * tally.portions[layer].moment};
      }
      if (sum.fraction > 0)
        result.shares.push_back(
            {layers_[layer], sum.fraction, point_within(layer, middle_ + sum.moment / sum.fraction)});
    }
    result.normals = surfaces_.mean_normals();
    result.curved = surfaces_.least_cosine < 1 - 1e-12 || dot(surfaces_.products, surfaces_.products) > 0;
    return result;
  }

 private:
  const Body& body(std::size_t layer) const { return bodies_[layers_[layer]]; }
  bool is_thick(Axis axis) const { return cell_[axis].width() > 0; }

  /// Or else their seam would make a corner with a true surface.
  void merge_alike_materials() {
    constexpr std::size_t kMostCompared = 8;  // the pairs of a crowded cell would cost more than its rays
    const std::span first = std::span(materials_).first(std::min(materials_.size(), kMostCompared));
    for (auto later = first.begin(); later != first.end(); ++later) {
      if (std::find(first.begin(), later, *later) != later) continue;
      const auto is_alike = [&](const Material* earlier) { return are_alike(*earlier, **later); };
      if (const auto earlier = std::find_if(first.begin(), later, is_alike); earlier != later)
        *later = *earlier;
    }
  }

  /// The axis is a constant so that the sums can stay in registers.
  template <Axis Along>
  void cast_along(Tally& tally) {
    constexpr Axis kU = axes_across(Along)[0];
    constexpr Axis kV = axes_across(Along)[1];
    const CellRays::Offsets& across_u = rays_.offsets(kU);
    const CellRays::Offsets& across_v = rays_.offsets(kV);
    const Interval span = cell_[Along];
    const double sliver = kSliver * span.width();
    const double per_length = 1 / span.width();
    const std::span<const RayChord> chords = rays_.cast(Along);
    const auto next_from = [&](std::size_t n) {
      while (n < chords.size() && !(intersection(chords[n].chord.span, span).width() > sliver)) ++n;
      return n;
    };
    tally.portions.assign(layers_.size(), {});
    Surfaces surfaces = surfaces_;
    surfaces.squareness = 0;
    bool abuts = false;
    for (std::size_t n = next_from(0), next = 0; n < chords.size(); n = next) {
      next = next_from(n + 1);
      const RayChord& one = chords[n];
      const std::size_t layer = rays_.layer_of(n);
      const Interval piece = intersection(one.chord.span, span);
      const double density = across_u.weights[one.ray[0]] * across_v.weights[one.ray[1]] * per_length;
      const double fraction = density * piece.width();
      Portion& portion = tally.portions[layer];
      portion.fraction += fraction;
      portion.moment[Along] += fraction * (piece.centre() - middle_[Along]);
      portion.moment[kU] += fraction * (across_u.positions[one.ray[0]] - middle_[kU]);
      portion.moment[kV] += fraction * (across_v.positions[one.ray[1]] - middle_[kV]);

      const auto add_end = [&](int end, const Material* beyond) {
        const Material* own = materials_[layer];
        if (own == beyond) return;
        const RealVector normal =
            is_flat_ ? within_cell(one.chord.normal[end], Along) : one.chord.normal[end];
        surfaces.add(normal, std::abs(normal[Along]), density,
                     own->is_perfect_conductor || beyond->is_perfect_conductor);
      };
      if (!abuts && piece.low > span.low + sliver) add_end(0, materials_[0]);
      abuts = next < chords.size() && chords[next].ray[1] == one.ray[1] &&
              chords[next].ray[0] == one.ray[0] && chords[next].chord.span.low <= piece.high + sliver;
      if (piece.high < span.high - sliver) add_end(1, materials_[abuts ? rays_.layer_of(next) : 0]);
    }
    surfaces_ = surfaces;
    tally.squareness = surfaces.squareness;
    give_rest_to_bottom(tally.portions);
  }

  static void give_rest_to_bottom(std::vector<Portion>& portions) {
    Portion rest{1, {}};
    for (const Portion& portion : portions)
      rest = {rest.fraction - portion.fraction, rest.moment - portion.moment};
    if (rest.fraction > 10 * kSliver) portions[0] = rest;
  }

  /// A flat cell stands for its extrusion, whose normals lie in its plane.
  RealVector within_cell(RealVector normal, Axis along) const {
    for (const Axis a : kAxes) {
      if (!is_thick(a)) normal[a] = 0;
    }
    const double size = std::sqrt(dot(normal, normal));
    return size > 0 ? normal / size : unit_vector(along);
  }

  /// The centroid of a sliver around a convex body lies inside that body, where a formula may not hold.
  RealVector point_within(std::size_t layer, const RealVector& centroid) {
    if (!body(layer).material->varies_with_position) return centroid;
    bool shows = body(layer).contains(centroid);
    for (std::size_t above = layer + 1; above < layers_.size(); ++above)
      shows = shows && !body(above).contains(centroid);
    return shows ? centroid : middle_of_longest_piece(layer);
  }

  RealVector middle_of_longest_piece(std::size_t layer) {
    std::pair longest{0.0, middle_};
    for (const Axis along : kAxes) {
      if (!is_thick(along)) continue;
      const std::vector<RayChord>& chords = rays_.cast(along);
      const auto [u, v] = axes_across(along);
      std::size_t n = 0;
      const RayBundle bundle{along, cell_[along], {rays_.offsets(u).positions, rays_.offsets(v).positions}};
      bundle.for_each([&](const std::array<int, 2>& ray, RealVector point) {
        const auto offer = [&](const Interval& piece, std::size_t its_layer) {
          point[along] = piece.centre();
          if (its_layer == layer && piece.width() > longest.first) longest = {piece.width(), point};
        };
        double reached = bundle.span.low;
        for (; n < chords.size() && chords[n].ray == ray; ++n) {
          const Interval piece = intersection(chords[n].chord.span, bundle.span);
          if (!(piece.width() > 0)) continue;
          offer({reached, piece.low}, 0);
          offer(piece, rays_.layer_of(n));
          reached = piece.high;
        }
        offer({reached, bundle.span.high}, 0);
      });
    }
    return longest.second;
  }

  const Box& cell_;
  const RealVector middle_;
  const bool is_flat_ = !is_thick(0) || !is_thick(1) || !is_thick(2);
  const std::vector<Body>& bodies_;
  const std::vector<int>& layers_;
  CellRays& rays_;
  std::array<Tally, 3>& tallies_;
  /// Of each layer.
  std::vector<const Material*>& materials_;
  Surfaces surfaces_;
};

}  // namespace

CutCell measure_cut_cell(const Box& cell, const std::vector<Body>& bodies, const std::vector<int>& layers,
                         int parts) {
  thread_local Workspace workspace;
  return RayCaster(cell, bodies, layers, parts, workspace).measure();
}

}  // namespace afdfd
