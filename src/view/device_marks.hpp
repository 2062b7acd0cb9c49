#pragma once

#include "view/device.hpp"

namespace afdfd {

/// The outlines, the PML, and the sources and monitors as they are seen along the slice's normal.
std::vector<Mark> device_marks(const Device& device, const Slice& slice);

}  // namespace afdfd
