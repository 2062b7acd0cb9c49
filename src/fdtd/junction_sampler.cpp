#include "fdtd/junction_sampler.hpp"

#include <algorithm>

#include "grid/half_edges.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kMostKnown = 50'000;
/// An octant gets a third of a cell's rays along each axis, which is two thirds as dense.
constexpr int kOctantParts = 3;

JunctionAxis junction_axis(const Space& space, Field field, Axis a, int index) {
  const GridAxis& axis = space.grid()[a];
  if (axis.is_uniform()) return {{0, 1}, {0, 1}};
  const Place place = junction_place(field);
  const std::array<Ruler, 2>& rulers = space.boundaries.rulers[a];
  JunctionAxis result;
  result.damping = rulers[place].damping[index] * space.clock.step;
  for (const Side side : kSides) {
    const int offset = result.offset[side] = place == kNode ? side - 1 : side;
    if (!axis.is_periodic() && (index + offset < 0 || index + offset >= axis.count(other(place)))) continue;
    const int edge = axis.image(other(place), index + offset, 0).index;
    const double span = rulers[kMid].width[place == kMid ? index : edge] / 2;
    result.span[side] = span / axis.step();
    result.share[side] = span / rulers[other(place)].width[edge];
    result.edge_damping[side] = rulers[other(place)].damping[edge] * space.clock.step;
  }
  return result;
}

/// So that junctions that differ only by round-off or by scale count as one kind.
JunctionAxis rounded(JunctionAxis axis) {
  const double width = axis.span[0] + axis.span[1];
  for (const Side side : kSides) {
    axis.span[side] = std::round(axis.span[side] / width * 1e11);
    axis.share[side] = std::round(axis.share[side] * 1e11);
  }
  return axis;
}

template <class Visit>
void for_each_octant(const JunctionSite& site, Visit&& visit) {
  for_each_point({}, {2, 2, 2}, [&](const Octant& octant) {
    if (std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) { return site.axes[a].span[octant[a]] > 0; }))
      visit(octant);
  });
}

/// A curve through so small a box has nearly one normal. The largest row of the mean of n nᵀ is along it.
RealVector main_normal(const Tensor& normals) {
  // If round-off were to break a tie, a symmetric object would not stay symmetric.
  const Axis a = *std::max_element(kAxes.begin(), kAxes.end(), [&](Axis i, Axis j) {
    return normals(i, i).real() + 1e-9 < normals(j, j).real();
  });
  const RealVector row{normals(a, 0).real(), normals(a, 1).real(), normals(a, 2).real()};
  return row / std::sqrt(dot(row, row));
}

std::array<std::vector<bool>, 3> planes_beside_metal(const Geometry& geometry, Field field) {
  const YeeGrid& grid = geometry.grid;
  const Place place = junction_place(field);
  std::array<std::vector<bool>, 3> planes;
  for (const Axis a : kAxes) planes[a].resize(grid[a].count(place));
  for (const auto& [index, edge] : geometry.metals.edges(field)) {
    const GridPoint point = grid.sample(field, index).point;
    for (const Axis a : kAxes) {
      for (const int n : {point[a] - 1, point[a], point[a] + 1})
        planes[a][grid[a].image(place, n, 0).index] = true;
    }
  }
  return planes;
}

}  // namespace

JunctionSampler::JunctionSampler(const Space& space, Field field, const Options& options)
    : space_(space),
      bodies_(space.geometry.bodies),
      field_(field),
      options_(options),
      constant_of_(bodies_.size()) {
  const YeeGrid& grid = space.grid();
  const Place place = junction_place(field);
  const BoxRows volumes = control_volumes(grid, {place, place, place});
  for (const Axis a : kAxes) {
    std::map<std::pair<JunctionAxis, bool>, int> kinds;
    for (int n = 0; n < grid[a].count(place); ++n) {
      const bool is_special = field == kElectric ? grid[a].is_shorted(n) : n + 1 == grid[a].cells();
      axes_[a].push_back(junction_axis(space, field, a, n));
      kinds_[a].push_back(kinds.try_emplace({rounded(axes_[a].back()), is_special}, n).first->second);
      const double centre = grid[a].position(place, n);
      octants_[a].insert(octants_[a].end(), {{volumes[a][n].low, centre}, {centre, volumes[a][n].high}});
    }
  }
  beside_metal_ = planes_beside_metal(space.geometry, field);
  boxes_ = pulled_out_of_pml(grid, volumes);
  octants_ = pulled_out_of_pml(grid, octants_);

  const BoxRows whole = pulled_out_of_pml(grid.whole(), control_volumes(grid.whole(), {place, place, place}));
  for (const Axis a : kAxes) bounds_[a] = {whole[a].front().low, whole[a].back().high};
  find_layers(grid, bodies_, bounds_, all_layers(bodies_), all_bodies_);
  for (const int body : all_bodies_) {
    const Material& material = *bodies_[body].material;
    if (material.is_perfect_conductor || material.varies_with_position) continue;
    const Response response = space.model(bodies_[body], {}, field).per_step(space.clock.material_step);
    const auto same = std::find(constants_.begin(), constants_.end(), response);
    note_instant(response, body);
    constant_of_[body] = same != constants_.end() ? &*same : &constants_.emplace_back(response);
  }
}

void JunctionSampler::sample(const GridPoint& through, JunctionRow& row) {
  GridPoint first = through;
  first[options_.along] = 0;
  row.junctions.clear();
  row.owned.clear();
  if (known_.size() > kMostKnown) known_.clear();
  Box line = box_at(boxes_, first);
  line[options_.along] = kWholeAxis;
  sample_between(first, static_cast<int>(axes_[options_.along].size()), index_.near(line), row);
}

/// Halves the stretch until it holds one medium or one junction.
void JunctionSampler::sample_between(GridPoint point, int end, const Layers& around, JunctionRow& row) {
  const Axis along = options_.along;
  Box box = box_at(boxes_, point);
  box[along].high = boxes_[along][end - 1].high;
  Layers layers;
  find_layers(space_.grid(), bodies_, box, around, layers);
  if (const std::optional<int> body = sole_body(layers)) {
    sample_plain(point, end, *body, row);
  } else if (end == point[along] + 1) {
    row.junctions.push_back(row.owned.emplace_back(cut_junction(point, layers)).get());
  } else {
    const int middle = (point[along] + end) / 2;
    sample_between(point, middle, layers, row);
    point[along] = middle;
    sample_between(point, end, layers, row);
  }
}

std::optional<int> JunctionSampler::sole_body(const Layers& layers) const {
  const auto is_same = [&](int body) { return constant_of_[body] == constant_of_[layers.front()]; };
  const bool is_one = layers.size() == 1 || (constant_of_[layers.front()] != nullptr &&
                                             std::all_of(layers.begin(), layers.end(), is_same));
  return is_one ? std::optional(layers.front()) : std::nullopt;
}

void JunctionSampler::sample_plain(GridPoint point, int end, int body, JunctionRow& row) {
  const Axis along = options_.along;
  const auto assemble = [&] {
    passing_.clear();
    const JunctionSite site = site_at(point);
    const Ply ply{response_at(body, centre_of(box_at(boxes_, point))), 1};
    JunctionAssembler assembler(site);
    for_each_octant(site, [&](const Octant& octant) { assembler.add(octant, 1, {&ply, 1}, {}); });
    return std::make_shared<const Junction>(assembler.finish(options_.with_energy));
  };
  static const auto kNothing = std::make_shared<const Junction>();
  const bool is_conductor = bodies_[body].material->is_perfect_conductor;
  const Conductors& conductors = space_.geometry.conductors;
  const auto is_open = [&](Index edge) { return conductors.open(field_, edge) > 0; };
  const auto is_cut = [&](Index edge) { return space_.gains(field_, edge) != 1; };
  int previous = -1;
  for (int& n = point[along]; n < end; ++n) {
    if (!is_conductor && has_fitted_edge(point)) {
      row.owned.push_back(cut_junction(point, {body}));
      previous = -1;
    } else if (is_conductor) {
      row.owned.push_back(any_edge(point, is_open) ? cut_junction(point, {body}) : kNothing);
    } else if (constant_of_[body] == nullptr || (conductors.any() && any_edge(point, is_cut))) {
      row.owned.push_back(assemble());
      previous = -1;
    } else if (kinds_[along][n] != previous) {
      std::shared_ptr<const Junction>& known =
          known_[{constant_of_[body], {kinds_[0][point[0]], kinds_[1][point[1]], kinds_[2][point[2]]}}];
      if (!known) known = assemble();
      row.owned.push_back(known);
      previous = kinds_[along][n];
    }
    row.junctions.push_back(row.owned.back().get());
  }
}

std::shared_ptr<const Junction> JunctionSampler::cut_junction(const GridPoint& point, const Layers& layers) {
  passing_.clear();
  const JunctionSite site = site_at(point);
  std::size_t count = 0;
  for_each_octant(site, [&](const Octant& octant) {
    if (count == mixtures_.size()) mixtures_.emplace_back();
    mixtures_[count].octant = octant;
    fill(mixtures_[count++],
         box_at(octants_, {2 * point[0] + octant[0], 2 * point[1] + octant[1], 2 * point[2] + octant[2]}),
         layers);
  });
  mixtures_.resize(count);

  JunctionAssembler assembler(site);
  const FittedHalves fitted = fitted_halves(point, site);
  fitted.add_crossings(assembler);
  for (const auto& [octant, plies, normals, curved] : mixtures_) {
    const std::array<bool, 3> wanted = fitted.add_octant(assembler, octant, plies, normals);
    if (wanted == std::array{false, false, false}) continue;
    if (plies.size() == 1 || normals.magnitude() == 0) {
      for (const Ply& ply : plies)
        assembler.add(octant, ply.fraction, std::array{Ply{ply.response, 1}}, {}, wanted);
    } else if (curved) {
      assembler.add(octant, 1, plies, main_normal(normals), wanted);
    } else {
      for (const Axis a : kAxes) {
        if (normals(a, a) != 0.0) assembler.add(octant, normals(a, a).real(), plies, unit_vector(a), wanted);
      }
    }
  }
  return std::make_shared<const Junction>(assembler.finish(options_.with_energy));
}

bool JunctionSampler::has_fitted_edge(const GridPoint& point) const {
  return std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) { return beside_metal_[a][point[a]]; }) &&
         any_edge(point, [&](Index edge) { return space_.geometry.metals.find(field_, edge) != nullptr; });
}

FittedHalves JunctionSampler::fitted_halves(const GridPoint& point, const JunctionSite& site) {
  FittedHalves halves(site);
  for (const Axis a : kAxes) {
    for (const Side side : kSides) {
      const FittedEdge* edge = space_.geometry.metals.find(field_, edge_index(point, a, side));
      if (edge == nullptr || site.axes[a].span[side] == 0) continue;
      for (const auto& [weight, media] : edge->strands) {
        std::vector<Ply> plies;
        plies.reserve(media.size());
        for (const Share& share : media)
          plies.push_back({response_at(share.body, share.centroid), share.fraction});
        halves.add_strand(a, side, weight, std::move(plies));
      }
    }
  }
  return halves;
}

/// The gains account for conductors, so an octant within one takes the medium nearest to it.
void JunctionSampler::fill(Mixture& mixture, Box box, const Layers& layers) {
  constexpr int kMostWidenings = 2;
  static const Response kVacuum;
  mixture.plies.clear();
  mixture.normals = {};
  mixture.curved = false;
  const auto add = [&](const Response* response, double fraction) {
    if (response == nullptr) return;
    const auto same = std::find_if(mixture.plies.begin(), mixture.plies.end(),
                                   [&](const Ply& ply) { return ply.response == response; });
    (same != mixture.plies.end() ? *same : mixture.plies.emplace_back(Ply{response, 0})).fraction += fraction;
  };
  for (int widenings = 0; mixture.plies.empty() && widenings <= kMostWidenings; ++widenings) {
    find_layers(space_.grid(), bodies_, box, widenings == 0 ? layers : index_.near(box), scratch_);
    if (scratch_.size() == 1) {
      add(response_at(scratch_.front(), centre_of(box)), 1);
    } else {
      const CutCell cut = measure_cut_cell(box, bodies_, scratch_, kOctantParts);
      for (const Share& share : cut.shares) add(response_at(share.body, share.centroid), share.fraction);
      mixture.normals = cut.normals;
      mixture.curved = cut.curved;
    }
    for (const Axis a : kAxes) {
      box[a] = intersection({box[a].low - box[a].width(), box[a].high + box[a].width()}, bounds_[a]);
    }
  }
  if (mixture.plies.empty()) add(&kVacuum, 1);
  std::sort(mixture.plies.begin(), mixture.plies.end(),
            [](const Ply& a, const Ply& b) { return a.fraction > b.fraction; });
  double total = 0;
  for (const Ply& ply : mixture.plies) total += ply.fraction;
  for (Ply& ply : mixture.plies) ply.fraction /= total;
}

/// Null in a conductor.
const Response* JunctionSampler::response_at(int body, const RealVector& position) {
  if (constant_of_[body] != nullptr || bodies_[body].material->is_perfect_conductor)
    return constant_of_[body];
  const Response& response = passing_.emplace_back(
      space_.model(bodies_[body], position, field_).per_step(space_.clock.material_step));
  note_instant(response, body);
  return &response;
}

void JunctionSampler::note_instant(const Response& response, int body) {
  const double weight = space_.geometry.metals.least_weight(field_, body);
  least_ = weight * response.least_instant(least_ / weight);
}

Index JunctionSampler::edge_index(GridPoint point, Axis a, Side side) const {
  point[a] = space_.grid()[a]
                 .image(other(junction_place(field_)), point[a] + axes_[a][point[a]].offset[side], 0)
                 .index;
  return space_.grid().index({field_, a, point});
}

template <class Test>
bool JunctionSampler::any_edge(const GridPoint& point, const Test& test) const {
  return std::any_of(kAxes.begin(), kAxes.end(),
                     [&](Axis a) { return test(edge_index(point, a, 0)) || test(edge_index(point, a, 1)); });
}

JunctionSite JunctionSampler::site_at(const GridPoint& point) const {
  const YeeGrid& grid = space_.grid();
  JunctionSite site{field_, {axes_[0][point[0]], axes_[1][point[1]], axes_[2][point[2]]}, {}};
  for (const Axis a : kAxes) {
    const auto [u, v] = axes_across(a);
    if (field_ == kElectric && (grid[u].is_shorted(point[u]) || grid[v].is_shorted(point[v]))) continue;
    for (const Side side : kSides) site.gain[a][side] = space_.gains(field_, edge_index(point, a, side));
  }
  const Axis along = options_.along;
  if (field_ == kMagnetic && options_.drops_last_node && point[along] + 1 == grid[along].cells())
    site.gain[along][1] = 0;
  return site;
}

}  // namespace afdfd
