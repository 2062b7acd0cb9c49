#include "view/stored_fields.hpp"

#include <algorithm>

namespace afdfd {
namespace {

/// A cell's value, from two samples along one axis.
struct Blend {
  std::size_t low = 0;
  std::size_t high = 0;
  double share_of_high = 0;
};

/// Beyond the samples, as in the last cell of a period, a field goes on in a straight line. A tensor may
/// jump, so its nearest sample stands.
Blend blend_at(double position, const std::vector<double>& samples, bool is_tensor) {
  if (samples.size() == 1) return {};
  if (is_tensor) position = std::clamp(position, samples.front(), samples.back());
  const std::size_t above =
      std::lower_bound(samples.begin() + 1, samples.end() - 1, position) - samples.begin();
  constexpr double kRoundOff = 1e-6;
  const double share = (position - samples[above - 1]) / (samples[above] - samples[above - 1]);
  if (std::abs(share) < kRoundOff) return {above - 1, above - 1, 0};
  return std::abs(share - 1) < kRoundOff ? Blend{above, above, 0} : Blend{above - 1, above, share};
}

/// A region may begin or end within a cell, and a periodic axis has no last line.
std::vector<double> edges_around(const std::vector<double>& middles, std::vector<double> lines) {
  if (middles.empty() || (middles.size() == 1 && lines == middles))
    return lines.empty() ? std::vector<double>{0, 0} : std::vector{lines.front(), lines.front()};
  if (lines.empty()) return {middles.front(), middles.front()};
  if (middles.front() < lines.front()) lines.insert(lines.begin(), 2 * middles.front() - lines.front());
  if (middles.back() > lines.back()) lines.push_back(2 * middles.back() - lines.back());
  return lines.size() > 1 ? lines : std::vector{lines.front(), lines.front()};
}

/// Of an array over (outer, along, inner), along its middle axis.
std::vector<Complex> blended(const std::vector<Complex>& values, std::size_t along, std::size_t inner,
                             const std::vector<Blend>& blends) {
  std::vector<Complex> result;
  result.reserve(values.size() / along * blends.size());
  for (std::size_t start = 0; start < values.size(); start += along * inner) {
    for (const Blend& blend : blends) {
      for (std::size_t n = 0; n < inner; ++n) {
        result.push_back((1 - blend.share_of_high) * values[start + blend.low * inner + n] +
                         blend.share_of_high * values[start + blend.high * inner + n]);
      }
    }
  }
  return result;
}

}  // namespace

bool StoredFields::is_in(const StoredFile& file, const std::string& monitor) {
  const auto has = [&](const char* name) {
    const Variable* variable = file.find(monitor, name);
    return variable != nullptr && variable->axes.size() == file.sweep().shape().size() + 5;
  };
  return std::all_of(kComponentNames.begin(), kComponentNames.end(), has);
}

StoredFields::StoredFields(const StoredFile& file, std::string monitor, Index point)
    : file_(file), monitor_(std::move(monitor)), point_(point) {
  for (const Variable& variable : file_.variables(monitor_))
    axes_[variable.name] = file_.axes_at(variable, point_);
  // A component of E lies midway along its own axis, and on the lines along the others.
  const auto samples = [&](Axis component, Axis along) {
    return axes_.at(std::string("E") + axis_name(component)).at(2 + along).coordinates;
  };
  for (const Axis a : kAxes) edges_[a] = edges_around(samples(a, a), samples((a + 1) % 3, a));
}

bool StoredFields::exists() const {
  const std::vector<Dimension>& axes = axes_.at("Ex");
  if (std::any_of(axes.begin(), axes.end(), [](const Dimension& axis) { return axis.size() == 0; }))
    return false;
  return !std::isnan(
      file_.read(*file_.find(monitor_, "Ex"), point_, std::vector<Stride>(axes.size()))[0].real());
}

std::array<Stride, 3> StoredFields::all_cells() const {
  return {{{0, cells(0)}, {0, cells(1)}, {0, cells(2)}}};
}

std::vector<Dimension> StoredFields::leading_axes(const std::string& name) const {
  const std::vector<Dimension>& axes = axes_.at(name);
  return {axes.begin(), axes.end() - 3};
}

std::vector<Complex> StoredFields::read(const std::string& name, const std::vector<std::size_t>& leading,
                                        const std::array<Stride, 3>& cells) const {
  std::array<std::vector<double>, 3> positions;
  for (const Axis a : kAxes) {
    for (std::size_t n = 0; n < cells[a].count; ++n) {
      const std::size_t cell = cells[a].start + n * cells[a].step;
      positions[a].push_back((edges_[a][cell] + edges_[a][cell + 1]) / 2);
    }
  }
  return read_at(name, leading, positions);
}

std::vector<Complex> StoredFields::read_at(const std::string& name, const std::vector<std::size_t>& leading,
                                           const std::array<std::vector<double>, 3>& positions) const {
  std::vector<Stride> block;
  block.reserve(leading.size() + 3);
  for (const std::size_t index : leading) block.push_back({index});
  const bool is_tensor = name == "epsilon" || name == "mu";
  std::array<std::vector<Blend>, 3> blends;
  for (const Axis a : kAxes) {
    const std::vector<double>& samples = axes_.at(name).at(leading.size() + a).coordinates;
    for (const double position : positions[a]) blends[a].push_back(blend_at(position, samples, is_tensor));
    std::size_t first = samples.size();
    std::size_t last = 0;
    for (const Blend& blend : blends[a]) {
      first = std::min(first, blend.low);
      last = std::max(last, blend.high);
    }
    block.push_back({first, last - first + 1});
    for (Blend& blend : blends[a]) blend = {blend.low - first, blend.high - first, blend.share_of_high};
  }
  std::vector<Complex> values = file_.read(*file_.find(monitor_, name), point_, block);
  std::size_t inner = 1;
  for (const Axis a : {2, 1, 0}) {
    values = blended(values, block[leading.size() + a].count, inner, blends[a]);
    inner *= blends[a].size();
  }
  return values;
}

}  // namespace afdfd
