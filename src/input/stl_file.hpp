#pragma once

#include "input/value.hpp"
#include "model/facets.hpp"

namespace afdfd {

/// The solid of an STL file, in the file's own unit.
struct StlSolid {
  Mesh mesh;
  /// The size of its largest coordinate.
  double reach = 0;
  /// How far rounding may have moved a corner.
  double rounding = 0;
  std::vector<std::string> doubts;
};

/// Throws InputError for a file that is past a limit, or whose header belies its size. It reads only the
/// header.
void check_stl_size(const Value& value);

/// Binary or text. Throws InputError, at the value that names it, unless its surfaces are closed.
StlSolid read_stl(const std::string& path, const Value& value);

}  // namespace afdfd
