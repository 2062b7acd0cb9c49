#include "grid/lazy_media.hpp"

namespace afdfd {

LazyMedia::LazyMedia(const Geometry& geometry, double frequency, double material_frequency)
    : Media(geometry, frequency, material_frequency), index_(bodies) {
  for (const Field field : kFields)
    rows_[field] = pulled_out_of_pml(grid, control_volumes(grid, lattice(field).place));
}

CellTensor LazyMedia::cell(Field field, const GridPoint& point) const {
  const Box box = box_at(rows_[field], point);
  index_.find(box, near_);
  find_layers(grid, bodies, box, near_, layers_);
  const Body& body = bodies[layers_.front()];
  const bool is_cut = layers_.size() > 1;
  const bool is_unique = is_cut || body.material->varies_with_position;
  const auto [entry, is_new] =
      known_[field].try_emplace(is_unique ? lattice(field).index(point) : ~layers_.front());
  std::optional<Content>& content = entry->second;
  if (is_new && is_cut) {
    content = content_of(measure_cut_cell(box, bodies, layers_), bodies, field, material_frequency);
  } else if (is_new) {
    if (const auto tensor = tensor_in(body, centre_of(box), field, material_frequency)) content = {*tensor};
  }
  return content ? CellTensor{&content->tensor, content->is_average} : CellTensor{};
}

}  // namespace afdfd
