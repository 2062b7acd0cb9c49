#include "view/vtk.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "output/places.hpp"
#include "view/file_stems.hpp"
#include "view/vtk_frames.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

/// NAME.pvd, with its frames in the folder NAME.
class VtkSeries {
 public:
  /// An earlier series of this name goes first, so that the two cannot mix even if this run is cut short.
  VtkSeries(const fs::path& parent, std::string name)
      : name_(std::move(name)), collection_(parent / (name_ + ".pvd")), folder_(parent / name_) {
    refuse_if_input(collection_);
    try {
      fs::remove(collection_);
      fs::create_directory(folder_);
      for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
        if (is_frame(entry.path().filename().string())) fs::remove(entry);
      }
    } catch (const fs::filesystem_error& error) {
      throw RunError(fmt::format("cannot write {}: {}", error.path1().string(), error.code().message()));
    }
  }

  /// In ascending order.
  void add(double time, const VtkFrame& frame) {
    const std::string file = fmt::format("{}{:04}{}", kPrefix, frames_.size(), kSuffix);
    write_vtk_frame(folder_ / file, frame);
    frames_.emplace_back(time, name_ + "/" + file);
  }

  /// Lists the file to open, unless there were no frames.
  void finish(std::vector<fs::path>& written) const {
    if (std::error_code holds_more; frames_.empty()) {
      fs::remove(folder_, holds_more);
      return;
    }
    write_vtk_collection(collection_, frames_);
    written.push_back(collection_);
  }

 private:
  static constexpr std::string_view kPrefix = "frame_";
  static constexpr std::string_view kSuffix = ".vtr";

  static bool is_frame(const std::string& file) {
    return file.size() > kPrefix.size() + kSuffix.size() && file.starts_with(kPrefix) &&
           file.ends_with(kSuffix) &&
           std::all_of(file.begin() + kPrefix.size(), file.end() - kSuffix.size(), is_digit);
  }

  std::string name_;
  fs::path collection_;
  fs::path folder_;
  std::vector<std::pair<double, std::string>> frames_;
};

/// A monitor's whole region, or one layer of its cells.
struct VtkCut {
  std::array<Stride, 3> cells;
  /// For the names of its files.
  std::string suffix;
};

/// A plane does not cut a region along an axis on which that is flat already.
std::vector<VtkCut> vtk_cuts(const StoredFields& fields, const std::string& monitor,
                             const Selection& selection, Warnings& warnings) {
  std::vector<VtkCut> cuts;
  bool is_cut = false;
  for (const Axis a : kAxes) {
    const std::vector<double>& edges = fields.edges(a);
    for (const double position : fields.is_flat(a) ? std::vector<double>{} : selection.planes(a)) {
      is_cut = true;
      const double slack = 1e-9 * (edges.back() - edges.front());
      if (position < edges.front() - slack || position > edges.back() + slack) {
        warnings.add(fmt::format("--vtk: the plane {} = {:.6g} misses the region of monitor '{}'",
                                 axis_name(a), position, monitor));
        continue;
      }
      VtkCut& cut = cuts.emplace_back(
          VtkCut{fields.all_cells(), fmt::format("-plane_{}{:.9g}", axis_name(a), position)});
      const auto above = std::upper_bound(edges.begin() + 1, edges.end() - 1, position);
      cut.cells[a] = {static_cast<std::size_t>(above - edges.begin() - 1)};
    }
  }
  return is_cut ? cuts : std::vector{VtkCut{fields.all_cells(), ""}};
}

/// Those that are selected, in ascending order and each value once.
std::vector<std::size_t> vtk_playing_order(const Dimension& axis, const Selection& selection) {
  std::map<double, std::size_t> by_value;
  for (const std::size_t index : selection.along(axis)) by_value.try_emplace(axis.coordinates[index], index);
  std::vector<std::size_t> order;
  order.reserve(by_value.size());
  for (const auto& [value, index] : by_value) order.push_back(index);
  return order;
}

class VtkExport {
 public:
  VtkExport(const StoredFile& file, const Selection& selection, fs::path folder, Warnings& warnings)
      : file_(file),
        selection_(selection),
        folder_(std::move(folder)),
        warnings_(warnings),
        point_stems_(stems_for_points(file.sweep())) {}

  void write_monitor(const std::string& monitor, const std::string& stem, Index point) {
    const StoredFields fields(file_, monitor, point);
    point_ = overrides_text(file_.sweep().overrides_at(point));
    if (!fields.exists()) return warnings_.add(fmt::format("--vtk: there are no fields with {}", point_));
    if (const Dimension frequencies = fields.leading_axes("Ex")[0];
        !point_.empty() && selection_.first_along(frequencies) == frequencies.size())
      return warnings_.add(
          "no frequency",
          fmt::format("--vtk: points that lack the frequency are left out, first {}", point_));
    const Dimension sources = fields.leading_axes("Ex")[1];
    const std::vector<std::string> source_stems = stems_for_names(sources.labels);
    for (const VtkCut& cut : vtk_cuts(fields, monitor, selection_, warnings_)) {
      const VtkFrames frames(file_, fields, monitor, cut.cells);
      const std::string end = cut.suffix + (point_.empty() ? "" : "-" + point_stems_[point]);
      for (const std::size_t source : selection_.along(sources)) {
        const std::string start = stem + "-" + source_stems[source];
        write_spectrum(frames, fields.leading_axes("Ex")[0], source, start + end);
        if (file_.find(monitor, "Ex_t") == nullptr) continue;
        const std::vector<Dimension> axes = fields.leading_axes("Ex_t");
        for (const std::size_t run : selection_.along(axes[0])) {
          const std::string middle = axes[0].size() > 1 ? fmt::format("-time_run{}", run) : "-time";
          write_snapshots(frames, axes[2], run, source, fmt::format("{}{}{}", start, middle, end));
        }
      }
    }
  }

  const std::vector<fs::path>& written() const { return written_; }

 private:
  void write_spectrum(const VtkFrames& frames, const Dimension& frequencies, std::size_t source,
                      const std::string& name) {
    const std::vector<std::size_t> order = vtk_playing_order(frequencies, selection_);
    VtkSeries series(folder_, name);
    for (const std::size_t n : order)
      series.add(frequencies.coordinates[n], with_point(frames.at_frequency(n, source)));
    series.finish(written_);
  }

  void write_snapshots(const VtkFrames& frames, const Dimension& times, std::size_t run, std::size_t source,
                       const std::string& name) {
    const std::vector<std::size_t> order = vtk_playing_order(times, selection_);
    VtkSeries series(folder_, name);
    for (const std::size_t n : order) {
      if (std::optional<VtkFrame> frame = frames.at_time(run, source, n)) {
        series.add(times.coordinates[n], with_point(std::move(*frame)));
      } else if (selection_.names("time")) {
        warnings_.add(fmt::format("--vtk: {} has no frame at {}, since its run had ended", name,
                                  format_seconds(times.coordinates[n])));
      }
    }
    series.finish(written_);
  }

  VtkFrame with_point(VtkFrame frame) const {
    if (!point_.empty()) frame.notes.emplace_back("parameters", point_);
    return frame;
  }

  const StoredFile& file_;
  const Selection& selection_;
  fs::path folder_;
  Warnings& warnings_;
  std::vector<std::string> point_stems_;
  /// The one that is being written, as in "depth=0.5 um".
  std::string point_;
  std::vector<fs::path> written_;
};

}  // namespace

std::vector<fs::path> write_vtk(const StoredFile& file, const Selection& selection, const fs::path& folder,
                                Warnings& warnings) {
  const Location where{file.path().string()};
  std::vector<std::string> monitors = file.monitors();
  std::erase_if(monitors, [&](const std::string& monitor) { return !StoredFields::is_in(file, monitor); });
  if (monitors.empty())
    throw InputError(
        where,
        "--vtk needs fields, and these results have none; add a monitor such as 'near: {type: fields}'");
  const std::vector<std::string> stems = stems_for_names(monitors);
  VtkExport files(file, selection, folder, warnings);
  for (const Index point : selection.points()) {
    for (std::size_t n = 0; n < monitors.size(); ++n) files.write_monitor(monitors[n], stems[n], point);
  }
  if (files.written().empty())
    throw InputError(where,
                     "--vtk has nothing to write: no stored fields have the source, plane or parameters "
                     "that --at asks for");
  return files.written();
}

}  // namespace afdfd
