#pragma once

#include "core/archive.hpp"
#include "linalg/ranks.hpp"
#include "linalg/triplets.hpp"

namespace afdfd {

/// All ranks call this. The leader's list is cut into equal parts, and each rank is left with one.
template <class Entry>
void deal_out(std::vector<Entry>& list) {
  std::string message = Archive::pack(list.size());
  ranks().broadcast(message);
  std::size_t total = 0;
  Archive{message}(total);
  const auto start = [&](int rank) { return total * rank / ranks().count(); };
  const auto length = [&](int rank) { return start(rank + 1) - start(rank); };

  std::vector<Entry> own;
  on_every_rank([&] { own.resize(length(ranks().index())); });
  if (ranks().leads()) {
    std::copy_n(list.begin(), own.size(), own.begin());
    for (int rank = 1; rank < ranks().count(); ++rank)
      ranks().send(rank, std::as_bytes(std::span(list).subspan(start(rank), length(rank))));
  } else {
    ranks().receive(std::as_writable_bytes(std::span(own)));
  }
  list = std::move(own);
}

/// The same for a matrix's entries. MUMPS moves each to the rank that needs it, so any division will do.
template <class Scalar>
void deal_out(Triplets<Scalar>& a) {
  deal_out(a.rows);
  deal_out(a.columns);
  deal_out(a.values);
}

}  // namespace afdfd
