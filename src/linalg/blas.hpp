#pragma once

#include <string>

namespace afdfd {

/// The BLAS library that this process has loaded.
std::string blas_description();

bool is_openblas();

/// Has an effect only on OpenBLAS.
void set_blas_threads(int count);

/// Times the product of two single-precision complex matrices of this size. In real operations a second.
double measure_cgemm_rate(int size);

}  // namespace afdfd
