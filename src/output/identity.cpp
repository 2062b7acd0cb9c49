#include "output/identity.hpp"

#include <fmt/core.h>

#include <sstream>

#include "core/checksum.hpp"

namespace afdfd {
namespace {

std::string checksum_of(const Identity::value_type& entry) {
  const std::string text = entry.first + "\n" + entry.second;
  Checksum checksum;
  checksum.add(std::as_bytes(std::span(text)));
  return fmt::format("{:016x}", checksum.value());
}

}  // namespace

std::string fingerprint_of(const Identity& identity) {
  std::string text;
  for (const auto& entry : identity) text += (text.empty() ? "" : " ") + checksum_of(entry);
  return text;
}

std::string difference(const std::string& fingerprint, const Identity& identity) {
  std::istringstream words(fingerprint);
  std::string word;
  for (const auto& entry : identity) {
    if (!(words >> word) || word != checksum_of(entry)) return entry.first;
  }
  return words >> word ? "other inputs" : "";
}

}  // namespace afdfd
