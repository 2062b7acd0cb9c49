#include "study/gathering.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "monitors/resonance.hpp"
#include "output/result_file.hpp"
#include "study/checker.hpp"

namespace afdfd {
namespace {

/// Gives a point's arrays over the grid, and its traces, their values.
class ValueFiller final : public ResultSink {
 public:
  /// `first_frequency` is that of the first row.
  ValueFiller(Report& point, std::size_t sources, std::size_t first_frequency)
      : point_(point), sources_(sources), first_frequency_(first_frequency) {}

  const std::filesystem::path& path() const override { return nowhere_; }
  void declare(const std::vector<Trace>& /*traces*/) override {}

  void write(std::size_t frequency_index, const Row& arrays) override {
    const std::size_t first = (frequency_index - first_frequency_) * sources_;
    for (std::size_t n = first; n < point_.rows.size() && n - first < sources_; ++n) {
      for (Result& result : point_.rows[n].results) {
        if (point_.rows[n].source == arrays.source && result.path == arrays.results[0].path)
          result = arrays.results[0];
      }
    }
  }

  void write(const Trace& trace, Index /*first_frame*/, std::span<const double> frames) override {
    for (Trace& own : point_.traces) {
      if (is_same_trace(own, trace)) own.values.insert(own.values.end(), frames.begin(), frames.end());
    }
  }

 private:
  Report& point_;
  std::size_t sources_;
  std::size_t first_frequency_;
  std::filesystem::path nowhere_;
};

/// Keeps the grid of the largest part.
void include(Stats& all, Stats part, bool counts_work) {
  if (!counts_work) {
    part.iterations = part.factorizations = 0;
    part.solve_seconds = part.factor_seconds = part.factor_flops = 0;
    if (part.stepping) part.stepping->steps = part.stepping->runs = 0;
  }
  const std::int64_t resumed_rows = all.resumed_rows + part.resumed_rows;
  if (part.cells > all.cells) std::swap(all, part);
  all.add_work(part);
  all.resumed_rows = resumed_rows;
}

/// Its bounds may depend on the point.
bool is_same_expectation(const Expectation& p, const Expectation& q) {
  const auto key = [](const Expectation& e) {
    return std::tie(e.where.line, e.where.column, e.value.text, e.parameters, e.equals, e.within, e.above,
                    e.below);
  };
  return key(p) == key(q);
}

}  // namespace

std::optional<Gathering::Point> Gathering::assemble(Index point) {
  if (effort_.failures.contains(point)) return std::nullopt;
  Point whole;
  Report& report = whole.report;
  Parameters parameters;
  std::size_t missing = 0;
  for (auto& [piece, is_from_this_run] : store_.pieces(point)) {
    if (!points_.shares(point, piece.first_frequency, piece.frequency_count)) continue;
    if (report.rows.empty()) {
      report.spectra = std::move(piece.report.spectra);
      report.traces = std::move(piece.report.traces);
      report.grids = piece.report.grids;
      parameters = std::move(piece.parameters);
      whole.first_frequency = piece.first_frequency;
      missing = piece.frequency_count;
    }
    missing -= piece.frequencies;
    if (!is_from_this_run && !points_.is_extra(point))
      piece.report.stats.resumed_rows = std::ssize(piece.report.rows);
    include(report.stats, piece.report.stats, is_from_this_run);
    std::move(piece.report.rows.begin(), piece.report.rows.end(), std::back_inserter(report.rows));
    whole.warnings.add(piece.warnings);
  }
  if (!options_.shard && (report.rows.empty() || missing > 0))
    throw RunError(fmt::format("rows that were stored in {} are gone; --resume solves them again",
                               store_.folder().string()));
  if (report.rows.empty()) return std::nullopt;
  if (missing == 0 && !points_.is_indivisible() && has_resonance(points_.scene()))
    report.spectra = measure_spectra(points_.scene_at(point), report.rows, whole.warnings);
  for (std::vector<Row>* rows : {&report.rows, &report.spectra}) {
    for (Row& row : *rows) row.parameters = points_.scene().sweep.empty() ? Parameters{} : parameters;
  }
  return whole;
}

void Gathering::add_verdicts(Index point, const Report& results, std::set<Index>& judged_extras,
                             Report& summary) {
  const Scene scene = points_.scene_at(point);
  const auto extra_results = [&](const std::vector<Override>& parameters,
                                 const Scene& /*variant*/) -> std::optional<Report> {
    const Index extra = points_.extra_for(point, parameters);
    std::optional<Point> found = judged_extras.insert(extra).second ? assemble(extra) : std::nullopt;
    return found ? std::optional(std::move(found->report)) : std::nullopt;
  };
  for (Verdict& verdict : Checker(scene).verdicts(results, extra_results)) {
    std::vector<Override> place = points_.overrides(point);
    for (const Override& parameter : verdict.expectation.parameters)
      std::erase_if(place, [&](const Override& other) { return other.first == parameter.first; });
    for (Check& check : verdict.checks) check.point = place;
    // Each expectation has one verdict, for as long as its bounds stay the same.
    const auto recent =
        summary.verdicts.end() - std::min(std::ssize(summary.verdicts), std::ssize(scene.expectations));
    const auto same = std::find_if(recent, summary.verdicts.end(), [&](const Verdict& other) {
      return is_same_expectation(other.expectation, verdict.expectation);
    });
    if (same == summary.verdicts.end()) {
      summary.verdicts.push_back(std::move(verdict));
    } else {
      same->checks.insert(same->checks.end(), verdict.checks.begin(), verdict.checks.end());
    }
  }
}

Report Gathering::summarize(SweepWarnings& announced) {
  Report summary;
  SweepWarnings warnings(points_, nullptr);
  FileLayout layout;
  std::set<Index> judged_extras;
  for (Index point = 0; point < points_.size(); ++point) {
    const std::optional<Point> found = assemble(point);
    if (!found) continue;
    include(summary.stats, found->report.stats, true);
    for (const Warning& warning : found->warnings.all()) {
      warnings.add(point, warning);
      announced.add(point, warning);
    }
    if (points_.is_extra(point)) continue;
    summary.grids = std::max(summary.grids, found->report.grids);
    if (options_.shard) continue;
    layout.include(points_.scene(), found->report);
    if (options_.check) add_verdicts(point, found->report, judged_extras, summary);
  }
  for (const auto& [point, cause] : effort_.failures)
    summary.failures.push_back({points_.overrides(point), points_.scene_at(point).parameters, cause});
  announced.announce_extremes();
  summary.warnings = warnings.messages();
  summary.stats.workers = effort_.workers;
  summary.stats.peak_memory_bytes = effort_.peak_memory_bytes;
  if (layout.points > 0 && !options_.output.empty()) {
    write_output(points_.scene().sweep.empty() ? std::nullopt : std::optional(std::move(layout)), summary);
    summary.output = options_.output.string();
  }
  return summary;
}

void Gathering::write_output(std::optional<FileLayout> layout, const Report& summary) {
  const bool is_sweep = layout.has_value();
  // In the store's folder, a file that a killed run leaves is cleared away by the next.
  ResultFile file(options_.output, points_.scene(), std::move(layout), store_.folder());
  for (Index point = 0; point < points_.own_count(); ++point) {
    const std::optional<Point> found = assemble(point);
    if (is_sweep) file.begin_point(found ? &found->report : nullptr);
    if (!found) continue;
    file.write_rows(found->report);
    file.declare(found->report.traces);
    store_.replay(point, file);
  }
  file.finish(summary, fingerprint_of(store_.identity()));
}

PointSource Gathering::source() {
  return [this](const auto& visit) {
    for (Index point = 0; point < points_.own_count(); ++point) {
      std::optional<Point> found = assemble(point);
      if (!found) continue;
      if (options_.keep_fields) {
        ValueFiller filler(found->report, points_.scene().excitations.size(), found->first_frequency);
        store_.replay(point, filler);
      } else {
        for (Row& row : found->report.rows)
          std::erase_if(row.results, [](const Result& result) { return result.is_spatial(); });
      }
      visit(found->report);
    }
  };
}

}  // namespace afdfd
