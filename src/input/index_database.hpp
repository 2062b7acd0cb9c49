#pragma once

#include "input/spectral_data.hpp"

// The YAML files of refractiveindex.info.

namespace afdfd {

bool is_database_record(const std::string& text);

/// Throws InputError.
SpectralData read_database_record(const std::string& text, const std::string& file);

}  // namespace afdfd
