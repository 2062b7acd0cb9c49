#pragma once

#include "figure/figure.hpp"
#include "view/topics.hpp"

namespace afdfd {

/// Positions along an axis of a plot, in ascending order, and the stored index of each.
struct Abscissa {
  std::string label;
  std::vector<double> values;
  std::vector<std::size_t> indices;
};

/// One series for one source, by its stored index along the abscissa.
struct SeriesValues {
  const Series* series;
  /// Empty if the plot has only one.
  std::string source;
  std::vector<Complex> values;
};

/// The magnitude beside the phase, or else the values, with weak shares of power in decibels too.
std::vector<Plot> topic_plots(const Topic& topic, std::vector<SeriesValues> all, const Abscissa& x,
                              double most_points);

}  // namespace afdfd
