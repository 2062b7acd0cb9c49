#include "view/subject.hpp"

#include <algorithm>

#include "afdfd/input/read_scene.hpp"
#include "input/units.hpp"
#include "study/convergence.hpp"

namespace afdfd {
namespace {

Notation notation_in(const StoredFile& file) {
  const std::string unit = file.text("length_unit");
  const std::optional<Unit> known = find_unit(unit);
  return {file.text("convention") == "physics" ? Convention::physics : Convention::engineering, unit,
          known ? known->size : 1};
}

}  // namespace

Subject::Subject(const Scene* scene, const StoredFile* file, const std::vector<Override>& wishes,
                 bool is_converged)
    : scene(scene),
      file(file),
      notation(scene != nullptr ? scene->notation : notation_in(*file)),
      selection(wishes, sweep(), notation),
      is_converged_(is_converged) {}

std::string Subject::title() const { return scene != nullptr ? scene->title : file->text("title"); }

std::vector<std::string> Subject::monitors() const {
  if (file == nullptr) return {};
  std::vector<std::string> stored = file->monitors();
  if (scene == nullptr) return stored;
  std::vector<std::string> names;
  for (const Monitor& monitor : scene->monitors) {
    if (std::binary_search(stored.begin(), stored.end(), monitor.name)) names.push_back(monitor.name);
  }
  return names;
}

std::string Subject::remark_on(const std::string& monitor) const {
  const auto is_scattered = [](const auto& kind) {
    if constexpr (requires { kind.part; }) return kind.part == FieldPart::scattered;
    return false;
  };
  const auto is_it = [&](const Monitor& own) {
    return own.name == monitor && std::visit(is_scattered, own.kind);
  };
  return scene != nullptr && std::any_of(scene->monitors.begin(), scene->monitors.end(), is_it)
             ? " (scattered field)"
             : "";
}

Scene Subject::scene_at(Index point) const {
  return scene->sweep.empty() ? *scene : scene_with(*scene, scene->sweep.overrides_at(point));
}

const Device& Subject::device(Index point) const {
  if (!device_ || device_point_ != point) {
    Scene own = scene_at(point);
    RunOptions options;
    options.converge = is_converged_;
    const std::optional<GridLevel> level = reported_level(own, options);
    device_ = std::make_unique<Device>(std::move(own), level);
    device_point_ = point;
  }
  return *device_;
}

RealVector Subject::focus() const { return scene != nullptr ? first_device().focus() : RealVector{}; }

std::vector<Mark> Subject::outlines(Index point, const Slice& slice) const {
  return scene != nullptr ? device(point).outlines(slice) : std::vector<Mark>{};
}

}  // namespace afdfd
