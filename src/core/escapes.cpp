#include "core/escapes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>

namespace afdfd {
namespace {

/// The controls that are spelled with a letter, and their letters.
constexpr std::string_view kLetteredControls = "\n\r\t";
constexpr std::string_view kControlLetters = "nrt";

/// Of the sequence of so many bytes that starts the text, if it is sound.
std::optional<char32_t> code_of_sequence(std::string_view text, std::size_t length) {
  constexpr std::array<char32_t, 5> kLeastOfLength{0, 0, 0x80, 0x800, 0x10000};
  if (length < 2 || length > 4 || length > text.size()) return std::nullopt;
  char32_t code = static_cast<unsigned char>(text[0]) & (0x7FU >> length);
  for (const char next : text.substr(1, length - 1)) {
    const auto byte = static_cast<unsigned char>(next);
    if ((byte & 0xC0U) != 0x80) return std::nullopt;
    code = code << 6 | (byte & 0x3FU);
  }
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kLeastOfLength[length] || code > 0x10FFFF || is_surrogate) return std::nullopt;
  return code;
}

/// With `spell(character)` in place of each that is not `kept`.
template <class Test, class Spell>
std::string respelled(std::string_view text, Test&& is_kept, Spell&& spell) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const Character character = take_character(text);
    if (is_kept(character)) {
      result += character.bytes;
    } else {
      result += spell(character);
    }
  }
  return result;
}

bool is_shown(const Character& character) { return character.is_printable(); }

std::string with_backslashes(const Character& character) {
  if (const std::size_t place = kLetteredControls.find(character.bytes); place != std::string_view::npos)
    return {'\\', kControlLetters[place]};
  std::string text;
  for (const char byte : character.bytes) text += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
  return text;
}

/// Some spreadsheets skip blanks first, and some take the wide signs of East Asian scripts too.
bool starts_like_formula(std::string_view text) {
  constexpr std::array kSigns{"=", "+", "-", "@", "\t", "\r", "\n", "＝", "＋", "－", "＠"};
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(' ')));
  return std::any_of(kSigns.begin(), kSigns.end(), [&](const char* sign) { return text.starts_with(sign); });
}

}  // namespace

bool Character::is_printable() const {
  if (!code) return false;
  const auto is_within = [&](char32_t first, char32_t last) { return *code >= first && *code <= last; };
  const bool is_control = *code < 0x20 || is_within(0x7F, 0x9F);
  const bool breaks_or_turns_line = is_within(0x2028, 0x202E) || is_within(0x2066, 0x2069);
  const bool is_noncharacter = is_within(0xFDD0, 0xFDEF) || (*code & 0xFFFEU) == 0xFFFE;
  return !is_control && !breaks_or_turns_line && !is_noncharacter;
}

Character take_character(std::string_view& text) {
  const auto first = static_cast<unsigned char>(text[0]);
  const auto length = static_cast<std::size_t>(std::countl_one(first));
  const std::optional<char32_t> code = length == 0 ? first : code_of_sequence(text, length);
  const Character character{text.substr(0, code && length > 0 ? length : 1), code};
  text.remove_prefix(character.bytes.size());
  return character;
}

std::string printable(std::string_view text) { return respelled(text, is_shown, with_backslashes); }

std::string from_printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t letter =
        text.size() >= 2 && text[0] == '\\' ? kControlLetters.find(text[1]) : std::string_view::npos;
    unsigned char byte = 0;
    if (letter != std::string_view::npos) {
      result += kLetteredControls[letter];
      text.remove_prefix(2);
    } else if (text.size() >= 4 && text.starts_with("\\x") &&
               std::from_chars(text.data() + 2, text.data() + 4, byte, 16).ptr == text.data() + 4) {
      result += static_cast<char>(byte);
      text.remove_prefix(4);
    } else {
      result += take_character(text).bytes;
    }
  }
  return result;
}

std::string_view cut_to(std::string_view text, std::size_t bytes) {
  std::size_t kept = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t longer = kept + take_character(rest).bytes.size();
    if (longer > bytes) break;
    kept = longer;
  }
  return text.substr(0, kept);
}

std::string valid_utf8(std::string_view text) {
  return respelled(
      text, [](const Character& c) { return c.code.value_or(0) != 0; },
      [](const Character& /*c*/) { return "\uFFFD"; });
}

std::string printable_json(std::string_view json) {
  if (std::all_of(json.begin(), json.end(), [](char c) { return c >= ' ' && c <= '~'; }))
    return std::string(json);
  return respelled(json, is_shown, [](const Character& c) {
    const unsigned code = c.code.value_or(0xFFFD);
    if (code < 0x10000) return fmt::format("\\u{:04x}", code);
    return fmt::format("\\u{:04x}\\u{:04x}", 0xD800 + ((code - 0x10000) >> 10), 0xDC00 + (code & 0x3FFU));
  });
}

// XML cannot hold most control characters, even as references.
std::string xml_text(std::string_view text) {
  const auto needs_reference = [](const Character& c) {
    return std::string_view("<>&\"\n\t").find(c.bytes[0]) != std::string_view::npos;
  };
  return respelled(
      text, [&](const Character& c) { return c.is_printable() && !needs_reference(c); },
      [&](const Character& c) {
        return needs_reference(c) ? fmt::format("&#{};", +c.bytes[0]) : with_backslashes(c);
      });
}

std::string csv_cell(std::string_view text) {
  std::string cell = (starts_like_formula(text) ? "'" : "") + valid_utf8(text);
  if (cell.find_first_of(",;\"\t\r\n") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char c : cell) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + "\"";
}

std::string ascii_line(std::string_view text) {
  return respelled(
      text, [](const Character& c) { return c.is_printable() && c.bytes.size() == 1; },
      [](const Character& /*c*/) { return '?'; });
}

}  // namespace afdfd
