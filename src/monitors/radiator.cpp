#include "monitors/radiator.hpp"

#include <algorithm>
#include <numeric>

#include "core/constants.hpp"
#include "core/plain_complex.hpp"

namespace afdfd {
namespace {

/// kΔ. At 2, a wave along an axis stops travelling.
constexpr double kWidestCarryingCell = 1.9;

/// A patch is summed along this axis first, once for all the directions that share a component along it.
Axis leading_axis(const CurrentPatch& patch) { return patch.size[2] > 1 ? 2 : 0; }

/// cos(kΔ/2) at a node, for a wave whose difference wavenumber is K.
double flux_of_unit_wave(const std::vector<double>& x, double k, int node) {
  const double sine = std::min(std::abs(k) * (x[node + 1] - x[node - 1]), kWidestCarryingCell) / 2;
  return std::sqrt(1 - sine * sine);
}

/// Solves dφ/dx = jKφ by central differences, on nodes and mids in turn, from a pure wave at one node.
std::vector<Complex> marched_wave(const std::vector<double>& x, double k, int start) {
  std::vector<Complex> wave(x.size());
  wave[start] = 1;
  for (const int step : {-1, 1}) {
    wave[start + step] = {flux_of_unit_wave(x, k, start), k * (x[start + step] - x[start])};
    for (int n = start + step; n > 0 && n + 1 < std::ssize(x); n += step) {
      const double turn = k * (x[n + step] - x[n - step]);
      // Cells in a rarer medium, between two dipoles in a dense one, may be too wide for this wave.
      wave[n + step] = std::abs(turn) < kWidestCarryingCell
                           ? wave[n - step] + times({0, turn}, wave[n])
                           : wave[n] * std::polar(1.0, k * (x[n + step] - x[n]));
    }
  }
  return wave;
}

}  // namespace

std::optional<ClearMedium> ClearMedium::of(const Medium& medium, double frequency) {
  const Complex epsilon = medium.epsilon(0, 0);
  const Complex mu = medium.mu(0, 0);
  const auto is_clear = [](Complex value) {
    return std::abs(value.imag()) < kNegligibleLossTangent * value.real();
  };
  if (!medium.is_isotropic() || !is_clear(epsilon) || !is_clear(mu)) return std::nullopt;
  return ClearMedium{vacuum_wavenumber(frequency) * std::sqrt(epsilon.real() * mu.real()),
                     kVacuumImpedance * std::sqrt(mu.real() / epsilon.real())};
}

bool ClearMedium::is_resolved_at(const YeeGrid& grid, const RealVector& point) const {
  return std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
    return grid[a].is_uniform() ||
           wavenumber * grid[a].width(grid[a].cell_at(point[a])) < kWidestCarryingCell;
  });
}

Radiator::Radiator(const YeeGrid& grid, const ClearMedium& medium, std::vector<CurrentPatch> patches,
                   const Options& options)
    : grid_(grid), medium_(medium), patches_(std::move(patches)), drift_(options.bloch / medium.wavenumber) {
  for (const Axis a : kAxes) {
    if (!grid[a].is_uniform()) lines_[a] = line_along(a, options);
  }
  std::erase_if(patches_, [](const CurrentPatch& patch) {
    return std::all_of(patch.moments.begin(), patch.moments.end(),
                       [](Complex value) { return value == 0.0; });
  });
}

Radiator::Line Radiator::line_along(Axis axis, const Options& options) const {
  const GridAxis& own = grid_[axis];
  int first = std::numeric_limits<int>::max();
  int last = std::numeric_limits<int>::min();
  for (const CurrentPatch& patch : patches_) {
    first = std::min(first, patch.low[axis]);
    last = std::max(last, patch.low[axis] + patch.size[axis]);
  }
  Line line;
  auto anchor = static_cast<int>(std::lround(own.fractional_index(kNode, options.anchor[axis])));
  for (const Side side : kSides) {
    if (!options.has_images || !own.is_wall(side)) continue;
    line.wall = side;
    anchor = own.end_node(side);
  }
  line.first_node = first - 1;
  line.anchor = 2 * (std::clamp(anchor, first, last) - line.first_node);
  for (int n = line.first_node; n <= last; ++n)
    line.positions.insert(line.positions.end(), {own.position(kNode, n), own.position(kMid, n)});
  return line;
}

double Radiator::electrical_size() const {
  RealVector diagonal;
  for (const Axis a : kAxes) {
    const Line& line = lines_[a];
    if (!line.positions.empty())
      diagonal[a] = (line.wall ? 2 : 1) * (line.positions.back() - line.positions.front());
  }
  return medium_.wavenumber * spread() * length(diagonal);
}

// The wave is pure where it leaves the line, so that it includes what a graded axis reflects on its way in.
Radiator::Profile Radiator::profile(Axis axis, double cosine) const {
  if (grid_[axis].is_uniform()) return {{{1}, {1}}};
  const auto& [first_node, x, anchor, wall] = lines_[axis];
  const double k = medium_.wavenumber * cosine;
  const std::array ends{2, static_cast<int>(x.size()) - 2};
  const Side exit = wall.value_or(k > 0 ? 0 : 1);
  std::vector<Complex> wave = marched_wave(x, k, wall ? anchor : ends[exit]);
  const Complex phase = std::polar(1.0, k * x[anchor] - std::arg(wave[anchor]));
  // About a wall, the mirror image of the wave is its conjugate.
  for (std::size_t n = 0; wall && n < x.size(); ++n)
    wave[n] += ((n % 2 == kNode) == grid_[axis].is(exit, Boundary::pmc) ? 1.0 : -1.0) * std::conj(wave[n]);

  const int entry = ends[1 - exit];
  const double flux = flux_of_unit_wave(x, k, entry);
  const double share = (x[entry] - x[entry - 1]) / (x[entry + 1] - x[entry - 1]);
  const Complex incoming =
      (wave[entry] + (share * wave[entry + 1] + (1 - share) * wave[entry - 1]) / flux) / 2.0;
  const Complex scale = phase / std::sqrt(std::norm(incoming) * flux);
  Profile values;
  for (const Place place : {kNode, kMid}) {
    values[place].reserve(x.size() / 2);
    for (std::size_t n = place; n < x.size(); n += 2) values[place].push_back(times(scale, wave[n]));
  }
  return values;
}

CurrentPatch Radiator::summed_along(Axis axis, const CurrentPatch& patch, const Profile& profile) const {
  const Place place = staggering(patch.field, patch.component, patch.component)[axis];
  const Complex* wave = &profile[place][patch.low[axis] - lines_[axis].first_node];
  CurrentPatch sum{patch.field, patch.component, patch.low, patch.size};
  sum.size[axis] = 1;
  sum.moments.resize(patch.moments.size() / patch.size[axis]);
  const Index inner =
      std::accumulate(patch.size.begin() + axis + 1, patch.size.end(), 1, std::multiplies<>());
  const Complex* moment = patch.moments.data();
  for (auto row = sum.moments.begin(); row != sum.moments.end(); row += inner) {
    for (int n = 0; n < patch.size[axis]; ++n) {
      for (Index i = 0; i < inner; ++i) row[i] += times(wave[n], *moment++);
    }
  }
  return sum;
}

void Radiator::add_overlaps(Axis first, std::span<const RealVector> directions,
                            std::vector<std::array<ComplexVector, 2>>& overlaps) const {
  constexpr double kSameCosine = 1e-14;
  std::vector<std::size_t> order(directions.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t p, std::size_t q) { return directions[p][first] < directions[q][first]; });
  const auto [u, v] = axes_across(first);
  std::vector<CurrentPatch> partial;
  double cosine = -kInfinity;
  for (const std::size_t n : order) {
    if (directions[n][first] > cosine + kSameCosine) {
      cosine = directions[n][first];
      const Profile along_first = profile(first, cosine);
      partial.clear();
      for (const CurrentPatch& patch : patches_) {
        if (leading_axis(patch) == first) partial.push_back(summed_along(first, patch, along_first));
      }
      if (partial.empty()) return;
    }
    const Profile along_u = profile(u, directions[n][u]);
    const Profile along_v = profile(v, directions[n][v]);
    for (const CurrentPatch& patch : partial)
      overlaps[n][patch.field][patch.component] +=
          summed_along(v, summed_along(u, patch, along_u), along_v).moments[0];
  }
}

// E = -jk G (η N⊥ + L × r̂), where N and L are the overlaps of J and M, and G is the far Green's function.
std::vector<ComplexVector> Radiator::fields(std::span<const RealVector> directions) const {
  std::vector<std::array<ComplexVector, 2>> overlaps(directions.size());
  for (const Axis first : {0, 2}) add_overlaps(first, directions, overlaps);
  const double k = medium_.wavenumber;
  const std::array<Complex, 3> factors{-0.5, -std::polar(std::sqrt(k / (8 * kPi * spread())), kPi / 4),
                                       -kJ * k / (4 * kPi)};
  std::vector<ComplexVector> all;
  all.reserve(directions.size());
  for (std::size_t n = 0; n < directions.size(); ++n) {
    const auto& [electric, magnetic] = overlaps[n];
    const ComplexVector r = to_complex(directions[n]);
    all.push_back(factors[grid_.dimensions() - 1] *
                  (Complex(medium_.impedance) * (electric - dot(r, electric) * r) + cross(magnetic, r)));
  }
  return all;
}

double Radiator::intensity(const ComplexVector& field) const {
  return spread() * (std::norm(field[0]) + std::norm(field[1]) + std::norm(field[2])) /
         (2 * medium_.impedance);
}

std::vector<double> Radiator::intensities(std::span<const RealVector> directions) const {
  std::vector<double> all;
  all.reserve(directions.size());
  for (const ComplexVector& field : fields(directions)) all.push_back(intensity(field));
  return all;
}

}  // namespace afdfd
