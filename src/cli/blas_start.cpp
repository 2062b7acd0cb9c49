#include "cli/blas_start.hpp"

#include <sched.h>

#include <csignal>

#include "cli/process.hpp"
#include "linalg/blas.hpp"

// As it loads, OpenBLAS starts a thread for each core, and each tries for ever to map a buffer. Under a limit
// on address space the program would hang before `main`. So until then, the process sees only as many cores
// as there is room for. Under a limit on processes it would end as if interrupted.

namespace afdfd {
namespace {

#if defined(__linux__) && defined(__GLIBC__)

cpu_set_t all_cores;
bool are_cores_hidden = false;

void hide_cores() {
  if (sched_getaffinity(0, sizeof all_cores, &all_cores) != 0) return;
  const int room = most_blas_threads();
  cpu_set_t some = all_cores;
  for (int core = 0; CPU_COUNT(&some) > room; ++core) CPU_CLR(core, &some);
  are_cores_hidden = CPU_COUNT(&all_cores) > room && sched_setaffinity(0, sizeof some, &some) == 0;
}

void prepare_blas_start() {
  handle_interrupts();
  hide_cores();
}

/// The loader calls these before it starts any library.
[[gnu::used, gnu::section(".preinit_array")]] void (*const kBeforeLibraries)() = prepare_blas_start;

void show_cores() {
  if (are_cores_hidden) sched_setaffinity(0, sizeof all_cores, &all_cores);
}

#else

void show_cores() {}

#endif

}  // namespace

void finish_blas_start() {
  std::signal(SIGINT, SIG_DFL);
  show_cores();
  shorten_blas_spinning();  // which also restarts its threads, on all cores
}

}  // namespace afdfd
