#pragma once

#include "afdfd/model/sweep.hpp"
#include "core/hdf5.hpp"

namespace afdfd {

/// A dataset whose first axes are those of a sweep, written point after point. Indices leave those axes out.
class FileArray {
 public:
  /// `shape` is that of one point's part.
  FileArray(hid_t group, const std::string& name, hid_t type, const Sweep& sweep, std::vector<hsize_t> shape,
            hdf5::Fill fill);

  hid_t id() const { return handle_; }

  /// Straight to the file. The axes that `start` lacks start at zero.
  void write_block(Index point, const std::vector<hsize_t>& start, const std::vector<hsize_t>& count,
                   const void* values) const;

  /// Begins a point's part in memory, since each write to the file takes as long as thousands of numbers. It
  /// is zero in this share of its length, and NaN after that. Every point must be begun, in order.
  void begin_point(Index point, hsize_t filled, hsize_t out_of);
  /// Into that part, over all of the axes after the leading ones.
  void put(const std::vector<hsize_t>& leading, std::span<const Complex> values);

  void close();

 private:
  void flush();

  hdf5::Handle handle_;
  hid_t type_;
  const Sweep& sweep_;
  std::vector<hsize_t> shape_;
  /// Of real numbers, in one element and in one point's part.
  std::size_t width_;
  std::size_t part_size_;
  /// The parts of some points that follow one another along the sweep's last axis.
  Index first_pending_ = 0;
  std::vector<double> pending_;
};

}  // namespace afdfd
