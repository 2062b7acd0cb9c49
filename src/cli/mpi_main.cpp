#include <fmt/core.h>

#include <csignal>

#include "cli/blas_start.hpp"
#include "cli/program.hpp"
#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "linalg/follower.hpp"
#include "linalg/mpi_ranks.hpp"
#include "linalg/requests.hpp"

namespace afdfd {
namespace {

int lead(int cores, int argc, const char* const* argv) {
  set_thread_count(cores);
  const int status = run_program(argc, argv);
  ask_followers({Request::Kind::finish});
  return status;
}

/// The leader's exit status is the job's.
int follow(int cores) {
  std::signal(SIGXFSZ, SIG_IGN);  // it becomes a failed write, which is reported
  try {
    follow_leader(cores);
    return kSuccess;
  } catch (const std::exception& error) {
    fmt::print(stderr, "afdfd: error: {}: {}\n", rank_name(), cause_of(error));
    MpiRanks::abort(kRunFailed);
  }
}

}  // namespace
}  // namespace afdfd

int main(int argc, char** argv) {
  using namespace afdfd;
  finish_blas_start();
  const MpiRanks all;
  const int cores = cores_of_rank();
  return all.leads() ? lead(cores, argc, argv) : follow(cores);
}
