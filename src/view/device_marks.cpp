#include "view/device_marks.hpp"

#include <algorithm>

#include "core/constants.hpp"

namespace afdfd {
namespace {

class DeviceMarks {
 public:
  DeviceMarks(const Device& device, const Slice& slice)
      : device_(device), slice_(slice), range_(device.range()), marks_(device.outlines(slice)) {}

  void add_pml() {
    for (const Axis a : kAxes) {
      if (slice_.box[a].width() == 0) continue;
      for (const Side side : kSides) {
        Box box = slice_.box;
        box[a] = side == 0 ? Interval{box[a].low, range_[a].low} : Interval{range_[a].high, box[a].high};
        if (a != slice_.across) box[slice_.across] = range_[slice_.across];
        if (device_.grid()[a].pml_cells(side) > 0) add_box(Mark::Role::pml, box, "");
      }
    }
  }

  void add(const Excitation& source) {
    for (const Dipole& dipole : source.dipoles)
      add_dot(Mark::Role::source, dipole.position / device_.metres(), source.name);
    for (const PlaneWave& wave : source.plane_waves) {
      add_wave(wave, source.name);
      if (!wave.total_field) continue;
      const auto is_inside = [&](const RealVector& p) {
        return wave.total_field->contains(device_.metres() * p) ? 1 : 0;
      };
      for (Mark& mark : device_.outlines(slice_, is_inside))
        add_mark(Mark::Role::source, mark.form, std::move(mark.points), "");
    }
  }

  void add(const Monitor& monitor) {
    std::visit([&, this](const auto& kind) { this->add_monitor(kind, monitor.name); }, monitor.kind);
  }

  std::vector<Mark> take() { return std::move(marks_); }

 private:
  /// Those in one place share a label.
  void add_mark(Mark::Role role, Mark::Form form, std::vector<PlanePoint> points, const std::string& label) {
    const auto is_same = [](const PlanePoint& p, const PlanePoint& q) { return p.x == q.x && p.y == q.y; };
    for (Mark& mark : marks_) {
      if (mark.role != role || mark.form != form ||
          !std::equal(points.begin(), points.end(), mark.points.begin(), mark.points.end(), is_same))
        continue;
      if (!(", " + mark.label).ends_with(", " + label)) mark.label += ", " + label;
      return;
    }
    marks_.push_back({role, form, std::move(points), label});
  }

  void add_dot(Mark::Role role, const RealVector& position, const std::string& label) {
    add_mark(role, Mark::Form::dot, {slice_.projected(position)}, label);
  }

  void add_box(Mark::Role role, const Box& box, const std::string& label) {
    const Interval x = box[slice_.across];
    const Interval y = slice_.up ? box[*slice_.up] : Interval{0, 1};
    add_mark(role, Mark::Form::box, {{x.low, y.low}, {x.high, y.high}}, label);
  }

  /// From where its axis enters the range.
  void add_wave(const PlaneWave& wave, const std::string& name) {
    RealVector through{range_[0].centre(), range_[1].centre(), range_[2].centre()};
    RealVector heading;
    double behind = kInfinity;
    double span = kInfinity;
    for (const Axis a : kAxes) {
      if (wave.beam)
        through[a] = std::clamp(wave.beam->focus[a] / device_.metres(), range_[a].low, range_[a].high);
      if (slice_.box[a].width() == 0 || std::abs(wave.direction[a]) < 1e-9) continue;
      heading[a] = wave.direction[a];
      behind =
          std::min(behind, (through[a] - (heading[a] > 0 ? range_[a].low : range_[a].high)) / heading[a]);
      span = std::min(span, range_[a].width() / std::abs(heading[a]));
    }
    if (std::isinf(span)) return add_dot(Mark::Role::source, through, name);
    add_mark(Mark::Role::source, Mark::Form::arrow,
             {slice_.projected(through + (0.02 * span - behind) * heading),
              slice_.projected(through + (0.15 * span - behind) * heading)},
             name);
  }

  void add_region(const Box& region, const std::string& name) {
    Box box;
    for (const Axis a : kAxes)
      box[a] = intersection({region[a].low / device_.metres(), region[a].high / device_.metres()}, range_[a]);
    add_box(Mark::Role::monitor, box, name);
  }

  /// The orders are read at the open ends of the range.
  void add_ends(const std::string& name) {
    for (const Axis a : device_.grid().axes_with_pml()) {
      for (const Side side : kSides) {
        if (slice_.box[a].width() == 0 || device_.grid()[a].pml_cells(side) == 0) continue;
        Box plane = range_;
        plane[a].low = plane[a].high = side == 0 ? range_[a].low : range_[a].high;
        add_box(Mark::Role::monitor, plane, name);
      }
    }
  }

  template <class Kind>
  void add_monitor(const Kind& kind, const std::string& name) {
    if constexpr (std::is_same_v<Kind, ProbeMonitor>) {
      add_dot(Mark::Role::monitor, kind.position / device_.metres(), name);
    } else if constexpr (std::is_same_v<Kind, DiffractionMonitor> ||
                         std::is_same_v<Kind, PolarimetryMonitor>) {
      add_ends(name);
    } else if constexpr (std::is_same_v<Kind, ScatteringMonitor>) {
      add_region(kEverywhere, name);
    } else if constexpr (std::is_same_v<Kind, FieldsMonitor>) {
      if (kind.region != kEverywhere) add_region(kind.region, name);
    } else if constexpr (requires { kind.region; }) {
      add_region(kind.region, name);
    }
  }

  const Device& device_;
  const Slice& slice_;
  Box range_;
  std::vector<Mark> marks_;
};

}  // namespace

std::vector<Mark> device_marks(const Device& device, const Slice& slice) {
  DeviceMarks marks(device, slice);
  marks.add_pml();
  for (const Monitor& monitor : device.scene().monitors) marks.add(monitor);
  for (const Excitation& source : device.scene().excitations) marks.add(source);
  return marks.take();
}

}  // namespace afdfd
