#pragma once

#include "afdfd/model/scene.hpp"
#include "input/expression.hpp"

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

/// A material as its scene writes it, ready to be worked out at any point.
struct MaterialFormula {
  std::string name;
  Notation notation;
  std::vector<Expression> helpers;
  Entries epsilon;
  Entries mu;
  Entries conductivity;
  Entries index;
  Entries extinction;
  Entries loss_tangent;
  std::vector<Turn> turns;
  /// The principal axes a and b, and optionally c.
  std::array<Entries, 3> axes;
  bool gain = false;
  bool varies = false;

  /// Throws InputError for a value that is not finite, or that amplifies without `gain`.
  Properties operator()(const RealVector& position) const;
};

}  // namespace afdfd
