#pragma once

#include "core/scratch_folder.hpp"

namespace afdfd {

/// For factors on disk. MUMPS opens its files again by name, so they cannot be unlinked early.
class FactorFolder : public ScratchFolder {
 public:
  explicit FactorFolder(const std::filesystem::path& parent) : ScratchFolder(parent, "the factors") {
    constexpr std::size_t kLongestPathForMumps = 255;
    if (path().size() > kLongestPathForMumps) fail("its path is too long");
  }
};

}  // namespace afdfd
