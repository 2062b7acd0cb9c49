#include "input/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <optional>

#include "afdfd/core/error.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kLargestFile = 32 << 20;

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return in_left == 0 ? std::optional(text) : std::nullopt;
}

std::optional<std::string> decoded(const std::string& bytes) {
  const bool wide = bytes.size() >= 2;
  if (bytes.starts_with("\xff\xfe") || (wide && bytes[1] == '\0')) return to_utf8(bytes, "UTF-16LE");
  if (bytes.starts_with("\xfe\xff") || (wide && bytes[0] == '\0')) return to_utf8(bytes, "UTF-16BE");
  return is_utf8(bytes) ? bytes : to_utf8(bytes, "WINDOWS-1252");
}

}  // namespace

bool is_utf8(const std::string& bytes) { return to_utf8(bytes, "UTF-8").has_value(); }

std::string read_text_file(const std::filesystem::path& path) {
  const Location where{path.string()};
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  for (std::array<char, 4096> chunk{}; file && bytes.size() <= kLargestFile;) {
    file.read(chunk.data(), chunk.size());
    bytes.append(chunk.data(), file.gcount());
  }
  if (bytes.size() > kLargestFile)
    throw InputError(where, fmt::format("this file is larger than {} MB", kLargestFile >> 20));
  if (!file.eof()) throw InputError(where, fmt::format("cannot read this file: {}", std::strerror(errno)));

  std::optional<std::string> text = decoded(bytes);
  if (!text || text->find('\0') != std::string::npos)
    throw InputError(where, "this is not a text file; save it as UTF-8");
  if (text->starts_with("\ufeff")) text->erase(0, 3);
  return *text;
}

}  // namespace afdfd
