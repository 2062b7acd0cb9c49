#include "linalg/blas.hpp"

#include <dlfcn.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <mutex>
#include <vector>

#include "core/memory.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kBufferBytes = 130 << 20;

/// The count is the whole process's, so runs that overlap must not restore each other's.
struct {
  std::mutex mutex;
  int living = 0;
  int at_first = 1;
} blas_settings;

/// Looked up at run time, because the system may swap the BLAS library after the build.
template <class Function>
Function* find_function(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

/// After a fork, any call would start a thread for each core again, even one that asks for none.
void set_blas_threads(int count) {
  if (count == blas_threads()) return;
  if (auto* set = find_function<void(int)>("openblas_set_num_threads")) set(count);
}

}  // namespace

std::string blas_description() {
  if (auto* config = find_function<char*()>("openblas_get_config")) return config();
  Dl_info library{};
  const bool found = dladdr(dlsym(RTLD_DEFAULT, "cgemm_"), &library) != 0;
  return found ? library.dli_fname : "unknown";
}

void shorten_blas_spinning() {
  constexpr int kOwnThreads = 1;
  auto* threading = find_function<int()>("openblas_get_parallel");
  auto* read_settings = find_function<void()>("openblas_read_env");
  auto* stop_threads = find_function<int()>("blas_thread_shutdown_");
  if (threading == nullptr || read_settings == nullptr || stop_threads == nullptr ||
      threading() != kOwnThreads)
    return;
  setenv("OPENBLAS_THREAD_TIMEOUT", "21", 0);  // 2²¹ cycles
  read_settings();
  stop_threads();  // as before a fork: they start again when needed
}

int most_blas_threads() {
  rlim_t buffers = std::numeric_limits<int>::max();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      buffers = std::min<rlim_t>(buffers, limit.rlim_cur / 3 / kBufferBytes);
  }
  return std::max(1, static_cast<int>((buffers + 1) / 2));
}

void reserve_blas_buffers(int threads) {
  auto* take = find_function<void*(int)>("blas_memory_alloc");
  auto* give_back = find_function<void(void*)>("blas_memory_free");
  if (take == nullptr || give_back == nullptr || !has_address_limit()) return;
  // Ours need one each, and so does each that it has ever started, busy or not.
  const std::size_t count = threads + std::max(threads, blas_threads()) - 1;
  static std::size_t reserved = 0;  // it never unmaps one
  if (count <= reserved) return;
  std::vector<void*> buffers;
  while (buffers.size() < count) {
    void* trial = mmap(nullptr, kBufferBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (trial == MAP_FAILED) break;  // NOLINT(performance-no-int-to-ptr): the system's own macro
    munmap(trial, kBufferBytes);
    buffers.push_back(take(0));
  }
  for (void* buffer : buffers) give_back(buffer);
  if (buffers.size() < count) throw std::bad_alloc();
  reserved = count;
}

int blas_threads() {
  auto* get = find_function<int()>("openblas_get_num_threads");
  return get != nullptr ? get() : 1;
}

BlasThreads::BlasThreads(int count) : before_(blas_threads()) {
  const std::scoped_lock lock(blas_settings.mutex);
  if (blas_settings.living++ == 0) blas_settings.at_first = blas_threads();
  set_blas_threads(count);
}

BlasThreads::~BlasThreads() {
  const std::scoped_lock lock(blas_settings.mutex);
  set_blas_threads(--blas_settings.living == 0 ? blas_settings.at_first : before_);
}

}  // namespace afdfd
