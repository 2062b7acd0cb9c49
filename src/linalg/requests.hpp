#pragma once

#include <filesystem>
#include <string>
#include <vector>

// How the leading rank directs the others. For each request, all ranks then make the same call.

namespace afdfd {

struct Request {
  enum class Kind { open, factor, solve, close, try_folder, tell_memory, finish };

  Kind kind = Kind::finish;
  /// Several sets of factors may exist at once.
  int instance = 0;
  bool is_single = false;
  bool symmetric = false;
  /// For factors out of core.
  std::string folder{};
  /// Those that the leader's BLAS has just now. `ask_followers` fills it in.
  int threads = 1;
};

/// For the leader. It does nothing in a process on its own.
void ask_followers(Request request);
/// For a follower.
Request await_request();

/// Throws RunError unless each rank can keep factors in this folder. The leader's call brings in the others.
void try_folder_on_ranks(const std::filesystem::path& folder);
/// By rank, in bytes. The leader's call brings in the others.
std::vector<double> peak_memory_of_ranks();

}  // namespace afdfd
