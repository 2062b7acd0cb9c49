#include "afdfd/fdfd/wave_matrix.hpp"

#include "linalg/row_builder.hpp"

namespace afdfd {
namespace {

/// Dividing by a smaller element would swamp the rest of the matrix.
constexpr double kLeastInvertible = 1e-8;

Index row_size(const SparseMatrix& matrix, Index row) { return matrix.innerVector(row).nonZeros(); }

bool inverts_alone(const SparseMatrix& tensor, Index row) {
  const SparseMatrix::InnerIterator first(tensor, row);
  return row_size(tensor, row) == 1 && first.col() == row &&
         std::norm(first.value()) > kLeastInvertible * kLeastInvertible;
}

/// A row that is empty in both matrices stands for no equation.
std::vector<int> coupled_rows(const SparseMatrix& curl, const SparseMatrix& tensor) {
  std::vector<int> rows;
  for (int row = 0; row < tensor.rows(); ++row) {
    if (!inverts_alone(tensor, row) && row_size(tensor, row) + row_size(curl, row) > 0) rows.push_back(row);
  }
  return rows;
}

/// P with h = P x: a row of μ⁻¹ Cᵉ where μ is diagonal, and a choice of one of x's own entries elsewhere.
SparseMatrix other_field_from_unknowns(const SparseMatrix& curl, const SparseMatrix& tensor, Index kept) {
  RowBuilder p(curl.rows(), curl.cols() + kept, curl.nonZeros() + kept);
  Index next_kept = curl.cols();
  for (Index row = 0; row < curl.rows(); ++row) {
    if (inverts_alone(tensor, row)) {
      const Complex diagonal = SparseMatrix::InnerIterator(tensor, row).value();
      p.add_row(curl, row, std::conj(diagonal) / std::norm(diagonal));
    } else if (row_size(tensor, row) + row_size(curl, row) > 0) {
      p.add(next_kept++, 1);
    }
    p.end_row();
  }
  return p.finish();
}

Index expected_entries(const SparseMatrix& curl_h, const SparseMatrix& epsilon, const WaveMatrix& wave) {
  constexpr Index kLongestRow = 13;
  Index entries = kLongestRow * std::ssize(wave.kept);
  for (Index row = 0; row < curl_h.rows(); ++row) {
    Index in_row = row_size(epsilon, row);
    for (SparseMatrix::InnerIterator face(curl_h, row); face; ++face)
      in_row += std::max<Index>(1, row_size(wave.other_field, face.col()) - 1);
    entries += std::min(in_row, kLongestRow);
  }
  return entries;
}

/// Named for E. The equation for H swaps the two curls and the two tensors.
WaveMatrix wave_matrix(const SparseMatrix& curl_e, const SparseMatrix& curl_h, const SparseMatrix& epsilon,
                       const SparseMatrix& mu) {
  WaveMatrix wave;
  wave.kept = coupled_rows(curl_e, mu);
  other_field_from_unknowns(curl_e, mu, std::ssize(wave.kept)).swap(wave.other_field);

  const Index size = wave.other_field.cols();
  RowBuilder a(size, size, expected_entries(curl_h, epsilon, wave));
  for (Index row = 0; row < epsilon.rows(); ++row) {  // Cʰ h - ε e
    a.add_product_row(curl_h, row, wave.other_field);
    a.add_row(epsilon, row, -1);
    a.end_row();
  }
  for (const int row : wave.kept) {  // Cᵉ e - μ h
    a.add_row(curl_e, row);
    a.add_product_row(mu, row, wave.other_field, -1);
    a.end_row();
  }
  a.finish().swap(wave.a);
  return wave;
}

}  // namespace

WaveMatrix e_wave_matrix(const MaxwellMatrices& maxwell) {
  return wave_matrix(maxwell.curl_e, maxwell.curl_h, maxwell.epsilon, maxwell.mu);
}

WaveMatrix h_wave_matrix(const MaxwellMatrices& maxwell) {
  return wave_matrix(maxwell.curl_h, maxwell.curl_e, maxwell.mu, maxwell.epsilon);
}

}  // namespace afdfd
