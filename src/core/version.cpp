#include "afdfd/core/version.hpp"

namespace afdfd {

std::string_view program_version() { return AFDFD_VERSION; }

}  // namespace afdfd
