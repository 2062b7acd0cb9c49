#include "linalg/blas.hpp"

#include <dlfcn.h>

#include <cstdlib>

namespace afdfd {
namespace {

/// Looked up at run time, because the system may swap the BLAS library after the build.
template <class Function>
Function* find_function(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

void set_blas_threads(int count) {
  if (auto* set = find_function<void(int)>("openblas_set_num_threads")) set(count);
}

auto* openblas_config() { return find_function<char*()>("openblas_get_config"); }

}  // namespace

bool is_openblas() { return openblas_config() != nullptr; }

std::string blas_description() {
  if (is_openblas()) return openblas_config()();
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

BlasThreads::BlasThreads(int count) {
  if (auto* get = find_function<int()>("openblas_get_num_threads")) before_ = get();
  set_blas_threads(count);
}

BlasThreads::~BlasThreads() { set_blas_threads(before_); }

}  // namespace afdfd
