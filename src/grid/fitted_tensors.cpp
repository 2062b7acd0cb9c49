#include "grid/fitted_tensors.hpp"

#include <algorithm>
#include <set>

#include "grid/content.hpp"

namespace afdfd {
namespace {

/// What the fitted edges around a place where two components meet ask of the element there.
struct Meeting {
  double fitted_share = 0;
  /// Of those edges whose medium couples components.
  Tensor sum;
  int count = 0;
  std::set<FittedEdge::Kind> kinds;
};

class FittedSampler {
 public:
  FittedSampler(SampledTensor& tensor, const Geometry& geometry, Field field, double frequency)
      : tensor_(tensor), geometry_(geometry), field_(field), frequency_(frequency) {}

  void sample() {
    std::map<Staggering, std::vector<OwnAverage>> fitted;
    bool couples = false;
    for (const auto& [index, edge] : geometry_.metals.edges(field_)) {
      const Sample sample = geometry_.grid.sample(field_, index);
      const Axis a = sample.component;
      const double share = fitted_share(edge);
      const Index n = index - geometry_.grid.component(field_, a).offset;
      Tensor own = averaged(staggering(sample), sample.point);
      own(a, a) = (1 - share) * own(a, a) + share * value_of(edge, a);
      fitted[staggering(sample)].push_back({n, own});

      // An edge across the surface holds two media's fields, so it couples to no other.
      const Tensor medium = tensor_of(edge.kind == FittedEdge::Kind::metal ? edge.metal : edge.host);
      const bool is_coupled = edge.kind != FittedEdge::Kind::crossing && medium.couples(a);
      tensor_.couplings[index] = 1 - share + share * (is_coupled ? std::sqrt(edge.weight) : 0);
      couples = couples || is_coupled;
      for_each_meeting(sample, [&, kind = edge.kind](Meeting& meeting) {
        meeting.fitted_share = std::max(meeting.fitted_share, share);
        if (!is_coupled) return;
        meeting.sum += medium;
        ++meeting.count;
        meeting.kinds.insert(kind);
      });
    }
    if (!couples) tensor_.couplings.clear();

    for (const auto& [where, meeting] : meetings_) {
      const auto& [place, point] = where;
      Tensor element = (1 - meeting.fitted_share) * averaged(place, point);
      if (meeting.kinds.size() == 1) element += meeting.fitted_share / meeting.count * meeting.sum;
      fitted[place].push_back({geometry_.grid.lattice(place).index(point), element});
    }
    for (const auto& [place, values] : fitted) replace(tensor_.at_surfaces[place], values);
  }

 private:
  Tensor tensor_of(const Share& share) const {
    return tensor_in(geometry_.bodies[share.body], share.centroid, field_, frequency_).value();
  }

  Complex value_of(const FittedEdge& edge, Axis a) const {
    Complex sum;
    for (const auto& [weight, media] : edge.strands) {
      const Complex first = tensor_of(media.front())(a, a);
      if (media.size() == 1) {
        sum += weight * first;
        continue;
      }
      // With no loss the two may resonate exactly.
      const Complex second = tensor_of(media.back())(a, a);
      const Complex divisor = media.front().fraction * second + media.back().fraction * first;
      const double least = 1e-9 * (std::abs(first) + std::abs(second));
      if (least > 0) sum += weight * first * second / (std::abs(divisor) < least ? least : divisor);
    }
    return sum;
  }

  /// Fitted edges would scatter even if the metal's ε were its host's. So at frequencies where it is a
  /// dielectric of low contrast, they give way smoothly to the averages, which are at their best there.
  double fitted_share(const FittedEdge& edge) const {
    const auto trace = [](const Tensor& t) { return t(0, 0) + t(1, 1) + t(2, 2); };
    const Complex host = trace(tensor_of(edge.host));
    const double distance = std::abs(trace(tensor_of(edge.metal)) - 1.5 * host);
    return distance >= 1.5 * std::abs(host) ? 1 : std::max(0.0, 2 * (distance / std::abs(host) - 1));
  }

  template <class Visit>
  void for_each_meeting(const Sample& sample, Visit&& visit) {
    for (const Axis b : axes_across(sample.component)) {
      GridPoint point = sample.point;
      for (const Tap& tap : geometry_.grid[b].neighbours(staggering(sample)[b], sample.point[b], 0)) {
        point[b] = tap.index;
        visit(meetings_[{staggering(field_, sample.component, b), point}]);
      }
    }
  }

  static bool comes_before(const OwnAverage& p, const OwnAverage& q) { return p.sample < q.sample; }

  /// What the sample would be without the fitting.
  Tensor averaged(const Staggering& place, const GridPoint& point) {
    const Lattice lattice = geometry_.grid.lattice(place);
    const std::vector<OwnAverage>& own = tensor_.at_surfaces.at(place);
    const OwnAverage sought{lattice.index(point), {}};
    const auto found = std::lower_bound(own.begin(), own.end(), sought, comes_before);
    if (found != own.end() && found->sample == sought.sample) return found->tensor;

    Tensor sum;
    double total = 0;
    adjoining_.try_emplace(place, geometry_.grid, lattice, tensor_.cells.lattice.place)
        .first->second.for_each(point, [&](const GridPoint& cell, double weight) {
          if (tensor_.cells.at(cell) == nullptr) return;
          sum += weight * *tensor_.cells.at(cell);
          total += weight;
        });
    return total > 0 ? 1 / total * sum : Tensor::identity();
  }

  /// Both are in the order of their samples.
  static void replace(std::vector<OwnAverage>& own, const std::vector<OwnAverage>& fitted) {
    std::vector<OwnAverage> merged;
    std::set_union(fitted.begin(), fitted.end(), own.begin(), own.end(), std::back_inserter(merged),
                   comes_before);
    own = std::move(merged);
  }

  SampledTensor& tensor_;
  const Geometry& geometry_;
  Field field_;
  double frequency_;
  std::map<std::pair<Staggering, GridPoint>, Meeting> meetings_;
  std::map<Staggering, Adjoining> adjoining_;
};

}  // namespace

void fit_to_curved_metals(SampledTensor& tensor, const Geometry& geometry, Field field, double frequency) {
  FittedSampler(tensor, geometry, field, frequency).sample();
}

}  // namespace afdfd
