#include "grid/size_envelope.hpp"

#include <algorithm>
#include <queue>

#include "core/constants.hpp"

namespace afdfd {

SizeEnvelope::SizeEnvelope(std::vector<SizeLimit> limits, double growth, double period)
    : growth_(growth), period_(period) {
  for (const SizeLimit& limit : limits) ends_.insert(ends_.end(), {limit.span.low, limit.span.high});
  std::sort(ends_.begin(), ends_.end());
  ends_.erase(std::unique(ends_.begin(), ends_.end()), ends_.end());
  constexpr SizeLimit kNone{{}, kInfinity};
  pieces_.assign(ends_.size() + 1, {kNone, kNone, kNone});

  const auto offer_below = [&](Piece& piece, const SizeLimit& limit) {
    if (limit.size - growth * limit.span.high < piece.below.size - growth * piece.below.span.high)
      piece.below = limit;
  };
  const auto offer_above = [&](Piece& piece, const SizeLimit& limit) {
    if (limit.size + growth * limit.span.low < piece.above.size + growth * piece.above.span.low)
      piece.above = limit;
  };
  const auto piece_before = [&](double end) {
    return std::lower_bound(ends_.begin(), ends_.end(), end) - ends_.begin();
  };
  for (const SizeLimit& limit : limits) {
    offer_below(pieces_[piece_before(limit.span.high) + 1], limit);
    offer_above(pieces_[piece_before(limit.span.low)], limit);
  }
  for (std::size_t n = 0; n < ends_.size(); ++n) offer_below(pieces_[n + 1], pieces_[n].below);
  for (std::size_t n = ends_.size(); n > 0; --n) offer_above(pieces_[n - 1], pieces_[n].above);

  std::sort(limits.begin(), limits.end(),
            [](const SizeLimit& p, const SizeLimit& q) { return p.span.low < q.span.low; });
  const auto is_looser = [](const SizeLimit& p, const SizeLimit& q) { return p.size > q.size; };
  std::priority_queue<SizeLimit, std::vector<SizeLimit>, decltype(is_looser)> begun(is_looser);
  auto next = limits.begin();
  for (std::size_t n = 0; n < ends_.size(); ++n) {
    while (next != limits.end() && next->span.low <= ends_[n]) begun.push(*next++);
    while (!begun.empty() && begun.top().span.high <= ends_[n]) begun.pop();
    if (!begun.empty()) pieces_[n + 1].over = begun.top();
  }
}

double SizeEnvelope::at(double position) const {
  const Piece& piece = pieces_[std::upper_bound(ends_.begin(), ends_.end(), position) - ends_.begin()];
  double size = kInfinity;
  // The last two are the strictest round the ends of a period.
  for (const SizeLimit* limit :
       {&piece.below, &piece.over, &piece.above, &pieces_.back().below, &pieces_.front().above}) {
    const double direct = std::max({0.0, limit->span.low - position, position - limit->span.high});
    const double distance = std::min(direct, period_ - limit->span.width() - direct);
    size = std::min(size, limit->size + growth_ * std::max(0.0, distance));
  }
  return size;
}

}  // namespace afdfd
