#pragma once

#include <map>

#include "afdfd/model/sweep.hpp"

// Parts of file names that are safe in any file system, shell and XML: short, of plain ASCII, and with no
// slash, nor a dash or a dot in front.

namespace afdfd {

/// Hands out stems that differ from each other, even where case does not count.
class DistinctStems {
 public:
  explicit DistinctStems(char mark) : mark_(mark) {}

  /// One that is taken gains the mark and a number.
  std::string take(const std::string& wanted);

 private:
  char mark_;
  /// By lower case.
  std::map<std::string, int> uses_;
};

/// For a whole file: the words of a phrase with dashes between them, as in "rt-R-T-A".
std::string stem_for_phrase(std::string_view phrase);

/// One for each name, all distinct. They have only letters, digits and underscores, so dashes can join them.
std::vector<std::string> stems_for_names(const std::vector<std::string>& names);

/// One for each point, all distinct, as in "depth=0.5,angle=30". Empty for a scene with no sweep.
std::vector<std::string> stems_for_points(const Sweep& sweep);

}  // namespace afdfd
