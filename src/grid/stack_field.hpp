#pragma once

#include "grid/stack_media.hpp"

namespace afdfd {

/// How each component of E and H varies along one axis, by field and component.
using FieldProfiles = std::array<std::array<std::vector<Complex>, 3>, 2>;

/// The field that a mode makes in a stack, as the difference equations have it. The mode comes from the side
/// `entry`, and has its amplitude on the node where the range ends. Beyond the range the field goes on as if
/// there were no PML.
FieldProfiles stack_field(const StackMedia& media, const YeeGrid& grid, double frequency, Method method,
                          const PlaneMode& incoming, Side entry);

}  // namespace afdfd
