#include "model/thin_parts.hpp"

#include <algorithm>

namespace afdfd {

void ThinParts::add(Axis along, const std::vector<Chord>& chords) {
  for (std::size_t n = 0; n < chords.size(); ++n) {
    add_piece(along, chords[n], false);
    if (n == 0) continue;
    const Chord& before = chords[n - 1];
    add_piece(along, {{before.span.high, chords[n].span.low}, {before.normal[1], chords[n].normal[0]}}, true);
  }
}

void ThinParts::add_piece(Axis along, const Chord& piece, bool is_gap) {
  // Faces that are further from parallel make an edge or a tip, which has no thickness to resolve.
  constexpr double kLeastCosine = 0.97;
  constexpr double kShownByBounds = 0.8;
  if (!std::isfinite(piece.span.width()) || piece.span.width() < 0 ||
      dot(piece.normal[0], piece.normal[1]) > -kLeastCosine)
    return;
  if (piece.span.width() < 1e-10 * std::abs(piece.span.low)) return;  // round-off
  const double squareness = std::abs(piece.normal[0][along] - piece.normal[1][along]) / 2;
  if (squareness > 1 - 1e-12) {
    const double slack = 1e-6 * piece.span.width();
    const auto is_same = [&](const Interval& span) {
      return std::abs(span.low - piece.span.low) + std::abs(span.high - piece.span.high) < slack;
    };
    std::multimap<double, Interval>& spans = spans_[along];
    if (is_same(bounds_[along]) ||
        std::any_of(spans.lower_bound(piece.span.low - slack), spans.upper_bound(piece.span.low + slack),
                    [&](const auto& known) { return is_same(known.second); }))
      return;
    spans.emplace(piece.span.low, piece.span);
    plates_[along].push_back({piece.span, is_gap});
    return;
  }
  const double thickness = squareness * piece.span.width();
  const double least_bound = std::min({bounds_[0].width(), bounds_[1].width(), bounds_[2].width()});
  if (squareness > 0.5 && thickness < kShownByBounds * least_bound)
    thinnest_ = std::min(thinnest_, thickness);
}

}  // namespace afdfd
