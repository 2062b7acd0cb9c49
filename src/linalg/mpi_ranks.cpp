#include "linalg/mpi_ranks.hpp"

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <numeric>
#include <thread>

#include "core/stopwatch.hpp"

namespace afdfd {
namespace {

constexpr int kLeader = 0;
constexpr int kTag = 0;
/// MPI counts with 32 bits.
constexpr std::size_t kLongestMessage = 1 << 30;

int message_size(std::size_t bytes_left) { return static_cast<int>(std::min(bytes_left, kLongestMessage)); }

/// MPI_Wait would spin, on a core that the leader's threads can use.
void sleep_until_done(MPI_Request& request) {
  constexpr double kLongestNap = 2e-3;
  constexpr double kShareOfWait = 0.1;
  const Stopwatch waited;
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0;)
    std::this_thread::sleep_for(
        std::chrono::duration<double>(std::min(kLongestNap, kShareOfWait * waited.seconds())));
}

}  // namespace

MpiRanks::MpiRanks() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  MPI_Comm_size(MPI_COMM_WORLD, &count_);
  MPI_Comm_rank(MPI_COMM_WORLD, &index_);
  set_ranks(this);
}

MpiRanks::~MpiRanks() {
  set_ranks(nullptr);
  MPI_Finalize();
}

void MpiRanks::broadcast(std::string& text) {
  auto size = static_cast<int>(text.size());
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(&size, 1, MPI_INT, kLeader, MPI_COMM_WORLD, &request);
  sleep_until_done(request);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, kLeader, MPI_COMM_WORLD);
}

std::vector<std::string> MpiRanks::exchange(const std::string& own) {
  const auto own_size = static_cast<int>(own.size());
  std::vector<int> sizes(count_);
  MPI_Allgather(&own_size, 1, MPI_INT, sizes.data(), 1, MPI_INT, MPI_COMM_WORLD);
  std::vector<int> starts(count_ + 1);
  std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
  std::string joined(starts.back(), '\0');
  MPI_Allgatherv(own.data(), own_size, MPI_CHAR, joined.data(), sizes.data(), starts.data(), MPI_CHAR,
                 MPI_COMM_WORLD);
  std::vector<std::string> texts(count_);
  for (int n = 0; n < count_; ++n) texts[n] = joined.substr(starts[n], sizes[n]);
  return texts;
}

void MpiRanks::send(int follower, std::span<const std::byte> bytes) {
  for (std::size_t done = 0; done < bytes.size(); done += kLongestMessage)
    MPI_Send(&bytes[done], message_size(bytes.size() - done), MPI_BYTE, follower, kTag, MPI_COMM_WORLD);
}

void MpiRanks::receive(std::span<std::byte> bytes) {
  for (std::size_t done = 0; done < bytes.size(); done += kLongestMessage)
    MPI_Recv(&bytes[done], message_size(bytes.size() - done), MPI_BYTE, kLeader, kTag, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
}

void MpiRanks::abort(int status) {
  MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

}  // namespace afdfd
