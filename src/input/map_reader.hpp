#pragma once

#include "input/data_map.hpp"
#include "input/scope.hpp"

namespace afdfd {

/// Whether a value is `{file: ...}`, and whether that file is HDF5.
bool names_file(const Value& value);
bool names_map(const Value& value);

/// `{file: ..., dataset: ...}`. The scope is the scene's.
DataMap read_data_map(const Value& value, bool is_director, const Domain& domain, Scope& scope);

}  // namespace afdfd
