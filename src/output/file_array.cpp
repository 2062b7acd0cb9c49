#include "output/file_array.hpp"

#include <limits>
#include <numeric>

#include "afdfd/core/error.hpp"

namespace afdfd {
namespace {

std::vector<hsize_t> joined(const std::vector<Index>& leading, const std::vector<hsize_t>& rest) {
  std::vector<hsize_t> all(leading.begin(), leading.end());
  all.insert(all.end(), rest.begin(), rest.end());
  if (all.size() > H5S_MAX_RANK)
    throw RunError(
        "an array would have more than the 32 axes that HDF5 allows; sweep fewer parameters, or list the "
        "points");
  return all;
}

}  // namespace

FileArray::FileArray(hid_t group, const std::string& name, hid_t type, const Sweep& sweep,
                     std::vector<hsize_t> shape, hdf5::Fill fill)
    : handle_(hdf5::create_dataset(group, name, type, joined(sweep.shape(), shape), fill)),
      type_(type),
      sweep_(sweep),
      shape_(std::move(shape)),
      width_(H5Tget_size(type) / sizeof(double)),
      part_size_(std::accumulate(shape_.begin(), shape_.end(), width_, std::multiplies<>())) {}

void FileArray::write_block(Index point, const std::vector<hsize_t>& start, const std::vector<hsize_t>& count,
                            const void* values) const {
  const std::vector<Index> place = sweep_.place_of(point);
  std::vector<hsize_t> corner = joined(place, start);
  corner.resize(place.size() + count.size());
  hdf5::write_block(handle_, type_, corner, joined(std::vector<Index>(place.size(), 1), count), values);
}

void FileArray::begin_point(Index point, hsize_t filled, hsize_t out_of) {
  constexpr std::size_t kMostPending = 2048;
  if (sweep_.empty() || point % sweep_.shape().back() == 0 || pending_.size() >= kMostPending) flush();
  if (pending_.empty()) first_pending_ = point;
  const std::size_t start = pending_.size();
  pending_.resize(start + part_size_ / out_of * filled, 0);
  pending_.resize(start + part_size_, std::numeric_limits<double>::quiet_NaN());
}

void FileArray::put(const std::vector<hsize_t>& leading, std::span<const Complex> values) {
  std::size_t index = 0;
  for (std::size_t axis = 0; axis < shape_.size(); ++axis)
    index = index * shape_[axis] + (axis < leading.size() ? leading[axis] : 0);
  double* to = &pending_[pending_.size() - part_size_ + width_ * index];
  for (const Complex value : values) {
    *to++ = value.real();
    if (width_ == 2) *to++ = value.imag();
  }
}

void FileArray::flush() {
  if (pending_.empty()) return;
  const std::vector<Index> place = sweep_.place_of(first_pending_);
  std::vector<Index> points(place.size(), 1);
  if (!points.empty()) points.back() = static_cast<Index>(pending_.size() / part_size_);
  hdf5::write_block(handle_, type_, joined(place, std::vector<hsize_t>(shape_.size())),
                    joined(points, shape_), pending_.data());
  pending_.clear();
}

void FileArray::close() {
  flush();
  handle_.close();
}

}  // namespace afdfd
