#pragma once

#include "afdfd/model/shape.hpp"
#include "input/operations.hpp"

namespace afdfd {

/// Holds all the real values that a formula takes over a region.
struct Enclosure {
  Interval values;
  /// Whether it may have no real value somewhere.
  bool has_holes = false;

  /// Whether it has no real value anywhere.
  bool is_empty() const { return values.low > values.high; }
};

/// Interval arithmetic for one operation.
class EnclosureRule {
 public:
  explicit EnclosureRule(const Operation& operation);

  Enclosure operator()(const Enclosure* arguments) const;

 private:
  const Operation* operation_;
  Enclosure (*rule_)(const Operation& operation, const Enclosure* arguments);
};

}  // namespace afdfd
