#include <fmt/core.h>

#include <algorithm>

#include "view/curves.hpp"
#include "view/labels.hpp"
#include "view/panels.hpp"
#include "view/row_knobs.hpp"

namespace afdfd {
namespace {

/// Of the peak. A trace ends a little after it last stands above this.
constexpr double kQuietTrace = 2e-3;

/// For a probe of the scattered field, one of the total field in the same place. Empty if there is none.
std::string total_probe_beside(const Scene* scene, const std::string& name) {
  if (scene == nullptr) return "";
  const ProbeMonitor* own = nullptr;
  for (const Monitor& monitor : scene->monitors)
    own = monitor.name == name ? std::get_if<ProbeMonitor>(&monitor.kind) : own;
  if (own == nullptr || own->part != FieldPart::scattered) return "";
  for (const Monitor& monitor : scene->monitors) {
    const auto* other = std::get_if<ProbeMonitor>(&monitor.kind);
    if (other != nullptr && other->part == FieldPart::total && other->position == own->position)
      return monitor.name;
  }
  return "";
}

/// A curve for each component.
std::vector<Curve> read_trace(const StoredFile& file, const Variable& variable, const StoredRow& row,
                              const std::vector<double>& times) {
  const std::vector<Complex> values = file.read(variable, row.point, row.block());
  const std::vector<std::string> components =
      row.axes.size() > 3 ? row.axes[3].labels : std::vector<std::string>{""};
  std::vector<Curve> curves;
  for (std::size_t c = 0; c < components.size(); ++c) {
    Curve& curve =
        curves.emplace_back(Curve{variable.name.substr(0, variable.name.size() - 2) + components[c], {}, {}});
    for (std::size_t n = 0; n < times.size() && !std::isnan(values[n * components.size() + c].real()); ++n) {
      curve.x.push_back(times[n]);
      curve.y.push_back(values[n * components.size() + c].real());
    }
  }
  return curves;
}

void add_incident(std::vector<Curve>& scattered, std::vector<Curve> total) {
  for (std::size_t c = 0; c < total.size(); ++c) {
    total[c].x.resize(std::min(total[c].x.size(), scattered[c].x.size()));
    total[c].y.resize(total[c].x.size());
    std::transform(total[c].y.begin(), total[c].y.end(), scattered[c].y.begin(), total[c].y.begin(),
                   std::minus<>());
    total[c].name += ", incident";
    scattered[c].name += ", scattered";
  }
  scattered.insert(scattered.begin(), total.begin(), total.end());
}

/// Leaves out the components that vanish and the quiet end, and magnifies a weak component by a power of ten.
void tidy_traces(std::vector<Curve>& curves, double most_points) {
  double peak = 0;
  for (const Curve& curve : curves) peak = std::max(peak, largest_magnitude(curve));
  if (peak == 0) return curves.clear();
  std::erase_if(curves, [&](const Curve& curve) { return largest_magnitude(curve) < 1e-4 * peak; });
  std::size_t length = 2;
  for (Curve& curve : curves) {
    const double gain = std::pow(10, std::floor(std::log10(peak / largest_magnitude(curve))));
    if (gain > 1) curve.name += fmt::format(" × {}", gain);
    for (std::size_t n = 0; n < curve.y.size(); ++n) {
      if (std::abs(curve.y[n] *= gain) > kQuietTrace * peak) length = std::max(length, n + n / 10);
    }
  }
  for (Curve& curve : curves) {
    curve.x.resize(std::min(length, curve.x.size()));
    curve.y.resize(curve.x.size());
    thin_curve(curve, most_points);
  }
}

}  // namespace

std::optional<Panel> trace_panel(const Subject& subject, const std::string& monitor,
                                 const Allowance& allowance) {
  const StoredFile& file = *subject.file;
  std::vector<const Variable*> traces;
  std::vector<std::string> names;
  for (const std::string name : {"E", "H", "energy"}) {
    if (file.find(monitor, name + "_t") == nullptr) continue;
    traces.push_back(file.find(monitor, name + "_t"));
    names.push_back(name);
  }
  if (traces.empty()) return std::nullopt;
  const std::string total = total_probe_beside(subject.scene, monitor);
  Knobs knobs = RowKnobs(file, *traces.front(), 2, subject.selection, subject.notation).knobs();
  knobs.push_back(Knob::of({"result"}, names));
  return make_panel(monitor + " in time", knobs, allowance, {4000, 2000, 60},
                    [&](Turns& turns, double most) -> std::optional<FigureContent> {
                      const Variable& variable = *traces[turns.indices.back()];
                      const std::optional<StoredRow> row =
                          RowKnobs(file, variable, 2, subject.selection, subject.notation).row(turns);
                      if (!row || row->axes[2].size() == 0) return std::nullopt;
                      const PlotAxis time = plot_axis(row->axes[2], subject.notation);
                      LinePlot plot{time.label, with_unit(names[turns.indices.back()], variable.unit),
                                    read_trace(file, variable, *row, time.values)};
                      if (const Variable* other = file.find(total, variable.name))
                        add_incident(plot.curves, read_trace(file, *other, *row, time.values));
                      tidy_traces(plot.curves, std::min(most, 4000.0));
                      if (plot.curves.empty()) return std::nullopt;
                      return std::vector<Plot>{{"", std::move(plot)}};
                    });
}

}  // namespace afdfd
