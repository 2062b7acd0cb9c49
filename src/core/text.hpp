#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace afdfd {

/// As in "24.94 GHz".
std::string format_frequency(double hertz);

/// As in "156.25 fs".
std::string format_seconds(double seconds);

/// As in "a, b or c".
std::string format_choices(const std::vector<std::string>& choices);

/// "; did you mean 'x'?" if one of `known` is close to `word`, or else a list of them.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

/// Whatever the locale.
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
/// Of its ASCII letters, whatever the locale.
std::string lower_case(std::string text);

/// Empty if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding);
bool is_utf8(const std::string& bytes);

}  // namespace afdfd
