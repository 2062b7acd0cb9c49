#include "view/maps.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "view/labels.hpp"

namespace afdfd {

double robust_limit(const Raster& raster, const std::vector<float>& magnitudes, std::size_t swamping_cells) {
  constexpr double kShareOfArea = 0.02;
  constexpr std::size_t kCellsAroundPoint = 4;
  constexpr double kHeadroom = 1.5;
  std::vector<std::pair<float, double>> cells;
  double area = 0;
  for (std::size_t n = 0; n < magnitudes.size(); ++n) {
    const std::size_t i = n % raster.columns();
    const std::size_t j = n / raster.columns();
    if (!std::isfinite(magnitudes[n])) continue;
    cells.emplace_back(std::abs(magnitudes[n]), (raster.x_edges[i + 1] - raster.x_edges[i]) *
                                                    (raster.y_edges[j + 1] - raster.y_edges[j]));
    area += cells.back().second;
  }
  if (cells.empty()) return 0;
  const std::size_t sorted =
      std::min(cells.size(), std::max(cells.size() / 4, kCellsAroundPoint + swamping_cells) + 1);
  const auto end = cells.begin() + static_cast<Index>(sorted);
  std::nth_element(cells.begin(), end - 1, cells.end(), std::greater<>());
  std::sort(cells.begin(), end, std::greater<>());
  std::size_t rank = 0;
  for (double above = 0; rank + 1 < sorted &&
                         (above < kShareOfArea * area || rank < std::max(kCellsAroundPoint, swamping_cells));
       ++rank)
    above += cells[rank].second;
  const double usual = kHeadroom * cells[rank].first;
  return usual > 0 ? std::min<double>(cells.front().first, usual) : cells.front().first;
}

ColorScale scale_for(const std::vector<float>& values, std::string label) {
  double low = kInfinity;
  double high = -kInfinity;
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  if (low > high) low = high = 0;
  const double largest = std::max(-low, high);
  const double round_off = 1e-5 * largest;
  if (largest == 0) return {Palette::diverging, std::move(label), -1, 1};
  if (low < -round_off && high > -round_off) return {Palette::diverging, std::move(label), -largest, largest};
  if (high - low < round_off)
    return {Palette::sequential, std::move(label), std::min(low, 0.0), std::max(high, 0.0)};
  return {Palette::sequential, std::move(label), low, high};
}

Plot map_or_curve(std::string title, MapPlot map) {
  if (!map.raster.y_label.empty()) return {std::move(title), std::move(map)};
  LinePlot line{map.raster.x_label,
                map.scale.label,
                {{"", middles_of(map.raster.x_edges), {map.values.begin(), map.values.end()}}}};
  for (const Mark& mark : map.raster.marks) line.dividers.push_back(mark.points.front().x);
  return {std::move(title), std::move(line)};
}

Plot field_part(const FieldPlot& fields, const FieldComponent& component, Part part) {
  const std::string name = component.is_length ? component.name : part_name(component.name, part);
  MapPlot map{fields.raster,
              {},
              {Palette::diverging, with_unit(name, component.unit), -component.limit, component.limit}};
  if (part == Part::magnitude) map.scale = {Palette::sequential, map.scale.label, 0, component.limit};
  if (part == Part::phase) map.scale = {Palette::cyclic, with_unit(name, "deg"), -180, 180};
  for (const std::complex<float> value : component.values) {
    const bool has_no_phase = part == Part::phase && value == 0.0F;
    map.values.push_back(has_no_phase ? std::nanf("") : static_cast<float>(part_of(value, part)));
  }
  return map_or_curve("", std::move(map));
}

}  // namespace afdfd
