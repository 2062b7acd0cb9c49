#include <filesystem>
#include <fstream>

#include "core/degrees.hpp"
#include "core/scratch_folder.hpp"
#include "support/solving.hpp"
#include "view/curves.hpp"
#include "view/labels.hpp"
#include "view/maps.hpp"
#include "view/panels.hpp"
#include "view/report.hpp"

namespace afdfd::test {
namespace {

/// A scene that is solved into a file, and ready to be shown.
struct Shown {
  explicit Shown(const std::string& text, const std::vector<Override>& at = {})
      : scene(parse_scene(text)), file(solved()), subject(&scene, &file, at, false) {}

  std::filesystem::path solved() const {
    RunOptions options;
    options.output = folder.path() + "/shown.h5";
    return run(scene, options).output;
  }

  ScratchFolder folder{std::filesystem::temp_directory_path(), "results"};
  Scene scene;
  StoredFile file;
  Subject subject;
};

constexpr Allowance kRoomOnPage{5'000'000};

template <class Content>
const Content& plot_in(const Figure& figure, std::size_t n = 0) {
  return std::get<Content>(std::get<std::vector<Plot>>(figure.content).at(n).content);
}

const Figure& figure_with(const Panel& panel, const std::vector<std::string>& options) {
  const auto found = std::find_if(panel.figures.begin(), panel.figures.end(), [&](const Figure& figure) {
    return std::all_of(options.begin(), options.end(), [&](const std::string& option) {
      return std::count(figure.options.begin(), figure.options.end(), option) > 0;
    });
  });
  REQUIRE(found != panel.figures.end());
  return *found;
}

/// Calls `visit(index, x, y)` at the centre of each cell.
template <class Visit>
void for_each_centre(const Raster& raster, Visit&& visit) {
  std::size_t n = 0;
  for (const double y : middles_of(raster.y_edges)) {
    for (const double x : middles_of(raster.x_edges)) visit(n++, x, y);
  }
}

/// Airy's formula, for a slab in vacuum.
Complex slab_reflection(double index, double depth, double wavelength) {
  const double r = (1 - index) / (1 + index);
  const Complex round_trip = std::polar(1.0, -4 * kPi * index * depth / wavelength);
  return r * (1.0 - round_trip) / (1.0 - r * r * round_trip);
}

const std::string kSweptSlab = R"(
length_unit: um
parameters: {depth: 0.2, n: 2}
wavelength: {from: 0.8, to: 1.2, count: 9}
domain: {z: {range: [-0.2, 0.6], boundary: pml}}
grid: {step: 0.002}
materials: {glass: {index: n}}
objects: [{type: box, z: [0, depth], material: glass}]
sources: {s: {type: plane_wave, direction: +z, polarization: s}}
monitors: {rt: {type: diffraction}}
sweep: {depth: [0.4, 0.1, 0.3, 0.2], n: [1.5, 2]})";

TEST_CASE("each slice of a plane wave has its phase where the picture says") {
  const std::string convention = GENERATE("engineering", "physics");
  const Shown shown(filled(R"(
convention: $convention
length_unit: cm
wavelength: 1
domain:
  x: {range: [0.1, 0.3], boundary: periodic}
  y: {range: [-0.3, 0], boundary: periodic}
  z: {range: [0, 0.4], boundary: pml}
grid: {step: 0.025}
sources: {wave: {type: plane_wave, direction: +z, theta: 40, phi: 60, polarization: s}})",
                           {{"convention", convention}}));
  const RealVector k = 2 * kPi * RealVector(sind(40) * cosd(60), sind(40) * sind(60), cosd(40));
  const int sign = convention == "physics" ? -1 : 1;
  const Panel panel = field_panel(shown.subject, "fields", false, kRoomOnPage).value();
  CHECK(panel.figures.size() == 33);
  double worst = 0;
  for (const Figure& figure : panel.figures) {
    const auto& plot = std::get<FieldPlot>(figure.content);
    const FieldComponent& first = plot.components.front();
    REQUIRE(first.name == "Ex");
    REQUIRE(plot.time_sign == sign);
    RealVector position;
    position[figure.options.back()[0] - 'x'] = std::stod(figure.options.back().substr(4));
    for_each_centre(plot.raster, [&](std::size_t n, double u, double v) {
      position[plot.raster.x_label[0] - 'x'] = u;
      position[plot.raster.y_label[0] - 'x'] = v;
      worst = std::max(
          worst, std::abs(Complex(first.values[n]) + sind(60) * std::polar(1.0, -sign * dot(k, position))));
    });
  }
  // A shift by half a cell would give 0.05.
  CHECK(worst < 0.015);
}

TEST_CASE("an outline lies on its surface, and objects of one material share theirs") {
  const Scene scene = parse_scene(R"(
length_unit: mm
wavelength: 10
domain:
  x: {range: [-2, 2], boundary: pml}
  z: {range: [-1, 3], boundary: pml}
materials: {glass: {index: 1.5}, film: {index: 2}}
objects:
  - {type: cylinder, axis: y, center: [0.5, 0, 2], radius: 0.7, material: glass}
  - {type: box, x: [-1, 0], z: [0, 0.001], material: film}
  - {type: box, x: [0, 1], z: [0, 0.001], material: film}
sources: {wire: {type: dipole, at: [-1.5, 0, 1], moment: [0, 1, 0]}}
monitors: {point: {type: probe, at: [1.5, 0, -0.5]}})");
  const Subject subject(&scene, nullptr, {}, false);
  const Panel panel = device_panel(subject, false, kRoomOnPage).value();
  const auto& map = plot_in<MapPlot>(panel.figures.at(0));
  std::map<Mark::Role, std::vector<Mark>> marks;
  for (const Mark& mark : map.raster.marks) marks[mark.role].push_back(mark);
  REQUIRE(marks[Mark::Role::outline].size() == 2);
  for (const Mark& outline : marks[Mark::Role::outline]) {
    double length = 0;
    for (std::size_t n = 1; n < outline.points.size(); ++n)
      length += std::hypot(outline.points[n].x - outline.points[n - 1].x,
                           outline.points[n].y - outline.points[n - 1].y);
    const bool is_rod = outline.points.front().y > 1;
    CHECK(length == Approx(is_rod ? 2 * kPi * 0.7 : 4.002).epsilon(1e-3));
    for (const PlanePoint& p : outline.points)
      CHECK(std::abs(is_rod ? std::hypot(p.x - 0.5, p.y - 2) - 0.7 : p.y - 0.0005) < 6e-4);
  }
  std::map<std::string, double> areas;
  for_each_centre(map.raster, [&](std::size_t n, double /*x*/, double /*y*/) {
    const std::size_t i = n % map.raster.columns();
    const std::size_t j = n / map.raster.columns();
    areas[map.scale.categories.at(static_cast<std::size_t>(map.values[n]))] +=
        (map.raster.x_edges[i + 1] - map.raster.x_edges[i]) *
        (map.raster.y_edges[j + 1] - map.raster.y_edges[j]);
  });
  CHECK(areas["film"] == Approx(0.002));
  CHECK(areas["glass"] == Approx(kPi * 0.49).epsilon(0.01));
  CHECK(marks[Mark::Role::pml].size() == 4);
  CHECK(marks[Mark::Role::source].at(0).points[0].x == Approx(-1.5));
  CHECK(marks[Mark::Role::monitor].at(0).points[0].y == Approx(-0.5));
}

TEST_CASE("a conducting sheet shows in its own plane and across it") {
  const Scene scene = parse_scene(R"(
length_unit: mm
wavelength: 100
domain:
  x: {range: [-10, 10], boundary: pml}
  y: {range: [-10, 10], boundary: pml}
  z: {range: [-3, 10], boundary: pml}
objects: [{type: box, x: [-2, 4], y: [-1, 1], z: [3.3, 3.3], material: pec}]
sources: {feed: {type: dipole, at: [0, 0, 0], moment: [0, 0, 1]}})");
  const Subject subject(&scene, nullptr, {}, false);
  const Panel panel = device_panel(subject, false, {}).value();
  for (const auto& [plane, wanted] : {std::pair{"xz", 6}, {"yz", 2}, {"xy", 16}}) {
    double length = 0;
    for (const Mark& mark : plot_in<MapPlot>(figure_with(panel, {plane})).raster.marks) {
      for (std::size_t n = 1; n < mark.points.size() && mark.role == Mark::Role::outline; ++n)
        length +=
            std::hypot(mark.points[n].x - mark.points[n - 1].x, mark.points[n].y - mark.points[n - 1].y);
    }
    CHECK(length == Approx(wanted).epsilon(1e-3));
  }
}

TEST_CASE("a shield's transmission is drawn in decibels") {
  const Shown shown(R"(
frequency: [1 GHz, 2 GHz, 3 GHz]
domain: {z: {range: [-0.01, 0.02], boundary: pml}}
grid: {step: 0.02 mm}
materials: {foam: {conductivity: 100}}
objects: [{type: box, z: [0, 0.01], material: foam}]
sources: {s: {type: plane_wave, direction: +z, polarization: s}}
monitors: {rt: {type: diffraction}})");
  const Panel panel = curve_panel(shown.subject, "rt", {}).value();
  const Curve& t = plot_in<LinePlot>(panel.figures.front(), 1).curves.at(1);
  for (std::size_t i = 0; i < 3; ++i) {
    // One pass through the layer, since its echoes are lost.
    const double k = 2e9 * kPi * t.x[i] / kSpeedOfLight;
    const Complex n = std::sqrt(Complex(1, -100 * kVacuumImpedance / k));
    const Complex amplitude = 4.0 * n / ((1.0 + n) * (1.0 + n)) * std::exp(Complex(0, -0.01 * k) * n);
    CHECK(t.y[i] == Approx(20 * std::log10(std::abs(amplitude))).margin(0.05));
  }
}

TEST_CASE("a tensor's picture has the element that was named, in the scene's convention") {
  const Scene scene = parse_scene(R"(
convention: physics
wavelength: 10
domain:
  x: {range: [0, 1], boundary: pml}
  y: {range: [0, 2], boundary: pml}
grid: {step: 0.1}
materials:
  odd:
    epsilon: [[4, 0.3j*x + 0.2*y, 0], [-0.3j*x + 0.2*y, 4, 0], [0, 0, 4]]
    mu: [1, 1, 2 + x]
background: odd
sources: {wire: {type: dipole, at: [0.5, 1, 0], moment: [0, 0, 1]}})");
  const Subject subject(&scene, nullptr, {}, false);
  const auto worst_error = [&](const std::string& text, const RealVector& slopes, double edge) {
    const Panel panel = tensor_panel(subject, parse_drawing(text, {}), {}).value();
    const auto& map = plot_in<MapPlot>(panel.figures.at(0));
    double worst = 0;
    for_each_centre(map.raster, [&](std::size_t n, double x, double y) {
      if (x > edge && x < 1 - edge) worst = std::max(worst, std::abs(map.values[n] - dot(slopes, {x, y, 1})));
    });
    return worst;
  };
  CHECK(worst_error("imag(epsilon.xy)", {0.3, 0, 0}, 0) < 1e-6);
  CHECK(worst_error("imag(epsilon.yx)", {-0.3, 0, 0}, 0) < 1e-6);
  CHECK(worst_error("epsilon.xy", {0, 0.2, 0}, 0) < 1e-6);
  CHECK(worst_error("mu.zz", {1, 0, 2}, 0.05) < 1e-6);
}

TEST_CASE("spectra and maps of a sweep put each value at its own parameters") {
  const Shown shown(kSweptSlab);
  const Panel curves = curve_panel(shown.subject, "rt", kRoomOnPage).value();
  const Curve& r = plot_in<LinePlot>(figure_with(curves, {"0.3", "1.5", "R, T, A"})).curves.front();
  const Curve& phase =
      plot_in<LinePlot>(figure_with(curves, {"0.3", "1.5", "reflected.0,0.E"}), 1).curves.at(0);
  REQUIRE(r.x.size() == 9);
  for (std::size_t n = 0; n < r.x.size(); ++n) {
    const Complex exact = slab_reflection(1.5, 0.3, r.x[n]);
    CHECK(r.y[n] == Approx(std::norm(exact)).margin(1e-3));
    if (std::abs(exact) > 0.05)
      CHECK(std::abs(std::remainder(phase.y[n] - part_of(exact, Part::phase), 360)) < 0.5);
  }
  const Panel maps = sweep_map_panel(shown.subject, "rt", kRoomOnPage).value();
  const auto& map = plot_in<MapPlot>(figure_with(maps, {"2", "T"}));
  CHECK(map.raster.x_label == "wavelength (µm)");
  CHECK(map.values.size() == 36);
  for_each_centre(map.raster, [&](std::size_t n, double wavelength, double depth) {
    CHECK(map.values[n] == Approx(1 - std::norm(slab_reflection(2, depth, wavelength))).margin(2e-3));
  });
}

TEST_CASE("at one frequency, a sweep's curve runs along its parameter") {
  const std::string listed = replaced(kSweptSlab, "{depth: [0.4, 0.1, 0.3, 0.2], n: [1.5, 2]}",
                                      "[{depth: 0.4}, {depth: 0.1}, {depth: 0.3}, {depth: 0.2}]");
  const bool is_listed = GENERATE(false, true);
  std::vector<Override> at{{"wavelength", "900 nm"}};
  if (!is_listed) at.emplace_back("n", "2");
  const Shown shown(is_listed ? listed : kSweptSlab, at);
  const Panel panel = curve_panel(shown.subject, "rt", {}).value();
  const auto& plot = plot_in<LinePlot>(panel.figures.front());
  CHECK(plot.x_label == "depth");
  CHECK(plot.curves[0].x == std::vector{0.1, 0.2, 0.3, 0.4});
  for (std::size_t n = 0; n < 4; ++n)
    CHECK(plot.curves[0].y[n] ==
          Approx(std::norm(slab_reflection(2, plot.curves[0].x[n], 0.9))).margin(2e-3));
}

TEST_CASE("a sweep that changes the frequencies and the grid keeps each point's own") {
  const Shown shown(R"(
parameters: {count: 3}
wavelength: {from: 1, to: count, count: count}
domain: {z: {range: [0, count], boundary: pml}}
grid: {step: 0.01}
materials: {glass: {index: 2}}
objects: [{type: box, z: [1, 1.3], material: glass}]
sources: {s: {type: plane_wave, direction: +z, polarization: s}}
monitors: {rt: {type: diffraction}, all: {type: fields}}
sweep: {count: [3, 5]})");
  const Panel curves = curve_panel(shown.subject, "rt", kRoomOnPage).value();
  for (const int count : {3, 5}) {
    const Curve& r =
        plot_in<LinePlot>(figure_with(curves, {std::to_string(count), "R, T, A"})).curves.front();
    REQUIRE(std::ssize(r.x) == count);
    for (int n = 0; n < count; ++n)
      CHECK(r.y[n] == Approx(std::norm(slab_reflection(2, 0.3, n + 1))).margin(0.01));
  }
  const Panel fields = field_panel(shown.subject, "all", false, kRoomOnPage).value();
  CHECK(fields.figures.size() == 8);
  CHECK(std::get<FieldPlot>(figure_with(fields, {"3", "2 m"}).content).raster.x_edges.back() == Approx(3));
}

TEST_CASE("a dipole's pattern is drawn in decibels, and its own cells do not set the colours") {
  const Shown shown(R"(
wavelength: 1
domain:
  x: {range: [-0.4, 0.4], boundary: pml}
  y: {range: [-0.4, 0.4], boundary: pml}
grid: {step: 0.01}
sources: {dipole: {type: dipole, at: [0, 0, 0], moment: [1, 1, 0]}}
monitors: {far: {type: far_field}})");
  const Panel patterns = pattern_panel(shown.subject, "far", {}).value();
  const Curve& ring = plot_in<PolarPlot>(patterns.figures.at(0)).curves.at(0);
  CHECK(ring.x.back() - ring.x.front() == 360);
  for (std::size_t n = 0; n < ring.x.size(); n += 20)
    CHECK(std::pow(10, ring.y[n] / 10) == Approx(2 * std::pow(sind(ring.x[n] - 45), 2)).margin(0.01));

  const Panel fields = field_panel(shown.subject, "fields", true, {}).value();
  const FieldComponent& length = std::get<FieldPlot>(fields.figures.at(0).content).components.at(6);
  std::vector<float> sizes;
  for (const std::complex<float> value : length.values) sizes.push_back(value.real());
  std::sort(sizes.begin(), sizes.end());
  CHECK(sizes.back() > 20 * length.limit);
  CHECK(sizes[sizes.size() / 2] > 0.1 * length.limit);
  CHECK(sizes[sizes.size() * 9 / 10] < length.limit);
}

TEST_CASE("a pulse is drawn with its echo, and travels at the speed of light") {
  const Shown shown(R"(
method: fdtd
frequency: [0.5 GHz, 1 GHz]
domain: {x: {range: [0, 3], boundary: pml}}
grid: {step: 0.005}
time: {pulse: {type: gaussian, width: 1 ns}}
materials: {glass: {index: 2}}
objects: [{type: box, x: [2, .inf], material: glass}]
sources: {wave: {type: plane_wave, direction: +x, polarization: [0, 0, 1]}}
monitors:
  echo: {type: probe, at: [0.5, 0, 0], field: scattered}
  both: {type: probe, at: [0.5, 0, 0]}
  film: {type: fields, x: [0, 1.5], every: 10})");
  const Panel traces = trace_panel(shown.subject, "echo", {}).value();
  const auto& plot = plot_in<LinePlot>(traces.figures.front());
  REQUIRE(plot.x_label == "time (ns)");
  REQUIRE(plot.curves.size() == 2);
  const auto peak = std::max_element(plot.curves[0].y.begin(), plot.curves[0].y.end());
  const auto dip = std::min_element(plot.curves[1].y.begin(), plot.curves[1].y.end());
  const double start = plot.curves[0].x[peak - plot.curves[0].y.begin()];
  CHECK(*dip / *peak == Approx(-1.0 / 3).margin(0.005));
  CHECK(plot.curves[1].x[dip - plot.curves[1].y.begin()] - start == Approx(3e9 / kSpeedOfLight).margin(0.05));

  const Panel film = snapshot_panel(shown.subject, "film", {}).value();
  const auto& map = plot_in<MapPlot>(film.figures.front());
  int crests = 0;
  for_each_centre(map.raster, [&](std::size_t n, double x, double time) {
    if (map.values[n] < 0.99 * *peak) return;
    ++crests;
    CHECK(time - start == Approx((x - 0.5) * 1e9 / kSpeedOfLight).margin(0.08));
  });
  CHECK(crests > 20);
}

TEST_CASE("thinning a curve keeps its narrowest peak") {
  Curve curve;
  for (int n = 0; n < 100'000; ++n) {
    curve.x.push_back(n);
    curve.y.push_back(n == 54'321 ? 7 : std::sin(n / 5000.0));
  }
  thin_curve(curve, 500);
  CHECK(curve.x.size() <= 502);
  CHECK(curve.x[std::max_element(curve.y.begin(), curve.y.end()) - curve.y.begin()] == 54'321);
}

TEST_CASE("a panel keeps to its room, and says what it leaves out") {
  const Shown shown(R"(
wavelength: {from: 1, to: 2, count: 12}
domain:
  x: {range: [0, 1], boundary: pml}
  y: {range: [0, 1], boundary: pml}
grid: {step: 0.02}
sources: {wire: {type: dipole, at: [0.5, 0.5, 0], moment: [0, 0, 1]}}
monitors: {near: {type: fields}})");
  for (const std::size_t room : {20'000, 200'000}) {
    const Panel panel = field_panel(shown.subject, "near", false, {room}).value();
    const std::size_t bytes = page_bytes(panel);
    CHECK(bytes <= room);
    CHECK(bytes > room / 3);
    CHECK(contains(panel.notes.at(0), "Of 12 choices of wavelength"));
  }
}

TEST_CASE("a report holds each expectation against the stored results, at its worst row") {
  // The selection leaves out the point that misses.
  const Shown shown(kSweptSlab + R"(
expect:
  - {value: rt.R + rt.T, equals: 1, within: 1e-4}
  - {value: rt.R, below: 0.3}
  - {value: rt.R, below: 1e-6, parameters: {n: 1}})",
                    {{"n", "1.5"}});
  const std::vector<PageExpectation> found = report_page(shown.subject, {}).expectations;
  REQUIRE(found.size() == 3);
  CHECK(found[0].passed == true);
  CHECK(found[1].passed == false);
  // A quarter wave of index 2 reflects 9/25.
  CHECK(std::stod(found[1].value) == Approx(0.36).margin(1e-3));
  CHECK(contains(found[1].remark, "n=2"));
  CHECK_FALSE(found[2].passed.has_value());
}

}  // namespace
}  // namespace afdfd::test
