#include "fdtd/sample_list.hpp"

#include <numeric>

#include "afdfd/core/error.hpp"

namespace afdfd {

SampleList::SampleList(std::vector<Address> addresses, const Layout& layout)
    : addresses_(std::move(addresses)) {
  if (!layout.overlaps_steps()) return;
  if (size() > std::numeric_limits<std::uint32_t>::max())
    throw RunError("the monitors cover over 4e9 samples; make their regions smaller");
  const auto plane_of = [&](Address address) {
    return layout.chunks()[address.chunk].plane_of(static_cast<Index>(address.offset));
  };
  starts_.resize(layout.chunks()[0][0].count + 1);
  for (const Address address : addresses_) ++starts_[plane_of(address) + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());

  std::vector<std::size_t> next = starts_;
  std::vector<Address> sorted(size());
  places_.reserve(size());
  for (const Address address : addresses_) sorted[places_.emplace_back(next[plane_of(address)]++)] = address;
  addresses_ = std::move(sorted);
}

std::pair<std::size_t, std::size_t> SampleList::places_in(const Glimpse& glimpse) const {
  if (starts_.empty()) return {0, size()};
  return {starts_[glimpse.first], starts_[glimpse.end]};
}

}  // namespace afdfd
