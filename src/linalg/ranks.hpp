#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace afdfd {

/// The processes that share each factorisation. Rank 0 leads: it runs the program, and the others follow its
/// requests. This base class is a process on its own.
class Ranks {
 public:
  Ranks() = default;
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  virtual ~Ranks() = default;

  virtual int count() const { return 1; }
  virtual int index() const { return 0; }
  /// Whether a forked copy of this process could factor a matrix.
  virtual bool may_fork() const { return true; }

  /// All call this, and get the leader's text. Those that wait for it sleep.
  virtual void broadcast(std::string& /*text*/) {}
  /// All call this, and get the texts of all.
  virtual std::vector<std::string> exchange(const std::string& own) { return {own}; }
  /// From the leader to one follower, which knows the size.
  virtual void send(int /*follower*/, std::span<const std::byte> /*bytes*/) {}
  virtual void receive(std::span<std::byte> /*bytes*/) {}

  bool leads() const { return index() == 0; }
  bool are_several() const { return count() > 1; }
};

/// Those of this process.
Ranks& ranks();
/// Null leaves the process on its own again.
void set_ranks(Ranks* joined);

/// All call this with a step that may fail on only some. If it does, all throw RunError, so none is left
/// waiting.
void on_every_rank(const std::function<void()>& step);

/// As in "rank 1, on node17".
std::string rank_name();

/// All call this, and get their share of the cores that they may run on.
int cores_of_rank();

/// For the first of several processes that mpirun started, their number. Otherwise 1.
int launched_processes();

}  // namespace afdfd
