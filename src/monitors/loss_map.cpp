#include "monitors/loss_map.hpp"

#include <algorithm>

#include "grid/metal_probe.hpp"

namespace afdfd {

bool dissipates(const Tensor& tensor) {
  return (tensor - tensor.adjoint()).magnitude() > 1e-14 * tensor.magnitude();
}

bool may_absorb(const Material& material, double frequency) {
  if (material.is_perfect_conductor) return false;
  if (material.varies_with_position) return true;
  const Medium medium = material.at({}).at_frequency(frequency);
  return dissipates(medium.epsilon) || dissipates(medium.mu);
}

LossMap::LossMap(const Media& media, Field field, std::vector<int> owner_of_body)
    : media_(media),
      field_(field),
      owner_of_body_(std::move(owner_of_body)),
      lattice_(media.lattice(field)),
      low_(media.grid.end_nodes(0)),
      high_(media.grid.end_nodes(1)),
      rows_(pulled_out_of_pml(media.grid, control_volumes(media.grid, lattice_.place))),
      is_lossy_(media.bodies.size()),
      is_metal_(1 + *std::max_element(owner_of_body_.begin(), owner_of_body_.end())) {
  for (const Axis a : kAxes) high_[a] += field == kMagnetic && !media.grid[a].has_bloch_phase() ? 1 : 0;
  find_lossy_bodies();
  if (std::find(is_lossy_.begin(), is_lossy_.end(), true) == is_lossy_.end()) return;
  number_of({});
  for (const Layers& layers : kinds_) {
    int owners = 0;
    for (const int body : layers)
      owners = is_lossy_[body] ? united(owners, number_of({owner_of_body_[body]})) : owners;
    owners_of_kind_.push_back(owners);
  }
  mark_seams();
  extend_seams();
}

std::optional<GridPoint> LossMap::wrapped(GridPoint volume) const {
  for (const Axis a : kAxes) {
    if (volume[a] >= low_[a] && volume[a] < high_[a]) continue;
    if (!media_.grid[a].is_periodic()) return std::nullopt;
    volume[a] = (volume[a] + high_[a]) % high_[a];
  }
  return volume;
}

Tensor LossMap::tensor_of(const Body& body, const RealVector& position) const {
  const Medium medium = body.material->at(position - body.shift).at_frequency(media_.frequency);
  return field_ == kElectric ? medium.epsilon : medium.mu;
}

const Tensor* LossMap::tensor(const GridPoint& volume) const {
  const Layers& layers = kinds_[kind_of(volume)];
  if (media_.bodies[layers[0]].material->varies_with_position) return media_.cell(field_, volume).tensor;
  const auto [entry, is_new] =
      tensors_.try_emplace(layers.size() > 1 ? lattice_.index(volume) : ~kind_of(volume));
  if (is_new) entry->second = media_.cell(field_, volume).tensor;
  return entry->second;
}

/// Halves a block until it holds one body or one volume.
void LossMap::classify(GridPoint low, GridPoint high, const Layers& around, std::map<Layers, int>& known) {
  Box box;
  Axis longest = 0;
  for (const Axis a : kAxes) {
    box[a] = {rows_[a][low[a]].low, rows_[a][high[a] - 1].high};
    if (high[a] - low[a] > high[longest] - low[longest]) longest = a;
  }
  Layers layers;
  find_layers(media_.grid, media_.bodies, box, around, layers);
  if (layers.size() > 1 && high[longest] - low[longest] > 1) {
    GridPoint middle = high;
    middle[longest] = (low[longest] + high[longest]) / 2;
    classify(low, middle, layers, known);
    low[longest] = middle[longest];
    classify(low, high, layers, known);
    return;
  }
  const auto [entry, is_new] = known.try_emplace(layers, static_cast<int>(kinds_.size()));
  if (is_new) kinds_.push_back(layers);
  for_each_point(low, high,
                 [&, kind = entry->second](const GridPoint& p) { kind_[lattice_.index(p)] = kind; });
}

void LossMap::note(int body, const Tensor& tensor) {
  if (!dissipates(tensor)) return;
  is_lossy_[body] = true;
  const YeeGrid& grid = media_.grid;
  const bool has_fitted_edges =
      is_metallic(tensor, {!grid[0].is_uniform(), !grid[1].is_uniform(), !grid[2].is_uniform()});
  if (has_fitted_edges ||
      std::any_of(kAxes.begin(), kAxes.end(), [&](Axis a) { return tensor(a, a).real() < 0; }))
    is_metal_[owner_of_body_[body]] = true;
}

void LossMap::find_lossy_bodies() {
  const std::vector<Body>& bodies = media_.bodies;
  bool any_varies = false;
  for (int body = 0; body < std::ssize(bodies); ++body) {
    const Material& material = *bodies[body].material;
    any_varies = any_varies || material.varies_with_position;
    if (!material.is_perfect_conductor && !material.varies_with_position)
      note(body, tensor_of(bodies[body], {}));
  }
  if (!any_varies && std::find(is_lossy_.begin(), is_lossy_.end(), true) == is_lossy_.end()) return;

  kind_.resize(lattice_.count());
  std::map<Layers, int> known;
  classify(low_, high_, all_layers(bodies), known);
  if (!any_varies) return;
  for_each_point(low_, high_, [&](const GridPoint& volume) {
    const Layers& layers = kinds_[kind_of(volume)];
    for (const int body : layers) {
      const Tensor* here = bodies[body].material->varies_with_position ? tensor(volume) : nullptr;
      if (here == nullptr || !dissipates(*here)) continue;
      is_lossy_[body] = true;
      if (layers.size() == 1) note(body, *here);
    }
  });
}

LossMap::SharedVolume LossMap::measure_shared(const GridPoint& volume) const {
  const CutCell cut = measure_cut_cell(box_at(rows_, volume), media_.bodies, kinds_[kind_of(volume)]);
  SharedVolume shared{{}, cut.normals};
  for (const Share& share : cut.shares) {
    if (is_lossy_[share.body])
      shared.parts.push_back(
          {owner_of_body_[share.body], share.fraction, tensor_of(media_.bodies[share.body], share.centroid)});
  }
  return shared;
}

Tensor LossMap::dielectric_tensor(const Share& share) const {
  const bool counts = is_lossy_[share.body] && !is_metal_[owner_of_body_[share.body]];
  return counts ? tensor_of(media_.bodies[share.body], share.centroid) : Tensor();
}

/// The media of a strand carry one flux density, so each has that over its own ε as its field.
Complex LossMap::dielectric_part(const FittedEdge& edge, Axis along) const {
  const auto own = [&](const Share& share) {
    return tensor_of(media_.bodies[share.body], share.centroid)(along, along);
  };
  Complex sum;
  for (const Strand& strand : edge.strands) {
    Complex inverse;
    for (const Share& share : strand.media) inverse += share.fraction / own(share);
    for (const Share& share : strand.media)
      sum += strand.weight * share.fraction * dielectric_tensor(share)(along, along) /
             std::norm(own(share) * inverse);
  }
  return sum;
}

Tensor LossMap::dielectric_part(const GridPoint& volume, const GridPoint& sides,
                                const std::array<Sample, 3>& samples) const {
  Box octant = box_at(rows_, volume);
  for (const Axis a : kAxes) {
    if (!media_.grid[a].is_uniform()) (sides[a] == 0 ? octant[a].high : octant[a].low) = octant[a].centre();
  }
  Tensor part;
  for (const Share& share : measure_cut_cell(octant, media_.bodies, kinds_[kind_of(volume)], 2).shares)
    part += share.fraction * dielectric_tensor(share);
  for (const Axis a : kAxes) {
    if (const FittedEdge* edge = media_.fitted_edge(samples[a])) part(a, a) = dielectric_part(*edge, a);
  }
  return part;
}

int LossMap::number_of(const Owners& owners) {
  const auto [entry, is_new] = set_numbers_.try_emplace(owners, static_cast<int>(sets_.size()));
  if (is_new) sets_.push_back(owners);
  return entry->second;
}

int LossMap::united(int first, int second) {
  if (first == second || std::min(first, second) <= 0) return std::max(first, second);
  Owners both;
  std::set_union(sets_[first].begin(), sets_[first].end(), sets_[second].begin(), sets_[second].end(),
                 std::back_inserter(both));
  return number_of(both);
}

template <class Visit>
void LossMap::for_each_face_neighbour(const GridPoint& volume, Visit&& visit) const {
  for (const Axis a : kAxes) {
    for (const int step : {-1, 1}) {
      GridPoint beside = volume;
      beside[a] += step;
      if (const std::optional<GridPoint> neighbour = wrapped(beside)) visit(*neighbour);
    }
  }
}

void LossMap::mark_seams() {
  seams_.assign(lattice_.count(), -1);
  for_each_volume([&](const GridPoint& volume) {
    const int kind = kind_of(volume);
    bool is_at_surface = kinds_[kind].size() > 1;
    int owners = owners_of_kind_[kind];
    for_each_face_neighbour(volume, [&](const GridPoint& neighbour) {
      if (kind_of(neighbour) == kind || kinds_[kind_of(neighbour)].size() > 1) return;
      is_at_surface = true;
      owners = united(owners, owners_of_kind_[kind_of(neighbour)]);
    });
    if (!is_at_surface) return;
    for_each_point({-1, -1, -1}, {2, 2, 2}, [&](GridPoint near) {
      for (const Axis a : kAxes) near[a] += volume[a];
      if (const std::optional<GridPoint> found = wrapped(near))
        seams_[lattice_.index(*found)] = united(seams_[lattice_.index(*found)], owners);
    });
  });
}

/// Averaged tensors pass power from sample to sample along a surface, so a seam must not end while its
/// surface goes on between lossless bodies.
void LossMap::extend_seams() {
  std::vector<GridPoint> queue;
  for_each_volume([&](const GridPoint& volume) {
    if (seam(volume)) queue.push_back(volume);
  });
  for (std::size_t n = 0; n < queue.size(); ++n) {
    const GridPoint volume = queue[n];
    for_each_face_neighbour(volume, [&](const GridPoint& neighbour) {
      if (seams_[lattice_.index(neighbour)] != 0) return;
      seams_[lattice_.index(neighbour)] = seams_[lattice_.index(volume)];
      queue.push_back(neighbour);
    });
  }
}

std::optional<int> LossMap::seam(const GridPoint& volume) const {
  const int number = seams_[lattice_.index(volume)];
  return number > 0 ? std::optional(number) : std::nullopt;
}

}  // namespace afdfd
