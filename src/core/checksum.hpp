#pragma once

#include <cstdint>
#include <cstring>
#include <span>

namespace afdfd {

/// Tells damaged or different data from the same, though it would not stop a forger. Stored files depend on
/// it. Data may be added in parts, of which all but the last hold whole words.
class Checksum {
 public:
  void add(std::span<const std::byte> bytes) {
    const std::size_t whole = bytes.size() / kWordBytes * kWordBytes;
    for (std::size_t at = 0; at < whole; at += kWordBytes) add_word(&bytes[at], kWordBytes);
    if (whole < bytes.size()) add_word(&bytes[whole], bytes.size() - whole);
  }

  std::uint64_t value() const { return sum_; }

 private:
  static constexpr std::size_t kWordBytes = sizeof(std::uint64_t);

  void add_word(const std::byte* bytes, std::size_t count) {
    constexpr std::uint64_t kOddMultiplier = 0x9e3779b97f4a7c15;
    std::uint64_t word = 0;
    std::memcpy(&word, bytes, count);
    sum_ = (sum_ ^ (sum_ >> 29U) ^ word) * kOddMultiplier;
  }

  std::uint64_t sum_ = 0;
};

}  // namespace afdfd
