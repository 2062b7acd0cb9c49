#include "view/views.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/escapes.hpp"
#include "core/text.hpp"
#include "output/places.hpp"
#include "output/staged_file.hpp"
#include "study/overwrites.hpp"
#include "view/pictures.hpp"
#include "view/report.hpp"
#include "view/stored_scene.hpp"
#include "view/touchstone.hpp"
#include "view/vtk.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

void make_view_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw RunError(fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
  require_writable(folder / "afdfd");
}

void check_places(const Views& views, const Scene* scene) {
  for (const auto& [file, flag] : {std::pair{views.report, "--report"}, {views.touchstone, "--touchstone"}}) {
    if (file.empty() || is_stream(file)) continue;
    if (scene != nullptr) protect_data_files(*scene, file, flag);
    require_writable(file);
  }
  if (!views.report.empty()) require_page_support();
  for (const fs::path& folder : {views.pictures, views.vtk}) {
    if (!folder.empty()) make_view_folder(folder);
  }
}

std::vector<Drawing> drawings_of(const Views& views, const Scene* scene, const StoredFile* file) {
  std::vector<std::string> monitors = scene != nullptr ? std::vector<std::string>{} : file->monitors();
  if (scene != nullptr) {
    for (const Monitor& monitor : scene->monitors) monitors.push_back(monitor.name);
  }
  std::vector<Drawing> drawings;
  for (const std::string& text : views.drawings) drawings.push_back(parse_drawing(text, monitors));
  return drawings;
}

void check_sources(const Selection& selection, const std::vector<std::string>& known) {
  for (const std::string& source : selection.sources()) {
    if (std::find(known.begin(), known.end(), source) != known.end()) continue;
    throw InputError({"--at source=" + source},
                     fmt::format("there is no source '{}'{}", source, suggestion(source, known)));
  }
}

/// It is enough that one point of a sweep has them.
void check_frequencies(const Subject& subject) {
  if (!subject.selection.names("frequency")) return;
  Dimension axis{"frequency", "Hz", {}, {}};
  for (const Index point : subject.selection.points()) {
    axis.coordinates = subject.scene_at(point).frequencies;
    if (subject.selection.first_along(axis) < axis.size()) return;
  }
  subject.selection.along(axis);
}

bool has_snapshots(const Scene& scene) {
  return scene.method == Method::fdtd &&
         std::any_of(scene.monitors.begin(), scene.monitors.end(), [](const Monitor& monitor) {
           const auto* fields = std::get_if<FieldsMonitor>(&monitor.kind);
           return fields != nullptr && fields->snapshots.is_given();
         });
}

/// Against a scene at one point of its sweep.
void check_wishes(const Selection& selection, const Scene& scene) {
  std::vector<std::string> sources;
  for (const Excitation& source : scene.excitations) sources.push_back(source.name);
  check_sources(selection, sources);
  if (selection.names("run") && scene.method != Method::fdtd)
    throw InputError({}, "--at run needs --method fdtd");
  if (selection.names("time") && !has_snapshots(scene))
    throw InputError({}, "--at time needs snapshots: --method fdtd, and a 'fields' monitor with 'every'");
  for (const Axis a : kAxes) {
    for (const double position : selection.planes(a)) {
      const double metres = position * scene.notation.metres_per_unit;
      if (!scene.domain[a])
        throw InputError(
            {}, fmt::format("--at asks for a plane of {0}, but nothing varies along {0}", axis_name(a)));
      if (count_axes(scene.domain) == 1)
        throw InputError({}, "--at asks for a plane, but a scene in 1D is drawn whole");
      const Interval range = scene.domain[a]->range;
      if (std::abs(metres - range.centre()) <= 0.500000001 * range.width()) continue;
      throw InputError({},
                       fmt::format("--at asks for {} = {}, but the range is {} to {}", axis_name(a),
                                   scene.notation.length_text(metres), scene.notation.length_text(range.low),
                                   scene.notation.length_text(range.high)));
    }
  }
}

bool has_fields_monitor(const Scene& scene) {
  return std::any_of(scene.monitors.begin(), scene.monitors.end(), [](const Monitor& monitor) {
    return std::holds_alternative<FieldsMonitor>(monitor.kind);
  });
}

void check_against_scene(const Views& views, const Scene& scene, bool has_results) {
  const Subject subject(&scene, nullptr, views.at, false);
  check_wishes(subject.selection, subject.scene_at(subject.selection.points().front()));
  check_frequencies(subject);
  constexpr const char* kNoFields =
      "this scene stores no fields; add a monitor such as 'near: {type: fields}'";
  for (const Drawing& drawing : drawings_of(views, &scene, nullptr)) {
    if (drawing.needs_results() && !has_results)
      throw InputError({"--draw " + drawing.text}, "that needs results, and --dry-run gives none");
    if (drawing.kind == Drawing::Kind::field && !has_fields_monitor(scene))
      throw InputError({"--draw " + drawing.text}, kNoFields);
  }
  if (!views.vtk.empty() && !has_fields_monitor(scene)) throw InputError({"--vtk"}, kNoFields);
  if (!views.touchstone.empty()) check_touchstone(scene, subject.selection, views.touchstone);
}

/// `remarks` are the warnings that the report lists.
Paths write_all(const Views& views, const Subject& subject, bool is_from_earlier_run,
                const std::vector<Verdict>& verdicts, const std::vector<std::string>& remarks,
                const RunOptions& options) {
  Warnings warnings(*options.progress);
  Paths files;
  const auto add = [&](const Paths& more) { files.insert(files.end(), more.begin(), more.end()); };
  if (!views.report.empty()) {
    options.progress->step("drawing the report", 0);
    Page page = report_page(subject, verdicts);
    if (page.title.empty())
      page.title = (subject.file != nullptr ? subject.file->path() : fs::path(subject.scene->file)).stem();
    page.warnings.insert(page.warnings.begin(), remarks.begin(), remarks.end());
    replace_file(views.report, [&](std::ostream& file) { write_page(page, file); });
    files.push_back(views.report);
  }
  if (!views.vtk.empty()) {
    options.progress->step("writing the fields for ParaView", 0);
    add(write_vtk(*subject.file, subject.selection, views.vtk, warnings));
  }
  if (!views.touchstone.empty())
    add(write_touchstone(*subject.scene, *subject.file, is_from_earlier_run, subject.selection, options,
                         views.touchstone, warnings));
  if (!views.pictures.empty()) {
    options.progress->step("drawing the pictures", 0);
    add(write_pictures(subject, drawings_of(views, subject.scene, subject.file), views.pictures, warnings));
  }
  return files;
}

std::vector<std::string> stored_remarks(const StoredFile& file) {
  std::vector<std::string> remarks = file.lines("warnings");
  for (const std::string& failure : file.lines("failures")) remarks.push_back("failed with " + failure);
  return remarks;
}

/// Another run with the same output may have ended just after this one.
void require_own_results(const StoredFile& file, const Scene& scene) {
  std::vector<std::string> overrides;
  for (const Override& given : scene.overrides) overrides.push_back(printable(overrides_text({given})));
  const auto is_listed = [listed = file.text("data_files")](const DataFile& data) {
    return listed.find(fmt::format("{:016x}", data.checksum)) != std::string::npos;
  };
  if (!std::all_of(scene.data_files.begin(), scene.data_files.end(), is_listed) ||
      file.text("scene") != valid_utf8(scene.text) || file.lines("overrides") != overrides ||
      file.text("method") != method_name(scene.method)) {
    throw RunError(
        fmt::format("another run has replaced {}, so no view of it is made; give each run its own -o",
                    file.path().string()));
  }
}

}  // namespace

void check_views(const Views& views, const Scene& scene, bool has_results) {
  if (!views.any()) return;
  check_against_scene(views, scene, has_results);
  check_places(views, &scene);
}

Paths write_views(const Views& views, const fs::path& results, const Scene& scene,
                  const std::vector<Verdict>& verdicts, const RunOptions& options) {
  const StoredFile file(results);
  require_own_results(file, scene);
  return write_all(views, Subject(&scene, &file, views.at, options.converge), options.resume, verdicts,
                   stored_remarks(file), options);
}

Paths write_views(const Views& views, const fs::path& results, const RunOptions& options) {
  const StoredFile file(results);
  std::vector<std::string> remarks = stored_remarks(file);
  std::optional<Scene> scene;
  try {
    scene = stored_scene(file);
    for (const DataFile& data : scene->data_files) protect_input(data.path);
  } catch (const InputError& error) {
    if (!views.touchstone.empty()) throw;
    remarks.push_back(fmt::format(
        "the device and its expectations are left out, since the scene could not be read again: {}",
        error.what()));
    if (!views.report.empty() || !views.pictures.empty()) options.progress->warning(remarks.back());
  }
  const Subject subject(scene ? &*scene : nullptr, &file, views.at, file.number("grids").has_value());
  check_sources(subject.selection, file.sources());
  scene ? check_views(views, *scene, true) : check_places(views, nullptr);
  try {
    return write_all(views, subject, true, {}, remarks, options);
  } catch (const std::out_of_range&) {
    throw InputError({results.string()}, "cannot read these results: an array or an axis is missing");
  }
}

Paths write_views(const Views& views, const Scene& scene, const Plan& plan, const RunOptions& options) {
  return write_all(views, Subject(&scene, nullptr, views.at, options.converge), false, {}, plan.warnings,
                   options);
}

}  // namespace afdfd
