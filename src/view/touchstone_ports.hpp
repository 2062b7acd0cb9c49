#pragma once

#include "afdfd/model/scene.hpp"
#include "core/warnings.hpp"
#include "monitors/jones.hpp"

namespace afdfd {

/// Each is an index into a JonesVector.
enum PortPolarization { kPortP, kPortS };

/// The axes of a port's wave. The part of p̂ along the layer is the same whichever way the wave travels.
struct PortAxes {
  RealVector p;
  RealVector s;

  JonesVector parts_of(const ComplexVector& e) const {
    return {dot(e, to_complex(p)), dot(e, to_complex(s))};
  }
  ComplexVector field_of(const JonesVector& parts) const {
    return parts[kPortP] * to_complex(p) + parts[kPortS] * to_complex(s);
  }
};

/// The ports of a scene: each of the polarisations on the first side, and then on the second. All have the
/// same wave vector along the layer.
struct Ports {
  /// The one that sets that wave vector.
  Excitation source;
  Axis normal = 0;
  /// ŝ
  RealVector s;
  /// The source's side comes first.
  std::vector<Side> sides;
  std::vector<PortPolarization> polarizations;
  /// The refractive index, by side and by the scene's frequencies.
  std::array<std::vector<double>, 2> index;

  std::size_t count() const { return sides.size() * polarizations.size(); }
  /// k̂ of the wave that comes in from a side.
  RealVector direction_from(Side side, std::size_t frequency) const;
  /// For a wave with this wave vector, which the grid may have turned a little.
  PortAxes axes_for(const RealVector& k) const;
  /// The parts of a source's E, as a unit vector. Zero if it does not say what they are.
  JonesVector polarization_of(const Excitation& wave) const;
};

struct PortRequest {
  /// 1, 2 or 4.
  std::size_t count = 4;
  /// The first of these that is one plane wave sets the angle. Empty stands for all of the scene's.
  std::vector<std::string> sources;
  /// For messages: the point of a sweep, if the scene is one.
  std::string point;
};

/// Throws InputError with the cause if the scene has no such ports.
Ports find_ports(const Scene& scene, const PortRequest& request, Warnings& warnings);

}  // namespace afdfd
