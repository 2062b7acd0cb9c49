#pragma once

#include <optional>

#include "afdfd/input/read_scene.hpp"
#include "afdfd/study/run.hpp"
#include "view/views.hpp"

namespace afdfd {

struct Arguments {
  /// A scene, or the result file of an earlier run.
  std::filesystem::path scene;
  bool is_result = false;
  ReadOptions read;
  RunOptions run;
  Views views;
  /// Empty if no report is wanted.
  std::filesystem::path junit;
  bool json = false;
  bool prints_csv = false;
  bool dry_run = false;
  bool quiet = false;
};

/// Empty once a question such as `--help` has been answered. Throws InputError for bad flags.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace afdfd
