#include "view/views.hpp"

#include "afdfd/input/read_scene.hpp"
#include "view/touchstone.hpp"
#include "view/vtk.hpp"

namespace afdfd {

void check_views(const Views& views, const Scene& scene) {
  const Selection selection(views.at, scene.sweep, scene.notation);
  if (!views.touchstone.empty()) check_touchstone(scene, selection, views.touchstone);
}

Paths write_views(const Views& views, const std::filesystem::path& results, const Scene& scene,
                  const std::vector<Verdict>& /*verdicts*/, const RunOptions& options) {
  const StoredFile file(results);
  const Selection selection(views.at, file.sweep(), scene.notation);
  Warnings warnings(*options.progress);
  if (!views.vtk.empty()) {
    std::filesystem::create_directories(views.vtk);
    write_vtk(file, selection, views.vtk, warnings);
  }
  if (!views.touchstone.empty())
    write_touchstone(scene, file, selection, options, views.touchstone, warnings);
  return {};
}

Paths write_views(const Views& views, const std::filesystem::path& results, const RunOptions& options) {
  const Scene scene = parse_scene(StoredFile(results).text("scene"));
  check_views(views, scene);
  return write_views(views, results, scene, {}, options);
}

}  // namespace afdfd
