#include "core/descriptor.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "afdfd/core/error.hpp"

namespace afdfd {

Descriptor::Descriptor(int number) : number_(number) {
  if (number < 0) throw RunError(std::strerror(errno));
}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(number_, other.number_);
  return *this;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

void Descriptor::write_all(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = write(number_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) throw RunError(std::strerror(errno));
    if (count > 0) bytes.remove_prefix(count);
  }
}

}  // namespace afdfd
