#pragma once

#include <span>
#include <string_view>

namespace afdfd {

/// A text file that the build has compiled into the program.
struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

}  // namespace afdfd
