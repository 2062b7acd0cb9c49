#include "output/checkpoint.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>

#include "core/checksum.hpp"
#include "output/other_format.hpp"
#include "output/staged_file.hpp"

namespace afdfd {
namespace {

/// "afdfdchk" in the byte order of x86 and ARM.
constexpr std::uint64_t kMagic = 0x6b68636466646661;
/// Version 1 has the same layout.
constexpr std::uint64_t kVersion = 2;

File open_file(const std::filesystem::path& path, const char* mode) {
  File file(std::fopen(path.c_str(), mode));
  if (!file) throw RunError(std::strerror(errno));
  return file;
}

void seek(std::FILE* file, int from) {
  if (std::fseek(file, 0, from) != 0) throw RunError(std::strerror(errno));
}

/// Of the first bytes of a file, which is left just after them.
std::uint64_t checksum(std::FILE* file, std::int64_t count) {
  constexpr std::int64_t kBlockBytes = 1 << 16;
  seek(file, SEEK_SET);
  Checksum sum;
  for (std::vector<std::byte> bytes; count > 0; count -= kBlockBytes) {
    bytes.resize(std::min(count, kBlockBytes));
    if (std::fread(bytes.data(), bytes.size(), 1, file) != 1) throw RunError("it cannot be read back");
    sum.add(bytes);
  }
  return sum.value();
}

}  // namespace

bool Checkpoint::Owner::matches_but_for_cells(const std::string& other) const {
  const std::size_t end = other.find(' ', scene.size());
  return other.starts_with(scene) && end != std::string::npos && other.substr(end) == settings;
}

bool Checkpoint::exists() const {
  std::error_code unknown;
  return std::filesystem::exists(path_, unknown);
}

void Checkpoint::save(const std::function<void(Archive&)>& describe) const {
  try {
    StagedFile staged(path_);
    File file = open_file(staged.path(), "w+b");
    Archive archive(file.get(), Archive::Mode::writing);
    std::array header{kMagic, kVersion};
    std::string identity = owner_.text();
    archive(header, identity);
    describe(archive);
    std::uint64_t sum = checksum(file.get(), std::ftell(file.get()));
    seek(file.get(), SEEK_END);
    archive(sum);
    if (std::fclose(file.release()) != 0) throw RunError(std::strerror(errno));
    staged.commit();
  } catch (const RunError& error) {
    throw RunError(fmt::format("cannot write {}: {}", path_.string(), error.what()));
  }
}

bool Checkpoint::load(const std::function<void(Archive&)>& describe,
                      const std::function<bool()>& is_corrected) const {
  bool is_sound = false;
  try {
    const File file = open_file(path_, "rb");
    Archive archive(file.get(), Archive::Mode::reading);
    std::array<std::uint64_t, 2> header{};
    archive(header);
    if (header[0] != kMagic) throw RunError("it is not a checkpoint");
    if (header[1] > kVersion) throw RunError("it has " + other_format_text(header[1], kVersion));
    std::uint64_t stored = 0;
    seek(file.get(), SEEK_END);
    const std::uint64_t sum = checksum(file.get(), std::ftell(file.get()) - std::int64_t{sizeof stored});
    archive(stored);
    if (sum != stored) throw RunError("it is damaged");

    seek(file.get(), SEEK_SET);
    std::string identity;
    archive(header, identity);
    const bool is_old = header[1] == 1;
    const bool is_own = identity == owner_.text();
    if (!is_own && is_old && owner_.matches_but_for_cells(identity)) return false;
    if (!is_own)
      throw RunError(
          "it was made with another scene, other --set values, other data files, another precision or "
          "another grid");
    is_sound = true;
    try {
      describe(archive);
    } catch (const RunError&) {
      if (!is_old) throw;
      return false;
    }
    return !is_old || !is_corrected();
  } catch (const RunError& error) {
    const std::string failure = fmt::format("cannot resume from {}: {}", path_.string(), error.what());
    if (is_sound) throw RunError(failure);  // such as a full disk, after which it will still serve
    throw InputError({}, failure + "; to start afresh, leave out --resume");
  }
}

}  // namespace afdfd
