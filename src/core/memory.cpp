#include "core/memory.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "afdfd/core/error.hpp"
#include "core/constants.hpp"

namespace afdfd {
namespace {

/// From a line like "SwapTotal: 1024 kB".
std::optional<double> bytes_listed(const char* path, const std::string& label) {
  std::ifstream file(path);
  for (std::string word; file >> word;) {
    if (double kibibytes = 0; word == label && file >> kibibytes) return 1024 * kibibytes;
  }
  return std::nullopt;
}

/// The tightest limit on a control group or any of its parents.
double tightest_limit(const std::filesystem::path& root, std::filesystem::path group, const char* file) {
  double limit = kInfinity;
  for (;; group = group.parent_path()) {
    if (double bytes = 0; std::ifstream(root / group / file) >> bytes) limit = std::min(limit, bytes);
    if (group.empty()) return limit;
  }
}

double control_group_limit() {
  double limit = kInfinity;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const auto group = std::filesystem::path(line.substr(line.rfind(':') + 1)).relative_path();
    if (line.starts_with("0::")) {
      limit = std::min(limit, tightest_limit("/sys/fs/cgroup", group, "memory.max"));
    } else if (line.find(":memory:") != std::string::npos) {
      limit = std::min(limit, tightest_limit("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"));
    }
  }
  return limit;
}

}  // namespace

double peak_memory_bytes() {
  // Linux's ru_maxrss starts from the parent's peak, so the process's own figure comes first.
  if (const auto bytes = bytes_listed("/proc/self/status", "VmHWM:")) return *bytes;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
#endif
}

double memory_limit_bytes() {
  static const double limit = [] {
    const double ram =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    const double swap = bytes_listed("/proc/meminfo", "SwapTotal:").value_or(0);
    rlimit address_space{};
    getrlimit(RLIMIT_AS, &address_space);
    return std::min({ram + swap, control_group_limit(), static_cast<double>(address_space.rlim_cur)});
  }();
  return limit;
}

void require_memory(double bytes, const std::string& purpose) {
  if (bytes <= memory_limit_bytes()) return;
  throw RunError(
      fmt::format("{} needs about {} of memory, and the limit here is {}; use a larger grid step, a smaller "
                  "domain or fewer pml_cells",
                  purpose, format_bytes(bytes), format_bytes(memory_limit_bytes())));
}

bool has_address_limit() {
  rlimit space{};
  rlimit data{};
  getrlimit(RLIMIT_AS, &space);
  getrlimit(RLIMIT_DATA, &data);
  return space.rlim_cur != RLIM_INFINITY || data.rlim_cur != RLIM_INFINITY;
}

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t kHugePage = 2 << 20;
  const std::size_t to_boundary = kHugePage - reinterpret_cast<std::uintptr_t>(memory) % kHugePage;
  if (bytes >= to_boundary + kHugePage)
    madvise(static_cast<char*>(memory) + to_boundary, (bytes - to_boundary) / kHugePage * kHugePage,
            MADV_HUGEPAGE);
#endif
}

void tune_heap() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr std::size_t kReserve = std::size_t{2} << 30;  // address space only, until it is used
  constexpr int kDefaultMappings = 65536;
  if (has_address_limit()) return;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_TRIM_THRESHOLD, -1);
  mallopt(M_MMAP_MAX, 0);
  if (void* reserve = std::malloc(kReserve)) {
    prefer_huge_pages(reserve, kReserve);
    std::free(reserve);
  }
  mallopt(M_MMAP_MAX, kDefaultMappings);
#endif
}

std::string format_bytes(double bytes) {
  if (bytes < 1e9) return fmt::format("{:.0f} MB", bytes / 1e6);
  return bytes < 1e12 ? fmt::format("{:.1f} GB", bytes / 1e9) : fmt::format("{:.3g} TB", bytes / 1e12);
}

}  // namespace afdfd
