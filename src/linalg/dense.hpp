#pragma once

#include "linalg/triplets.hpp"

// The dense kernels that take the time, from BLAS and LAPACK. They pick the processor's widest instructions
// at run time, which Eigen cannot.

namespace afdfd {

using DenseBlock = Eigen::Ref<Eigen::MatrixXcf>;
using ConstDenseBlock = Eigen::Ref<const Eigen::MatrixXcf>;

/// result -= left × right
void subtract_product(DenseBlock result, const ConstDenseBlock& left, const ConstDenseBlock& right);

/// result -= matrix × vector, or its transpose × vector
void subtract_product(Eigen::Ref<Eigen::VectorXcf> result, const ConstDenseBlock& matrix, bool transposed,
                      const Eigen::Ref<const Eigen::VectorXcf>& vector);

/// Replaces a square matrix by its LU factors and `columns` by its inverse times them. Row n was exchanged
/// with row `exchanges[n] - 1`. False if the matrix is singular.
bool factor_and_divide(DenseBlock square, int* exchanges, DenseBlock columns);

/// left × right
Eigen::MatrixXcd dense_product(const Eigen::Ref<const Eigen::MatrixXcd>& left,
                               const Eigen::Ref<const Eigen::MatrixXcd>& right);

/// result = left × right
void set_product(Eigen::Ref<Eigen::MatrixXcd> result, const Eigen::Ref<const Eigen::MatrixXcd>& left,
                 const Eigen::Ref<const Eigen::MatrixXcd>& right);

/// Replaces a square matrix by its eigenvectors, as columns, and returns the eigenvalues. Throws RunError if
/// they do not converge.
Eigen::VectorXcd diagonalize(Eigen::MatrixXcd& square);

/// Throws RunError if there is none.
Eigen::MatrixXcd dense_inverse(Eigen::MatrixXcd square);

/// Leaves R of a tall matrix's QR factors in its upper triangle.
void triangularize(Eigen::MatrixXcd& tall);

/// Times the product of two single-precision complex matrices of this size. In real operations a second.
double measure_cgemm_rate(int size);

}  // namespace afdfd
