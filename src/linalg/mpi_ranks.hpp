#pragma once

#include "linalg/ranks.hpp"

namespace afdfd {

/// Starts MPI, and is the process's `ranks()` for as long as it lives. An error in MPI ends all ranks.
class MpiRanks final : public Ranks {
 public:
  MpiRanks();
  ~MpiRanks() override;

  int count() const override { return count_; }
  int index() const override { return index_; }
  bool may_fork() const override { return false; }

  void broadcast(std::string& text) override;
  std::vector<std::string> exchange(const std::string& own) override;
  void send(int follower, std::span<const std::byte> bytes) override;
  void receive(std::span<std::byte> bytes) override;

  /// Ends all ranks at once, with this exit status.
  [[noreturn]] static void abort(int status);

 private:
  int count_ = 1;
  int index_ = 0;
};

}  // namespace afdfd
