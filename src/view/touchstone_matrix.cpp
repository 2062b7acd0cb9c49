#include "view/touchstone_matrix.hpp"

#include <fmt/core.h>

#include <map>

#include "core/constants.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

/// The largest share of the incident power that misses the ports in some way.
struct StrayPower {
  double share = 0;
  double frequency = 0;

  void include(double other, double hertz) {
    if (other > share) *this = {other, hertz};
  }

  void warn(const char* where, const char* advice, Warnings& warnings) const {
    constexpr double kWorthAWarning = 1e-5;
    if (share < kWorthAWarning) return;
    warnings.add(
        fmt::format("touchstone {}", where),
        fmt::format("--touchstone: up to {:.3g}% of the power, at {}, leaves in {}, so it looks like "
                    "loss{}",
                    100 * share, format_frequency(frequency), where, advice));
  }
};

class MatrixBuilder {
 public:
  MatrixBuilder(const Scene& scene, const YeeGrid& grid, const Ports& ports,
                const std::vector<PortResponse>& responses)
      : scene_(scene), grid_(grid), ports_(ports), responses_(responses), each_(ports.polarizations.size()) {}

  PortMatrix matrix_at(std::size_t frequency) {
    PortMatrix matrix{scene_.frequencies[frequency], {ports_.count(), std::vector<Complex>(ports_.count())}};
    for (std::size_t from = 0; from < ports_.sides.size(); ++from) {
      for (std::size_t to = 0; to < ports_.sides.size(); ++to) {
        const JonesMatrix block = block_between(from, to, frequency);
        for (std::size_t n = 0; n < each_ * each_; ++n) {
          matrix.elements[to * each_ + n / each_][from * each_ + n % each_] =
              block[ports_.polarizations[n % each_]][ports_.polarizations[n / each_]];
        }
      }
    }
    return matrix;
  }

  void warn(Warnings& warnings) const {
    in_orders_.warn("higher diffraction orders", "; the file has only order 0,0", warnings);
    crossed_.warn("the other polarisation", "; a file with ports for both has it", warnings);
  }

 private:
  /// The grid's differences turn a wave a little, and its s and p with it.
  PortAxes axes_on_grid(Side side, bool comes_in, std::size_t frequency) const {
    const double wavenumber =
        ports_.index[side][frequency] * vacuum_wavenumber(scene_.frequencies[frequency]);
    const RealVector exact = wavenumber * ports_.direction_from(side, frequency);
    RealVector k;
    for (const Axis a : axes_across(ports_.normal)) k[a] = grid_[a].difference_wavenumber(exact[a]);
    k[ports_.normal] = std::copysign(std::sqrt(wavenumber * wavenumber - dot(k, k)),
                                     comes_in ? exact[ports_.normal] : -exact[ports_.normal]);
    return ports_.axes_for(k);
  }

  /// In an isotropic medium, s and p carry power in proportion to |E|².
  static JonesVector with_power(const JonesVector& parts, double power) {
    const double size = std::hypot(std::abs(parts[0]), std::abs(parts[1]));
    const double scale = size > 0 ? std::sqrt(std::max(power, 0.0)) / size : 0;
    return {scale * parts[0], scale * parts[1]};
  }

  /// From one of the ports' sides to another. With one polarisation, the other's column stays zero.
  JonesMatrix block_between(std::size_t from, std::size_t to, std::size_t frequency) {
    const Side entry = ports_.sides[from];
    const PortAxes launched = ports_.axes_for(ports_.direction_from(entry, frequency));
    const PortAxes incoming = axes_on_grid(entry, true, frequency);
    const PortAxes outgoing = axes_on_grid(ports_.sides[to], false, frequency);
    const int other = 1 - ports_.polarizations[0];
    JonesMatrix inputs{};
    JonesMatrix outputs{};
    for (std::size_t n = 0; n < each_; ++n) {
      const PortResponse& response = responses_[from * each_ + n];
      const SpecularExit& exit = response.exits[frequency][from == to ? 0 : 1];
      inputs[n] = with_power(incoming.parts_of(launched.field_of(response.polarization)), 1);
      outputs[n] = with_power(outgoing.parts_of(exit.e), exit.efficiency);
      in_orders_.include(exit.total - exit.efficiency, scene_.frequencies[frequency]);
    }
    if (each_ == 1) {
      inputs[1][other] = 1;
      crossed_.include(std::norm(outputs[0][other]), scene_.frequencies[frequency]);
    }
    return matrix_between(inputs, outputs);
  }

  const Scene& scene_;
  const YeeGrid& grid_;
  const Ports& ports_;
  const std::vector<PortResponse>& responses_;
  /// The ports on a side.
  std::size_t each_;
  StrayPower in_orders_;
  StrayPower crossed_;
};

}  // namespace

std::vector<PortMatrix> port_matrices(const Scene& scene, const YeeGrid& grid, const Ports& ports,
                                      const std::vector<PortResponse>& responses, Warnings& warnings) {
  std::map<double, std::size_t> ascending;
  for (std::size_t n = 0; n < scene.frequencies.size(); ++n) ascending.try_emplace(scene.frequencies[n], n);
  MatrixBuilder builder(scene, grid, ports, responses);
  std::vector<PortMatrix> matrices;
  matrices.reserve(ascending.size());
  for (const auto& [hertz, n] : ascending) matrices.push_back(builder.matrix_at(n));
  builder.warn(warnings);
  return matrices;
}

}  // namespace afdfd
