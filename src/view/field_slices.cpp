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
    if (has_dipole(subject.scene, row.axes[1].labels[row.indices[1]]))
      swamping_cells_ = std::min(kCellsAroundDipole, raster.columns() * raster.rows() / 4) * parts * parts;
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
  for (const Index point : subject.selection.points()) {
    if (first_.emplace(*subject.file, monitor_, point).exists()) break;
    first_.reset();
  }
  if (first_ && first_->is_flat(0) && first_->is_flat(1) && first_->is_flat(2)) first_.reset();
}

double FieldKnobs::cells() const {
  return slices_of(*first_).most_cells({first_->cells(0), first_->cells(1), first_->cells(2)});
}

Knobs FieldKnobs::with(const Knobs& own) const {
  Knobs knobs = rows_.knobs();
  knobs.insert(knobs.end(), own.begin(), own.end());
  slices_of(*first_).add_to(knobs);
  return knobs;
}

std::optional<FigureContent> FieldKnobs::figure(Turns& turns, double most_cells, const Draw& draw) const {
  const std::optional<StoredRow> row = rows_.row(turns);
  if (!row) return std::nullopt;
  const StoredFields fields(*subject_.file, monitor_, row->point);
  const std::optional<Slice> slice = fields.exists() ? slices_of(fields).slice(turns) : std::nullopt;
  return slice ? draw(FieldSlice(subject_, fields, *row, *slice, most_cells)) : std::nullopt;
}

SliceKnobs FieldKnobs::slices_of(const StoredFields& fields) const {
  Box box;
  for (const Axis a : kAxes) box[a] = {fields.edges(a).front(), fields.edges(a).back()};
  return {box, focus_, subject_.selection, subject_.notation.length_unit, planes_each_, true};
}

}  // namespace afdfd
