#pragma once

#include <string>
#include <utility>
#include <vector>

namespace afdfd {

/// What stored rows belong to: pairs of what to call a difference, and a value. Rows of another are never
/// used.
using Identity = std::vector<std::pair<std::string, std::string>>;

/// A checksum of each pair, as text. Stored files depend on it.
std::string fingerprint_of(const Identity& identity);

/// As in "another scene". Empty if the fingerprint is that of the identity.
std::string difference(const std::string& fingerprint, const Identity& identity);

}  // namespace afdfd
