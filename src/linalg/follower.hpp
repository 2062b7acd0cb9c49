#pragma once

namespace afdfd {

/// The whole life of a rank other than the leader: it takes part in what the leader requests, with up to so
/// many threads, until asked to finish. It throws only for a failure that the other ranks do not know of.
void follow_leader(int cores);

}  // namespace afdfd
