#include "view/device.hpp"

#include <algorithm>
#include <set>

#include "core/memory.hpp"
#include "view/outlines.hpp"

namespace afdfd {
namespace {

/// Of the range. Faces that are closer are drawn as one.
constexpr double kThinShare = 1e-5;
/// More would hide all that lies beneath them.
constexpr std::size_t kMostOutlines = 3000;

}  // namespace

Device::Device(Scene scene, const std::optional<GridLevel>& level)
    : scene_(std::move(scene)),
      grid_(choose_grid(scene_, level)),
      bodies_(place_bodies(scene_, {})),
      index_(bodies_) {
  for (const Body& body : bodies_) {
    const auto known = std::find(names_.begin(), names_.end(), body.material->name);
    numbers_[body.material] = static_cast<int>(known - names_.begin());
    if (known == names_.end()) names_.push_back(body.material->name);
  }
}

Box Device::range() const {
  Box box;
  for (const Axis a : kAxes) box[a] = {grid_[a].range().low / metres(), grid_[a].range().high / metres()};
  return box;
}

RealVector Device::focus() const {
  RealVector middle;
  for (const Axis a : kAxes) {
    const Interval range = grid_[a].range();
    middle[a] = range.centre();
    for (const Excitation& source : scene_.excitations) {
      if (!source.dipoles.empty()) middle[a] = source.dipoles.front().position[a];
    }
    for (const Object& object : scene_.objects) {
      const Interval bounds = object.shape->bounds()[a];
      double centre = bounds.centre();
      if (grid_[a].is_periodic() && std::isfinite(centre))
        centre = range.centre() + std::remainder(centre - range.centre(), range.width());
      if (centre >= range.low && centre <= range.high) middle[a] = centre;
    }
  }
  return middle / metres();
}

bool Device::has_graded_material() const {
  return std::any_of(numbers_.begin(), numbers_.end(),
                     [](const auto& entry) { return entry.first->varies_with_position; });
}

std::optional<Axis> Device::normal_of_sheet(const Body& body) const {
  for (const Axis a : kAxes) {
    if (!grid_[a].is_uniform() && body.bounds()[a].width() < 2 * kThinShare * grid_[a].range().width())
      return a;
  }
  return std::nullopt;
}

const Body& Device::body_at(const RealVector& point) const {
  RealVector inside;
  Box around{};
  for (const Axis a : kAxes) {
    const GridAxis& axis = grid_[a];
    if (axis.is_uniform()) continue;
    // A shape leaves out its surface, so a plane between two that touch would show the background.
    const double beside = metres() * point[a] + 100 * axis.tolerance();
    inside[a] = std::clamp(beside, axis.range().low + axis.tolerance(), axis.range().high - axis.tolerance());
    around[a] = {inside[a] - 200 * axis.tolerance(), inside[a]};
  }
  const std::vector<int> near = index_.near(around);
  for (auto n = near.rbegin(); n + 1 != near.rend(); ++n) {
    const Body& body = bodies_[*n];
    RealVector on_it = inside;
    for (const Axis a : kAxes) on_it[a] = body.bounds()[a].width() == 0 ? body.bounds()[a].low : inside[a];
    if (body.contains(on_it)) return body;
  }
  return bodies_.front();
}

void Device::add_sheets(const Slice& slice, std::vector<Mark>& marks) const {
  std::set<std::string> named;
  for (const int n : index_.near(in_metres(slice.box))) {
    const Body& body = bodies_[n];
    const std::optional<Axis> normal = normal_of_sheet(body);
    if (!normal || slice.box[*normal].width() == 0 || marks.size() > kMostOutlines) continue;
    const Axis along = *normal == slice.across ? slice.up.value_or(*normal) : slice.across;
    const auto place = [&](double position) {
      RealVector point = slice.point(position, position);
      point[*normal] = body.bounds()[*normal].centre() / metres();
      return point;
    };
    const auto add = [&](const PlanePoint& from, const PlanePoint& to) {
      const bool is_first = named.insert(body.material->name).second;
      marks.push_back({Mark::Role::outline,
                       Mark::Form::path,
                       {from, to},
                       is_first ? body.material->name + " sheet" : ""});
    };
    if (!slice.up) {
      add({place(0)[along], 0}, {place(0)[along], 1});
      continue;
    }
    const std::vector<double> edges = lines(slice, along, 400);
    std::optional<double> start;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const bool is_on_it = i + 1 < edges.size() && &body_at(place((edges[i] + edges[i + 1]) / 2)) == &body;
      if (start && !is_on_it) add(slice.projected(place(*start)), slice.projected(place(edges[i])));
      start = is_on_it ? start.value_or(edges[i]) : std::optional<double>();
    }
  }
}

Box Device::in_metres(const Box& box) const {
  Box scaled{};
  for (const Axis a : kAxes) {
    const double margin = 100 * grid_[a].tolerance();
    if (!grid_[a].is_uniform()) scaled[a] = {metres() * box[a].low - margin, metres() * box[a].high + margin};
  }
  return scaled;
}

std::vector<double> Device::faces(const Slice& slice, Axis along) const {
  constexpr std::size_t kMostFaces = 400;
  const Interval span = slice.box[along];
  const double margin = kThinShare * span.width();
  std::set<double> found;
  for (const int body : index_.near(in_metres(slice.box))) {
    const Interval bounds = bodies_[body].bounds()[along];
    for (const double face : {bounds.low / metres(), bounds.high / metres()}) {
      const auto next = found.lower_bound(face - margin);
      const bool is_new = next == found.end() || *next > face + margin;
      if (is_new && face > span.low + margin && face < span.high - margin) found.insert(face);
    }
  }
  return spread_over(std::vector(found.begin(), found.end()), kMostFaces);
}

std::vector<double> Device::lines(const Slice& slice, Axis along, std::size_t count) const {
  const Interval span = slice.box[along];
  const double step = span.width() / static_cast<double>(count);
  const std::vector<double> flat = faces(slice, along);
  std::set<double> all(flat.begin(), flat.end());
  for (std::size_t n = 1; n < count; ++n) {
    const double line = span.low + step * static_cast<double>(n);
    const auto next = std::lower_bound(flat.begin(), flat.end(), line - step / 4);
    if (next == flat.end() || *next > line + step / 4) all.insert(line);
  }
  all.insert({span.low, span.high});
  return {all.begin(), all.end()};
}

std::vector<Mark> Device::outlines(const Slice& slice,
                                   const std::function<int(const RealVector&)>& region) const {
  // A sample on each side of a face keeps a box's corners sharp.
  const auto samples = [&](Axis a) {
    const std::vector<double> flat = faces(slice, a);
    const double beside = 2e-6 * slice.box[a].width();
    std::vector<double> positions;
    for (const double line : lines(slice, a, !slice.up ? 2000 : grid_.dimensions() < 3 ? 400 : 150)) {
      const bool is_face = std::binary_search(flat.begin(), flat.end(), line);
      positions.push_back(is_face ? line - beside : line);
      if (is_face) positions.push_back(line + beside);
    }
    return positions;
  };
  std::vector<Mark> marks;
  for (Polyline& line :
       trace_outlines(samples(slice.across), slice.up ? samples(*slice.up) : std::vector{0.0, 1.0},
                      [&](const PlanePoint& p) { return region(slice.point(p.x, p.y)); }))
    marks.push_back({Mark::Role::outline, Mark::Form::path, std::move(line)});
  return marks.size() > kMostOutlines ? std::vector<Mark>{} : marks;
}

const std::vector<Mark>& Device::outlines(const Slice& slice) const {
  for (const auto& [known, marks] : outlines_) {
    if (known == slice) return marks;
  }
  std::vector<Mark> marks = outlines(slice, [&](const RealVector& p) { return material_at(p); });
  add_sheets(slice, marks);
  return outlines_.emplace_back(slice, std::move(marks)).second;
}

bool Device::can_be_sampled() const {
  constexpr double kBytesPerCell = 64;  // for a conductor's edges and faces
  return kBytesPerCell * grid_.cell_count() < memory_limit_bytes();
}

std::array<std::vector<double>, 3> Device::cell_edges(Field field, bool with_pml) const {
  std::array<std::vector<double>, 3> edges;
  for (const Axis a : kAxes) {
    const GridAxis& axis = grid_[a];
    const int first = with_pml ? 0 : axis.end_node(0);
    const int last = with_pml ? axis.cells() : axis.end_node(1);
    const auto add = [&](Place place, int n) {
      edges[a].push_back(axis.is_uniform() ? 0 : axis.position(place, n) / metres());
    };
    add(kNode, first);
    for (int n = field == kElectric ? first + 1 : first; n < last; ++n)
      add(field == kElectric ? kNode : kMid, n);
    add(kNode, last);
  }
  return edges;
}

GridPoint Device::cell_at(Field field, const RealVector& point) const {
  GridPoint cell{};
  for (const Axis a : kAxes) {
    const GridAxis& axis = grid_[a];
    if (axis.is_uniform()) continue;
    const double position = metres() * point[a] + 100 * axis.tolerance();
    const int middle = axis.cell_at(position);
    const bool takes_high_node = field == kMagnetic && position > axis.position(kMid, middle);
    cell[a] = takes_high_node ? (middle + 1) % axis.count(kNode) : middle;
  }
  return cell;
}

LazyMedia Device::media(double frequency) const {
  Warnings unheard;  // the run gives them
  if (!geometry_) geometry_.emplace(scene_, grid_, unheard);
  return {*geometry_, frequency, frequency};
}

}  // namespace afdfd
