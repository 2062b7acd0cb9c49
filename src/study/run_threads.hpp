#pragma once

#include "afdfd/study/run.hpp"
#include "core/parallel.hpp"
#include "linalg/blas.hpp"

namespace afdfd {

/// Sets the number of our threads and of the BLAS library's for as long as it lives. Under a limit on address
/// space there may be fewer than were asked for. Throws RunError if there is no room even for one.
class RunThreads {
 public:
  explicit RunThreads(const RunOptions& options);

 private:
  ThreadCount own_;
  BlasThreads for_blas_;
};

}  // namespace afdfd
