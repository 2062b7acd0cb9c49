#include "view/device_knobs.hpp"

#include "view/row_knobs.hpp"

namespace afdfd {

DeviceKnobs::DeviceKnobs(const Subject& subject, const Knobs& own, std::size_t planes_each)
    : subject_(subject),
      planes_each_(planes_each),
      knobs_(sweep_knobs(subject.sweep(), subject.selection)),
      first_own_(knobs_.size()) {
  // Each point needs the scene read and its shapes traced again.
  for (Knob& knob : knobs_) {
    if (!knob.is_asked) knob.keep(knobs_.size() == 1 ? 5 : knobs_.size() == 2 ? 3 : 2);
  }
  knobs_.insert(knobs_.end(), own.begin(), own.end());
  const Device& device = subject.first_device();
  const SliceKnobs slices = slices_of(device);
  slices.add_to(knobs_);
  const auto cells = [&](Axis a) { return static_cast<std::size_t>(device.grid()[a].cells()); };
  cells_ = slices.most_cells({cells(0), cells(1), cells(2)});
}

const Device& DeviceKnobs::device(const Turns& turns) const {
  return subject_.device(point_at(subject_.sweep(), turns.indices));
}

SliceKnobs DeviceKnobs::slices_of(const Device& device) const {
  return {device.range(), device.focus(), subject_.selection, subject_.notation.length_unit,
          planes_each_,   false};
}

}  // namespace afdfd
