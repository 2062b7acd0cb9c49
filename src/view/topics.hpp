#pragma once

#include "view/stored_file.hpp"

namespace afdfd {

/// One number of a monitor's, in every row.
struct Series {
  /// As in "R" or "reflected.0,0.E.x".
  std::string name;
  /// What tells it from the others of its topic.
  std::string short_name;
  const Variable* variable = nullptr;
  /// Along the variable's last axes.
  std::vector<std::size_t> element;
  /// Whether it is of a whole spectrum.
  bool lacks_frequency = false;

  /// Given the strides along the sweep's axes, and those for frequency and source.
  std::vector<Stride> block(std::vector<Stride> leading) const;
};

/// Series that belong in one plot.
struct Topic {
  std::string name;
  std::vector<Series> series;

  const Variable& variable() const { return *series.front().variable; }
};

/// All but the arrays over space, angle or time, with those that matter most first.
std::vector<Topic> topics_of(const StoredFile& file, const std::string& monitor);

}  // namespace afdfd
