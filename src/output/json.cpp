#include <nlohmann/json.hpp>

#include "afdfd/core/version.hpp"
#include "afdfd/output/report.hpp"

namespace afdfd {
namespace {

using Json = nlohmann::ordered_json;

Json complex_json(Complex value) { return Json::array({value.real(), value.imag()}); }

Json result_json(const Result& result) {
  if (result.type == Result::Type::map) return Json::object();
  Json values = Json::array();
  for (const Complex value : result.values) {
    values.push_back(result.type == Result::Type::real ? Json(value.real()) : complex_json(value));
  }
  return result.dimensions.empty() ? values[0] : values;
}

Json parameters_json(const Scene& scene) {
  Json parameters = Json::object();
  for (const auto& [name, value] : scene.parameters) {
    parameters[name] = value.imag() == 0 ? Json(value.real()) : complex_json(value);
    if (std::isinf(value.real()))
      parameters[name] = value.real() > 0 ? "inf" : "-inf";  // JSON has no such number
  }
  return parameters;
}

Json row_json(const Row& row, const Json& parameters) {
  Json monitors = Json::object();
  for (const Result& result : row.results) {
    if (result.is_spatial()) continue;
    Json* place = &monitors;
    for (const std::string& key : result.path) place = &(*place)[key];
    *place = result_json(result);
  }
  return {{"parameters", parameters},
          {"frequency", row.frequency},
          {"source", row.source},
          {"residual", row.residual},
          {"monitors", monitors}};
}

/// File names need not be UTF-8.
std::string dumped(const Json& document) {
  return document.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

std::string to_json(const Scene& scene, const Report& report) {
  const Json parameters = parameters_json(scene);
  Json rows = Json::array();
  for (const Row& row : report.rows) rows.push_back(row_json(row, parameters));
  const Stats& stats = report.stats;
  return dumped({{"format", kFormatVersion},
                 {"output", report.output},
                 {"rows", std::move(rows)},
                 {"warnings", report.warnings},
                 {"stats",
                  {{"cells", stats.cells},
                   {"solver", solver_name(stats.solver)},
                   {"blas", stats.blas},
                   {"factorizations", stats.factorizations},
                   {"seconds", stats.seconds},
                   {"solve_seconds", stats.solve_seconds},
                   {"factor_seconds", stats.factor_seconds},
                   {"factor_flops", stats.factor_flops},
                   {"peak_memory_bytes", std::llround(stats.peak_memory_bytes)}}}});
}

std::string to_json(const Scene& scene, const Plan& plan) {
  Json grid = Json::object();
  for (const Axis a : kAxes) {
    if (!scene.domain[a]) continue;
    grid[std::string(1, axis_name(a))] = {{"cells", plan.cells[a]},
                                          {"pml_cells", plan.pml_cells[a]},
                                          {"step", plan.step[a] / scene.notation.metres_per_unit}};
  }
  const auto whole = [](double count) { return count < 1e18 ? Json(std::llround(count)) : Json(count); };
  return dumped({{"format", kFormatVersion},
                 {"rows", Json::array()},
                 {"grid", grid},
                 {"warnings", plan.warnings},
                 {"stats",
                  {{"cells", whole(plan.cell_count())},
                   {"solver", solver_name(plan.solver)},
                   {"factorizations", 0},
                   {"predicted_memory_bytes", whole(plan.predicted_memory_bytes)}}}});
}

}  // namespace afdfd
