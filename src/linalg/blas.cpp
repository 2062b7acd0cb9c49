#include "linalg/blas.hpp"

#include <dlfcn.h>

#include <complex>
#include <vector>

#include "core/stopwatch.hpp"

using Single = std::complex<float>;

// NOLINTNEXTLINE(readability-identifier-naming): BLAS's own name
extern "C" void cgemm_(const char* transpose_a, const char* transpose_b, const int* m, const int* n,
                       const int* k, const Single* alpha, const Single* a, const int* lda, const Single* b,
                       const int* ldb, const Single* beta, Single* c, const int* ldc, std::size_t,
                       std::size_t);

namespace afdfd {
namespace {

/// Looked up at run time, because the system may swap the BLAS library after the build.
template <class Function>
Function* find_function(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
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

void set_blas_threads(int count) {
  if (auto* set = find_function<void(int)>("openblas_set_num_threads")) set(count);
}

double measure_cgemm_rate(int size) {
  const std::vector<Single> a(static_cast<std::size_t>(size) * size, {0.5F, -0.25F});
  std::vector<Single> c(a.size());
  const Single one = 1;
  const Stopwatch stopwatch;
  cgemm_("N", "N", &size, &size, &size, &one, a.data(), &size, a.data(), &size, &one, c.data(), &size, 1, 1);
  return 8.0 * size * size * size / stopwatch.seconds();
}

}  // namespace afdfd
