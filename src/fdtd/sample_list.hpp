#pragma once

#include "fdtd/stepper.hpp"

namespace afdfd {

/// Samples to be read while steps overlap. Each has a place in the order in which the steps reach them.
class SampleList {
 public:
  SampleList(std::vector<Address> addresses, const Layout& layout);

  std::size_t size() const { return addresses_.size(); }
  /// Of the sample that was given with this number.
  std::size_t place_of(std::size_t number) const { return places_.empty() ? number : places_[number]; }
  /// The first place, and one past the last.
  std::pair<std::size_t, std::size_t> places_in(const Glimpse& glimpse) const;
  /// From the place `first` on.
  void read(const Glimpse& glimpse, std::size_t first, std::span<Complex> values) const {
    glimpse.stepper.read(std::span(addresses_).subspan(first, values.size()), values.data());
  }

 private:
  std::vector<Address> addresses_;
  /// Both are empty if steps do not overlap. The second has each plane's first place, and the size.
  std::vector<std::uint32_t> places_;
  std::vector<std::size_t> starts_;
};

}  // namespace afdfd
