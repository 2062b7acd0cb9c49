#pragma once

#include <Eigen/Core>

#include "grid/body.hpp"

namespace afdfd {

using Matrix3 = Eigen::Matrix3d;

/// s^power / (s² + friction s + stiffness), with a power of -1, 0 or 1.
struct Filter {
  double stiffness = 0;
  double friction = 0;
  int power = 0;
  /// Whether it only stands in for a constant tensor, so that its energy is not the medium's.
  bool is_stand_in = false;

  bool operator==(const Filter&) const = default;
};

struct FilterTerm {
  Filter filter;
  Matrix3 strength;

  bool operator==(const FilterTerm&) const = default;
};

/// ε or μ as something that can be stepped: instant + damping / s + Σ strength × filter(s), all real.
struct Response {
  /// Symmetric and positive.
  Matrix3 instant = Matrix3::Identity();
  Matrix3 damping = Matrix3::Zero();
  std::vector<FilterTerm> terms;
  /// Whether it holds a ferrite or a magnetised plasma.
  bool is_biased = false;

  Tensor at_frequency(double hertz) const;
  /// The same with the time step, not the second, as the unit of time.
  Response per_step(double step) const;
  /// The lowest principal value of `instant`, or `bound` if that is lower.
  double least_instant(double bound) const;
  bool operator==(const Response&) const = default;
};

/// Gives the materials of a scene their meaning in time.
class MaterialModel {
 public:
  /// A constant that is complex or not positive gets a passive model with the same value at `matched`. That
  /// needs a scene with one frequency.
  MaterialModel(const Scene& scene, double matched) : scene_(&scene), matched_(matched) {}

  /// Throws InputError for a material that has no such meaning.
  Response operator()(const Body& body, const RealVector& position, Field field) const;
  double frequency() const { return matched_; }
  Medium medium(const Body& body, const RealVector& position, double hertz) const;

 private:
  const Scene* scene_;
  double matched_;
};

}  // namespace afdfd
