#pragma once

#include "input/value.hpp"
#include "model/facets.hpp"

namespace afdfd {

/// The solid of an STL file, in the file's own unit.
struct StlSolid {
  Mesh mesh;
  /// How far rounding may have moved a corner.
  double rounding = 0;
  std::vector<std::string> doubts;
};

/// Binary or text. Throws InputError, at the value that names it, unless its surfaces are closed.
StlSolid read_stl(const std::string& path, const Value& value);

}  // namespace afdfd
