#include "core/archive.hpp"

#include <cerrno>
#include <cstring>

#include "afdfd/core/error.hpp"

namespace afdfd {

void Archive::block(std::span<std::byte> bytes) {
  std::uint64_t size = bytes.size();
  transfer(size);
  if (size != bytes.size()) throw RunError("its arrays have other sizes than this run's");
  transfer_bytes(bytes.data(), size);
}

void Archive::transfer_bytes(void* bytes, std::size_t count) {
  if (count == 0) return;
  if (file_ != nullptr) {
    if ((is_reading() ? std::fread(bytes, count, 1, file_) : std::fwrite(bytes, count, 1, file_)) != 1)
      throw RunError(std::feof(file_) != 0 ? "it ends too soon" : std::strerror(errno));
  } else if (is_reading()) {
    if (unread_.copy(static_cast<char*>(bytes), count) != count) throw RunError("it ends too soon");
    unread_.remove_prefix(count);
  } else {
    written_.append(static_cast<const char*>(bytes), count);
  }
}

}  // namespace afdfd
