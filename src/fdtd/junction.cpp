#include "fdtd/junction.hpp"

#include <algorithm>
#include <numeric>

namespace afdfd {
namespace {

using Eigen::MatrixXd;

bool is_close(double a, double b) { return std::abs(a - b) <= 1e-12 * std::abs(a); }

double width_share(const JunctionAxis& axis, Side side) {
  return axis.span[side] / (axis.span[0] + axis.span[1]);
}

bool couples_axis(const Response& response, Axis a) {
  const auto couples = [a, across = axes_across(a)](const Matrix3& tensor) {
    return tensor(a, across[0]) != 0 || tensor(a, across[1]) != 0;
  };
  return couples(response.instant) || couples(response.damping) ||
         std::any_of(response.terms.begin(), response.terms.end(),
                     [&](const FilterTerm& term) { return couples(term.strength); });
}

/// For each unknown, the lowest one that it is coupled to, however indirectly.
std::vector<int> groups_of(const LocalEquations& equations) {
  const auto size = static_cast<int>(equations.mass.rows());
  std::vector<int> group(size);
  std::iota(group.begin(), group.end(), 0);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < i; ++j) {
      const auto couples = [&](const MatrixXd& matrix) { return matrix(i, j) != 0 || matrix(j, i) != 0; };
      if (group[i] == group[j] ||
          !(couples(equations.mass) || couples(equations.damping) ||
            std::any_of(equations.strengths.begin(), equations.strengths.end(), couples)))
        continue;
      std::replace(group.begin(), group.end(), int{std::max(group[i], group[j])},
                   int{std::min(group[i], group[j])});
    }
  }
  return group;
}

LocalEquations restricted(const LocalEquations& all, const std::vector<int>& unknowns) {
  LocalEquations part{all.mass(unknowns, unknowns), all.damping(unknowns, unknowns), {}, {}, {}, {}};
  for (std::size_t n = 0; n < all.filters.size(); ++n) {
    MatrixXd strength = all.strengths[n](unknowns, unknowns);
    if (strength.isZero(0)) continue;
    part.filters.push_back(all.filters[n]);
    part.strengths.push_back(std::move(strength));
  }
  for (const int unknown : unknowns) {
    if (unknown >= std::ssize(all.ports)) break;
    part.ports.push_back(all.ports[unknown]);
    part.drive.push_back(all.drive[unknown]);
  }
  return part;
}

Scalar scalar_at(const LocalEquations& equations, int n) {
  const double mass = equations.mass(n, n);
  Scalar scalar{equations.drive[n] / mass, equations.damping(n, n) / mass, {}};
  for (std::size_t term = 0; term < equations.filters.size(); ++term) {
    const double strength = equations.strengths[term](n, n);
    if (strength != 0) scalar.terms.emplace_back(equations.filters[term], strength / mass);
  }
  return scalar;
}

}  // namespace

bool Scalar::is_like(const Scalar& other) const {
  return is_close(damping, other.damping) &&
         std::equal(
             terms.begin(), terms.end(), other.terms.begin(), other.terms.end(),
             [](const auto& a, const auto& b) { return a.first == b.first && is_close(a.second, b.second); });
}

Element Scalar::as_element(Field field, Axis component, bool with_energy) const {
  const auto matrix = [&](double value) { return MatrixXd::Constant(1, 1, value / inverse); };
  LocalEquations equations{matrix(1), matrix(damping), {}, {}, {{component, 0}}, {1}};
  for (const auto& [filter, strength] : terms) {
    equations.filters.push_back(filter);
    equations.strengths.emplace_back(matrix(strength));
  }
  return solve_for_step(equations, staggering(field, component, component), with_energy);
}

JunctionAssembler::JunctionAssembler(const JunctionSite& site) : site_(site) {
  constexpr std::size_t kUsualPieces = 16;
  halves_.reserve(6);
  pieces_.reserve(kUsualPieces);
  columns_.reserve(4 * kUsualPieces);
  for (const Axis a : kAxes) {
    for (const Side side : kSides) {
      const bool is_open = site.axes[a].span[side] > 0 && site.gain[a][side] > 0;
      unknown_[a][side] = is_open ? unknowns_++ : -1;
      if (is_open) halves_.emplace_back(a, side);
    }
  }
}

void JunctionAssembler::add(const Octant& octant, double share, std::span<const Ply> plies,
                            const RealVector& normal, const std::array<bool, 3>& wanted) {
  double volume = share;
  for (const Axis a : kAxes) volume *= width_share(site_.axes[a], octant[a]);
  const Eigen::Vector3d across(normal.data());
  for (std::size_t own = 0; own < plies.size(); ++own) {
    const std::size_t first = columns_.size();
    for (const Axis a : kAxes) {
      // The unknown is the half-edge's part of the stored sample.
      const Side side = octant[a];
      if (unknown_[a][side] >= 0 && wanted[a])
        columns_.push_back({unknown_[a][side],
                            Eigen::Vector3d::Unit(a) / (site_.axes[a].share[side] * site_.gain[a][side])});
    }
    // The plies' normal fields differ, but keep their mean.
    for (std::size_t ply = 1; ply < plies.size(); ++ply)
      columns_.push_back(
          {unknowns_ + static_cast<int>(ply) - 1, ((ply == own ? 1 : 0) - plies[ply].fraction) * across});
    const bool is_whole = share == 1 && plies.size() == 1 && wanted == std::array{true, true, true};
    pieces_.push_back({volume * plies[own].fraction, plies[own].response, first, columns_.size(),
                       is_whole && plies[own].response->is_biased ? std::optional(octant) : std::nullopt});
  }
  unknowns_ += static_cast<int>(plies.size()) - 1;
}

/// Whether the octant beside it has the same medium, and both have a half-edge along that axis.
bool JunctionAssembler::has_twin_across(const Piece& piece, Axis axis) const {
  Octant beside = *piece.biased_octant;
  beside[axis] = 1 - beside[axis];
  return unknown_[axis][0] >= 0 && unknown_[axis][1] >= 0 &&
         std::any_of(pieces_.begin(), pieces_.end(), [&](const Piece& other) {
           return other.response == piece.response && other.biased_octant == beside;
         });
}

/// The difference between the two halves along x would feel ε_xx alone, and their mean 1/(ε⁻¹)_xx. Near a
/// biased medium's resonance those have opposite signs, and the grid would carry short waves that do not
/// exist. So the other components get an unknown for their own difference along x, which keeps their mean.
void JunctionAssembler::free_cross_fields() {
  std::array<std::array<int, 3>, 3> difference{{{-1, -1, -1}, {-1, -1, -1}, {-1, -1, -1}}};
  for (Piece& piece : pieces_) {
    if (!piece.biased_octant) continue;
    const Octant& octant = *piece.biased_octant;
    const std::size_t first = columns_.size();
    for (std::size_t n = piece.first_column; n < piece.end_column; ++n) columns_.push_back(columns_[n]);
    for (const Axis a : kAxes) {
      if (!couples_axis(*piece.response, a) || !has_twin_across(piece, a)) continue;
      const double weight = (octant[a] == 0 ? -2 : 2) * width_share(site_.axes[a], 1 - octant[a]);
      for (const Axis b : axes_across(a)) {
        if (!couples_axis(*piece.response, b) || unknown_[b][octant[b]] < 0) continue;
        if (difference[a][b] < 0) difference[a][b] = unknowns_++;
        columns_.push_back({difference[a][b], weight * Eigen::Vector3d::Unit(b)});
      }
    }
    piece.first_column = first;
    piece.end_column = columns_.size();
  }
}

void JunctionAssembler::accumulate(const Piece& piece, const Matrix3& tensor, MatrixXd& sum) const {
  for (std::size_t j = piece.first_column; j < piece.end_column; ++j) {
    const Eigen::Vector3d flux = piece.volume * (tensor * columns_[j].direction);
    for (std::size_t i = piece.first_column; i < piece.end_column; ++i)
      sum(columns_[i].unknown, columns_[j].unknown) += columns_[i].direction.dot(flux);
  }
}

LocalEquations JunctionAssembler::equations() const {
  const auto zero = MatrixXd::Zero(unknowns_, unknowns_);
  LocalEquations all{zero, zero, {}, {}, {}, {}};
  for (const Piece& piece : pieces_) {
    accumulate(piece, piece.response->instant, all.mass);
    if (!piece.response->damping.isZero(0)) accumulate(piece, piece.response->damping, all.damping);
    for (const auto& [filter, strength] : piece.response->terms) {
      const auto n = std::find(all.filters.begin(), all.filters.end(), filter) - all.filters.begin();
      if (n == std::ssize(all.filters)) {
        all.filters.push_back(filter);
        all.strengths.emplace_back(zero);
      }
      accumulate(piece, strength, all.strengths[n]);
    }
  }

  const double absorption = site_.axes[0].damping + site_.axes[1].damping + site_.axes[2].damping;
  Eigen::VectorXd root = Eigen::VectorXd::Constant(unknowns_, std::sqrt(absorption));
  all.ports.reserve(halves_.size());
  all.drive.reserve(halves_.size());
  for (const auto& [a, side] : halves_) {
    const JunctionAxis& axis = site_.axes[a];

    root[unknown_[a][side]] = std::sqrt(std::max(0.0, absorption - axis.damping) + axis.edge_damping[side]);
    all.ports.push_back({a, axis.offset[side]});
    all.drive.push_back(width_share(axis, side) / axis.share[side]);
  }
  if (!root.isZero(0)) all.damping += root.asDiagonal() * all.mass * root.asDiagonal();
  return all;
}

Junction JunctionAssembler::finish(bool with_energy) {
  free_cross_fields();
  const LocalEquations all = equations();
  const std::vector<int> group = groups_of(all);
  const Place place = site_.field == kElectric ? kNode : kMid;
  Junction junction;
  std::vector<int> members;
  for (int first = 0; first < std::ssize(halves_); ++first) {
    members.clear();
    for (int n = first; n < unknowns_; ++n) {
      if (group[n] == first) members.push_back(n);
    }
    if (members.empty()) continue;
    Scalar& half = junction.halves[halves_[first].first][halves_[first].second];
    if (members.size() == 1) {
      half = scalar_at(all, first);
      continue;
    }
    const Staggering places{place, place, place};
    Element element = std::ssize(members) == unknowns_
                          ? solve_for_step(all, places, with_energy)
                          : solve_for_step(restricted(all, members), places, with_energy);
    if (element.shape.unknowns == 1) {
      half.inverse = element.coefficients[0];
    } else {
      junction.elements.push_back(std::move(element));
    }
  }
  return junction;
}

}  // namespace afdfd
