#pragma once

#include <map>

#include "afdfd/model/scene.hpp"
#include "input/data_map.hpp"
#include "input/dispersion.hpp"
#include "input/expression.hpp"
#include "input/measured_reader.hpp"

namespace afdfd {

/// One entry, three principal values, or nine entries by rows. Empty if the key is absent.
struct Entries {
  std::vector<Expression> values;
  Location where;

  bool empty() const { return values.empty(); }
};

struct Turn {
  Axis axis = 0;
  Entries degrees;
};

/// A part of ε or μ that depends on the frequency.
struct Term {
  TermKind kind = TermKind::drude;
  Entries strength;
  Entries frequency;
  Entries damping;
  Entries relaxation_time;
  Entries wavelength;
  /// Sellmeier's C, in place of `wavelength`.
  Entries square_microns;
  /// In place of all the others, for a ferrite or a plasma.
  BiasedTerm add_biased;
};

/// The unit vectors that a material's components refer to.
struct Frame {
  enum class Kind { cartesian, cylindrical, spherical };

  Kind kind = Kind::cartesian;
  Axis axis = 2;
  RealVector centre;

  /// The columns are r̂, φ̂ and the axis; or r̂, θ̂ and φ̂.
  Tensor at(const RealVector& position) const;
};

/// A material as its scene writes it, ready to be worked out at any point.
struct MaterialFormula {
  std::string name;
  Location where;
  Notation notation;
  std::vector<Expression> helpers;
  /// Each fills the slots of some helpers, from the one with this number on.
  std::map<std::size_t, std::shared_ptr<const DataMap>> maps;
  Entries epsilon;
  Entries mu;
  Entries conductivity;
  Entries index;
  Entries extinction;
  Entries loss_tangent;
  /// These take the place of principal values of ε, and include the loss.
  std::array<std::optional<MeasuredValue>, 3> measured;
  std::vector<Term> epsilon_terms;
  std::vector<Term> mu_terms;
  /// The scene's, in ascending order, if there are terms or measured values.
  std::vector<double> frequencies;
  /// Where the third principal axis points, before the turns.
  Entries optic_axis;
  std::vector<Turn> turns;
  /// The principal axes a and b, and optionally c.
  std::array<Entries, 3> axes;
  Frame frame;
  Entries virtual_position;
  /// The uniform axes that `virtual_position` does more with than pass on.
  std::vector<Axis> suspect_axes;
  /// The sizes allowed to the principal values of ε and μ.
  std::optional<Interval> clamp;
  bool gain = false;
  bool varies = false;

  /// Throws InputError for a tensor that is singular or not finite, or that amplifies without `gain`.
  Properties operator()(const RealVector& position) const;
};

}  // namespace afdfd
