#include "grid/check_media.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "grid/berreman.hpp"
#include "grid/check_resonances.hpp"
#include "grid/components.hpp"
#include "grid/pml.hpp"
#include "grid/wave_index.hpp"

namespace afdfd {
namespace {

/// In radians. A false loss counts for more, since it shows in R and T even off a resonance.
constexpr double kMostErrorOfTilt = 0.05;
constexpr double kWeightOfFalseLoss = 3.5;
/// Beyond this the field of a line current is off by over 1%, and by 30% at twice as much.
constexpr double kMostSkew = 1.25;
/// Of each material.
constexpr int kBodiesTried = 20;

/// In radians, up to where the wave has died away.
double phase_over(const Interval& span, Complex k) {
  return std::abs(k) * span.width() / std::max(1.0, span.width() * std::abs(k.imag()));
}

/// Where a tensor couples the field along an axis to that across it, a wave feels the small difference of two
/// large terms. One of them acts on means of neighbours, which lose (kΔ/2)² of it. This is the phase or the
/// loss that a wave gains by that over a span, if the term outweighs the difference. The time domain takes
/// means of the flux, and has no such error.
double error_of_tilt(const Medium& medium, Field field, const GridAxis& axis, Axis a, const Interval& span,
                     double frequency) {
  const Tensor& tensor = tensor_for(field, medium);
  const auto [u, v] = axes_across(a);
  if (!tensor.couples(a) || tensor(a, a) == 0.0) return 0;
  const Axis along = std::abs(tensor(u, a) * tensor(a, u)) > std::abs(tensor(v, a) * tensor(a, v)) ? u : v;
  const Axis across = u + v - along;
  const Complex dual = tensor_for(field == kElectric ? kMagnetic : kElectric, medium)(across, across);
  const Complex felt = without_flux_along(tensor, a)(along, along);
  const Complex coupled = tensor(along, along) - felt;
  if (std::abs(coupled) <= std::abs(felt)) return 0;
  const double term = std::hypot(coupled.real(), kWeightOfFalseLoss * coupled.imag());

  const double k0 = vacuum_wavenumber(frequency);
  const Complex k = k0 * std::sqrt(felt * dual);
  return phase_over(span, k) * std::pow(k0 * widest_cell(axis, span), 2) * term * std::abs(dual) / 8;
}

/// Where a principal value is near zero, or of the other sign, an oblique wave makes one inside that is far
/// shorter than any index suggests. This is whether the cells are too large for such a wave.
bool has_short_wave(const Scene& scene, const YeeGrid& grid, const Medium& medium, Axis a,
                    const Interval& span, const RealVector& across, double frequency) {
  constexpr double kMostPhaseInCell = 0.9;
  constexpr double kMostDriftOfShortWave = 0.1;
  const double usual = vacuum_wavenumber(frequency) * index_along(medium, a);
  const ModePair modes =
      berreman_modes(medium, frequency, a, to_complex(across), 1, to_complex(unit_vector(axes_across(a)[0])));
  return std::any_of(modes.begin(), modes.end(), [&](const PlaneMode& mode) {
    const Complex k = mode.difference[a];
    const ComplexVector& e = mode.amplitude[kElectric];
    const Axis strongest = *std::max_element(kAxes.begin(), kAxes.end(),
                                             [&](Axis i, Axis j) { return std::abs(e[i]) < std::abs(e[j]); });
    if (!(std::abs(k.real()) > std::max(1.5 * usual, std::abs(k.imag()) / 3)) ||
        !is_driven_in(scene, grid, medium, kElectric, strongest))
      return false;
    const double phase = std::abs(k) * widest_cell(grid[a], span);
    return phase > kMostPhaseInCell || phase_over(span, k) * phase * phase / 24 > kMostDriftOfShortWave;
  });
}

void check_short_waves(const Scene& scene, const YeeGrid& grid, const Body& body, const Medium& medium,
                       Axis a, double frequency, Warnings& warnings) {
  const Material& background = *scene.background;
  if (!grid[a].has_pml() || background.varies_with_position || medium.epsilon(a, a) == 0.0 ||
      medium.mu(a, a) == 0.0)
    return;
  const double k = vacuum_wavenumber(frequency) * index_along(background.at({}).at_frequency(frequency), a);
  const Interval span = intersection(body.bounds()[a], grid[a].range());
  for (const Excitation& excitation : scene.excitations) {
    for (const PlaneWave& wave : excitation.plane_waves) {
      RealVector across = k * wave.direction;
      across[a] = 0;
      if (wave.direction[a] == 0 || length(across) == 0 ||
          !has_short_wave(scene, grid, medium, a, span, across, frequency))
        continue;
      warnings.add(
          "resolution " + body.material->name,
          fmt::format("at {} source '{}' makes a wave in '{}' that is far shorter than its indices "
                      "suggest, and the cells along {} are too large for it, so results may be far "
                      "off; use 'refine' there",
                      format_frequency(frequency), excitation.name, body.material->name, axis_name(a)));
    }
  }
}

void check_cells_in(const Scene& scene, const YeeGrid& grid, const Body& body, double frequency,
                    Warnings& warnings) {
  const Medium medium = body.material->at({}).at_frequency(frequency);
  if (medium.is_isotropic()) return;
  for (const Axis a : kAxes) {
    const Interval span = intersection(body.bounds()[a], grid[a].range());
    if (span.width() <= 0 || (grid[a].is_periodic() && span == grid[a].range())) continue;
    for (const Field field : kFields) {
      if (scene.method == Method::fdtd ||
          error_of_tilt(medium, field, grid[a], a, span, frequency) <= kMostErrorOfTilt ||
          !is_driven_in(scene, grid, medium, field, a))
        continue;
      warnings.add("resolution " + body.material->name,
                   fmt::format("at {} the cells along {} are too large for '{}', which is strongly "
                               "anisotropic and tilted against them, so results may be far off; refine the "
                               "grid, and check it with --converge",
                               format_frequency(frequency), axis_name(a), body.material->name));
    }
    check_short_waves(scene, grid, body, medium, a, frequency, warnings);
  }
}

/// In a tilted medium, a near field that varies along one axis turns its phase along another as it decays.
/// This is the most radians for each neper. The PML amplifies those that turn backwards.
double skew_of_near_fields(const Tensor& tensor, Axis normal, Axis along) {
  const Complex tilt = (tensor(normal, along) + tensor(along, normal)) / 2.0;
  if (tilt == 0.0) return 0;
  const Complex root = std::sqrt(tilt * tilt - tensor(normal, normal) * tensor(along, along));
  return std::max(std::abs(1 / std::tan(std::arg((tilt + root) / tensor(normal, normal)))),
                  std::abs(1 / std::tan(std::arg((tilt - root) / tensor(normal, normal)))));
}

/// The materials at some points of one side of the range, each with its medium there.
std::vector<std::pair<const Material*, Medium>> survey_side(const YeeGrid& grid, const BodyIndex& index,
                                                            Axis normal, Side side, double frequency) {
  constexpr int kPoints = 7;
  GridPoint count;
  for (const Axis a : kAxes) count[a] = a == normal || grid[a].is_uniform() ? 1 : kPoints;
  std::vector<std::pair<const Material*, Medium>> found;
  for_each_point({}, count, [&](const GridPoint& p) {
    GridPoint cell;
    for (const Axis a : kAxes)
      cell[a] = static_cast<int>(std::lerp(grid[a].end_cell(0), grid[a].end_cell(1), (p[a] + 0.5) / kPoints));
    cell[normal] = grid[normal].end_cell(side);
    const RealVector point = grid.position({kMid, kMid, kMid}, cell);
    const Body& body = index.top_body(point);
    if (!body.material->is_perfect_conductor)
      found.emplace_back(body.material, body.material->at(point - body.shift).at_frequency(frequency));
  });
  return found;
}

void check_tilt_at_pml(const Scene& scene, const YeeGrid& grid, const BodyIndex& index, Axis normal,
                       Side side, double frequency, Warnings& warnings) {
  for (const auto& [material, medium] : survey_side(grid, index, normal, side, frequency)) {
    if (IndexRange({medium}).has_backward_waves) continue;  // that has a warning of its own
    for (const Field field : kFields) {
      const Tensor& tensor = tensor_for(field, medium);
      // In time a medium with no loss gets a graded absorber, which does not amplify.
      if (scene.method == Method::fdtd && tensor.matches(tensor.adjoint())) continue;
      for (const Axis along : axes_across(normal)) {
        if (!grid[along].has_pml() || !(skew_of_near_fields(tensor, normal, along) > kMostSkew) ||
            !is_driven_in(scene, grid, medium, field, normal))
          continue;
        warnings.add("tilt " + material->name,
                     fmt::format("'{}' is strongly anisotropic and tilted against {}, which amplifies its "
                                 "near fields, so results may be wrong on any grid; end the medium inside "
                                 "the domain, or turn the scene so that its axes are the grid's",
                                 material->name, pml_name(normal, side)));
      }
    }
  }
}

}  // namespace

bool is_driven_in(const Scene& scene, const YeeGrid& grid, const Medium& medium, Field field,
                  Axis component) {
  const Couples couples = [&](Field of, Axis i, Axis j) { return tensor_for(of, medium)(i, j) != 0.0; };
  return std::any_of(scene.excitations.begin(), scene.excitations.end(), [&](const Excitation& excitation) {
    Components driven{};
    add_driven(driven, excitation);
    const RealVector heading =
        excitation.plane_waves.empty() ? RealVector{} : excitation.plane_waves.front().direction;
    return with_coupled(driven, grid, heading, couples)[field][component];
  });
}

void check_anisotropy(const Scene& scene, const YeeGrid& grid, const std::vector<Body>& bodies,
                      Warnings& warnings) {
  const BodyIndex index(bodies);
  for (const double frequency : std::set{scene.band().low, scene.band().high}) {
    std::map<const Material*, int> tried;
    for (const Body& body : bodies) {
      if (!body.material->is_perfect_conductor && !body.material->varies_with_position &&
          ++tried[body.material] <= kBodiesTried)
        check_cells_in(scene, grid, body, frequency, warnings);
    }
    for (const Axis a : kAxes) {
      for (const Side side : kSides) {
        if (grid[a].is(side, Boundary::pml) && count_open_axes(scene.domain) > 1)
          check_tilt_at_pml(scene, grid, index, a, side, frequency, warnings);
      }
    }
  }
}

}  // namespace afdfd
