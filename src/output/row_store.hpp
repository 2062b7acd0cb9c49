#pragma once

#include <deque>

#include "output/identity.hpp"
#include "output/piece.hpp"

namespace afdfd {

/// Finished rows on disk, until they are gathered. It is a folder beside the output with one log for each
/// worker of each run, so that no two processes write one file and none waits for a lock.
class RowStore {
 public:
  /// With no output, the logs are temporary files without names.
  RowStore(const std::filesystem::path& output, Identity identity);
  RowStore(const RowStore&) = delete;
  RowStore& operator=(const RowStore&) = delete;
  /// Removes those of its own logs that hold no piece.
  ~RowStore();

  static std::filesystem::path folder_for(std::filesystem::path output) { return output += ".parts"; }
  const std::filesystem::path& folder() const { return folder_; }
  const Identity& identity() const { return identity_; }

  /// Takes in the pieces of earlier runs that pass a test. Throws InputError if there are only those of
  /// another identity.
  void adopt(const std::function<bool(const Piece&)>& is_usable);
  enum class Leftovers { none, foreign, usable };
  /// What the runs that are over have left.
  Leftovers leftovers() const;
  /// Whether another run is writing here now.
  bool is_shared();

  /// Before the workers start, since each inherits its own.
  void open_logs(int workers);
  /// In a worker.
  PieceWriter writer(int worker, Index point) const;
  /// Takes in what a worker has committed, and cuts off the rest. The worker must have ended.
  void collect(int worker);
  void collect_all();

  /// For each frequency of a point, whether it is stored. Empty if none is.
  std::vector<bool> stored_frequencies(Index point) const;
  bool is_empty() const { return places_.empty(); }

  struct Stored {
    Piece piece;
    bool is_from_this_run = false;
  };
  /// In the order of the frequencies, and each of those once.
  std::vector<Stored> pieces(Index point);
  /// Gives their arrays over the grid and their frames.
  void replay(Index point, ResultSink& sink);

  /// Leaves only the logs of runs that are still going.
  void remove();

 private:
  struct Log {
    /// Empty if it has no name.
    std::filesystem::path path;
    /// It stays open, since another run that finishes first removes it. Beyond a few hundred, only one is
    /// open at a time.
    std::optional<RecordLog> open;
    bool is_own = false;
    std::int64_t scanned = 0;
    bool has_pieces = false;
  };
  struct Place {
    std::size_t log;
    std::int64_t offset;
    std::size_t frequencies;
    std::size_t frequency_count;
  };

  std::vector<std::filesystem::path> other_logs() const;
  const RecordLog& opened(std::size_t log);
  void scan(std::size_t log, const std::function<bool(const Piece&)>& is_usable);
  void for_each_piece(Index point, const std::function<void(const Place&, Piece&)>& visit);

  std::filesystem::path folder_;
  Identity identity_;
  std::deque<Log> logs_;
  /// By worker.
  std::vector<std::size_t> own_;
  std::optional<std::size_t> borrowed_;
  /// By point and first frequency.
  std::map<std::pair<Index, std::size_t>, Place> places_;
};

}  // namespace afdfd
