#pragma once

#include "fdtd/layout.hpp"
#include "fdtd/stimulus.hpp"

namespace afdfd {

/// The samples that the monitors read, numbered in the order of the grid. It takes two bits for each of the
/// grid's.
class WatchedSamples {
 public:
  /// Finds them by a rehearsal of each monitor. Components that are not active are left out.
  WatchedSamples(const Stimulus& stimulus, const Components& active);

  std::size_t size() const { return before_.back(); }
  /// Empty if it is not active.
  std::optional<std::size_t> number_of(const Sample& sample) const;
  std::vector<Address> addresses(const Layout& layout) const;
  /// A few for each monitor.
  const std::vector<std::vector<Sample>>& delegates() const { return delegates_; }

 private:
  std::size_t bit_of(const Sample& sample) const {
    return grid_.index(sample) + (sample.field == kElectric ? 0 : electric_count_);
  }

  const YeeGrid& grid_;
  Components active_;
  Index electric_count_;
  std::vector<std::uint64_t> words_;
  /// The number of samples in the words before each, and then in all.
  std::vector<std::size_t> before_;
  std::vector<std::vector<Sample>> delegates_;
};

/// Samples from all over the range, and the same in each run.
std::vector<Sample> scattered_samples(const YeeGrid& grid, const Components& active);

/// What turns a stored value into V/m or A/m.
double stored_to_si(const Geometry& geometry, const Sample& sample);

}  // namespace afdfd
