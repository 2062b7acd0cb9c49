#include "linalg/sketch.hpp"

#include <array>
#include <random>

namespace afdfd {
namespace {

/// A long vector is first folded to this length. It is prime, so that no grid's lines fall on one another.
constexpr Index kFold = 4093;
/// Each of those entries then goes to one row in each of so many sections (a sparse sign embedding).
constexpr Index kSections = 4;
constexpr Index kSectionSize = kSketchSize / kSections;

struct Tables {
  Tables() {
    std::mt19937 engine;  // NOLINT(cert-msc51-cpp): runs must be repeatable
    const auto sign = [&] { return engine() % 2 == 0 ? 1.0 : -1.0; };
    for (double& value : fold_signs) value = sign();
    for (auto& entry : spread) {
      for (Index n = 0; n < kSections; ++n)
        entry[n] = {n * kSectionSize + static_cast<Index>(engine() % kSectionSize),
                    sign() / std::sqrt(kSections)};
    }
  }

  /// Each turn of the fold starts at its own place in these.
  std::array<double, 2 * kFold> fold_signs{};
  std::array<std::array<std::pair<Index, double>, kSections>, kFold> spread{};
};

const Tables& tables() {
  static const Tables made;
  return made;
}

const double* signs_of_turn(Index turn) {
  constexpr Index kStride = 1571;
  return &tables().fold_signs[turn * kStride % kFold];
}

void spread(Index place, Complex value, const Tables& from, Vector& image) {
  for (const auto& [row, weight] : from.spread[place]) image[row] += weight * value;
}

}  // namespace

Vector sketch(const Vector& vector) {
  Vector folded = Vector::Zero(std::min(kFold, vector.size()));
  for (Index start = 0; start < vector.size(); start += kFold) {
    const Index count = std::min(kFold, vector.size() - start);
    folded.head(count) +=
        Eigen::VectorXd::Map(signs_of_turn(start / kFold), count).cwiseProduct(vector.segment(start, count));
  }
  Vector image = Vector::Zero(kSketchSize);
  const Tables& known = tables();
  for (Index n = 0; n < folded.size(); ++n) spread(n, folded[n], known, image);
  return image;
}

Vector sketch(const SparseVector& vector) {
  Vector image = Vector::Zero(kSketchSize);
  for (SparseVector::InnerIterator entry(vector); entry; ++entry) {
    const Index place = entry.index() % kFold;
    spread(place, signs_of_turn(entry.index() / kFold)[place] * entry.value(), tables(), image);
  }
  return image;
}

Vector random_phases(Index size) {
  std::mt19937 engine;  // NOLINT(cert-msc51-cpp): runs must be repeatable
  Vector phases(size);
  for (Complex& value : phases) value = std::polar(1.0, static_cast<double>(engine() % 4096));
  return phases;
}

}  // namespace afdfd
