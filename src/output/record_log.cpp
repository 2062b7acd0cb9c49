#include "output/record_log.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "afdfd/core/error.hpp"
#include "core/checksum.hpp"

namespace afdfd {
namespace {

/// The kind, the payload's size, and a checksum of all three.
using Header = std::array<std::uint64_t, 3>;

std::uint64_t checksum(const Header& header, const std::string& payload) {
  Checksum sum;
  sum.add(std::as_bytes(std::span(header).first(2)));
  sum.add(std::as_bytes(std::span(payload)));
  return ~sum.value();  // a stretch of zeros is no record
}

/// False at the end of the file.
bool read_all(int file, void* bytes, std::size_t count, std::int64_t offset) {
  for (std::size_t done = 0; done < count;) {
    const ssize_t got =
        pread(file, static_cast<char*>(bytes) + done, count - done, offset + static_cast<off_t>(done));
    if (got == 0) return false;
    if (got < 0 && errno != EINTR) throw RunError(std::strerror(errno));
    if (got > 0) done += got;
  }
  return true;
}

}  // namespace

std::int64_t RecordLog::size() const {
  const off_t end = lseek(file_, 0, SEEK_END);
  if (end < 0) throw RunError(std::strerror(errno));
  return end;
}

void RecordLog::append(std::uint64_t kind, const std::string& payload) const {
  Header header{kind, payload.size(), 0};
  header[2] = checksum(header, payload);
  size();  // goes to the end
  file_.write_all({reinterpret_cast<const char*>(header.data()), sizeof header});
  file_.write_all(payload);
}

std::optional<RecordLog::Record> RecordLog::read(std::int64_t offset,
                                                 std::optional<std::uint64_t> skipped) const {
  Header header{};
  const std::int64_t start = offset + std::int64_t{sizeof header};
  if (!read_all(file_, header.data(), sizeof header, offset) ||
      header[1] > static_cast<std::uint64_t>(size() - start))
    return std::nullopt;
  Record record{header[0], {}, start + static_cast<std::int64_t>(header[1])};
  if (record.kind == skipped) return record;
  record.payload.resize(header[1]);
  if (!read_all(file_, record.payload.data(), header[1], start) ||
      checksum(header, record.payload) != header[2])
    return std::nullopt;
  return record;
}

void RecordLog::cut_to(std::int64_t size) const {
  if (ftruncate(file_, size) != 0) throw RunError(std::strerror(errno));
}

}  // namespace afdfd
