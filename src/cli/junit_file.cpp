#include "cli/junit_file.hpp"

#include <fstream>

#include "afdfd/core/error.hpp"
#include "cli/terminal.hpp"
#include "output/staged_file.hpp"
#include "study/overwrites.hpp"

namespace afdfd {
namespace {

bool holds_junit_report(const std::filesystem::path& path) {
  if (is_stream(path)) return false;
  std::string start(256, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start.starts_with('<') && start.find("<testsuite") != std::string::npos;
}

bool is_absent_or_empty(const std::filesystem::path& path) {
  std::error_code absent;
  return std::filesystem::is_empty(path, absent) || absent;
}

}  // namespace

JunitFile::JunitFile(std::filesystem::path path, std::string scene_file)
    : path_(std::move(path)), scene_file_(std::move(scene_file)), may_replace_(holds_junit_report(path_)) {
  if (may_replace_) mark_unfinished();
}

void JunitFile::claim(const Scene& scene) {
  if (path_.empty()) return;
  protect_data_files(scene, path_, "--junit");
  if (!may_replace_ && !is_stream(path_)) mark_unfinished();
  may_replace_ = true;
}

void JunitFile::mark_unfinished() const {
  replace_file(path_, to_junit(scene_file_, "the run did not finish"));
}

void JunitFile::write(const Report& summary) const {
  if (!path_.empty()) replace_file(path_, to_junit(scene_file_, summary));
}

void JunitFile::write_error(const std::string& message) const {
  if (path_.empty() || !(may_replace_ || is_stream(path_) || is_absent_or_empty(path_))) return;
  try {
    replace_file(path_, to_junit(scene_file_, message));
  } catch (const std::runtime_error& error) {
    if (!message.ends_with(error.what())) print_message(std::string("warning: ") + error.what());
  }
}

}  // namespace afdfd
