#pragma once

#include "input/sections.hpp"
#include "model/placement.hpp"
#include "model/solid.hpp"

namespace afdfd {

/// Reads the keys that say where a shape goes, and then those of one type of shape.
class SolidReader {
 public:
  SolidReader(const Record& record, const Domain& domain, Scope& scope)
      : record_(record), domain_(domain), scope_(scope) {}

  SolidPointer box();
  SolidPointer cylinder();
  SolidPointer sphere();
  SolidPointer ellipsoid();
  SolidPointer cone();
  SolidPointer prism();
  SolidPointer formula();
  SolidPointer mesh();

  /// Once one of those has been read.
  const Placement& placement() const { return placement_; }

 private:
  /// `default_pivot` reads the keys that give it. Without that, it is the origin.
  void read_placement(const std::function<RealVector()>& default_pivot = {});
  /// Reads `center` too, and returns the placement of coordinates that start there.
  Placement read_centred_placement();
  Box read_limits(bool turns_about_middle);
  double extent_or(const std::string& key, double otherwise) const;
  void require_upright_sheet(Axis normal) const;

  const Record& record_;
  const Domain& domain_;
  Scope& scope_;
  Placement placement_;
};

/// With the keys of its type, and `other_keys`.
Record shape_record(const Value& value, const std::string& what, std::vector<std::string> other_keys);

struct PlacedShape {
  SolidPointer solid;
  Placement placement;
};
PlacedShape read_placed_shape(const Record& record, const Domain& domain, Scope& scope);

}  // namespace afdfd
