#include "linalg/dense.hpp"

#include "afdfd/core/error.hpp"
#include "core/stopwatch.hpp"

using afdfd::Complex;
using afdfd::Single;

// NOLINTBEGIN(readability-identifier-naming): the libraries' own names
extern "C" {
void cgemm_(const char* transpose_a, const char* transpose_b, const int* m, const int* n, const int* k,
            const Single* alpha, const Single* a, const int* lda, const Single* b, const int* ldb,
            const Single* beta, Single* c, const int* ldc, std::size_t, std::size_t);
void cgemv_(const char* transpose, const int* m, const int* n, const Single* alpha, const Single* a,
            const int* lda, const Single* x, const int* x_step, const Single* beta, Single* y,
            const int* y_step, std::size_t);
void zgemm_(const char* transpose_a, const char* transpose_b, const int* m, const int* n, const int* k,
            const Complex* alpha, const Complex* a, const int* lda, const Complex* b, const int* ldb,
            const Complex* beta, Complex* c, const int* ldc, std::size_t, std::size_t);
void zgemv_(const char* transpose, const int* m, const int* n, const Complex* alpha, const Complex* a,
            const int* lda, const Complex* x, const int* x_step, const Complex* beta, Complex* y,
            const int* y_step, std::size_t);
void zgeqr2_(const int* m, const int* n, Complex* a, const int* lda, Complex* scales, Complex* work,
             int* info);
void zgeev_(const char* left_wanted, const char* right_wanted, const int* n, Complex* a, const int* lda,
            Complex* values, Complex* left, const int* ldl, Complex* right, const int* ldr, Complex* work,
            const int* work_size, double* real_work, int* info, std::size_t, std::size_t);
void zgesv_(const int* n, const int* columns, Complex* a, const int* lda, int* exchanges, Complex* b,
            const int* ldb, int* info);
void cgetrf_(const int* m, const int* n, Single* a, const int* lda, int* exchanges, int* info);
void cgetrs_(const char* transpose, const int* n, const int* columns, const Single* a, const int* lda,
             const int* exchanges, Single* b, const int* ldb, int* info, std::size_t);
}
// NOLINTEND(readability-identifier-naming)

namespace afdfd {
namespace {

constexpr Single kOne = 1;
constexpr Single kMinusOne = -1;

/// A block's dimensions, as Fortran takes them. The stride of an empty one must still be positive.
struct Layout {
  template <class Block>
  explicit Layout(const Block& block)
      : rows(static_cast<int>(block.rows())),
        columns(static_cast<int>(block.cols())),
        stride(static_cast<int>(std::max({block.outerStride(), block.rows(), Index{1}}))) {}

  int rows;
  int columns;
  int stride;
};

}  // namespace

void subtract_product(DenseBlock result, const ConstDenseBlock& left, const ConstDenseBlock& right) {
  if (left.size() == 0 || right.size() == 0) return;
  const Layout a(left);
  const Layout b(right);
  const Layout c(result);

  cgemm_("N", "N", &c.rows, &c.columns, &a.columns, &kMinusOne, left.data(), &a.stride, right.data(),
         &b.stride, &kOne, result.data(), &c.stride, 1, 1);
}

void subtract_product(Eigen::Ref<Eigen::VectorXcf> result, const ConstDenseBlock& matrix, bool transposed,
                      const Eigen::Ref<const Eigen::VectorXcf>& vector) {
  if (matrix.size() == 0) return;
  const Layout a(matrix);
  const int step = 1;
  cgemv_(transposed ? "T" : "N", &a.rows, &a.columns, &kMinusOne, matrix.data(), &a.stride, vector.data(),
         &step, &kOne, result.data(), &step, 1);
}

bool factor_and_divide(DenseBlock square, int* exchanges, DenseBlock columns) {
  if (square.size() == 0) return true;
  const Layout a(square);
  const Layout b(columns);
  int status = 0;
  cgetrf_(&a.rows, &a.rows, square.data(), &a.stride, exchanges, &status);
  if (status != 0) return false;
  cgetrs_("N", &a.rows, &b.columns, square.data(), &a.stride, exchanges, columns.data(), &b.stride, &status,
          1);
  return true;
}

void set_product(Eigen::Ref<Eigen::MatrixXcd> result, const Eigen::Ref<const Eigen::MatrixXcd>& left,
                 const Eigen::Ref<const Eigen::MatrixXcd>& right) {
  if (result.size() == 0 || left.cols() == 0) {
    result.setZero();
    return;
  }
  const Layout a(left);
  const Layout b(right);
  const Layout c(result);
  const Complex one = 1;
  const Complex zero = 0;
  if (const int step = 1; c.columns == 1) {
    result.setZero();  // some versions of gemv keep a NaN that they find there
    zgemv_("N", &a.rows, &a.columns, &one, left.data(), &a.stride, right.data(), &step, &one, result.data(),
           &step, 1);
    return;
  }
  zgemm_("N", "N", &c.rows, &c.columns, &a.columns, &one, left.data(), &a.stride, right.data(), &b.stride,
         &zero, result.data(), &c.stride, 1, 1);
}

Eigen::MatrixXcd dense_product(const Eigen::Ref<const Eigen::MatrixXcd>& left,
                               const Eigen::Ref<const Eigen::MatrixXcd>& right) {
  Eigen::MatrixXcd result(left.rows(), right.cols());
  set_product(result, left, right);
  return result;
}

Eigen::VectorXcd diagonalize(Eigen::MatrixXcd& square) {
  const Layout a(square);
  Eigen::VectorXcd values(a.rows);
  if (a.rows == 0) return values;
  // LAPACK would complain on standard output, or end the process.
  if (!square.allFinite())
    throw RunError("the eigenvalues of a matrix did not converge, since it is not finite");
  Eigen::MatrixXcd vectors(a.rows, a.rows);
  const int work_size = 66 * a.rows;
  std::vector<Complex> work(work_size);
  std::vector<double> real_work(2 * static_cast<std::size_t>(a.rows));
  int status = 0;
  zgeev_("N", "V", &a.rows, square.data(), &a.stride, values.data(), vectors.data(), &a.stride,
         vectors.data(), &a.stride, work.data(), &work_size, real_work.data(), &status, 1, 1);
  if (status != 0) throw RunError("the eigenvalues of a matrix did not converge");
  square.swap(vectors);
  return values;
}

Eigen::MatrixXcd dense_inverse(Eigen::MatrixXcd square) {
  const Layout a(square);
  Eigen::MatrixXcd inverse = Eigen::MatrixXcd::Identity(a.rows, a.rows);
  std::vector<int> exchanges(a.rows);
  int status = 0;
  if (a.rows > 0)
    zgesv_(&a.rows, &a.rows, square.data(), &a.stride, exchanges.data(), inverse.data(), &a.stride, &status);
  if (status != 0) throw RunError("a dense matrix is singular");
  return inverse;
}

void triangularize(Eigen::MatrixXcd& tall) {
  const Layout a(tall);
  std::vector<Complex> scales(a.columns);
  std::vector<Complex> work(a.columns);
  int status = 0;
  zgeqr2_(&a.rows, &a.columns, tall.data(), &a.stride, scales.data(), work.data(), &status);
}

double measure_cgemm_rate(int size) {
  const Eigen::MatrixXcf factor = Eigen::MatrixXcf::Constant(size, size, {0.5F, -0.25F});
  Eigen::MatrixXcf result = factor;
  const Stopwatch stopwatch;
  subtract_product(result, factor, factor);
  return 8.0 * size * size * size / stopwatch.seconds();
}

}  // namespace afdfd
