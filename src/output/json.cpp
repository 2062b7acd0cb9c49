#include <nlohmann/json.hpp>

#include "afdfd/core/version.hpp"
#include "core/escapes.hpp"
#include "output/columns.hpp"
#include "output/points.hpp"

namespace afdfd {
namespace {

using Json = nlohmann::ordered_json;

Json complex_json(Complex value) { return Json::array({value.real(), value.imag()}); }

Json number_json(Complex value) { return value.imag() == 0 ? Json(value.real()) : complex_json(value); }

Json result_json(const Result& result) {
  if (result.type == Result::Type::map) return Json::object();
  Json values = Json::array();
  for (const Complex value : result.values) {
    values.push_back(result.type == Result::Type::real ? Json(value.real()) : complex_json(value));
  }
  if (result.dimensions.size() < 2) return result.dimensions.empty() ? values[0] : values;
  Json rows = Json::array();
  for (std::size_t n = 0; n < values.size(); ++n)
    rows[n / result.dimensions[1].size()].push_back(std::move(values[n]));
  return rows;
}

Json parameters_json(const Parameters& values) {
  Json parameters = Json::object();
  for (const auto& [name, value] : values) {
    parameters[name] = number_json(value);
    if (std::isinf(value.real()))
      parameters[name] = value.real() > 0 ? "inf" : "-inf";  // JSON has no such number
  }
  return parameters;
}

Json results_json(const std::vector<Result>& results) {
  Json monitors = Json::object();
  for (const Result& result : results) {
    if (result.is_spatial()) continue;
    for (const Dimension& dimension : result.dimensions) {
      if (dimension.labels.empty()) monitors[result.path[0]][dimension.name] = dimension.coordinates;
    }
    Json* place = &monitors;
    for (const std::string& key : result.path) place = &(*place)[key];
    *place = result_json(result);
  }
  return monitors;
}

Json row_json(const Row& row, const Scene& scene, bool converged) {
  Json entry{{"parameters", parameters_json(row.parameters.empty() ? scene.parameters : row.parameters)}};
  if (row.frequency != 0) entry["frequency"] = row.frequency;
  entry["source"] = row.source;
  if (row.frequency != 0) entry.update({{"residual", row.residual}, {"solved_in_full", row.solved_in_full}});
  entry["monitors"] = results_json(row.results);
  if (!converged) return entry;
  entry["extrapolated"] = results_json(row.extrapolated);
  entry["error"] = results_json(row.error);
  entry["order"] = results_json(row.order);
  return entry;
}

Json verdict_json(const Verdict& verdict) {
  const Expectation& wanted = verdict.expectation;
  Json entry{{"name", wanted.name},
             {"value", wanted.value.text},
             {"parameters", Json::object()},
             {"passed", verdict.passed()}};
  for (const auto& [name, text] : wanted.parameters) entry["parameters"][name] = text;
  if (wanted.equals) entry.update({{"equals", number_json(*wanted.equals)}, {"within", wanted.within}});
  if (wanted.above) entry["above"] = *wanted.above;
  if (wanted.below) entry["below"] = *wanted.below;
  for (const Check& check : verdict.checks) {
    Json& row = entry["rows"].emplace_back(Json{{"source", check.source}, {"passed", check.passed}});
    for (const auto& [name, text] : check.point) row["point"][name] = text;
    if (check.frequency != 0) row["frequency"] = check.frequency;
    if (check.value) row.update({{"value", number_json(*check.value)}, {"margin", check.margin}});
  }
  return entry;
}

Json stepping_json(const Stepping& stepping) {
  return {{"time_step", stepping.step},
          {"stability_limit", stepping.stability_limit},
          {"runs", stepping.runs},
          {"steps", stepping.steps},
          {"precision", precision_name(stepping.precision)},
          {"kernel", stepping.kernel},
          {"absorber_reflection", stepping.absorber_reflection}};
}

void add_fits(const Scene& scene, Json& stats) {
  for (const FitSummary& fit : scene.fits) {
    stats["fits"].push_back({{"material", fit.material},
                             {"file", fit.file},
                             {"poles", fit.poles},
                             {"error", fit.error},
                             {"loss_error", fit.loss_error}});
  }
}

/// File names need not be UTF-8.
std::string dumped(const Json& value) {
  return printable_json(value.dump(-1, ' ', false, Json::error_handler_t::replace));
}

/// All that follows the rows and the spectra.
Json summary_json(const Scene& scene, const Report& report) {
  Json document = Json::object();
  for (const Verdict& verdict : report.verdicts) document["expectations"].push_back(verdict_json(verdict));
  for (const Failure& failure : report.failures)
    document["failures"].push_back(
        {{"parameters", parameters_json(failure.parameters)}, {"error", failure.cause}});
  document["warnings"] = report.warnings;
  const Stats& stats = report.stats;
  document["stats"] = {{"cells", stats.cells},
                       {"clamped_cells", stats.clamped_cells},
                       {"solver", solver_text(stats.solver, stats.stepping)},
                       {"blas", stats.blas},
                       {"factorizations", stats.factorizations},
                       {"iterations", stats.iterations},
                       {"seconds", stats.seconds},
                       {"solve_seconds", stats.solve_seconds},
                       {"factor_seconds", stats.factor_seconds},
                       {"factor_flops", stats.factor_flops},
                       {"peak_memory_bytes", std::llround(stats.peak_memory_bytes)},
                       {"points", scene.sweep.point_count()},
                       {"workers", stats.workers},
                       {"ranks", std::max<std::size_t>(1, stats.rank_peak_memory_bytes.size())},
                       {"resumed_rows", stats.resumed_rows}};
  for (const double bytes : stats.rank_peak_memory_bytes)
    document["stats"]["rank_peak_memory_bytes"].push_back(std::llround(bytes));
  if (stats.stepping) {
    document["stats"].update(stepping_json(*stats.stepping));
    document["stats"]["bytes_per_step"] = stats.stepping->bytes_per_step;
  }
  add_fits(scene, document["stats"]);
  if (!report.grids.empty()) document["stats"]["grids"] = report.grids;
  return document;
}

}  // namespace

void write_json(const Scene& scene, const Report& summary, const PointSource& points, const TextSink& write) {
  write(R"({"format":)" + dumped(kFormatVersion) + R"(,"output":)" + dumped(summary.output) + R"(,"rows":[)");
  bool has_spectra = false;
  const auto write_list = [&](const std::vector<Row> Report::*list) {
    const char* separator = "";
    points([&](const Report& point) {
      has_spectra = has_spectra || !point.spectra.empty();
      for (const Row& row : point.*list)
        write(std::exchange(separator, ",") + dumped(row_json(row, scene, !summary.grids.empty())));
    });
  };
  write_list(&Report::rows);
  if (has_spectra) {
    write(R"(],"spectra":[)");
    write_list(&Report::spectra);
  }
  write("]," + dumped(summary_json(scene, summary)).substr(1) + "\n");
}

std::string to_json(const Scene& scene, const Report& report) {
  std::string text;
  write_json(scene, report, source_of(report), [&](const std::string& part) { text += part; });
  return text;
}

std::string to_json(const Scene& scene, const Plan& plan) {
  Json grid = Json::object();
  for (const Axis a : kAxes) {
    if (!scene.domain[a]) continue;
    grid[std::string(1, axis_name(a))] = {
        {"cells", plan.cells[a]},
        {"pml_cells", plan.pml_cells[a]},
        {"step", plan.step[a] / scene.notation.metres_per_unit},
        {"least_step", plan.least_step[a] / scene.notation.metres_per_unit}};
  }
  const auto whole = [](double count) { return count < 1e18 ? Json(std::llround(count)) : Json(count); };
  Json document{{"format", kFormatVersion},
                {"rows", Json::array()},
                {"grid", grid},
                {"warnings", plan.warnings},
                {"stats",
                 {{"cells", whole(plan.cell_count())},
                  {"solver", solver_text(plan.solver, plan.stepping)},
                  {"factorizations", 0},
                  {"points", scene.sweep.point_count()},
                  {"ranks", plan.ranks},
                  {"predicted_memory_bytes", whole(plan.predicted_memory_bytes)}}}};
  if (plan.predicted_seconds > 0) document["stats"]["predicted_seconds"] = plan.predicted_seconds;
  if (plan.stepping) document["stats"].update(stepping_json(*plan.stepping));
  add_fits(scene, document["stats"]);
  return dumped(document) + "\n";
}

}  // namespace afdfd
