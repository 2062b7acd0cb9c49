#include "fdfd/iteration_cost.hpp"

namespace afdfd {

bool iterates_symmetrically(const SampledMedia& media, const RealVector& bloch) {
  return length(bloch) == 0 && matrix_traits(media, bloch).symmetric;
}

double seconds_per_iteration(const YeeGrid& grid, const MatrixTraits&) { return 2e-7 * grid.cell_count(); }

}  // namespace afdfd
