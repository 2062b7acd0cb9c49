#include <algorithm>
#include <numeric>

#include "core/constants.hpp"
#include "view/labels.hpp"
#include "view/maps.hpp"
#include "view/panels.hpp"
#include "view/row_knobs.hpp"
#include "view/stored_fields.hpp"

namespace afdfd {
namespace {

constexpr std::array<const char*, 6> kComponentNames{"Ex", "Ey", "Ez", "Hx", "Hy", "Hz"};
/// Of the strongest. Single precision leaves about a tenth of this where there is no field.
constexpr double kFaintComponent = 2e-6;

/// A slice of a monitor's fields at one point of the sweep.
class FieldSlice {
 public:
  FieldSlice(const Subject& subject, const StoredFields& fields, Index point, const Slice& slice,
             double most_cells)
      : fields_(fields), slice_(slice) {
    const auto edges = edges_within({fields.edges(0), fields.edges(1), fields.edges(2)}, slice, most_cells);
    raster_ = slice.raster(edges, subject.notation.length_unit);
    raster_.marks = subject.outlines(point, slice);
    for (const Axis a : kAxes)
      positions_[a] = slice.box[a].width() > 0 ? middles_of(edges[a]) : std::vector{slice.box[a].low};
  }

  const Raster& raster() const { return raster_; }

  /// In the raster's order.
  std::vector<std::complex<float>> read(const std::string& name,
                                        const std::vector<std::size_t>& leading) const {
    const std::vector<Complex> stored = fields_.read_at(name, leading, positions_);
    std::vector<std::complex<float>> values(stored.size());
    for (std::size_t n = 0; n < values.size(); ++n)
      values[n] = std::complex<float>(stored[n % raster_.columns() * raster_.rows() + n / raster_.columns()]);
    return values;
  }

 private:
  const StoredFields& fields_;
  Slice slice_;
  Raster raster_;
  std::array<std::vector<double>, 3> positions_;
};

/// Those of a row, some of its own, and then the slices'.
class FieldKnobs {
 public:
  FieldKnobs(const Subject& subject, std::string monitor, const std::string& array, std::size_t planes_each)
      : subject_(subject),
        monitor_(std::move(monitor)),
        planes_each_(planes_each),
        focus_(subject.focus()),
        rows_(*subject.file, *subject.file->find(monitor_, array), 2, subject.selection, subject.notation) {
    for (const Index point : subject.selection.points()) {
      if (!first_.emplace(*subject.file, monitor_, point).exists()) first_.reset();
      if (first_) break;
    }
    if (first_ && first_->is_flat(0) && first_->is_flat(1) && first_->is_flat(2)) first_.reset();
  }

  /// Null if the monitor has no fields that fill a line.
  const StoredFields* first() const { return first_ ? &*first_ : nullptr; }
  const RowKnobs& rows() const { return rows_; }
  double cells() const {
    return slices_of(*first_).most_cells({first_->cells(0), first_->cells(1), first_->cells(2)});
  }

  Knobs with(const Knobs& own) const {
    Knobs knobs = rows_.knobs();
    knobs.insert(knobs.end(), own.begin(), own.end());
    slices_of(*first_).add_to(knobs);
    return knobs;
  }

  /// Gives `draw` the slice and the row.
  template <class Draw>
  std::optional<FigureContent> figure(Turns& turns, double most_cells, Draw&& draw) const {
    const std::optional<StoredRow> row = rows_.row(turns);
    if (!row) return std::nullopt;
    const StoredFields fields(*subject_.file, monitor_, row->point);
    if (!fields.exists()) return std::nullopt;
    return draw(FieldSlice(subject_, fields, row->point, slices_of(fields).slice(turns), most_cells), fields,
                *row);
  }

 private:
  SliceKnobs slices_of(const StoredFields& fields) const {
    Box box;
    for (const Axis a : kAxes) box[a] = {fields.edges(a).front(), fields.edges(a).back()};
    return {box, focus_, subject_.selection, subject_.notation.length_unit, planes_each_, true};
  }

  const Subject& subject_;
  std::string monitor_;
  std::size_t planes_each_;
  RealVector focus_;
  RowKnobs rows_;
  std::optional<StoredFields> first_;
};

double limit_of(const Raster& raster, const std::vector<std::complex<float>>& values) {
  std::vector<float> magnitudes(values.size());
  std::transform(values.begin(), values.end(), magnitudes.begin(),
                 [](auto value) { return std::abs(value); });
  return robust_limit(raster, magnitudes);
}

const char* unit_of(std::size_t component) { return component < 3 ? "V/m" : "A/m"; }

/// So that E and H compare.
double impedance_of(std::size_t component) { return component < 3 ? 1 : kVacuumImpedance; }

FieldComponent length_of(const std::vector<FieldComponent>& six, std::size_t first, const Raster& raster) {
  FieldComponent length{first == 0 ? "|E|" : "|H|", unit_of(first), {}, 1, true};
  for (std::size_t n = 0; n < six[first].values.size(); ++n) {
    length.values.emplace_back(std::hypot(std::abs(six[first].values[n]), std::abs(six[first + 1].values[n]),
                                          std::abs(six[first + 2].values[n])));
  }
  length.limit = limit_of(raster, length.values);
  return length;
}

/// A field with only one component tells all of a polarisation. Otherwise E's strongest comes first.
std::vector<FieldComponent> telling_components(const std::vector<FieldComponent>& six, const Raster& raster) {
  double strongest = 0;
  for (std::size_t n = 0; n < 6; ++n) strongest = std::max(strongest, impedance_of(n) * six[n].limit);
  std::array<std::vector<std::size_t>, 2> present;
  for (std::size_t n = 0; n < 6; ++n) {
    if (impedance_of(n) * six[n].limit > kFaintComponent * strongest) present[n / 3].push_back(n);
  }
  if (present[0].empty() || (present[0].size() > 1 && present[1].size() == 1))
    std::swap(present[0], present[1]);
  if (present[0].empty()) return {six[0]};
  const auto first =
      std::max_element(present[0].begin(), present[0].end(),
                       [&](std::size_t p, std::size_t q) { return six[p].limit < six[q].limit; });
  std::rotate(present[0].begin(), first, first + 1);
  std::vector<FieldComponent> kept;
  for (const std::vector<std::size_t>& field : present) {
    for (const std::size_t n : field) kept.push_back(six[n]);
    if (field.size() > 1) kept.push_back(length_of(six, field[0] / 3 * 3, raster));
  }
  return kept;
}

FieldPlot field_plot(const FieldSlice& slice, const StoredRow& row, bool keeps_zeros,
                     const Notation& notation) {
  FieldPlot plot{slice.raster(), {}, notation.convention == Convention::physics ? -1 : 1};
  std::vector<FieldComponent> six;
  for (std::size_t n = 0; n < 6; ++n) {
    FieldComponent& component = six.emplace_back(
        FieldComponent{kComponentNames[n], unit_of(n), slice.read(kComponentNames[n], row.indices)});
    component.limit = limit_of(plot.raster, component.values);
  }
  plot.components = keeps_zeros ? six : telling_components(six, plot.raster);
  if (keeps_zeros)
    plot.components.insert(plot.components.end(),
                           {length_of(six, 0, plot.raster), length_of(six, 3, plot.raster)});
  for (FieldComponent& component : plot.components)
    component.limit = component.limit > 0 ? component.limit : 1;
  return plot;
}

std::string snapshots_of(std::size_t component) { return kComponentNames[component] + std::string("_t"); }

/// Empty beyond the end of a run.
std::vector<float> read_frame(const FieldSlice& slice, const StoredRow& row, std::size_t component,
                              std::size_t frame) {
  const auto stored = slice.read(snapshots_of(component), {row.indices[0], row.indices[1], frame});
  if (std::isnan(stored.front().real())) return {};
  std::vector<float> values(stored.size());
  std::transform(stored.begin(), stored.end(), values.begin(), [](auto value) { return value.real(); });
  return values;
}

/// What a look at a few of a run's frames shows.
struct FilmSurvey {
  std::array<double, 6> limits{};
  std::size_t brightest_frame = 0;

  FilmSurvey(const FieldSlice& slice, const StoredRow& row) {
    double brightest = 0;
    for (const std::size_t frame : spread_over(indices_below(row.axes[2].size()), 40)) {
      double brightness = 0;
      for (std::size_t n = 0; n < 6; ++n) {
        const std::vector<float> values = read_frame(slice, row, n, frame);
        limits[n] = std::max(limits[n], robust_limit(slice.raster(), values));
        for (const float value : values) brightness += impedance_of(n) * std::abs(value);
      }
      if (brightness > brightest) std::tie(brightest, brightest_frame) = std::pair(brightness, frame);
    }
  }

  /// E's, unless H has fewer.
  bool shows(std::size_t component) const {
    double strongest = 0;
    for (std::size_t n = 0; n < 6; ++n) strongest = std::max(strongest, impedance_of(n) * limits[n]);
    std::array<int, 2> counts{};
    const auto is_present = [&](std::size_t n) { return impedance_of(n) * limits[n] > 1e-3 * strongest; };
    for (std::size_t n = 0; n < 6; ++n) counts[n / 3] += is_present(n) ? 1 : 0;
    return is_present(component) && (component >= 3) == (counts[1] == 1 && counts[0] != 1);
  }

  ColorScale scale(std::size_t n) const {
    return {Palette::diverging, with_unit(kComponentNames[n], unit_of(n)), -limits[n], limits[n]};
  }
};

/// A line's frames, one above the other.
MapPlot space_time_map(const FieldSlice& slice, const StoredRow& row, const Dimension& time,
                       std::size_t component, const Notation& notation, double most_cells) {
  const double most_frames =
      std::clamp(most_cells / static_cast<double>(slice.raster().columns()), 2.0, 1000.0);
  const PlotAxis times = plot_axis(time, notation);
  MapPlot map{slice.raster(), {}, {}};
  std::vector<double> shown;
  for (const std::size_t frame :
       spread_over(indices_below(time.size()), static_cast<std::size_t>(most_frames))) {
    const std::vector<float> values = read_frame(slice, row, component, frame);
    if (values.empty()) break;
    map.values.insert(map.values.end(), values.begin(), values.end());
    shown.push_back(times.values[frame]);
  }
  map.raster.y_label = times.label;
  map.raster.y_edges = edges_between(shown);
  for (Mark& mark : map.raster.marks)
    mark.points = {{mark.points[0].x, map.raster.y_edges.front()},
                   {mark.points[0].x, map.raster.y_edges.back()}};
  return map;
}

}  // namespace

std::optional<Panel> field_panel(const Subject& subject, const std::string& monitor, bool keeps_zeros,
                                 const Allowance& allowance) {
  if (!StoredFields::is_in(*subject.file, monitor)) return std::nullopt;
  const FieldKnobs knobs(subject, monitor, "Ex", 11);
  if (knobs.first() == nullptr) return std::nullopt;
  return make_panel(
      monitor, knobs.with({}), allowance, {knobs.cells(), 200 * 200, 16}, [&](double most) -> FigureMaker {
        return [&, most](Turns& turns) {
          return knobs.figure(
              turns, most,
              [&](const FieldSlice& slice, const StoredFields& /*fields*/, const StoredRow& row) {
                return field_plot(slice, row, keeps_zeros, subject.notation);
              });
        };
      });
}

std::optional<Panel> snapshot_panel(const Subject& subject, const std::string& monitor,
                                    const Allowance& allowance) {
  const Variable* stored = subject.file->find(monitor, "Ex_t");
  if (stored == nullptr) return std::nullopt;
  const FieldKnobs knobs(subject, monitor, "Ex_t", 1);
  if (knobs.first() == nullptr) return std::nullopt;

  // The first figure's survey tells which components to offer, and the frame to start from.
  const Knobs plain = knobs.with({});
  Turns first{{}, std::vector<std::string>(plain.size())};
  for (const Knob& knob : plain) first.indices.push_back(knob.preferred);
  const std::size_t own = knobs.rows().knobs().size();
  Knob time = axis_knob(stored->axes[own], subject.selection, subject.notation);
  bool is_line = false;
  if (std::any_of(plain.begin(), plain.end(), [](const Knob& knob) { return knob.indices.empty(); }))
    return std::nullopt;
  knobs.figure(first, 50 * 50,
               [&](const FieldSlice& slice, const StoredFields& /*fields*/, const StoredRow& row) {
                 if (!time.is_asked) time.preferred = FilmSurvey(slice, row).brightest_frame;
                 is_line = slice.raster().y_label.empty();
                 return std::nullopt;
               });
  const bool is_space_time = is_line && !time.is_asked;
  const double frames =
      static_cast<double>(is_space_time ? std::min<std::size_t>(time.indices.size(), 1000) : 1);
  if (is_space_time) time = Knob::of({"time"}, {"all"});
  time.indices = spread_over(time.indices, time.is_asked ? time.indices.size() : 200);
  if (!std::binary_search(time.indices.begin(), time.indices.end(), time.preferred))
    time.indices.insert(std::lower_bound(time.indices.begin(), time.indices.end(), time.preferred),
                        time.preferred);

  return make_panel(
      monitor + " in time", knobs.with({time}), allowance, {knobs.cells() * frames, 100 * 100, 3},
      [&](double most) -> FigureMaker {
        auto surveys = std::make_shared<std::map<std::vector<std::size_t>, FilmSurvey>>();
        return [&, most, surveys](Turns& turns) {
          return knobs.figure(
              turns, is_space_time ? std::sqrt(most) * 2 : most,
              [&](const FieldSlice& slice, const StoredFields& fields, const StoredRow& row) {
                std::vector<std::size_t> film = turns.indices;
                film[own] = 0;
                const FilmSurvey& survey = surveys->try_emplace(film, slice, row).first->second;
                const bool is_ragged = time.is_asked && row.axes[2].name != stored->axes[own].name;
                const std::size_t frame =
                    is_ragged ? subject.selection.along(row.axes[2]).front() : turns.indices[own];
                std::vector<Plot> plots;
                for (std::size_t n = 0; n < 6; ++n) {
                  const Dimension times = fields.leading_axes(snapshots_of(n))[2];
                  if (!survey.shows(n) || frame >= times.size()) continue;
                  MapPlot map = is_space_time ? space_time_map(slice, row, times, n, subject.notation, most)
                                              : MapPlot{slice.raster(), read_frame(slice, row, n, frame), {}};
                  map.scale = survey.scale(n);
                  if (!is_space_time) turns.options[own] = option_text(times, frame, subject.notation);
                  if (!map.values.empty()) plots.push_back(map_or_curve("", std::move(map)));
                }
                return plots.empty() ? std::nullopt : std::optional<FigureContent>(std::move(plots));
              });
        };
      });
}

}  // namespace afdfd
