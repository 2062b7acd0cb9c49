#pragma once

#include <string>

#include "afdfd/core/error.hpp"

namespace afdfd {

/// Text in a form that yaml-cpp reads rightly, with each line where it was.
struct YamlText {
  /// Throws InputError for what yaml-cpp would misread, or would take too much memory to refuse.
  YamlText(std::string original, std::string name);

  /// The error for what yaml-cpp could not read at a place, with the likely cause.
  InputError syntax_error(const Location& where, const std::string& complaint) const;

  std::string file;
  std::string text;
  bool is_json = false;
};

/// Of lists and maps.
InputError nesting_error(const Location& where);

}  // namespace afdfd
