#pragma once

#include <functional>
#include <numeric>
#include <optional>

#include "figure/figure.hpp"

namespace afdfd {

/// A control of a panel that has not been drawn yet.
struct Knob {
  Control control;
  /// By index along its axis.
  std::vector<std::string> texts;
  /// Those that are shown, in ascending order.
  std::vector<std::size_t> indices;
  /// One of them, unless there are none.
  std::size_t preferred = 0;
  /// Whether the user chose the indices.
  bool is_asked = false;
  /// How many there were before `keep` took some away. Zero if it has not.
  std::size_t count_before = 0;

  /// With all of its indices.
  static Knob of(Control control, std::vector<std::string> texts, std::size_t preferred = 0);
  /// At most so many indices. A menu keeps its first. A slider keeps its span and its preferred place.
  void keep(std::size_t count);
};

using Knobs = std::vector<Knob>;

/// An index for each knob, and its text. A figure's maker may change the texts.
struct Turns {
  std::vector<std::size_t> indices;
  std::vector<std::string> options;
};

double count_turns(const Knobs& knobs);
/// The last knob turns fastest.
std::vector<Turns> all_turns(const Knobs& knobs);

using FigureContent = decltype(Figure::content);
/// Of at most some size. Empty where there is nothing to show.
using FigureMaker = std::function<std::optional<FigureContent>(Turns& turns, double most)>;

/// How much a panel may hold.
struct Allowance {
  /// Of the page. Empty for pictures, which show each slider at one place unless others were asked for.
  std::optional<std::size_t> bytes{};
  /// In pictures, the most that are drawn of a monitor's results.
  std::size_t results = 24;
};

/// What the figures of a panel take, in cells of a map or points of a curve.
struct FigureSize {
  double whole = 1;
  /// Figures are left out before the others become smaller than this.
  double least = 1;
  /// On the page.
  double bytes_each = 1;
};

/// With a figure for each combination that the allowance has room for. Empty if there are none.
std::optional<Panel> make_panel(const std::string& title, const Knobs& knobs, const Allowance& allowance,
                                const FigureSize& size, const FigureMaker& make);

/// From zero.
inline std::vector<std::size_t> indices_below(std::size_t count) {
  std::vector<std::size_t> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

/// So many of a list, spread evenly, with both ends.
template <class T>
std::vector<T> spread_over(const std::vector<T>& all, std::size_t count) {
  if (count >= all.size()) return all;
  std::vector<T> some;
  for (std::size_t n = 0; n < count; ++n)
    some.push_back(all[n * (all.size() - 1) / std::max<std::size_t>(count - 1, 1)]);
  return some;
}

}  // namespace afdfd
