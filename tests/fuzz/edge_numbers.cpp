// Changes of single bytes seldom leave a file valid, so half of all changes put an awkward number in the
// place of another.

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>

namespace {

constexpr std::array kEdgeNumbers{"0",      "1",
                                  "-1",     "2",
                                  "3",      "90",
                                  "0.5",    "1000",
                                  "1e-7",   "1e-17",
                                  "1e-40",  "1e-160",
                                  "1e-320", "2147483648",
                                  "1e6",    "1e17",
                                  "1e38",   "1e160",
                                  "1e308",  "-1e308",
                                  "-1e17",  "1.0000000000000002",
                                  ".inf",   "1j"};

/// Replacing every copy moves a corner in all the triangles that share it, and so keeps a mesh closed.
std::string with_edge_number(std::string text, std::minstd_rand& random) {
  constexpr const char* kDigits = "0123456789.";
  const std::size_t digit = text.find_first_of("0123456789", random() % (text.size() + 1));
  if (digit == std::string::npos) return text;
  const std::size_t start = text.find_last_not_of(kDigits, digit) + 1;
  const std::string old = text.substr(start, text.find_first_not_of(kDigits, digit) - start);
  const std::string edge = kEdgeNumbers[random() % kEdgeNumbers.size()];
  if (random() % 4 != 0) return text.replace(start, old.size(), edge);
  for (std::size_t at = text.find(old); at != std::string::npos; at = text.find(old, at + edge.size()))
    text.replace(at, old.size(), edge);
  return text;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's own names

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most,
                                               unsigned seed) {
  std::minstd_rand random(seed);
  if (random() % 2 == 0) return LLVMFuzzerMutate(data, size, most);
  const std::string text = with_edge_number({data, data + size}, random);
  return std::copy_n(text.begin(), std::min(text.size(), most), data) - data;
}

// NOLINTEND(readability-identifier-naming)
