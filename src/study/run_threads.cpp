#include "study/run_threads.hpp"

#include <algorithm>

#include "core/memory.hpp"

namespace afdfd {
namespace {

/// Each may call the BLAS library.
int own_thread_count(const RunOptions& options) {
  const int wanted = options.threads > 0 ? options.threads : thread_count();
  if (!has_address_limit()) return wanted;
  return std::min({wanted, available_cores(), most_blas_threads()});
}

/// Their buffers are mapped before any of them starts.
int reserved_blas_threads(const RunOptions& options) {
  const int most = std::min(thread_count(), available_cores());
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

RunThreads::RunThreads(const RunOptions& options)
    : own_(own_thread_count(options)), for_blas_(reserved_blas_threads(options)) {}

}  // namespace afdfd
