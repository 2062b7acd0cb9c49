#include <algorithm>
#include <set>

#include "view/field_slices.hpp"
#include "view/labels.hpp"
#include "view/maps.hpp"
#include "view/panels.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kMostFramesInFilm = 200;
constexpr std::size_t kMostFramesInMap = 1000;

std::string snapshots_of(std::size_t component) { return kComponentNames[component] + std::string("_t"); }

/// Empty beyond the end of a run.
std::vector<float> read_snapshot(const FieldSlice& slice, std::size_t component, std::size_t frame) {
  const auto stored = slice.read(snapshots_of(component), frame);
  if (std::isnan(stored.front().real())) return {};
  std::vector<float> values(stored.size());
  std::transform(stored.begin(), stored.end(), values.begin(), [](auto value) { return value.real(); });
  return values;
}

/// Some from all of a run, and more from its start, since a pulse may be brief beside the ringing after it.
std::set<std::size_t> telling_frames(std::size_t count) {
  const std::vector<std::size_t> even = spread_over(indices_below(count), 24);
  std::set<std::size_t> frames(even.begin(), even.end());
  for (std::size_t frame = 1; frame < count / 8; frame += 1 + frame / 5) frames.insert(frame);
  return frames;
}

/// What a look at some of a run's frames shows. All of its frames share one colour scale.
class FilmSurvey {
 public:
  explicit FilmSurvey(const FieldSlice& slice) {
    double brightest = 0;
    for (const std::size_t frame : telling_frames(slice.row.axes[2].size())) {
      double brightness = 0;
      for (std::size_t n = 0; n < 6; ++n) {
        const std::vector<float> values = read_snapshot(slice, n, frame);
        limits_[n] = std::max(limits_[n], slice.limit_of(values));
        for (const float value : values) brightness += component_impedance(n) * std::abs(value);
      }
      if (brightness > brightest) std::tie(brightest, brightest_frame_) = std::pair(brightness, frame);
    }
  }

  std::size_t brightest_frame() const { return brightest_frame_; }

  /// Those of E that do not vanish, unless H has only one.
  std::vector<std::size_t> components() const {
    double strongest = 0;
    for (std::size_t n = 0; n < 6; ++n) strongest = std::max(strongest, component_impedance(n) * limits_[n]);
    std::array<std::vector<std::size_t>, 2> present;
    for (std::size_t n = 0; n < 6; ++n) {
      if (component_impedance(n) * limits_[n] > 1e-3 * strongest) present[n / 3].push_back(n);
    }
    return present[present[0].empty() || (present[0].size() > 1 && present[1].size() == 1) ? 1 : 0];
  }

  ColorScale scale(std::size_t n) const {
    return {Palette::diverging, with_unit(kComponentNames[n], component_unit(n)), -limits_[n], limits_[n]};
  }

 private:
  std::array<double, 6> limits_{};
  std::size_t brightest_frame_ = 0;
};

/// A line's frames, one above the other.
MapPlot space_time_map(const FieldSlice& slice, const PlotAxis& time, std::size_t component,
                       double most_cells) {
  const auto most_frames = static_cast<std::size_t>(most_cells) / slice.raster.columns();
  MapPlot map{slice.raster, {}, {}};
  std::vector<double> shown;
  for (const std::size_t frame : spread_over(indices_below(time.values.size()),
                                             std::clamp<std::size_t>(most_frames, 2, kMostFramesInMap))) {
    const std::vector<float> values = read_snapshot(slice, component, frame);
    if (values.empty()) break;
    map.values.insert(map.values.end(), values.begin(), values.end());
    shown.push_back(time.values[frame]);
  }
  map.raster.y_label = time.label;
  map.raster.y_edges = edges_between(shown);
  for (Mark& mark : map.raster.marks)
    mark.points = {{mark.points[0].x, map.raster.y_edges.front()},
                   {mark.points[0].x, map.raster.y_edges.back()}};
  return map;
}

class Film {
 public:
  Film(const Subject& subject, const FieldKnobs& knobs, const Dimension& stored_times, bool is_still)
      : subject_(subject),
        knobs_(knobs),
        is_still_(is_still),
        time_(axis_knob(stored_times, subject.selection, subject.notation)) {
    if (time_.is_asked) return;
    Turns first;
    for (const Knob& knob : knobs.with({time_})) {
      if (knob.indices.empty()) return;
      first.indices.push_back(knob.preferred);
    }
    first.options.resize(first.indices.size());
    knobs.figure(first, 50 * 50, [&](const FieldSlice& slice) {
      time_.preferred = FilmSurvey(slice).brightest_frame();
      if (slice.raster.y_label.empty()) frames_in_map_ = std::min(time_.indices.size(), kMostFramesInMap);
      return std::nullopt;
    });
    time_.keep(kMostFramesInFilm);
    if (frames_in_map_ > 0) time_ = Knob::of({"time"}, {""});
  }

  const Knob& time() const { return time_; }
  double cells() const {
    return knobs_.cells() * static_cast<double>(std::max<std::size_t>(frames_in_map_, 1));
  }

  std::optional<FigureContent> figure(Turns& turns, double most_cells) {
    return knobs_.figure(
        turns, frames_in_map_ > 0 ? 2 * std::sqrt(most_cells) : most_cells, [&](const FieldSlice& slice) {
          std::vector<Plot> plots = plots_of(slice, turns, most_cells);
          return plots.empty() ? std::nullopt : std::optional<FigureContent>(std::move(plots));
        });
  }

 private:
  std::vector<Plot> plots_of(const FieldSlice& slice, Turns& turns, double most_cells) {
    const std::size_t own = knobs_.first_own();
    const Dimension& times = slice.row.axes[2];
    if (times.size() == 0) return {};
    std::vector<std::size_t> run = turns.indices;
    run[own] = 0;
    const FilmSurvey& survey = surveys_.try_emplace(run, slice).first->second;
    std::size_t frame = is_still_ && !time_.is_asked ? survey.brightest_frame() : turns.indices[own];
    // In a sweep, only a point can tell which of its frames was asked for.
    if (time_.is_asked && time_.indices.size() == 1) frame = subject_.selection.first_along(times);
    if (frame >= times.size()) return {};
    std::vector<Plot> plots;
    for (const std::size_t n : survey.components()) {
      const Dimension own_times = slice.fields.leading_axes(snapshots_of(n))[2];
      MapPlot map = frames_in_map_ > 0
                        ? space_time_map(slice, plot_axis(own_times, subject_.notation), n, most_cells)
                        : MapPlot{slice.raster, read_snapshot(slice, n, frame), {}};
      map.scale = survey.scale(n);
      if (frames_in_map_ == 0) turns.options[own] = option_text(own_times, frame, subject_.notation);
      if (!map.values.empty()) plots.push_back(map_or_curve("", std::move(map)));
    }
    return plots;
  }

  const Subject& subject_;
  const FieldKnobs& knobs_;
  /// Whether each run gets one picture, of its own brightest frame.
  bool is_still_;
  Knob time_;
  /// Zero, unless the monitor is a line whose frames make one map.
  std::size_t frames_in_map_ = 0;
  std::map<std::vector<std::size_t>, FilmSurvey> surveys_;
};

}  // namespace

std::optional<Panel> snapshot_panel(const Subject& subject, const std::string& monitor,
                                    const Allowance& allowance) {
  const Variable* stored = subject.file->find(monitor, "Ex_t");
  if (stored == nullptr) return std::nullopt;
  const FieldKnobs knobs(subject, monitor, "Ex_t", 1);
  if (!knobs.has_fields()) return std::nullopt;
  Film film(subject, knobs, stored->axes.at(subject.sweep().shape().size() + 2), !allowance.bytes);
  return make_panel(monitor + " in time", knobs.with({film.time()}), allowance, {film.cells(), 100 * 100, 3},
                    [&](Turns& turns, double most) { return film.figure(turns, most); });
}

}  // namespace afdfd
