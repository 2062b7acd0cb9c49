#pragma once

#include <Eigen/SparseCore>

#include "afdfd/core/vector.hpp"

namespace afdfd {

using SparseMatrix = Eigen::SparseMatrix<Complex, Eigen::RowMajor>;
using Vector = Eigen::VectorXcd;

}  // namespace afdfd
