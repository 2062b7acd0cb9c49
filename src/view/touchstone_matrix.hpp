#pragma once

#include "grid/yee_grid.hpp"
#include "view/touchstone_responses.hpp"

namespace afdfd {

/// S, with b = S a for the waves that go out and come in, scaled so that |a|² and |b|² are powers.
struct PortMatrix {
  double frequency = 0;
  /// By the port that a wave leaves through, and then the one that it enters.
  std::vector<std::vector<Complex>> elements;
};

/// By ascending frequency, each once. Warns of power that leaves on a port's side but not through a port.
std::vector<PortMatrix> port_matrices(const Scene& scene, const YeeGrid& grid, const Ports& ports,
                                      const std::vector<PortResponse>& responses, Warnings& warnings);

}  // namespace afdfd
