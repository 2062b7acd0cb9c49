#include "support/meshes.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <bit>
#include <filesystem>
#include <fstream>

#include "core/constants.hpp"

namespace afdfd::test {
namespace {

struct MeshFolder {
  MeshFolder() { std::filesystem::create_directories(path); }
  ~MeshFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }

  std::filesystem::path path =
      std::filesystem::temp_directory_path() / fmt::format("afdfd-meshes-{}", getpid());
  int files = 0;
};

void add_quad(Triangles& triangles, const RealVector& a, const RealVector& b, const RealVector& c,
              const RealVector& d) {
  triangles.push_back({a, b, c});
  triangles.push_back({a, c, d});
}

}  // namespace

Triangles box_triangles(const Box& box) {
  Triangles low;
  Triangles high;
  for (const Axis a : kAxes) {
    const Axis u = axes_across(a)[0];
    const Axis v = axes_across(a)[1];
    for (Triangles* side : {&low, &high}) {
      const auto corner = [&](double p, double q) {
        return (side == &low ? box[a].low : box[a].high) * unit_vector(a) + p * unit_vector(u) +
               q * unit_vector(v);
      };
      add_quad(*side, corner(box[u].low, box[v].low), corner(box[u].high, box[v].low),
               corner(box[u].high, box[v].high), corner(box[u].low, box[v].high));
    }
  }
  return joined(high, inside_out(low));
}

Triangles sphere_triangles(double radius, int rings) {
  const auto point = [&](int ring, int sector) {
    const double theta = kPi * ring / rings;
    const double phi = kPi * sector / rings;
    return radius *
           RealVector(std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta));
  };
  Triangles triangles;
  for (int i = 0; i < rings; ++i) {
    for (int j = 0; j < 2 * rings; ++j)
      add_quad(triangles, point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1));
  }
  return triangles;
}

Triangles joined(Triangles first, const Triangles& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Triangles inside_out(Triangles triangles) {
  for (auto& corners : triangles) std::swap(corners[0], corners[1]);
  return triangles;
}

std::string binary_stl(const Triangles& triangles) {
  std::string bytes = fmt::format("{:80}", "solid, but binary");
  const auto add = [&](std::uint32_t word) {
    for (const unsigned shift : {0U, 8U, 16U, 24U}) bytes += static_cast<char>(word >> shift);
  };
  add(triangles.size());
  for (const auto& corners : triangles) {
    bytes.append(12, '\0');
    for (const RealVector& corner : corners) {
      for (const double coordinate : corner)
        add(std::bit_cast<std::uint32_t>(static_cast<float>(coordinate)));
    }
    bytes.append(2, '\0');
  }
  return bytes;
}

std::string text_stl(const Triangles& triangles) {
  std::string text = "solid a vertex or two\n";
  for (const auto& corners : triangles) {
    text += "  facet normal 0 0 0\n    outer loop\n";
    for (const RealVector& p : corners)
      text += fmt::format("      vertex {:e} {:e} {:e}\n", p[0], p[1], p[2]);
    text += "    endloop\n  endfacet\n";
  }
  return text + "endsolid\n";
}

std::string saved_stl(const std::string& bytes) {
  static MeshFolder folder;
  const std::filesystem::path path = folder.path / fmt::format("{}.stl", ++folder.files);
  std::ofstream(path, std::ios::binary) << bytes;
  return path.string();
}

}  // namespace afdfd::test
