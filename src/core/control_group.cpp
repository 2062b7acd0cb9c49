#include "core/control_group.hpp"

#include <algorithm>
#include <fstream>

#include "core/constants.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

/// Infinite for "max", for -1 and for a file that is not there.
double number_in(const fs::path& path, int position = 0) {
  std::ifstream file(path);
  double number = 0;
  for (int n = 0; n <= position; ++n) file >> number;
  if (file && number > 0) return number;
  return kInfinity;
}

/// `limit_in(folder, is_unified)` reads one group's limit, in the second version of the interface or the
/// first.
template <class Read>
double tightest(const fs::path& root, const std::string& controller, Read&& limit_in) {
  double limit = kInfinity;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {  // number:controllers:path
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = "," + line.substr(first + 1, second - first - 1) + ",";
    const bool is_unified = second == first + 1;
    if (!is_unified && controllers.find("," + controller + ",") == std::string::npos) continue;
    const fs::path mount = root / "sys/fs/cgroup" / (is_unified ? "" : controller);
    for (fs::path group = fs::path(line.substr(second + 1)).relative_path();; group = group.parent_path()) {
      limit = std::min(limit, limit_in(mount / group, is_unified));
      if (group.empty()) break;
    }
  }
  return limit;
}

}  // namespace

double control_group_bytes(const fs::path& root) {
  return tightest(root, "memory", [](const fs::path& folder, bool is_unified) {
    return number_in(folder / (is_unified ? "memory.max" : "memory.limit_in_bytes"));
  });
}

double control_group_cores(const fs::path& root) {
  return tightest(root, "cpu", [](const fs::path& folder, bool is_unified) {
    const double quota = number_in(folder / (is_unified ? "cpu.max" : "cpu.cfs_quota_us"));
    const double period =
        is_unified ? number_in(folder / "cpu.max", 1) : number_in(folder / "cpu.cfs_period_us");
    return period < kInfinity ? quota / period : kInfinity;
  });
}

}  // namespace afdfd
