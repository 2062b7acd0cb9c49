#include <random>

#include "core/degrees.hpp"
#include "core/eigensystem.hpp"
#include "grid/choose_grid.hpp"
#include "grid/filling.hpp"
#include "model/solid.hpp"
#include "support/meshes.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

/// `keys` are those of one object, but for its material.
std::string scene_around(const std::string& keys) {
  return filled(R"(
wavelength: 10
domain:
  x: {range: [-1.5, 1.5], boundary: pec}
  y: {range: [-1.5, 1.5], boundary: pec}
  z: {range: [-1.5, 1.5], boundary: pec}
grid: {step: 0.125}
materials: {glass: {epsilon: 2}}
objects: [{$keys, material: glass}]
sources: {feed: {type: dipole, at: [0, 0, 0], moment: [0, 0, 1]}})",
                {{"keys", keys}});
}

std::shared_ptr<const Shape> shape_with(const std::string& keys) {
  return parse_scene(scene_around(keys)).objects[0].shape;
}

std::string mesh_keys(const std::string& bytes) { return "type: mesh, file: " + saved_stl(bytes); }

/// As the grid's cells hold it.
double sampled_volume(const std::string& keys) {
  const Scene scene = parse_scene(scene_around(keys));
  const YeeGrid grid = choose_grid(scene);
  const Filling filling(grid, place_bodies(scene, {}), control_volumes(grid, grid.cells().place));
  double cells = 0;
  filling.lattice().for_each([&](const GridPoint& /*cell*/, Index n) {
    for (const Share& share :
         filling.cut(n) != nullptr ? filling.cut(n)->shares : std::vector{Share{filling.body(n), 1, {}}})
      cells += share.body > 0 ? share.fraction : 0;
  });
  return cells * std::pow(0.125, 3);
}

struct KnownSolid {
  std::string keys;
  double volume;
};

constexpr Box kUnitBlock{{{-0.5, 0.5}, {-0.5, 0.5}, {-0.5, 0.5}}};
constexpr Box kSmallBlock{{{-0.2, 0.1}, {-0.3, 0.3}, {0.1, 0.4}}};
const char* const kEll =
    "[[-0.6, -0.6, 0], [0.7, -0.6, 0], [0.7, -0.1, 0], [-0.2, -0.1, 0], [-0.2, 0.8, 0], [-0.6, 0.8, 0]]";

/// A star of 150 points, whose ends are fans of slivers.
Triangles star_triangles() {
  const auto corner = [](int n, double z) {
    const double radius = n % 2 == 0 ? 0.9 : 0.88;
    return RealVector(radius * cosd(1.2 * n), radius * sind(1.2 * n), z);
  };
  Triangles triangles;
  for (int n = 0; n < 300; ++n) {
    triangles.insert(triangles.end(), {{RealVector(0, 0, 0.3), corner(n, 0.3), corner(n + 1, 0.3)},
                                       {RealVector(0, 0, -0.3), corner(n + 1, -0.3), corner(n, -0.3)},
                                       {corner(n, -0.3), corner(n + 1, -0.3), corner(n + 1, 0.3)},
                                       {corner(n, -0.3), corner(n + 1, 0.3), corner(n, 0.3)}});
  }
  return triangles;
}

std::vector<KnownSolid> known_solids() {
  // A polygon that is inset by d loses P d, and regains d² for each outer right angle more than its inner
  // ones.
  const double ell = 1.3 * 0.5 + 0.4 * 0.9;
  const double inset = 0.6 * std::tan(10 * kRadiansPerDegree);
  return {
      {"type: box, x: [-0.5, 0.6], y: [-0.3, 0.4], z: [0, 0.9]", 1.1 * 0.7 * 0.9},
      {"type: cylinder, axis: y, center: [0.1, 0, 0], radius: [0.5, 0.7], length: 1.3", kPi * 0.35 * 1.3},
      {"type: ellipsoid, center: [0.1, 0, -0.1], radii: [1, 0.7, 0.5]", 4 * kPi / 3 * 0.35},
      {"type: cone, axis: x, center: [0, 0, 0], radius: 0.7, length: 1.4", kPi / 3 * 0.49 * 1.4},
      {"type: cone, axis: z, center: [0, 0, 0], radius: 0.3, top_radius: 0.8, length: 0.9",
       kPi / 3 * (0.09 + 0.24 + 0.64) * 0.9},
      {fmt::format("type: prism, vertices: {}, height: 0.6", kEll), ell * 0.6},
      {fmt::format("type: prism, vertices: {}, height: 0.6, sidewall_angle: 10", kEll),
       0.6 * (ell - 5.4 * inset / 2 + 4 * inset * inset / 3)},
      {"type: prism, vertices: [[0.8, 0, 0.8], [-0.8, 0, 0.8], [-0.8, 0, -0.8], [0.8, 0, -0.8], [0.8, 0, "
       "0.8]], height: 0.8, sidewall_angle: 45",
       2.56 * 0.8 / 3},
      {"type: formula, define: {rho: 'hypot(x, y)'}, inside: (rho - 0.7)^2 + z^2 < 0.09",
       2 * kPi * kPi * 0.7 * 0.09},
      {"type: formula, inside: z < sqrt(0.81 - x^2 - y^2), z: [0, .inf]", 2 * kPi / 3 * 0.729},
      {"type: formula, inside: (x^2 + y^2 + z^2 < 0.81) - (x > 0)*(y > 0)", kPi * 0.729},
      {"type: formula, inside: ['mod(x + y, 0.6) < 0.3', abs(z) < 0.4], x: [-0.6, 0.6], y: [-0.5, 0.5]",
       0.48},
      {mesh_keys(binary_stl(star_triangles())), 150 * 0.9 * 0.88 * sind(1.2) * 0.6},
      {mesh_keys(binary_stl(joined(box_triangles(kUnitBlock), inside_out(box_triangles(kSmallBlock))))),
       1 - 0.054},
  };
}

class RandomPoses {
 public:
  double between(double low, double high) { return std::uniform_real_distribution(low, high)(generator_); }
  RealVector point() { return {between(-1, 1), between(-1, 1), between(-1, 1)}; }
  std::string pose() {
    const RealVector p = point();
    const RealVector q = point();
    return fmt::format(", rotate: [{{x: {}}}, {{y: {}}}, {{z: {}}}], translate: [{}, {}, {}]", 180 * p[0],
                       180 * p[1], 180 * p[2], 0.1 * q[0], 0.1 * q[1], 0.1 * q[2]);
  }

  /// A sphere's corners, each moved along its radius.
  Triangles lumpy_ball() {
    const RealVector wave = 6.0 * point();
    Triangles triangles = sphere_triangles(1, 9);
    for (auto& corners : triangles) {
      for (RealVector& p : corners) p = (0.7 + 0.3 * std::sin(dot(wave, p))) * p;
      if (between(0, 1) < 0.3) std::swap(corners[0], corners[1]);
    }
    std::shuffle(triangles.begin(), triangles.end(), generator_);
    return triangles;
  }

 private:
  std::mt19937 generator_{7};
};

/// Of the lines along all three axes, how many have the point within a chord.
int count_holding_chords(const Shape& shape, const RealVector& point) {
  int count = 0;
  for (const Axis a : kAxes) {
    for (const Chord& chord : shape.chords(a, point))
      count += chord.span.low < point[a] && point[a] < chord.span.high ? 1 : 0;
  }
  return count;
}

/// The surface moves between two lines as its normal says.
double error_of_normals(const Shape& shape, Axis along, const RealVector& point) {
  constexpr double kAside = 1e-6;
  const std::vector<Chord> chords = shape.chords(along, point);
  double error = 0;
  for (const Axis a : axes_across(along)) {
    const std::vector<Chord> beside = shape.chords(along, point + kAside * unit_vector(a));
    if (beside.size() != chords.size()) return 1;
    for (std::size_t n = 0; n < chords.size(); ++n) {
      const auto& [span, normal] = chords[n];
      const std::array moves{beside[n].span.low - span.low, beside[n].span.high - span.high};
      for (const int end : {0, 1}) {
        error = std::max({error, std::abs(normal[end][along] * moves[end] / kAside + normal[end][a]),
                          std::abs(length(normal[end]) - 1), (1 - 2 * end) * normal[end][along]});
      }
    }
  }
  return error;
}

TEST_CASE("shapes fill their exact volumes, however they are turned") {
  RandomPoses random;
  for (const auto& [keys, volume] : known_solids()) {
    for (const std::string& pose : {std::string(), random.pose()}) {
      INFO(keys << pose);
      CHECK(std::abs(sampled_volume(keys + pose) / volume - 1) < 1e-3);
    }
  }
}

TEST_CASE("shapes have chords, normals, bounds and overlaps that agree") {
  RandomPoses random;
  std::vector<KnownSolid> solids = known_solids();
  for (int n = 0; n < 3; ++n) solids.push_back({mesh_keys(binary_stl(random.lumpy_ball())), 0});
  for (const char* condition :
       {"sin(5*x)*cos(4*y) + cosd(200*z) > 0.3", "tan(2*x) < y/(z + 0.3)", "abs(x)^1.5 + cosh(y) < 1.5 + z^3",
        "atan2(y, x)*log(z + 1.2) < exp(-x) - 1", "if(x > y, asin(2*z), min(z, y^-2)) > 0.1"})
    solids.push_back(
        {fmt::format("type: formula, inside: '{}', x: [-0.8, 0.8], y: [-0.8, 0.8], z: [-0.8, 0.8]",
                     condition),
         0});
  for (const KnownSolid& solid : solids) {
    for (const std::string& pose : {std::string(), random.pose()}) {
      INFO(solid.keys << pose);
      const auto shape = shape_with(solid.keys + pose);
      int inside = 0;
      int faults = 0;
      int wrong_normals = 0;
      for (int trial = 0; trial < 300; ++trial) {
        const RealVector point = random.point();
        const bool holds = shape->contains(point);
        inside += holds ? 1 : 0;
        const Box around = hull(cube_around(point, 0), cube_around(point + 0.2 * random.point(), 0));
        const bool agrees = count_holding_chords(*shape, point) == (holds ? 3 : 0) &&
                            shape->overlap(around) != (holds ? Overlap::outside : Overlap::inside) &&
                            (!holds || make_box(shape->bounds())->contains(point));
        faults += agrees ? 0 : 1;
        wrong_normals += error_of_normals(*shape, trial % 3, point) < 1e-3 ? 0 : 1;
      }
      CHECK(inside > 0);
      CHECK(faults == 0);
      CHECK(wrong_normals <= 3);  // a line may graze the surface, or pass beside an edge
    }
  }
}

TEST_CASE("shapes' mean normals are resolved along their principal axes") {
  RandomPoses random;
  const RealVector values{0.001, 0.01, 0.989};
  for (int trial = 0; trial < 100; ++trial) {
    const RealVector angles = 180.0 * random.point();
    const Tensor tensor = Tensor::diagonal(to_complex(values))
                              .rotated(Tensor::rotation(0, angles[0]) * Tensor::rotation(1, angles[1]) *
                                       Tensor::rotation(2, angles[2]));
    Tensor sum;
    for (const auto& [value, axis] : principal_axes(tensor))
      sum += value * Tensor::outer(to_complex(axis), to_complex(axis));
    CHECK(sum.matches(tensor));
    CHECK(length(hermitian_eigenvalues(tensor) - values) < 1e-14);
  }
}

TEST_CASE("shapes turn about their middles, in the order given") {
  const auto rod = shape_with(
      "type: cylinder, axis: z, center: [0.5, 0, 0], radius: 0.1, length: 1, rotate: [{y: 90}, {z: 45}]");
  CHECK(rod->contains({0.8, 0.3, 0}));
  CHECK(!rod->contains({0.8, -0.3, 0}));
  CHECK(std::abs(rod->bounds()[0].high - (0.5 + 0.6 * std::sqrt(0.5))) < 1e-14);

  const auto quarter = shape_with(
      "type: box, x: [0, 1], y: [0, 0.5], rotate: [{z: 30}, {z: 60}], pivot: [0, 0, 0], translate: [0, 0.25, "
      "0]");
  CHECK(quarter->is_same(*make_box({{{-0.5, 0}, {0.25, 1.25}, kWholeAxis}})));

  const auto cone = shape_with("type: cone, axis: z, center: [0, 0, 0], radius: 0.3, length: 0.4");
  const Chord chord = cone->chords(2, {0.15, 0, 0}).at(0);
  CHECK(std::abs(chord.span.high) < 1e-15);
  CHECK(length(chord.normal[1] - RealVector(0.8, 0, 0.6)) < 1e-15);
}

TEST_CASE("shapes from meshes let no ray through a corner or an edge") {
  const auto octahedron = shape_with(mesh_keys(binary_stl(sphere_triangles(1, 2))));
  const auto cube = shape_with(mesh_keys(text_stl(box_triangles(kUnitBlock))));
  for_each_point({-4, -4, -4}, {5, 5, 5}, [&](const GridPoint& p) {
    const RealVector point(p[0] / 4.0, p[1] / 4.0, p[2] / 4.0);
    const int sum = std::abs(p[0]) + std::abs(p[1]) + std::abs(p[2]);
    INFO(p[0] << " " << p[1] << " " << p[2]);
    if (sum != 4) CHECK(count_holding_chords(*octahedron, point) == (sum < 4 ? 3 : 0));
    const bool holds = make_box(kUnitBlock)->contains(point);
    CHECK(cube->contains(point) == holds);
    CHECK(count_holding_chords(*cube, point) == (holds ? 3 : 0));
  });
}

TEST_CASE("shapes from meshes take the files that programs write") {
  const Triangles block = box_triangles(kUnitBlock);
  const Triangles cavity = box_triangles(kSmallBlock);
  const auto check = [](const std::string& keys, double volume) {
    INFO(keys);
    CHECK(std::abs(sampled_volume(keys) - volume) < 1e-9);
  };
  check(mesh_keys(binary_stl(inside_out(block))), 1);
  check(mesh_keys(binary_stl(block) + "\n"), 1);
  check(mesh_keys(binary_stl(block)) + ", unit: mm, scale: [1100, 700, 300]", 1.1 * 0.7 * 0.3);

  std::string shouted = "\xEF\xBB\xBF";
  for (const char c : text_stl(block))
    shouted += c == '\n' ? "\r\n" : std::string(1, static_cast<char>(std::toupper(c)));
  check(mesh_keys(shouted), 1);

  const Triangles litter{{{{0, 0, 0}, {0, 0, 0}, {1, 0, 0}}}, {{{0, 0, 0}, {0.25, 0, 0}, {1, 0, 0}}}};
  check(mesh_keys(text_stl(joined(block, litter))), 1);
  // As patches of one surface, as solids that touch, and as solids that overlap.
  check(mesh_keys(text_stl({block.begin(), block.begin() + 5}) + text_stl({block.begin() + 5, block.end()})),
        1);
  check(mesh_keys(text_stl(block) + text_stl(box_triangles({{{0.5, 0.8}, {-0.5, 0.5}, {-0.5, 0.5}}}))), 1.3);
  check(mesh_keys(binary_stl(joined(block, box_triangles({{{0.1, 0.9}, {-0.2, 0.2}, {0, 0.3}}})))),
        1 + 0.4 * 0.12);

  const Triangles core = box_triangles({{{-0.1, 0}, {0, 0.1}, {0.2, 0.3}}});
  const std::string nested = mesh_keys(binary_stl(joined(joined(core, inside_out(cavity)), block)));
  check(nested, 1 - 0.054 + 0.001);
  CHECK(parse_scene(scene_around(nested)).doubts.empty());
  const std::string unflipped = mesh_keys(binary_stl(joined(block, cavity)));
  check(unflipped, 1 - 0.054);
  CHECK(contains(parse_scene(scene_around(unflipped)).doubts.at(0), "triangle 13 lies within another"));
}

TEST_CASE("shapes that make no solid are refused, with the place") {
  const Triangles block = box_triangles(kUnitBlock);
  Triangles holed = block;
  holed.erase(holed.begin());
  Triangles not_finite = block;
  not_finite[2][1][0] = kInfinity;
  const Triangles flat{block[0]};
  const std::vector<std::pair<std::string, std::string>> cases{
      {mesh_keys(text_stl(holed)),
       "open mesh, so it has no inside: the edge from (0.5, -0.5, -0.5) to (0.5, 0.5, 0.5) of triangle 1 "
       "(line 2)"},
      {mesh_keys(binary_stl(joined(block, box_triangles({{{0.5, 1}, {0.5, 1}, {-0.5, 0.5}}})))),
       "belongs to 4 triangles"},
      {mesh_keys(binary_stl(block).substr(0, 400)), "promises 12 triangles, and it has room for 6"},
      {mesh_keys(text_stl(block).substr(0, 400)), "cut short"},
      {mesh_keys(binary_stl(not_finite)), "not finite, in triangle 3"},
      {mesh_keys(binary_stl(joined(flat, inside_out(flat)))), "encloses no volume"},
      {mesh_keys(""), "not an STL file"},
      {"type: prism, vertices: [[0, 0, 0], [1, 1, 0], [1, 0, 0], [0, 1, 0]]", "start from vertices 1 and 3"},
      {"type: prism, vertices: [[0, 0, 0], [1, 0, 0], [2, 0, 0]]", "touches itself"},
      {"type: prism, vertices: [[0, 0, 0], [1, 0, 1], [1, 1, 0]]", "same x, y or z"},
      {fmt::format("type: prism, vertices: {}, height: 1, sidewall_angle: 45", kEll), "at a height of 0.2 m"},
      {"type: formula, inside: x^2 + y^2 - 1", "must be a condition"},
      {"type: formula, inside: x^2 + y^2 < -1", "holds nowhere"},
      {"type: box, z: [0, 0], rotate: {x: 10}", "give this one a thickness"},
      {"type: box, name: a.b", "cannot be an object's name"},
      {"type: box, name: a, material: glass}, {type: box, name: a", "is named 'a' too"},
  };
  for (const auto& [keys, cause] : cases) {
    const std::string message = refusal(scene_around(keys));
    INFO(message);
    CHECK(contains(message, cause));
  }
}

TEST_CASE("shapes: the library's sphere and cylinder hold the points that they should") {
  const auto sphere = make_sphere({1, 2, 3}, 0.5);
  CHECK(sphere->contains({1.28, 2.28, 3.28}));
  CHECK_FALSE(sphere->contains({1.29, 2.29, 3.29}));
  const auto cylinder = make_cylinder(1, {1, 2, 3}, 0.5, 4);
  CHECK(cylinder->contains({1.35, 3.99, 3.35}));
  CHECK_FALSE(cylinder->contains({1.36, 2, 3.36}));
  CHECK_FALSE(cylinder->contains({1, 4.01, 3}));
}

}  // namespace
}  // namespace afdfd::test
