#include "grid/stack.hpp"

#include "grid/body_at.hpp"
#include "grid/content.hpp"

namespace afdfd {
namespace {

/// A body's material as it is on a line, whatever the other two coordinates.
std::shared_ptr<const Material> on_line(const std::shared_ptr<const Material>& material, const Body& body,
                                        Axis along, const RealVector& through) {
  if (!material->varies_with_position) return material;
  const auto fixed = std::make_shared<Material>(*material);
  fixed->at = [material, along, through, shift = body.shift](const RealVector& position) {
    RealVector point = through;
    point[along] = position[along];
    return material->at(point - shift);
  };
  return fixed;
}

Scene scene_on_line(const Scene& whole, const Media& media, Axis along, const RealVector& through) {
  const std::vector<Body>& bodies = media.bodies;
  const RealVector off_faces = points_around(media.grid, through).front();
  Scene scene;
  scene.notation = whole.notation;
  scene.frequencies = whole.frequencies;
  scene.method = whole.method;
  scene.domain[along] = whole.domain[along];
  scene.background = on_line(whole.background, bodies.front(), along, through);
  for (const Body& body : bodies) {
    if (body.object == nullptr) continue;
    for (const Chord& chord : body.chords(along, off_faces)) {
      Box layer = kEverywhere;
      layer[along] = chord.span;
      scene.objects.push_back(
          {make_box(layer), on_line(body.object->material, body, along, through), body.object->where});
    }
  }
  return scene;
}

YeeGrid grid_on_line(const YeeGrid& whole, Axis along) {
  std::array<GridAxis, 3> axes;
  axes[along] = whole[along];
  return {axes, {}};
}

BoxRows halves_of_cells(const YeeGrid& grid, Axis along) {
  BoxRows rows = control_volumes(grid, grid.cells().place);
  for (const Interval& cell : std::exchange(rows[along], {}))
    rows[along].insert(rows[along].end(), {{cell.low, cell.centre()}, {cell.centre(), cell.high}});
  return rows;
}

}  // namespace

Stack::Stack(const Scene& scene, const Media& media, Axis normal, const RealVector& through)
    : normal_(normal),
      scene_(scene_on_line(scene, media, normal, through)),
      grid_(grid_on_line(media.grid, normal)),
      geometry_(scene_, grid_, unheard_),
      gains_(geometry_),
      halves_(grid_, geometry_.bodies, halves_of_cells(grid_, normal)) {}

/// The time domain takes a formula once for each junction that no surface cuts.
RealVector Stack::sampling_point(Field field, int half) const {
  const auto centre = [&](int n) {
    GridPoint point{};
    point[normal_] = n;
    return halves_.centre(point);
  };
  const int twin = (half % 2 == 0) == (field == kElectric) ? half - 1 : half + 1;
  const int first = 2 * axis().end_node(0);
  const int end = 2 * axis().end_node(1);
  if (std::min(half, twin) < first || std::max(half, twin) >= end) {
    // Beside the PML the junction's volume is the half that lies in the range.
    return centre(std::max(half, twin) == first ? first : std::min(half, twin) == end - 1 ? end - 1 : half);
  }
  if (halves_.cut(twin) != nullptr || halves_.body(twin) != halves_.body(half)) return centre(half);
  const double width = axis().width(half / 2);
  const double twin_width = axis().width(twin / 2);
  return (width * centre(half) + twin_width * centre(twin)) / (width + twin_width);
}

std::vector<Tensor> Stack::half_cells(Field field, double frequency) const {
  const std::vector<Body>& bodies = geometry_.bodies;
  std::vector<Tensor> tensors;
  for (int n = 0; n < halves_.lattice().count(); ++n) {
    if (const CutCell* cut = halves_.cut(n)) {
      tensors.push_back(
          content_of(*cut, bodies, field, frequency).value_or(Content{Tensor::identity()}).tensor);
      continue;
    }
    const Body& body = bodies[halves_.body(n)];
    const bool repeats = n > 0 && halves_.cut(n - 1) == nullptr && halves_.body(n - 1) == halves_.body(n) &&
                         !body.material->varies_with_position;
    tensors.push_back(
        repeats ? tensors.back()
                : tensor_in(body, sampling_point(field, n), field, frequency).value_or(Tensor::identity()));
  }
  return tensors;
}

}  // namespace afdfd
