#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// A small residual bounds the error only in relation to the strongest fields. Behind a shield, or around a
/// weak scatterer, a monitor sees far weaker ones, and a power may be a small difference of large flows.
///
/// Given a likely error of the fields, this is the largest share in doubt of what any monitor reads or of any
/// such power, over the share that is allowed.
double excess_doubt(const Setting& setting, const FieldReader& value, const FieldReader& doubt);

}  // namespace afdfd
