#pragma once

#include <string>

namespace afdfd {

/// The BLAS library that this process has loaded.
std::string blas_description();

/// Idle OpenBLAS threads spin for a tenth of a second, on cores that ours need. This cuts that short, unless
/// the user has set a time. It is for programs to call, before they start any threads.
void shorten_blas_spinning();

/// How many threads' work buffers fit in a third of the limit on address space, and at least one. It may be
/// called before any library has started.
int most_blas_threads();

/// OpenBLAS tries for ever to map a work buffer. Under a limit on address space, this maps all that so many
/// threads can need while there is room, or throws std::bad_alloc.
void reserve_blas_buffers(int threads);

/// One, for a library other than OpenBLAS.
int blas_threads();

/// Sets the number of OpenBLAS's threads for as long as it lives. Other libraries keep their own.
class BlasThreads {
 public:
  explicit BlasThreads(int count);
  BlasThreads(const BlasThreads&) = delete;
  BlasThreads& operator=(const BlasThreads&) = delete;
  ~BlasThreads();

 private:
  int before_;
};

}  // namespace afdfd
