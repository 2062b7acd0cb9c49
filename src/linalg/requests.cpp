#include "linalg/requests.hpp"

#include "core/archive.hpp"
#include "core/memory.hpp"
#include "linalg/blas.hpp"
#include "linalg/factor_folder.hpp"
#include "linalg/ranks.hpp"

namespace afdfd {

static void archive_members(Archive& archive, Request& r) {
  archive(r.kind, r.instance, r.is_single, r.symmetric, r.folder, r.threads);
}

void ask_followers(Request request) {
  if (!ranks().are_several()) return;
  request.threads = blas_threads();
  std::string message = Archive::pack(request);
  ranks().broadcast(message);
}

Request await_request() {
  std::string message;
  ranks().broadcast(message);
  Request request;
  Archive{message}(request);
  return request;
}

void try_folder_on_ranks(const std::filesystem::path& folder) {
  if (ranks().leads()) ask_followers({.kind = Request::Kind::try_folder, .folder = folder});
  on_every_rank([&] { const FactorFolder trial(folder); });
}

std::vector<double> peak_memory_of_ranks() {
  if (ranks().leads()) ask_followers({Request::Kind::tell_memory});
  std::vector<double> peaks;
  for (const std::string& message : ranks().exchange(Archive::pack(peak_memory_bytes())))
    Archive{message}(peaks.emplace_back());
  return peaks;
}

}  // namespace afdfd
