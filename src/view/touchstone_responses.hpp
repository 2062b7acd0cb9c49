#pragma once

#include "afdfd/study/run.hpp"
#include "view/stored_file.hpp"
#include "view/touchstone_ports.hpp"

namespace afdfd {

/// What leaves through one side, as the `diffraction` monitor has it, in exp(+jωt).
struct SpecularExit {
  /// Shares of the incident power: in all orders, and in order 0,0.
  double total = 0;
  double efficiency = 0;
  ComplexVector e;
};

/// What becomes of a wave that comes in through a port's side.
struct PortResponse {
  Side side = 0;
  JonesVector polarization{};
  /// By the scene's frequencies: reflected, and transmitted if the other side has ports.
  std::vector<std::array<SpecularExit, 2>> exits{};
};

/// As many for each side, in the ports' order, as there are polarisations, and not parallel. Those that a
/// point of the file holds are read, and the rest are solved on the same grid. If an earlier run wrote the
/// file, one that it holds is solved too, and there is a warning if the two differ.
std::vector<PortResponse> port_responses(const Scene& scene, const Ports& ports, const StoredFile& file,
                                         Index point, bool is_from_earlier_run, const RunOptions& options,
                                         Warnings& warnings);

}  // namespace afdfd
