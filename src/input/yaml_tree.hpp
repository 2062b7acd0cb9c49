#pragma once

#include <forward_list>
#include <string>
#include <vector>

namespace afdfd {

struct YamlNode {
  enum class Kind { null, scalar, list, map };

  Kind kind = Kind::null;
  /// From 1, or 0 for a value from outside any file.
  int line = 0;
  int column = 0;
  /// Whether only a comma parts it from the digits before it, as with the 5 of [1,5].
  bool follows_decimal_comma = false;
  std::string text{};
  /// A list's items, or a map's keys and values in turn. An alias shares the node of its anchor.
  std::vector<const YamlNode*> children{};
};

/// One document. It has no cycle, and with its aliases written out it is within the limits of size and depth.
struct YamlTree {
  std::forward_list<YamlNode> nodes;
  /// Null if the document is empty.
  const YamlNode* root = nullptr;
  std::vector<std::string> doubts;
};

/// Takes JSON too. Throws InputError.
YamlTree parse_yaml(const std::string& text, const std::string& file);

}  // namespace afdfd
