#pragma once

namespace afdfd {

/// For `main` to call first. It ends what was done to keep OpenBLAS from hanging as it loaded.
void finish_blas_start();

}  // namespace afdfd
