#pragma once

#include <functional>

#include "linalg/sketch.hpp"

namespace afdfd {

/// x ↦ A x
using LinearMap = std::function<Vector(const Eigen::Ref<const Vector>&)>;

/// Guesses the solutions of a family of systems A x = b as sums of a few known ones, x = V y.
///
/// Nothing is assumed of how A and b vary. Each A is written as a sum of a few other members of the family,
/// whose weights follow from its action on one random vector (empirical interpolation). Then y minimises a
/// sketch of b - A V y, at a cost that does not grow with the size of the system.
class ReducedModel {
 public:
  /// All that the model needs to know of a system.
  struct Signature {
    /// Of the matrix's action: its length, its components along the terms' directions so far, and the rest.
    double matrix_norm = 0;
    Vector components;
    Vector rest;
    /// Divided by the length of b.
    Vector source;
    double source_norm = 0;
  };

  struct Guess {
    Vector weights;
    /// A change in the weights that is as large as their error is likely to be, or larger.
    Vector doubt;
    /// An estimate of ‖b - Ax‖ / ‖b‖.
    double residual = 0;
  };

  /// Starts from at least one solution, as columns.
  explicit ReducedModel(Eigen::MatrixXcd solutions);

  const Eigen::MatrixXcd& solutions() const { return solutions_; }
  Index term_count() const { return std::ssize(terms_); }

  Signature signature_of(const LinearMap& a, const SparseVector& b) const;
  /// The share of a matrix that the terms cannot make up. Zero if that is only round-off.
  double novelty(Signature& signature) const;
  void add_term(LinearMap a, Signature& signature);
  void add_solution(const Vector& x);

  Guess guess(Signature& signature) const;
  /// One entry of V y.
  Complex value_of(const Vector& weights, Index row) const {
    return solutions_.row(row).transpose().cwiseProduct(weights).sum();
  }

 private:
  /// Takes the newer terms into account.
  void update(Signature& signature) const;
  void fill_images(Index first_solution, Index first_term);

  Eigen::MatrixXcd solutions_;
  Vector probe_;
  std::vector<LinearMap> terms_;
  /// The QR factors of the terms' signatures.
  Eigen::MatrixXcd directions_;
  Eigen::MatrixXcd components_;
  /// Column q stacks the sketches of term q times each solution.
  Eigen::MatrixXcd images_;
};

}  // namespace afdfd
