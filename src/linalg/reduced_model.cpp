#include "linalg/reduced_model.hpp"

#include "core/parallel.hpp"
#include "linalg/dense.hpp"

namespace afdfd {
namespace {

/// A matrix that the terms miss by no more than this share of its action is known.
constexpr double kRoundOff = 2e-13;
/// The residual that a weight of one costs. It keeps solutions that are nearly dependent from large weights.
constexpr double kPenalty = 1e-11;

/// With the leading part of a matrix that is as large as the vector.
Vector back_substituted(const Eigen::MatrixXcd& upper, Vector x) {
  for (Index n = x.size() - 1; n >= 0; --n) {
    x[n] /= upper(n, n);
    x.head(n) -= x[n] * upper.col(n).head(n);
  }
  return x;
}

}  // namespace

// The probe is as strong as the fields, so that a metal's huge entries count only as far as the fields reach.
ReducedModel::ReducedModel(Eigen::MatrixXcd solutions)
    : solutions_(std::move(solutions)),
      probe_(random_phases(solutions_.rows()).cwiseProduct(solutions_.rowwise().norm())),
      directions_(kSketchSize, 0) {}

ReducedModel::Signature ReducedModel::signature_of(const LinearMap& a, const SparseVector& b) const {
  const double norm = b.norm();
  const Vector action = sketch(a(probe_));
  return {action.norm(), {}, action, sketch(b) / norm, norm};
}

void ReducedModel::update(Signature& signature) const {
  const Index known = signature.components.size();
  signature.components.conservativeResize(term_count());
  for (Index q = known; q < term_count(); ++q) {
    signature.components[q] = directions_.col(q).dot(signature.rest);
    signature.rest -= signature.components[q] * directions_.col(q);
  }
}

double ReducedModel::novelty(Signature& signature) const {
  update(signature);
  const double share = signature.rest.norm() / signature.matrix_norm;
  return share > kRoundOff ? share : 0;
}

void ReducedModel::add_term(LinearMap a, Signature& signature) {
  const Index q = term_count();
  update(signature);
  Signature again{0, {}, signature.rest, {}, 0};  // a second pass makes up for round-off
  update(again);
  components_.conservativeResize(q + 1, q + 1);
  components_.row(q).setZero();
  components_.col(q).head(q) = signature.components + again.components;
  components_(q, q) = again.rest.norm();
  directions_.conservativeResize(Eigen::NoChange, q + 1);
  directions_.col(q) = again.rest.normalized();
  terms_.push_back(std::move(a));
  fill_images(0, q);
}

void ReducedModel::add_solution(const Vector& x) {
  const Index count = solutions_.cols();
  solutions_.conservativeResize(Eigen::NoChange, count + 1);
  solutions_.col(count) = x;
  fill_images(count, 0);
}

void ReducedModel::fill_images(Index first_solution, Index first_term) {
  images_.conservativeResize(kSketchSize * solutions_.cols(), term_count());
  const Index terms = term_count() - first_term;
  parallel_for((solutions_.cols() - first_solution) * terms, [&](Index task) {
    const Index n = first_solution + task / terms;
    const Index q = first_term + task % terms;
    images_.col(q).segment(n * kSketchSize, kSketchSize) = sketch(terms_[q](solutions_.col(n)));
  });
}

ReducedModel::Guess ReducedModel::guess(Signature& signature) const {
  const Index count = solutions_.cols();
  update(signature);
  const Vector shares = back_substituted(components_, signature.components) / signature.source_norm;

  Eigen::MatrixXcd system = Eigen::MatrixXcd::Zero(kSketchSize + count, count + 1);  // [A V, b; penalty, 0]
  system.topLeftCorner(kSketchSize, count) = dense_product(images_, shares).reshaped(kSketchSize, count);
  system.col(count).head(kSketchSize) = signature.source;
  system.diagonal(-kSketchSize).setConstant(kPenalty);
  triangularize(system);

  Guess guess{back_substituted(system, system.col(count).head(count)), {}, std::abs(system(count, count))};
  // What the newest solution changed, and a random change that would leave the residual about as small.
  Vector change = guess.residual / std::sqrt(count) * random_phases(count);
  change[count - 1] += system(count - 1, count);
  guess.doubt = back_substituted(system, change);
  return guess;
}

}  // namespace afdfd
