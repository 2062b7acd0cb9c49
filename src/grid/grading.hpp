#pragma once

#include <vector>

#include "grid/size_envelope.hpp"

namespace afdfd {

/// Lays out the nodes of one axis. Away from each limit, the size allowed grows by `growth` times the
/// distance.
class Grading {
 public:
  /// `size` is the limit everywhere. On an axis with a mirror plane, limits and lines come with their images,
  /// and a node lies on the plane.
  Grading(const DomainAxis& axis, double size, double growth);

  void add_limit(const SizeLimit& limit);
  /// Asks for a node. It is left out if there is one within this share of a cell, so add the limits first.
  void add_line(double position, double clearance);
  /// Grades the cells around any gap between lines that whole cells fit badly.
  void smooth();

  /// No more than the cells that meet the limits, and quick to find however many those are.
  double least_cells() const;

  /// The fewest nodes that meet the limits. Empty if that is more than `most`.
  std::vector<double> nodes(double most) const;
  /// One of a family of grids that differ only in scale: cells about `coarsening` times as large as the
  /// limits allow, each cut into `parts`.
  std::vector<double> subdivided_nodes(double coarsening, int parts, double most) const;

 private:
  /// A position, and the integral of 1/size up to it.
  struct Mark {
    double position;
    double cells;
  };

  void keep_limit(const SizeLimit& limit);
  bool is_clear(double position, double distance) const;
  double image(double position) const { return 2 * range_.centre() - position; }
  double size_at(double position) const;
  std::vector<Mark> survey(const Interval& gap, double most) const;
  template <class Count>
  std::vector<double> place_nodes(double most, int parts, const Count& count) const;

  Interval range_;
  bool periodic_;
  bool mirrored_;
  double size_;
  double growth_;
  std::vector<SizeLimit> limits_;
  /// Of those, once a size has been asked for.
  mutable std::optional<SizeEnvelope> envelope_;
  /// In ascending order, with the ends of the range.
  std::vector<double> lines_;
};

}  // namespace afdfd
