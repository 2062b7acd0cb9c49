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

}  // namespace

Vector sketch(const Eigen::Ref<const Vector>& vector) {
  constexpr Index kStride = 1571;
  static const Tables tables;
  Vector folded = Vector::Zero(std::min(kFold, vector.size()));
  for (Index start = 0; start < vector.size(); start += kFold) {
    const double* signs = &tables.fold_signs[start / kFold * kStride % kFold];
    const Index count = std::min(kFold, vector.size() - start);
    for (Index n = 0; n < count; ++n) folded[n] += signs[n] * vector[start + n];
  }
  Vector image = Vector::Zero(kSketchSize);
  for (Index n = 0; n < folded.size(); ++n) {
    for (const auto& [row, weight] : tables.spread[n]) image[row] += weight * folded[n];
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
