#pragma once

#include "input/pole_fit.hpp"
#include "input/scope.hpp"

namespace afdfd {

/// A principal value of ε that a file gives against frequency.
struct MeasuredValue {
  std::shared_ptr<const MeasuredSpectrum> spectrum;
  /// Under fdtd, this takes the place of the spectrum in all that the run does.
  std::shared_ptr<const PoleFit> fit;

  void add_to(Properties& properties, Axis axis) const;
};

/// What the material says besides the file.
struct MeasuredContext {
  std::string material;
  /// If not, the key is `epsilon`.
  bool is_index = true;
  double extinction = 0;
  double loss_tangent = 0;
  bool gain = false;
};

/// `{file: ...}`, checked at each of the scene's frequencies.
MeasuredValue read_measured(const Value& value, const MeasuredContext& context, const Scene& scene,
                            Scope& scope);

}  // namespace afdfd
