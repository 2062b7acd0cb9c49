#include "linalg/follower.hpp"

#include <algorithm>
#include <map>
#include <variant>

#include "linalg/blas.hpp"
#include "linalg/mumps_instance.hpp"
#include "linalg/requests.hpp"

namespace afdfd {
namespace {

using Instances = std::map<int, std::variant<MumpsInstance<Single>, MumpsInstance<Complex>>>;

template <class Scalar>
void open_instance(const Request& request, Instances& instances) {
  instances.try_emplace(request.instance, std::in_place_type<MumpsInstance<Scalar>>, request.symmetric,
                        request.folder);
}

void take_part(const Request& request, Instances& instances) {
  switch (request.kind) {
    case Request::Kind::open:
      return (request.is_single ? open_instance<Single> : open_instance<Complex>)(request, instances);
    case Request::Kind::factor:
      return std::visit([](auto& mumps) { mumps.factor({}, {}); }, instances.at(request.instance));
    case Request::Kind::solve:
      return std::visit([](auto& mumps) { mumps.solve({}, false); }, instances.at(request.instance));
    case Request::Kind::close:
      instances.erase(request.instance);
      return;
    case Request::Kind::try_folder:
      return try_folder_on_ranks(request.folder);
    case Request::Kind::tell_memory:
      peak_memory_of_ranks();
      return;
    case Request::Kind::finish:
      return;
  }
}

}  // namespace

void follow_leader(int cores) {
  // Never freed after a failure: closing an instance would wait for the other ranks.
  static auto& instances = *new Instances;
  for (Request request = await_request(); request.kind != Request::Kind::finish; request = await_request()) {
    const BlasThreads threads(std::min(cores, request.threads));
    try {
      take_part(request, instances);
    } catch (const RunError&) {
      // The leader has the same error, and decides what comes of it.
    }
  }
}

}  // namespace afdfd
