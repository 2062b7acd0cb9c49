#pragma once

#include "fdtd/stage.hpp"

// The steps part the total field from the scattered one in D and B. Where a junction on the total-field
// surface couples components, the E and H that follow from those hold a little more or less of the incident
// wave than the region says: a blur, which sources and monitors must allow for.

namespace afdfd {

/// False if a sample surely has none.
bool is_blurred(const Stage& stage, const IncidentField& field, const TotalFieldRegion& region,
                const Sample& sample);

/// In V/m or A/m.
Complex surface_blur(const Stage& stage, const IncidentField& field, const TotalFieldRegion& region,
                     const Sample& sample);

}  // namespace afdfd
