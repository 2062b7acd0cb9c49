#include "input/text_file.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <optional>

#include "afdfd/core/error.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kLargestFile = 32 << 20;

std::optional<std::string> decoded(const std::string& bytes) {
  const bool wide = bytes.size() >= 2;
  if (bytes.starts_with("\xff\xfe") || (wide && bytes[1] == '\0')) return to_utf8(bytes, "UTF-16LE");
  if (bytes.starts_with("\xfe\xff") || (wide && bytes[0] == '\0')) return to_utf8(bytes, "UTF-16BE");
  return is_utf8(bytes) ? bytes : to_utf8(bytes, "WINDOWS-1252");
}

}  // namespace

std::string read_text(std::istream& file, const Location& where) {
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

std::string read_text_file(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  return read_text(file, {path.string()});
}

}  // namespace afdfd
