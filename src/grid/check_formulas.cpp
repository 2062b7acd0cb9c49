#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "grid/check_media.hpp"

namespace afdfd {
namespace {

/// A line is tried at about so many points, and at no fewer than `kFewestInCell` in each cell.
constexpr int kPointsOnLine = 2000;
constexpr int kFewestInCell = 4;
/// A line of more cells is left alone.
constexpr int kMostCellsOnLine = 20'000;
/// The amplitude that what a cell's one sample misses would reflect.
constexpr double kMostMissed = 0.03;
/// The product of the principal values, over the cube of the largest.
constexpr double kNearlySingular = 0.01;

/// Walks along one line through a body whose material is a formula, and looks within each cell.
class FormulaLine {
 public:
  FormulaLine(const Scene& scene, const YeeGrid& grid, const BodyIndex& index, const Body& body, Axis along,
              const RealVector& through)
      : scene_(scene), grid_(grid), index_(index), body_(body), along_(along), through_(through) {
    Box line;
    for (const Axis a : kAxes) line[a] = a == along ? grid[a].range() : Interval{through[a], through[a]};
    near_ = index.near(line);
  }

  void check(Warnings& warnings) const {
    const GridAxis& axis = grid_[along_];
    const Interval span = intersection(body_.bounds()[along_], axis.range());
    const int first = axis.cell_at(span.low + 2 * axis.tolerance());
    const int last = axis.cell_at(span.high - 2 * axis.tolerance());
    if (last < first || last - first > kMostCellsOnLine) return;
    const int points = std::max(kFewestInCell, kPointsOnLine / (last - first + 1));
    std::optional<Properties> before;
    for (int cell = first; cell <= last; ++cell) {
      const Interval extent = axis.extent(kMid, cell);
      std::optional<Properties> middle = properties_at(extent.centre());
      // A clamp is there for a singular point, and says itself how many cells it changes.
      if (middle && !body_.material->has_clamp) check_cell(*middle, extent, points, warnings);
      if (middle && before) check_for_zero(*before, *middle, extent.low, warnings);
      before = std::move(middle);
    }
  }

 private:
  RealVector at(double position) const {
    RealVector point = through_;
    point[along_] = position;
    return point;
  }

  /// Empty where another body shows, or the formula fails. If the grid needs that point, it says so itself.
  std::optional<Properties> properties_at(double position) const {
    if (&index_.top_body(at(position), near_) != &body_) return std::nullopt;
    try {
      return body_.material->at(at(position) - body_.shift);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  void check_cell(const Properties& middle, const Interval& extent, int points, Warnings& warnings) const {
    const double frequency = scene_.band().high;
    Medium mean{{}, {}};
    for (int n = 0; n < points; ++n) {
      const std::optional<Properties> here = properties_at(extent.low + extent.width() * (n + 0.5) / points);
      if (!here) return;
      const Medium medium = here->at_frequency(frequency);
      mean.epsilon += 1.0 / points * medium.epsilon;
      mean.mu += 1.0 / points * medium.mu;
    }
    const Medium sampled = middle.at_frequency(frequency);
    for (const Field field : kFields) {
      const Tensor& seen = tensor_for(field, sampled);
      const Tensor& whole = tensor_for(field, mean);
      // An ideal cloak's tensor has no limit at its inner edge, where the field has none to feel it.
      if (std::abs(seen.determinant()) < kNearlySingular * std::pow(seen.magnitude(), 3)) continue;
      const double index = std::sqrt(std::max(1.0, std::min(seen.magnitude(), whole.magnitude())));
      const double missed = (whole - seen).magnitude() * vacuum_wavenumber(frequency) * extent.width();
      if (missed / (2 * index) <= kMostMissed) continue;
      warnings.add("formula " + body_.material->name,
                   fmt::format("{}: the {} of '{}' changes sharply within the cell at {}, where it is "
                               "sampled only once, so results may be far off; make a thin layer or a step an "
                               "object, or use 'refine' there",
                               body_.material->where.text(), kTensorKeys[field], body_.material->name,
                               scene_.notation.point_text(at(extent.centre()))));
    }
  }

  /// The flux along the line is smooth, so the field has a spike as wide as the loss allows. It absorbs a
  /// finite power however small the loss is.
  void check_for_zero(const Properties& before, const Properties& after, double position,
                      Warnings& warnings) const {
    const std::vector<double>& frequencies = scene_.frequencies;
    for (const double frequency :
         {scene_.band().low, frequencies[frequencies.size() / 2], scene_.band().high}) {
      const std::array media{before.at_frequency(frequency), after.at_frequency(frequency)};
      for (const Field field : kFields) {
        const Complex p = tensor_for(field, media[0])(along_, along_);
        const Complex q = tensor_for(field, media[1])(along_, along_);
        const bool is_resolved = std::abs((p - q).real()) < std::abs((p + q).imag()) / 2;
        if ((p.real() < 0) == (q.real() < 0) || is_resolved ||
            !is_driven_in(scene_, grid_, media[0], field, along_))
          continue;
        warnings.add(
            "zero " + body_.material->name,
            fmt::format("{}: at {} the {} of '{}' passes through zero near {}, where the field has "
                        "a spike narrower than a cell, so results may be far off; add a little "
                        "loss, and 'refine' there until it changes by less than that in a cell",
                        body_.material->where.text(), format_frequency(frequency), kTensorKeys[field],
                        body_.material->name, scene_.notation.point_text(at(position))));
      }
    }
  }

  const Scene& scene_;
  const YeeGrid& grid_;
  const BodyIndex& index_;
  const Body& body_;
  Axis along_;
  RealVector through_;
  /// The bodies that the line may meet.
  std::vector<int> near_;
};

}  // namespace

void check_formulas(const Scene& scene, const YeeGrid& grid, const std::vector<Body>& bodies,
                    Warnings& warnings) {
  constexpr int kBodiesOfEachMaterial = 3;
  // Where the lines pass, as shares of a body's bounds. At a simple fraction a formula might be singular.
  constexpr std::array kShares{0.4871, 0.2113, 0.7793};
  const BodyIndex index(bodies);
  const std::size_t lines = grid.dimensions() == 1 ? 1 : kShares.size();
  std::map<const Material*, int> tried;
  for (const Body& body : bodies) {
    if (!body.material->varies_with_position) continue;
    Box region;
    for (const Axis a : kAxes) region[a] = intersection(body.bounds()[a], grid[a].range());
    const auto is_missed = [&](Axis a) { return !grid[a].is_uniform() && region[a].width() <= 0; };
    if (std::any_of(kAxes.begin(), kAxes.end(), is_missed) || ++tried[body.material] > kBodiesOfEachMaterial)
      continue;
    for (std::size_t line = 0; line < lines; ++line) {
      RealVector through;
      for (const Axis a : kAxes) through[a] = std::lerp(region[a].low, region[a].high, kShares[line]);
      for (const Axis a : kAxes) {
        if (!grid[a].is_uniform()) FormulaLine(scene, grid, index, body, a, through).check(warnings);
      }
    }
  }
}

}  // namespace afdfd
