#include "core/memory.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <optional>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "afdfd/core/error.hpp"
#include "core/constants.hpp"
#include "core/control_group.hpp"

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
    return std::min({ram + swap, control_group_bytes(), static_cast<double>(address_space.rlim_cur)});
  }();
  return limit;
}

double free_memory_bytes() {
  return std::min(memory_limit_bytes(), bytes_listed("/proc/meminfo", "MemAvailable:").value_or(kInfinity));
}

void require_memory(double bytes, const std::string& purpose) {
  if (bytes <= memory_limit_bytes()) return;
  throw RunError(
      fmt::format("{} needs about {} of memory, and the limit here is {}; use a larger grid step, a smaller "
                  "domain or fewer pml_cells",
                  purpose, format_bytes(bytes), format_bytes(memory_limit_bytes())));
}

std::string cause_of(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) == nullptr) return error.what();
  return "out of memory; use a coarser grid, a smaller domain or fewer --threads (--dry-run predicts the "
         "need)";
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

void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

std::string format_bytes(double bytes) {
  if (bytes < 1e9) return fmt::format("{:.0f} MB", bytes / 1e6);
  return bytes < 1e12 ? fmt::format("{:.1f} GB", bytes / 1e9) : fmt::format("{:.3g} TB", bytes / 1e12);
}

}  // namespace afdfd
