#pragma once

#include "afdfd/model/scene.hpp"

namespace afdfd {

/// No cell in this span is larger than `size`.
struct SizeLimit {
  Interval span;
  double size = 0;
};

/// The largest cell that some limits allow at each place, found in a time that grows as the logarithm of
/// their number. Away from each limit, the size allowed grows by `growth` times the distance.
class SizeEnvelope {
 public:
  /// `period` is infinite on an axis that has none.
  SizeEnvelope(std::vector<SizeLimit> limits, double growth, double period);

  double at(double position) const;

 private:
  /// The strictest limit of those that lie below a piece of the axis, that cover it, and that lie above it.
  struct Piece {
    SizeLimit below;
    SizeLimit over;
    SizeLimit above;
  };

  double growth_;
  double period_;
  /// Of the limits, in ascending order. There is a piece before each, and one after the last.
  std::vector<double> ends_;
  std::vector<Piece> pieces_;
};

}  // namespace afdfd
