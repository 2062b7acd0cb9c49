#include "model/mirror_mismatch.hpp"

#include <algorithm>

#include "model/bias.hpp"
#include "model/mirror_plane.hpp"

namespace afdfd {
namespace {

/// A formula may magnify the round-off in a position, most of all near a singularity.
constexpr double kElementSlack = 1e-8;

/// Each element is judged beside the diagonal ones in its row and column, so that a large one hides no other.
std::optional<MirrorMismatch> mismatch_of_tensors(const char* key, const Tensor& here, const Tensor& image,
                                                  Axis axis) {
  const Tensor excess = mirrored(here, axis) - image;
  const double round_off = 1e-13 * here.magnitude();
  if (excess.magnitude() <= round_off) return std::nullopt;
  for (const Axis i : kAxes) {
    for (const Axis j : kAxes) {
      const double size = std::abs(here(i, j)) + std::sqrt(std::abs(here(i, i) * here(j, j)));
      if (std::abs(excess(i, j)) > kElementSlack * size + round_off) return MirrorMismatch{key, i, j};
    }
  }
  return std::nullopt;
}

/// The sum over those poles that have the same denominator and size of bias as one. The twist goes in the
/// imaginary part, where a mirror treats its axis as the pseudovector that it is.
Tensor strength_like(const Pole& like, const std::vector<Pole>& poles) {
  const auto is_close = [](double p, double q) { return std::abs(p - q) <= kElementSlack * std::max(p, q); };
  Tensor sum;
  for (const Pole& pole : poles) {
    if (!std::equal(pole.denominator.begin(), pole.denominator.end(), like.denominator.begin(), is_close) ||
        !is_close(length(pole.gyration), length(like.gyration)))
      continue;
    sum += is_biased(pole) ? pole.strength + Complex(0, 1) * BiasedParts(pole).twist : pole.strength;
  }
  return sum;
}

std::optional<MirrorMismatch> mismatch_of_poles(const char* key, const std::vector<Pole>& here,
                                                const std::vector<Pole>& image, Axis axis) {
  for (const auto* poles : {&here, &image}) {
    for (const Pole& pole : *poles) {
      if (const auto found =
              mismatch_of_tensors(key, strength_like(pole, here), strength_like(pole, image), axis))
        return found;
    }
  }
  return std::nullopt;
}

Tensor weight_of(const MeasuredTerm& like, const Properties& properties) {
  Tensor sum;
  for (const MeasuredTerm& term : properties.measured) {
    if (term.spectrum == like.spectrum) sum += term.weight;
  }
  return sum;
}

std::optional<MirrorMismatch> mismatch_of_measured(const Properties& here, const Properties& image,
                                                   Axis axis) {
  for (const Properties* properties : {&here, &image}) {
    for (const MeasuredTerm& term : properties->measured) {
      if (const auto found =
              mismatch_of_tensors("epsilon", weight_of(term, here), weight_of(term, image), axis))
        return found;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<MirrorMismatch> find_mismatch(const Properties& here, const Properties& image, Axis axis) {
  for (const std::optional<MirrorMismatch>& found :
       {mismatch_of_tensors("epsilon", here.epsilon, image.epsilon, axis),
        mismatch_of_measured(here, image, axis), mismatch_of_tensors("mu", here.mu, image.mu, axis),
        mismatch_of_tensors("conductivity", here.conductivity, image.conductivity, axis),
        mismatch_of_poles("epsilon_terms", here.epsilon_poles, image.epsilon_poles, axis),
        mismatch_of_poles("mu_terms", here.mu_poles, image.mu_poles, axis)}) {
    if (found) return found;
  }
  return std::nullopt;
}

}  // namespace afdfd
