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

/// Throws InputError.
Scene read_scene(const std::filesystem::path& file, const ReadOptions& options = {});

/// The same for UTF-8 text. `file` names it in messages.
Scene parse_scene(const std::string& text, const std::string& file = "scene",
                  const ReadOptions& options = {});

}  // namespace afdfd
