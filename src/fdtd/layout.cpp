#include "fdtd/layout.hpp"

#include <algorithm>

#include "core/constants.hpp"

namespace afdfd {
namespace {

/// A step's two curls and two sets of junctions reach this far.
constexpr int kLowHalo = 1;
constexpr int kHighHalo = 2;
/// A thinner chunk would be mostly halo.
constexpr int kThinnestChunk = 12;
/// In about 12 MB.
constexpr double kCellsInCache = 400'000;

int padded(int count) { return (count + kRowQuantum - 1) / kRowQuantum * kRowQuantum; }

bool can_drop_last_node(const GridAxis& axis) { return axis.is(1, Boundary::pml) && axis.is_shorted(0); }

/// The work in a row along this axis, for each of its cells.
double row_cost(const GridAxis& axis) {
  constexpr double kCostOfRow = 40;
  if (axis.is_uniform()) return kInfinity;
  const int slots = axis.is_periodic() ? axis.cells() + kLowHalo + kHighHalo
                                       : axis.cells() + (can_drop_last_node(axis) ? 0 : 1);
  return (padded(slots) + (axis.is_periodic() ? 2 : 1) * kCostOfRow) / slots;
}

std::vector<Slots> cut_into(const GridAxis& axis, int slots, int pieces) {
  std::vector<Slots> result;
  for (int n = 0; n < pieces; ++n) {
    const auto begin = static_cast<int>(Index{slots} * n / pieces);
    const auto own = static_cast<int>(Index{slots} * (n + 1) / pieces) - begin;
    const int low = n > 0 || axis.is_periodic() ? kLowHalo : 0;
    const int high = n + 1 < pieces || axis.is_periodic() ? kHighHalo : 0;
    result.push_back({begin - low, low + own + high, low, low + own});
  }
  return result;
}

}  // namespace

ChunkShape::ChunkShape(const std::array<Slots, 3>& slots, const Components& active, int parts)
    : slots_(slots),
      row_length_(padded(slots[2].count)),
      parts_(parts),
      part_size_(kZeroRow + row_length_ + kRowQuantum) {
  // The gap keeps like rows of the six arrays out of the same cache sets.
  constexpr Index kGap = Index{11} * kRowQuantum;
  for (const Field field : kFields) {
    for (const Axis component : kAxes) {
      if (!active[field][component]) continue;
      start_[field][component] = part_size_;
      part_size_ += Index{row_count()} * row_length_ + kGap;
    }
  }
}

int ChunkShape::plane_of(Index offset) const {
  Index start = kZeroRow;
  for (const auto& starts : start_) {
    for (const Index candidate : starts) start = candidate <= offset ? std::max(start, candidate) : start;
  }
  return static_cast<int>((offset - start) / (Index{slots_[1].count} * row_length_));
}

Layout::Layout(const YeeGrid& grid, const RealVector& bloch, const Components& active, bool is_complex,
               int chunks)
    : grid_(&grid), bloch_(bloch) {
  for (const int shift : {1, 2}) {
    if (row_cost(grid[(2 + shift) % 3]) < row_cost(grid[grid_axis(2)])) shift_ = shift;
  }
  drops_last_node_ = can_drop_last_node(grid[grid_axis(2)]);
  // That needs each chunk to hold all planes, with no halo among them.
  const GridAxis& planes = grid[grid_axis(0)];
  overlaps_steps_ = grid.cell_count() > kCellsInCache && !planes.has_bloch_phase() &&
                    grid[grid_axis(1)].cells() >= chunks * kThinnestChunk;

  Components local_active;
  for (const Axis a : kAxes) {
    const GridAxis& axis = grid[grid_axis(a)];
    const int slots = axis.count(kNode) - (a == 2 && drops_last_node_ ? 1 : 0);
    const int pieces =
        a == 2 || (a == 0 && overlaps_steps_) ? 1 : std::clamp(slots / kThinnestChunk, 1, chunks);
    chunks /= pieces;
    pieces_[a] = cut_into(axis, slots, pieces);
    for (const Field field : kFields) local_active[field][a] = active[field][grid_axis(a)];
  }
  for (const Slots& outer : pieces_[0]) {
    for (const Slots& middle : pieces_[1])
      chunks_.emplace_back(std::array{outer, middle, pieces_[2][0]}, local_active, is_complex ? 2 : 1);
  }
}

int Layout::index_of(const Slots& slots, Axis local, Place place, int slot) const {
  const GridAxis& axis = (*grid_)[grid_axis(local)];
  const int index = slots.first + slot;
  if (index >= 0 && index < axis.count(place)) return index;
  return axis.has_bloch_phase() ? axis.image(place, index, 0).index : -1;
}

GridPoint Layout::position_of(int chunk) const {
  const auto across = static_cast<int>(pieces_[1].size());
  return {chunk / across, chunk % across, 0};
}

int Layout::number_of(const GridPoint& position) const {
  return position[0] * static_cast<int>(pieces_[1].size()) + position[1];
}

int Layout::owner(Axis local, int index) const {
  int piece = 0;
  while (piece + 1 < std::ssize(pieces_[local]) &&
         index >= pieces_[local][piece].first + pieces_[local][piece].own_end)
    ++piece;
  return piece;
}

std::vector<Transfer> Layout::transfers_to(int chunk) const {
  struct Part {
    int piece;
    int from;
    int to;
    int size;
    Complex phase;
  };
  std::array<std::vector<Part>, 3> parts;
  for (const Axis a : kAxes) {
    const Slots& slots = chunks_[chunk][a];
    parts[a].push_back(
        {position_of(chunk)[a], slots.own_begin, slots.own_begin, slots.own_end - slots.own_begin, 1});
    for (int slot = 0; slot < slots.count; ++slot) {
      if (slot >= slots.own_begin && slot < slots.own_end) continue;
      const Tap source = (*grid_)[grid_axis(a)].image(kNode, slots.first + slot, bloch_[grid_axis(a)]);
      const int piece = owner(a, source.index);
      parts[a].push_back({piece, source.index - pieces_[a][piece].first, slot, 1, source.weight});
    }
  }
  std::vector<Transfer> transfers;
  for_each_point({}, {int(parts[0].size()), int(parts[1].size()), int(parts[2].size())},
                 [&](const GridPoint& choice) {
                   if (choice == GridPoint{}) return;
                   Transfer& transfer = transfers.emplace_back();
                   GridPoint source{};
                   for (const Axis a : kAxes) {
                     const Part& part = parts[a][choice[a]];
                     std::tie(source[a], transfer.from[a], transfer.to[a], transfer.size[a]) =
                         std::tie(part.piece, part.from, part.to, part.size);
                     transfer.phase *= part.phase;
                   }
                   transfer.from_chunk = number_of(source);
                 });
  return transfers;
}

Address Layout::address_of(const Sample& sample) const {
  GridPoint position{};
  GridPoint slot{};
  for (const Axis a : kAxes) {
    position[a] = owner(a, sample.point[grid_axis(a)]);
    slot[a] = sample.point[grid_axis(a)] - pieces_[a][position[a]].first;
  }
  const ChunkShape& shape = chunks_[number_of(position)];
  const Index offset =
      slot[2] < shape[2].count
          ? shape.row(sample.field, local_axis(sample.component), 0, slot[0], slot[1]) + slot[2]
          : ChunkShape::kZeroRow;
  return {static_cast<std::uint16_t>(number_of(position)), static_cast<std::uint64_t>(offset)};
}

std::vector<Image> Layout::images_of(const GridPoint& point) const {
  std::vector<Image> images{{0, {}, 1}};
  for (const Axis a : kAxes) {
    const GridAxis& axis = (*grid_)[grid_axis(a)];
    const int periods = axis.is_periodic() ? kHighHalo : 0;
    std::vector<Image> next;
    for (int period = -periods; period <= periods; ++period) {
      const int index = point[grid_axis(a)] + period * axis.cells();
      for (int piece = 0; piece < std::ssize(pieces_[a]); ++piece) {
        const int slot = index - pieces_[a][piece].first;
        if (slot < 0 || slot >= pieces_[a][piece].count) continue;
        for (Image image : images) {
          image.chunk = image.chunk * static_cast<int>(pieces_[a].size()) + piece;
          image.slot[a] = slot;
          image.phase *= axis.image(kNode, index, bloch_[grid_axis(a)]).weight;
          next.push_back(image);
        }
      }
    }
    images = std::move(next);
  }
  return images;
}

}  // namespace afdfd
