#include "input/yaml_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <utility>

#include "core/text.hpp"
#include "input/scene_limits.hpp"
#include "input/text_file.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kNotFound = std::string_view::npos;

/// Calls `visit` with each line and its number.
template <class Visit>
void for_each_line(std::string_view text, Visit&& visit) {
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    visit(line, number);
    text.remove_prefix(std::min(text.size(), line.size() + 1));
  }
}

/// The length of the one that starts the text, or zero.
std::size_t starting_sign(std::string_view text, std::initializer_list<std::string_view> signs) {
  for (const std::string_view sign : signs) {
    if (text.starts_with(sign)) return sign.size();
  }
  return 0;
}

/// Text from a web page or a paper has no-break and zero-width spaces. One within a value stays, since it may
/// be part of a file's name.
std::string with_plain_spaces(std::string_view line) {
  const auto space_length = [](std::string_view text) {
    return starting_sign(text, {"\u00a0", "\u2009", "\u202f", "\u3000"});
  };
  const auto is_among = [](char c, std::string_view set) { return set.find(c) != kNotFound; };
  std::string plain;
  while (!line.empty()) {
    std::size_t spaces = 0;
    std::size_t length = 0;
    for (std::size_t more = 0; (more = space_length(line.substr(length))) > 0; ++spaces) length += more;
    if (spaces > 0) {
      const bool separates = plain.empty() || is_among(plain.back(), " \t:,-[]{}\"'") ||
                             length == line.size() || is_among(line[length], " \t\r#,]}");
      plain += separates ? std::string(spaces, ' ') : std::string(line.substr(0, length));
    } else if (length = starting_sign(line, {"\ufeff", "\u200b"}); length == 0) {
      plain += line[length++];
    }
    line.remove_prefix(length);
  }
  return plain;
}

/// Of four hexadecimal digits after "\u".
std::optional<unsigned> escaped_code(std::string_view text) {
  unsigned code = 0;
  const bool is_escape = text.size() >= 6 && text.starts_with("\\u") &&
                         std::from_chars(text.data() + 2, text.data() + 6, code, 16).ptr == text.data() + 6;
  return is_escape ? std::optional(code) : std::nullopt;
}

/// JSON writes a character beyond U+FFFF as two escapes, which yaml-cpp refuses.
std::string with_surrogates_joined(std::string_view json) {
  std::string joined;
  for (std::size_t at = 0; (at = json.find('\\')) != kNotFound;) {
    joined += json.substr(0, at);
    json.remove_prefix(at);
    const unsigned high = escaped_code(json).value_or(0);
    const unsigned low = high >> 10U == 0x36 ? escaped_code(json.substr(6)).value_or(0) : 0;
    const bool is_pair = low >> 10U == 0x37;
    joined += is_pair ? fmt::format("\\U{:08x}", 0x10000 + ((high & 0x3FFU) << 10U) + (low & 0x3FFU))
                      : std::string(json.substr(0, 2));
    json.remove_prefix(std::min<std::size_t>(json.size(), is_pair ? 12 : 2));
  }
  return joined.append(json);
}

/// yaml-cpp holds all that follows an open bracket in memory before it counts the depth. Brackets in comments
/// and text count here too, hence the margin.
void refuse_endless_brackets(std::string_view text, const std::string& file) {
  int depth = 0;
  for_each_line(text, [&](std::string_view line, int number) {
    for (const char c : line) {
      if (c == '[' || c == '{') ++depth;
      if (c == ']' || c == '}') depth = std::max(0, depth - 1);
      if (depth > 50 * kDeepestYaml) throw nesting_error({file, number, 1});
    }
  });
}

/// yaml-cpp takes over a second to read so many. A comment's commas do not count.
void refuse_endless_list(std::string_view text, const std::string& file) {
  int items = 0;
  int depth = 0;
  for_each_line(text, [&](std::string_view line, int number) {
    line = line.substr(0, line.find('#'));
    if (line.substr(std::min(line.size(), line.find_first_not_of(' '))).starts_with("- ")) ++items;
    for (const char c : line) {
      if (c == '[' || c == ']') depth = std::max(0, depth + (c == '[' ? 1 : -1));
      if (c == '[' || c == ']' || c == ':') items = c == '[' ? 1 : 0;
      if (c == ',' && depth > 0) ++items;
      if (items > kLongestList)
        throw InputError({file, number, 1},
                         fmt::format("this list is too long; the limit is {} values", kLongestList));
    }
  });
}

/// On a line that was meant for another program. Empty if it is not.
std::string advice_on_foreign(std::string_view line) {
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(' ')));
  if (line.starts_with("```")) return "; remove the ``` lines, which belong to Markdown";
  if (line.starts_with("//") || line.starts_with("/*")) return "; a comment starts with #, in JSON too";
  return line.find("“") != kNotFound || line.find("‘") != kNotFound ? suggestion("“", {}) : "";
}

InputError tab_error(const Location& where) {
  return {where, "this line is indented with a tab, which YAML forbids; use spaces"};
}

}  // namespace

YamlText::YamlText(std::string original, std::string name) : file(std::move(name)) {
  if (original.find('\0') != kNotFound) throw InputError({file}, "this is not text; save it as UTF-8");
  mend_line_ends(original);
  refuse_endless_brackets(original, file);
  refuse_endless_list(original, file);
  bool has_begun = false;
  text.reserve(original.size() + 2);
  for_each_line(original, [&](std::string_view given, int number) {
    const bool is_ascii = std::all_of(given.begin(), given.end(), [](unsigned char c) { return c < 0x80; });
    std::string line =
        is_ascii || given.starts_with("title: ") ? std::string(given) : with_plain_spaces(given);
    line.erase(line.find_last_not_of(" \t\r") + 1);
    const std::size_t indent = std::min(line.size(), line.find_first_not_of(" \t"));
    // yaml-cpp reads the version's number by the global locale.
    if (!has_begun && line.starts_with("%YAML")) line[0] = '#';
    const bool is_content = !line.empty() && line[indent] != '#' && line != "---";
    if (is_content && !std::exchange(has_begun, true)) is_json = line[indent] == '{';
    if (is_json || !is_content) std::fill_n(line.begin(), indent, ' ');
    if (line.starts_with('\t')) throw tab_error({file, number, 1});
    text.append(line).push_back('\n');
  });
  if (is_json) text = with_surrogates_joined(text);
  // If the text ends with its line, yaml-cpp lets an open quote swallow all the rest.
  text += '#';
}

InputError YamlText::syntax_error(const Location& where, const std::string& complaint) const {
  std::optional<Location> tab;
  std::string advice = "; check the indentation, brackets and quotes at or before this place";
  for_each_line(text, [&](std::string_view line, int number) {
    if (number > where.line || number < where.line - 1) return;
    const std::size_t first = line.find_first_not_of(" -");
    if (first != kNotFound && line[first] == '\t') tab = {file, number, static_cast<int>(first) + 1};
    if (const std::string own = advice_on_foreign(line); !own.empty()) advice = own;
  });
  return tab ? tab_error(*tab) : InputError(where, "this is not valid YAML: " + complaint + advice);
}

InputError nesting_error(const Location& where) {
  return {where,
          fmt::format("lists and maps are nested too deeply here; the limit is {} levels", kDeepestYaml)};
}

}  // namespace afdfd
