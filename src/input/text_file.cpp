#include "input/text_file.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <optional>

#include "afdfd/core/error.hpp"
#include "core/text.hpp"
#include "input/scene_limits.hpp"

namespace afdfd {
namespace {

constexpr std::string_view kByteOrderMark = "\ufeff";

/// The encoding with several bytes to each character, or null. Without a byte-order mark, the zero bytes of
/// ASCII characters tell it.
const char* wide_encoding(std::string_view bytes) {
  using std::string_view_literals::operator""sv;
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  const std::string_view start = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t n = 0; n < start.size(); ++n) zeros[n % 2] += start[n] == '\0' ? 1 : 0;
  if (8 * (zeros[0] + zeros[1]) <= start.size()) return nullptr;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

std::optional<std::string> decoded(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) return to_utf8(bytes, encoding);
  if (bytes.starts_with(kByteOrderMark)) bytes.erase(0, kByteOrderMark.size());
  if (is_utf8(bytes)) return bytes;
  return to_utf8(bytes, "WINDOWS-1252");
}

}  // namespace

void mend_line_ends(std::string& text) {
  for (std::size_t at = 0; (at = text.find('\r', at)) != std::string::npos; ++at) {
    if (text[at + 1] != '\n') text[at] = '\n';
  }
}

std::string read_text(std::istream& file, const Location& where) {
  std::string bytes;
  for (std::array<char, 4096> chunk{}; file;) {
    file.read(chunk.data(), chunk.size());
    if (bytes.size() + file.gcount() > kLargestTextFile) {
      throw InputError(where, fmt::format("this file is larger than {} MB, the limit for a scene or table",
                                          kLargestTextFile >> 20));
    }
    bytes.append(chunk.data(), file.gcount());
  }
  if (!file.eof()) throw InputError(where, fmt::format("cannot read this file: {}", std::strerror(errno)));

  std::optional<std::string> text = decoded(std::move(bytes));
  if (!text || text->find('\0') != std::string::npos)
    throw InputError(where, "this is not a text file; save it as UTF-8");
  if (text->starts_with(kByteOrderMark)) text->erase(0, kByteOrderMark.size());
  if (text->ends_with('\x1a')) text->pop_back();  // how DOS programs end a file
  mend_line_ends(*text);
  return std::move(*text);
}

std::string read_text_file(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  return read_text(file, {path.string()});
}

}  // namespace afdfd
