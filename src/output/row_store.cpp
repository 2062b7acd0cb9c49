#include "output/row_store.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <random>

#include "output/other_format.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t kStoreVersion = 1;
constexpr const char* kEnding = ".rows";

RecordLog open_to_read(const fs::path& path) { return RecordLog(Descriptor(open(path.c_str(), O_RDONLY))); }

/// A run holds a lock on each of its logs, where the file system has locks. Nothing else depends on that.
bool is_being_written(const fs::path& path) {
  const int file = open(path.c_str(), O_RDONLY);
  return file >= 0 && flock(Descriptor(file), LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

/// It holds the lock meanwhile, so that a run that has just made the log notices the loss.
void remove_unless_being_written(const fs::path& path) {
  const int file = open(path.c_str(), O_RDONLY);
  const Descriptor held = file >= 0 ? Descriptor(file) : Descriptor();
  if (flock(held, LOCK_SH | LOCK_NB) == 0 || errno != EWOULDBLOCK) unlink(path.c_str());
}

/// Even beside usable rows, since a finished run would remove these too.
void refuse_later_format(const RecordLog& log, const fs::path& path) {
  const std::optional<RecordLog::Record> first = log.read(0);
  if (!first || first->kind != kIdentityRecord) return;
  std::uint64_t version = 0;
  Archive{first->payload}(version);
  if (version <= kStoreVersion) return;
  throw InputError({path.string()},
                   fmt::format("these rows have {}; delete them, or choose another output with -o",
                               other_format_text(version, kStoreVersion)));
}

/// What sets a log apart from an identity. Empty if nothing does, or if the log has no rows to speak of.
std::string difference(const RecordLog& log, const Identity& identity) {
  const std::optional<RecordLog::Record> first = log.read(0);
  if (!first || first->kind != kIdentityRecord || first->end == log.size()) return "";
  Archive archive(first->payload);
  std::uint64_t version = 0;
  archive(version);
  if (version > kStoreVersion) return "a later version of afdfd";
  std::string fingerprint;
  archive(fingerprint);
  return afdfd::difference(fingerprint, identity);
}

RecordLog create_log(const fs::path& path) {
  // Another run with the same output may remove the folder while it is empty, or the log before it is locked.
  constexpr int kMostAttempts = 10;
  for (int attempt = 1;; ++attempt) {
    if (mkdir(path.parent_path().c_str(), 0777) != 0 && errno != EEXIST) throw RunError(std::strerror(errno));
    const int file = open(path.c_str(), O_RDWR | O_CREAT | O_EXCL, 0666);
    if (file < 0 && errno == ENOENT && attempt < kMostAttempts) continue;
    RecordLog log{Descriptor(file)};
    flock(file, LOCK_EX);  // others hold it only for a look
    if (access(path.c_str(), F_OK) == 0 || attempt == kMostAttempts) return log;
  }
}

fs::path temporary_folder() {
  std::error_code unknown;
  const fs::path folder = fs::temp_directory_path(unknown);
  return unknown ? "." : folder;
}

RecordLog create_nameless_log() {
  std::string name = temporary_folder() / "afdfd-XXXXXX";
  Descriptor file(mkstemp(name.data()));
  unlink(name.c_str());
  return RecordLog(std::move(file));
}

}  // namespace

RowStore::RowStore(const fs::path& output, Identity identity)
    : folder_(output.empty() ? fs::path() : folder_for(output)), identity_(std::move(identity)) {}

RowStore::~RowStore() {
  for (int worker = 0; worker < std::ssize(own_); ++worker) {
    try {
      collect(worker);
      if (!logs_[own_[worker]].has_pieces) unlink(logs_[own_[worker]].path.c_str());
    } catch (const std::exception&) {
      // What cannot be read is left as it is.
    }
  }
  rmdir(folder_.c_str());  // if that leaves it empty
}

std::vector<fs::path> RowStore::other_logs() const {
  std::vector<fs::path> paths;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_, absent)) {
    const auto is_this = [&](std::size_t n) { return logs_[n].path == entry.path(); };
    if (entry.path().extension() == kEnding && std::none_of(own_.begin(), own_.end(), is_this))
      paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

void RowStore::adopt(const std::function<bool(const Piece&)>& is_usable) {
  std::string cause;
  bool has_own_identity = false;
  for (const fs::path& path : other_logs()) {
    logs_.push_back({path, {}});
    try {
      const RecordLog& log = opened(logs_.size() - 1);
      refuse_later_format(log, path);
      const std::int64_t size = log.size();  // a run that is going may add more after the comparison
      if (const std::string found = difference(log, identity_); !found.empty()) {
        cause = found;
      } else if (const auto first = log.read(0); first && first->end < size) {
        has_own_identity = true;
        scan(logs_.size() - 1, is_usable);
      }
    } catch (const RunError& error) {
      if (std::error_code unknown; fs::exists(path, unknown))
        throw RunError(fmt::format("cannot read {}: {}", path.string(), error.what()));
    }
  }
  if (cause.empty() || has_own_identity) return;
  throw InputError({},
                   fmt::format("the rows in {} were made with {}; undo that change to go on from them, or "
                               "delete that folder, or choose another output with -o",
                               folder_.string(), cause));
}

RowStore::Leftovers RowStore::leftovers() const {
  Leftovers found = Leftovers::none;
  for (const fs::path& path : other_logs()) {
    if (is_being_written(path)) continue;
    try {
      const RecordLog log = open_to_read(path);
      if (const auto first = log.read(0); first && first->end < log.size())
        found = std::max(found, difference(log, identity_).empty() ? Leftovers::usable : Leftovers::foreign);
    } catch (const RunError&) {
      // Another run has just removed it.
    }
  }
  return found;
}

bool RowStore::is_shared() {
  const std::vector<fs::path> paths = other_logs();
  return std::any_of(paths.begin(), paths.end(), is_being_written);
}

void RowStore::open_logs(int workers) {
  std::random_device random;
  try {
    while (std::ssize(own_) < workers) {
      const fs::path path =
          folder_.empty() ? folder_ : folder_ / fmt::format("{:08x}{:08x}{}", random(), random(), kEnding);
      Log& log = logs_.emplace_back(Log{path, path.empty() ? create_nameless_log() : create_log(path), true});
      own_.push_back(logs_.size() - 1);
      log.open->append(kIdentityRecord, Archive::pack(kStoreVersion, fingerprint_of(identity_)));
    }
  } catch (const RunError& error) {
    throw RunError(fmt::format("cannot write {}: {}",
                               (folder_.empty() ? temporary_folder() : folder_).string(), error.what()));
  }
}

PieceWriter RowStore::writer(int worker, Index point) const {
  const fs::path place = folder_.empty() ? temporary_folder() : folder_;
  return {*logs_[own_[worker]].open, place.string(), place / fmt::format("point-{}", point),
          !folder_.empty()};
}

const RecordLog& RowStore::opened(std::size_t log) {
  constexpr std::size_t kMostOpen = 200;
  if (!logs_[log].open) {
    if (borrowed_) logs_[*borrowed_].open.reset();
    logs_[log].open = open_to_read(logs_[log].path);
    if (log >= kMostOpen) borrowed_ = log;
  }
  return *logs_[log].open;
}

void RowStore::scan(std::size_t log, const std::function<bool(const Piece&)>& is_usable) {
  Log& own = logs_[log];
  // This run's bulk is checked when it is read. An earlier run's is checked now, while it can be made again.
  const auto skipped = own.is_own ? std::optional<std::uint64_t>(kBulkRecord) : std::nullopt;
  while (const std::optional<RecordLog::Record> record = opened(log).read(own.scanned, skipped)) {
    if (record->kind == kPieceRecord) {
      const Piece piece = unpack_piece(record->payload);
      if (is_usable(piece))
        places_.insert({{piece.point, piece.first_frequency},
                        {log, own.scanned, piece.frequencies, piece.frequency_count}});
      own.has_pieces = true;
    }
    own.scanned = record->end;
  }
}

void RowStore::collect(int worker) {
  scan(own_[worker], [](const Piece& /*piece*/) { return true; });
  logs_[own_[worker]].open->cut_to(logs_[own_[worker]].scanned);
}

void RowStore::collect_all() {
  for (int worker = 0; worker < std::ssize(own_); ++worker) collect(worker);
}

std::vector<bool> RowStore::stored_frequencies(Index point) const {
  std::vector<bool> stored;
  for (auto entry = places_.lower_bound({point, 0}); entry != places_.end() && entry->first.first == point;
       ++entry) {
    stored.resize(entry->second.frequency_count);
    std::fill_n(stored.begin() + static_cast<Index>(entry->first.second), entry->second.frequencies, true);
  }
  return stored;
}

void RowStore::for_each_piece(Index point, const std::function<void(const Place&, Piece&)>& visit) {
  for (auto entry = places_.lower_bound({point, 0}); entry != places_.end() && entry->first.first == point;
       ++entry) {
    const Place& place = entry->second;
    std::optional<RecordLog::Record> record;
    try {
      record = opened(place.log).read(place.offset);
      if (!record) throw RunError("it has changed meanwhile");
    } catch (const RunError& error) {
      throw RunError(fmt::format("cannot read {}: {}", logs_[place.log].path.string(), error.what()));
    }
    Piece piece = unpack_piece(record->payload);
    visit(place, piece);
  }
}

std::vector<RowStore::Stored> RowStore::pieces(Index point) {
  std::vector<Stored> all;
  for_each_piece(point, [&](const Place& place, Piece& piece) {
    all.push_back({std::move(piece), logs_[place.log].is_own});
  });
  return all;
}

void RowStore::replay(Index point, ResultSink& sink) {
  for_each_piece(point, [&](const Place& place, const Piece& piece) {
    replay_bulk(opened(place.log), piece, place.offset, sink);
  });
}

void RowStore::remove() {
  for (const std::size_t n : own_) unlink(logs_[n].path.c_str());
  const bool is_in_use = is_shared();
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_, absent)) {
    const std::string name = entry.path().filename();
    const bool is_scratch = name.starts_with("point-") || name.starts_with(".afdfd-");
    if (name.ends_with(kEnding)) remove_unless_being_written(entry.path());
    if (is_scratch && !is_in_use) unlink(entry.path().c_str());
  }
}

}  // namespace afdfd
