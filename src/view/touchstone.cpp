#include "view/touchstone.hpp"

#include <fmt/core.h>

#include "afdfd/input/read_scene.hpp"
#include "grid/choose_grid.hpp"
#include "output/staged_file.hpp"
#include "study/convergence.hpp"
#include "view/file_stems.hpp"
#include "view/touchstone_text.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

/// Readers learn it from the name alone.
std::size_t port_count_of(const fs::path& path) {
  for (const std::size_t count : {1, 2, 4}) {
    if (path.extension() == fmt::format(".s{}p", count) || path.extension() == fmt::format(".S{}P", count))
      return count;
  }
  throw InputError({},
                   fmt::format("--touchstone {}: the name must end in .s4p for s and p on both sides, .s2p "
                               "for one polarisation or one side, or .s1p for one reflection",
                               path.string()));
}

/// The files of a sweep, which all have the same ports.
class TouchstoneFiles {
 public:
  TouchstoneFiles(const Scene& scene, const Selection& selection, const fs::path& path)
      : scene_(scene),
        selection_(selection),
        path_(path),
        count_(port_count_of(path)),
        stems_(stems_for_points(scene.sweep)) {}

  fs::path path_at(Index point) const {
    if (selection_.points().size() == 1) return path_;
    return path_.parent_path() /
           fmt::format("{}-{}{}", path_.stem().string(), stems_[point], path_.extension().string());
  }

  std::string label(Index point) const { return overrides_text(scene_.sweep.overrides_at(point)); }

  Scene scene_at(Index point) const {
    return scene_.sweep.empty() ? scene_ : scene_with(scene_, scene_.sweep.overrides_at(point));
  }

  Ports ports_at(Index point, const Scene& scene, Warnings& warnings) {
    Ports ports = find_ports(scene, {count_, selection_.sources(), label(point)}, warnings);
    if (!first_) first_ = {point, ports.sides.size()};
    if (ports.sides.size() != first_->second) {
      const bool is_open = ports.sides.size() > 1;
      throw InputError(
          {scene.file},
          fmt::format("the files of this sweep would have different ports, since the far side has "
                      "one with {} and none with {}; name a .s1p file, or choose points with --at",
                      label(is_open ? point : first_->first), label(is_open ? first_->first : point)));
    }
    return ports;
  }

 private:
  const Scene& scene_;
  const Selection& selection_;
  fs::path path_;
  std::size_t count_;
  std::vector<std::string> stems_;
  /// The first point, and the number of sides on which it has ports.
  std::optional<std::pair<Index, std::size_t>> first_;
};

bool is_failed_point(const StoredFile& file, Index point) {
  return std::isnan(file.read({"residual", "/residual", "1", false, {}}, point, {{}, {}})[0].real());
}

}  // namespace

void check_touchstone(const Scene& scene, const Selection& selection, const fs::path& path) {
  TouchstoneFiles files(scene, selection, path);
  Warnings unheard;
  for (const Index point : selection.points()) files.ports_at(point, files.scene_at(point), unheard);
}

std::vector<fs::path> write_touchstone(const Scene& scene, const StoredFile& file, bool is_from_earlier_run,
                                       const Selection& selection, const RunOptions& options,
                                       const fs::path& path, Warnings& warnings) {
  TouchstoneFiles files(scene, selection, path);
  RunOptions as_solved = options;
  as_solved.converge = file.number("grids").has_value();
  std::vector<fs::path> written;
  for (const Index point : selection.points()) {
    if (is_failed_point(file, point)) {
      warnings.add(fmt::format("--touchstone: {} is not written, since the solve with {} failed",
                               files.path_at(point).string(), files.label(point)));
      continue;
    }
    const Scene own = files.scene_at(point);
    const Ports ports = files.ports_at(point, own, warnings);
    const std::vector<PortResponse> responses =
        port_responses(own, ports, file, point, is_from_earlier_run, as_solved, warnings);
    const YeeGrid grid = choose_grid(own, reported_level(own, as_solved));
    replace_file(written.emplace_back(files.path_at(point)),
                 touchstone_text(own, ports, port_matrices(own, grid, ports, responses, warnings)));
  }
  return written;
}

}  // namespace afdfd
