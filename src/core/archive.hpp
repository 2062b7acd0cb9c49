#pragma once

#include <cstdint>
#include <cstdio>
#include <span>
#include <string>
#include <vector>

#include "afdfd/core/vector.hpp"

namespace afdfd {

/// Writes values to a binary file or to memory, or reads them back, so that one function can describe both.
/// A struct takes part through a function `archive_members(Archive&, T&)`. Failures throw RunError.
class Archive {
 public:
  enum class Mode { reading, writing };

  Archive(std::FILE* file, Mode mode) : file_(file), mode_(mode) {}
  /// Reads from memory.
  explicit Archive(std::string_view bytes) : mode_(Mode::reading), unread_(bytes) {}

  /// The bytes of some values, which are left as they are.
  template <class... Values>
  static std::string pack(const Values&... values) {
    Archive archive(nullptr, Mode::writing);
    archive(const_cast<Values&>(values)...);
    return std::move(archive.written_);
  }

  bool is_reading() const { return mode_ == Mode::reading; }
  template <class... Values>
  void operator()(Values&... values) {
    (transfer(values), ...);
  }
  /// For a block whose size both sides know. It is an error if the file has another.
  void block(std::span<std::byte> bytes);

 private:
  template <class T>
  static constexpr bool kIsPlain = std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, Complex>;

  void transfer_bytes(void* bytes, std::size_t count);

  template <class T>
  void transfer(T& value) {
    if constexpr (kIsPlain<T>) {
      transfer_bytes(&value, sizeof value);
    } else if constexpr (requires { value.data(); }) {
      if constexpr (requires { value.resize(0); }) {
        std::uint64_t size = value.size();
        transfer(size);
        value.resize(size);
      }
      if constexpr (kIsPlain<typename T::value_type>) {
        transfer_bytes(value.data(), value.size() * sizeof(typename T::value_type));
      } else {
        for (auto& item : value) transfer(item);
      }
    } else if constexpr (requires { value.first; }) {
      (*this)(value.first, value.second);
    } else if constexpr (requires { value.has_value(); }) {
      bool is_there = value.has_value();
      transfer(is_there);
      if (is_there) transfer(is_reading() ? value.emplace() : *value);
    } else {
      archive_members(*this, value);
    }
  }

  /// Null for memory.
  std::FILE* file_ = nullptr;
  Mode mode_;
  std::string_view unread_;
  std::string written_;
};

}  // namespace afdfd
