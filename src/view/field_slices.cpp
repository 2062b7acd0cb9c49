#include "view/field_slices.hpp"

#include <algorithm>

#include "view/labels.hpp"
#include "view/maps.hpp"

namespace afdfd {
namespace {

/// With fewer cells along its longer side, a map looks like a mosaic.
constexpr double kSmoothCells = 200;
/// A dipole's own field rises as the cube of the nearness, over a few cells on every side.
constexpr std::size_t kCellsAroundDipole = 60;

std::vector<double> divided(const std::vector<double>& edges, std::size_t parts) {
  std::vector<double> fine{edges.front()};
  for (std::size_t n = 1; n < edges.size(); ++n) {
    for (std::size_t part = 1; part <= parts; ++part)
      fine.push_back(
          std::lerp(edges[n - 1], edges[n], static_cast<double>(part) / static_cast<double>(parts)));
  }
  return fine;
}

/// An odd number, so that a cell's centre stays a sample.
std::size_t parts_for(const Raster& raster, double most_cells) {
  const auto columns = static_cast<double>(raster.columns());
  const auto rows = static_cast<double>(raster.rows());
  const auto parts = static_cast<std::size_t>(
      std::min(kSmoothCells / std::max(columns, rows), std::sqrt(most_cells / (columns * rows))));
  return parts < 3 ? 1 : parts - 1 + parts % 2;
}

bool has_dipole(const Scene* scene, const std::string& source) {
  return scene != nullptr &&
         std::any_of(scene->excitations.begin(), scene->excitations.end(),
                     [&](const Excitation& e) { return e.name == source && !e.dipoles.empty(); });
}

}  // namespace

FieldSlice::FieldSlice(const Subject& subject, const StoredFields& fields, const StoredRow& row,
                       const Slice& slice, double most_cells)
    : fields(fields), row(row) {
  auto edges = edges_within({fields.edges(0), fields.edges(1), fields.edges(2)}, slice, most_cells);
  raster = slice.raster(edges, subject.notation.length_unit);
  if (slice.up) {
    const std::size_t parts = parts_for(raster, most_cells);
    const std::size_t cells = raster.columns() * raster.rows();
    if (has_dipole(subject.scene, row.axes[1].labels[row.indices[1]]))
      swamping_cells_ = std::clamp(kCellsAroundDipole, cells / 20, cells / 4) * parts * parts;
    for (const Axis a : {slice.across, *slice.up}) edges[a] = divided(edges[a], parts);
    raster = slice.raster(edges, subject.notation.length_unit);
  }
  raster.marks = subject.outlines(row.point, slice);
  for (const Axis a : kAxes)
    positions_[a] = slice.box[a].width() > 0 ? middles_of(edges[a]) : std::vector{slice.box[a].low};
}

std::vector<std::complex<float>> FieldSlice::read(const std::string& name,
                                                  std::optional<std::size_t> frame) const {
  std::vector<std::size_t> leading = row.indices;
  if (frame) leading.push_back(*frame);
  const std::vector<Complex> stored = fields.read_at(name, leading, positions_);
  std::vector<std::complex<float>> values(stored.size());
  for (std::size_t n = 0; n < values.size(); ++n)
    values[n] = std::complex<float>(stored[n % raster.columns() * raster.rows() + n / raster.columns()]);
  return values;
}

double FieldSlice::limit_of(const std::vector<float>& values) const {
  return robust_limit(raster, values, swamping_cells_);
}

FieldKnobs::FieldKnobs(const Subject& subject, std::string monitor, const std::string& array,
                       std::size_t planes_each)
    : subject_(subject),
      monitor_(std::move(monitor)),
      planes_each_(planes_each),
      focus_(subject.focus()),
      rows_(*subject.file, *subject.file->find(monitor_, array), 2, subject.selection, subject.notation) {
  // A sweep may flatten the region at some points, which are then left out.
  std::ptrdiff_t most_axes = 0;
  for (const Index point : spread_over(subject.selection.points(), 50)) {
    const StoredFields fields(*subject.file, monitor_, point);
    const auto axes = std::count_if(kAxes.begin(), kAxes.end(), [&](Axis a) { return !fields.is_flat(a); });
    if (axes <= most_axes || !fields.exists()) continue;
    if (point != subject.selection.points().front()) rows_.prefer(point);
    most_axes = axes;
    first_.emplace(fields);
  }
}

double FieldKnobs::cells() const {
  return slices_of(*first_).most_cells({first_->cells(0), first_->cells(1), first_->cells(2)});
}

Knobs FieldKnobs::with(const Knobs& own) const {
  Knobs knobs = rows_.knobs();
  knobs.push_back(Knob::of({"place"}, {""}));
  knobs.insert(knobs.end(), own.begin(), own.end());
  slices_of(*first_).add_to(knobs);
  return knobs;
}

std::optional<FigureContent> FieldKnobs::figure(Turns& turns, double most_cells, const Draw& draw) const {
  const std::optional<StoredRow> row = rows_.row(turns);
  if (!row) return std::nullopt;
  const StoredFields fields(*subject_.file, monitor_, row->point);
  const auto is_like_first = [&](Axis a) { return fields.is_flat(a) == first_->is_flat(a); };
  if (!fields.exists() || !std::all_of(kAxes.begin(), kAxes.end(), is_like_first)) return std::nullopt;
  turns.options[first_own() - 1] = place_of(fields);
  const std::optional<Slice> slice = slices_of(fields).slice(turns);
  return slice ? draw(FieldSlice(subject_, fields, *row, *slice, most_cells)) : std::nullopt;
}

std::string FieldKnobs::place_of(const StoredFields& fields) const {
  std::string text;
  for (const Axis a : kAxes) {
    const bool varies =
        subject_.scene != nullptr ? subject_.scene->domain[a].has_value() : fields.edges(a).front() != 0;
    if (!varies || !fields.is_flat(a) || !subject_.selection.planes(a).empty()) continue;
    text += (text.empty() ? "" : ", ") + std::string(1, axis_name(a)) + " = " +
            quantity_text(fields.edges(a).front(), subject_.notation.length_unit);
  }
  return text;
}

SliceKnobs FieldKnobs::slices_of(const StoredFields& fields) const {
  Box box;
  for (const Axis a : kAxes) box[a] = {fields.edges(a).front(), fields.edges(a).back()};
  return {box, focus_, subject_.selection, subject_.notation.length_unit, planes_each_, true};
}

}  // namespace afdfd
