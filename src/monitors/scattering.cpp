#include "monitors/scattering.hpp"

#include "monitors/far_field.hpp"
#include "monitors/flux.hpp"
#include "monitors/incidence.hpp"

namespace afdfd {

double area_of_range(const Observation& observation) {
  const YeeGrid& grid = observation.grid();
  return std::pow(grid[grid.axes_with_pml()[0]].range().width() / observation.scene.notation.metres_per_unit,
                  grid.dimensions() - 1);
}

Results measure(const ScatteringMonitor& /*monitor*/, const Observation& observation, Warnings& warnings) {
  const YeeGrid& grid = observation.grid();
  Box box;  // through the outermost cells of the range, which are known to be clear
  for (const Axis a : kAxes) {
    box[a] = grid[a].range();
    if (grid[a].is(0, Boundary::pml)) box[a].low = grid[a].position(kMid, grid[a].end_cell(0));
    if (grid[a].is(1, Boundary::pml)) box[a].high = grid[a].position(kMid, grid[a].end_cell(1));
  }
  const IncidentField incident = observation.incident_wave();
  const auto [unit, per_watt] = cross_section_scale(observation);

  double scattering = flux_out_of_box(observation, FieldPart::scattered, box) * per_watt;
  // Around a particle of size a, the flux is only (ka)³ of the flow to and fro. The far field has no such
  // loss of digits.
  if (observation.scene.method == Method::fdfd &&
      scattering <= kLeastSureShare * area_of_range(observation) && has_far_field(observation))
    scattering = far_field_power(observation) * per_watt;
  double absorption = -flux_out_of_box(observation, FieldPart::total, box) * per_watt;
  if (incident.is_layered()) {
    const FieldReader bare = [&](FieldPart /*part*/, const Sample& sample) { return incident.at(sample); };
    absorption += flux_out_of_box({observation, bare}, FieldPart::total, box) * per_watt;
  }
  if (incident.has_lossy_layers()) {
    warnings.add(
        "the layers of the background are lossy, so the 'scattering' monitor's absorption includes the "
        "change in theirs, and its scattering is "
        "only what leaves the range; for the objects' own, use an 'absorption' monitor");
  }
  return {real_result({"scattering"}, unit, scattering), real_result({"absorption"}, unit, absorption),
          real_result({"extinction"}, unit, scattering + absorption)};
}

}  // namespace afdfd
