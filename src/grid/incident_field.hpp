#pragma once

#include "grid/grid_wave.hpp"

namespace afdfd {

class Stack;
class StackMedia;
class WaveSum;

/// What a wave travels through before the scene's objects are put in.
struct Host {
  /// Where it starts.
  Medium medium;
  /// Null if that medium fills all space.
  std::shared_ptr<const Stack> stack;
  double frequency = 0;
  /// That at which the stack's materials are taken.
  double material_frequency = 0;
};

/// How much of an incident field to work out. A rough beam is not checked for images.
enum class Detail { carrier_only, rough, full };

/// The field of a plane wave or a beam in its host, as the difference equations have it.
class IncidentField {
 public:
  /// Throws InputError if the host or the grid cannot carry it.
  IncidentField(const Scene& scene, const PlaneWave& wave, const Host& host, const YeeGrid& grid,
                Detail detail = Detail::full);

  double frequency() const { return host_.frequency; }
  /// The wave vector along periodic and uniform axes, and zero along the others.
  RealVector bloch() const { return bloch_; }
  /// Of the wave that comes in, as the grid measures it, in W/m².
  RealVector poynting() const;
  /// Whether the medium where it starts is.
  bool is_lossless() const { return afdfd::is_lossless(host_.medium); }
  /// Whether it is one plane wave in one isotropic medium.
  bool is_plain() const { return plain_.has_value(); }
  bool is_layered() const { return host_.stack != nullptr; }
  /// E at the origin, or at a beam's focus.
  ComplexVector polarization() const;

  /// The axis that layers lie across.
  Axis normal() const { return normal_; }
  /// The host's ε or μ in half of a cell along that.
  const Tensor& tensor(Field field, int half_cell) const;
  /// Whether a tensor of the host couples an axis to another, anywhere.
  bool couples(Axis axis) const { return couples_[axis]; }
  bool is_coupled() const { return couples_[0] || couples_[1]; }
  bool has_lossy_layers() const { return has_lossy_layers_; }
  /// Of a beam: the share of its field at the focus that is missing or too much, and the share that images
  /// add in the range.
  double error_at_focus() const { return error_at_focus_; }
  double strength_of_images() const { return strength_of_images_; }

  /// Superposes a wave with the same direction and host.
  void add(const IncidentField& other);
  Complex at(const Sample& sample) const;
  /// About how the wave that comes in varies from place to place, with 1 at the origin or the focus.
  Complex carrier(const Staggering& place, const GridPoint& point) const;
  /// All of a field's samples.
  FieldValues values(Field field) const;

 private:
  class Builder;

  const YeeGrid* grid_;
  Host host_;
  Method method_;
  /// Off the grid.
  std::vector<PlaneMode> launched_;
  RealVector origin_;
  RealVector bloch_;
  Axis normal_ = 0;
  std::optional<GridWave> plain_;

  // These serve if it is not plain.
  std::optional<GridMedium> entry_medium_;
  std::vector<PlaneMode> incoming_;
  std::shared_ptr<const StackMedia> layers_;
  std::vector<std::shared_ptr<const WaveSum>> sums_;
  std::array<bool, 3> couples_{};
  bool has_lossy_layers_ = false;
  double error_at_focus_ = 0;
  double strength_of_images_ = 0;
};

}  // namespace afdfd
