#pragma once

#include <string>
#include <vector>

namespace afdfd {

/// What a shell offers as a flag's value.
struct Offer {
  enum Kind { kNothing, kWords, kKernels, kFiles, kFolders };

  Kind kind = kNothing;
  /// The words themselves, or the files' extensions.
  std::vector<std::string> words{};
};

struct Flag {
  /// As in "--output".
  std::string name;
  /// As in "FILE". Empty for a switch.
  std::string value;
  std::string help;
  Offer offer{};
  bool repeats = false;
  /// As in "-o". Most have none.
  std::string short_name{};
};

struct FlagGroup {
  std::string title;
  std::vector<Flag> flags;
};

/// The one definition of the command line. The parser, --help, the man page and completion all come from it.
const std::vector<FlagGroup>& flag_groups();
std::vector<Flag> all_flags();
/// The argument that follows no flag.
Flag input_argument();

}  // namespace afdfd
