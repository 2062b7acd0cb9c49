#include "model/mirror_plane.hpp"

#include <fmt/format.h>

namespace afdfd {

MirrorPlane::MirrorPlane(const Scene& scene, Axis axis)
    : scene(scene), axis(axis), position(scene.domain[axis]->range.centre()) {}

RealVector MirrorPlane::image(RealVector point) const {
  point[axis] = image(point[axis]);
  return point;
}

void MirrorPlane::refuse(const Location& where, const std::string& subject, const std::string& reason) const {
  const double shown = std::abs(position) < position_slack(scene.domain, axis) ? 0 : position;
  throw InputError(
      where,
      fmt::format("{0} is not symmetric about {1} = {2}: {3}; change that, or remove 'symmetry' from {1}",
                  subject, axis_name(axis), scene.notation.length_text(shown), reason));
}

std::vector<MirrorPlane> mirror_planes(const Scene& scene) {
  std::vector<MirrorPlane> planes;
  for (const Axis a : kAxes) {
    if (scene.domain[a] && scene.domain[a]->mirror) planes.emplace_back(scene, a);
  }
  return planes;
}

double position_slack(const Domain& domain, Axis axis) {
  return domain[axis] ? 1e-9 * domain[axis]->range.width() : 0;
}

Tensor mirrored(Tensor tensor, Axis axis) {
  for (const Axis other : axes_across(axis)) {
    tensor(axis, other) *= -1;
    tensor(other, axis) *= -1;
  }
  return tensor;
}

}  // namespace afdfd
