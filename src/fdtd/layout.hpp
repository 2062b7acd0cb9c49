#pragma once

#include "grid/components.hpp"

// The fields are stored in chunks, one for each thread. Where a chunk meets another, or itself across a
// periodic end, it has a halo that is stepped like the rest and then overwritten. So a step needs no
// neighbours.
//
// Within a chunk, axes and components are renamed cyclically so that the rows, along axis 2, are long.

namespace afdfd {

/// Rows are padded to a whole number of the widest vectors.
inline constexpr int kRowQuantum = 16;

/// A chunk's extent along one axis. Slot n holds node and mid `first + n`.
struct Slots {
  int first = 0;
  int count = 0;
  /// The slots outside the halo.
  int own_begin = 0;
  int own_end = 0;
};

/// Where a chunk's fields lie in its storage. A complex run has a second part, laid out as the first.
class ChunkShape {
 public:
  ChunkShape(const std::array<Slots, 3>& slots, const Components& active, int parts);

  const Slots& operator[](Axis axis) const { return slots_[axis]; }
  int row_length() const { return row_length_; }
  int row_count() const { return slots_[0].count * slots_[1].count; }
  int parts() const { return parts_; }
  Index part_size() const { return part_size_; }
  bool is_active(Field field, Axis component) const { return start_[field][component] > 0; }

  /// Of a row of zeros, if there is no such row.
  Index row(Field field, Axis component, int part, int i, int j) const {
    const bool exists =
        is_active(field, component) && i >= 0 && i < slots_[0].count && j >= 0 && j < slots_[1].count;
    return exists
               ? part * part_size_ + start_[field][component] + Index{i * slots_[1].count + j} * row_length_
               : kZeroRow;
  }
  /// Of the sample at an offset. The row of zeros counts as in the first.
  int plane_of(Index offset) const;
  static constexpr Index kZeroRow = kRowQuantum;

 private:
  std::array<Slots, 3> slots_;
  int row_length_;
  int parts_;
  Index part_size_ = 0;
  std::array<std::array<Index, 3>, 2> start_{};
};

/// A box of one chunk's halo, and where its values come from.
struct Transfer {
  int from_chunk = 0;
  GridPoint from{};
  GridPoint to{};
  GridPoint size{};
  Complex phase = 1;
};

/// Of a sample's real part.
struct Address {
  std::uint64_t chunk : 16;
  std::uint64_t offset : 48;
};

/// A slot that holds a sample, times a Bloch phase.
struct Image {
  int chunk = 0;
  GridPoint slot{};
  Complex phase;
};

class Layout {
 public:
  /// There may be fewer chunks than asked for. `active` is by the grid's axes.
  Layout(const YeeGrid& grid, const RealVector& bloch, const Components& active, bool is_complex, int chunks);

  Axis grid_axis(Axis local) const { return (local + shift_) % 3; }
  Axis local_axis(Axis axis) const { return (axis + 3 - shift_) % 3; }
  /// Behind a PML the last node of a row holds only zeros, which the next row's first can stand for.
  bool drops_last_node() const { return drops_last_node_; }

  /// Whether the fields outgrow the cache, and a step may begin on the first planes before the one ahead of
  /// it has reached the last.
  bool overlaps_steps() const { return overlaps_steps_; }

  const std::vector<ChunkShape>& chunks() const { return chunks_; }
  /// The grid's index for a slot, or -1 if it has no sample with that place.
  int index_of(const Slots& slots, Axis local, Place place, int slot) const;

  std::vector<Transfer> transfers_to(int chunk) const;
  Address address_of(const Sample& sample) const;
  std::vector<Image> images_of(const GridPoint& point) const;

 private:
  GridPoint position_of(int chunk) const;
  int number_of(const GridPoint& position) const;
  /// The piece along an axis that owns an index.
  int owner(Axis local, int index) const;

  const YeeGrid* grid_;
  RealVector bloch_;
  int shift_ = 0;
  bool drops_last_node_ = false;
  bool overlaps_steps_ = false;
  std::array<std::vector<Slots>, 3> pieces_;
  std::vector<ChunkShape> chunks_;
};

}  // namespace afdfd
