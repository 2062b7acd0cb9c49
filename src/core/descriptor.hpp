#pragma once

#include <string_view>
#include <utility>

namespace afdfd {

/// Owns an open file or socket.
class Descriptor {
 public:
  Descriptor() = default;
  /// Takes what a system call returned. Throws RunError with the system's reason if that failed.
  explicit Descriptor(int number);
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor();

  operator int() const { return number_; }

  /// Throws RunError.
  void write_all(std::string_view bytes) const;

 private:
  int number_ = -1;
};

}  // namespace afdfd
