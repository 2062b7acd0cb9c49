#include "study/run_threads.hpp"

#include <algorithm>

#include "core/memory.hpp"

namespace afdfd {
namespace {

/// In the frequency domain, each may call the BLAS library.
int own_thread_count(Method method, const RunOptions& options) {
  const int wanted = options.threads > 0 ? options.threads : thread_count();
  if (method == Method::fdtd || !has_address_limit()) return wanted;
  return std::min({wanted, available_cores(), most_blas_threads()});
}

/// Their buffers are mapped before any of them starts.
int reserved_blas_threads(Method method, const RunOptions& options) {
  const int most =
      method == Method::fdtd && has_address_limit() ? 1 : std::min(thread_count(), available_cores());
  try {
    reserve_blas_buffers(most);
  } catch (const std::bad_alloc&) {
    throw RunError(
        "out of memory; the limit of ulimit -v or -d leaves no room for OpenBLAS's work buffer of 130 MB, so "
        "raise it");
  }
  return options.threads > 0 ? most : std::min(most, blas_threads());
}

}  // namespace

RunThreads::RunThreads(Method method, const RunOptions& options)
    : own_(own_thread_count(method, options)), for_blas_(reserved_blas_threads(method, options)) {}

}  // namespace afdfd
