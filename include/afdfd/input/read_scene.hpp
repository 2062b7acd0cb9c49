#pragma once

#include <filesystem>

#include "afdfd/model/scene.hpp"

namespace afdfd {

struct ReadOptions {
  /// New values for entries of `parameters`.
  std::vector<Override> overrides;
  /// If not empty, this takes the place of the scene's `method`.
  std::string method;
};

/// "-" reads standard input. Throws InputError.
Scene read_scene(const std::filesystem::path& file, const ReadOptions& options = {});

/// The same for UTF-8 text. `file` names it in messages.
Scene parse_scene(const std::string& text, const std::string& file = "scene",
                  const ReadOptions& options = {});

/// The scene read again with more overrides, such as those of a point of its sweep. It has no sweep itself.
Scene scene_with(const Scene& scene, const std::vector<Override>& overrides);

}  // namespace afdfd
