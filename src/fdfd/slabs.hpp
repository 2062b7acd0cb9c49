#pragma once

#include <algorithm>
#include <limits>

#include "core/team.hpp"
#include "grid/yee_grid.hpp"

namespace afdfd {

/// A range of planes across the x axis. Of any lattice, their samples lie together in memory.
struct Slabs {
  int begin = 0;
  int end = std::numeric_limits<int>::max();

  int count() const { return end - begin; }
  Slabs within(const Slabs& other) const {
    const int last = std::min(end, other.end);
    return {std::min(std::max(begin, other.begin), last), last};
  }
  Slabs of(const Lattice& lattice) const { return within({0, lattice.size[0]}); }

  /// Their part of a vector in which the lattice begins at its offset.
  template <class Values>
  auto part(Values&& values, const Lattice& lattice) const {
    const Slabs own = of(lattice);
    const Index each = Index{lattice.size[1]} * lattice.size[2];
    return values.segment(lattice.offset + own.begin * each, (own.end - own.begin) * each);
  }
};

/// Shares the planes of a grid among threads, a few at a time, so that several passes find them in the cache.
class SlabTeam {
 public:
  /// The caller does all planes at once.
  SlabTeam() = default;
  SlabTeam(const Lattice& nodes, Team& team) : team_(&team), planes_(nodes.size[0]) {
    constexpr Index kSamplesAtOnce = 4096;
    thickness_ = static_cast<int>(1 + kSamplesAtOnce * planes_ / nodes.count());
  }

  void run(const std::function<void(const Slabs&)>& task) const {
    if (team_ == nullptr) return task({});
    team_->run((planes_ + thickness_ - 1) / thickness_, [&](int n) {
      task({n * thickness_, (n + 1) * thickness_});
    });
  }

 private:
  Team* team_ = nullptr;
  int planes_ = 0;
  int thickness_ = 1;
};

}  // namespace afdfd
