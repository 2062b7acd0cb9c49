#include "input/stl_file.hpp"

#include <assimp/scene.h>
#include <fmt/core.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <charconv>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "core/memory.hpp"
#include "core/text.hpp"
#include "input/closed_mesh.hpp"
#include "input/data_file.hpp"
#include "input/data_limits.hpp"
#include "input/data_path.hpp"
#include "input/stl_text.hpp"
#include "model/flat_faces.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kStlTitleBytes = 80;
constexpr std::size_t kStlHeaderBytes = kStlTitleBytes + 4;
constexpr std::size_t kStlTriangleBytes = 50;
/// Of single precision, with the error of reading text into it.
constexpr double kStlRounding = 2.5e-7;

/// 0.1 has no exact form in single precision. Without this, a face would just miss the grid line that it is
/// meant to lie on.
double as_decimal(double number) {
  std::array<char, 32> text{};
  const char* end =
      std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::scientific, 5).ptr;
  double rounded = 0;
  std::from_chars(text.data(), end, rounded);
  return std::abs(rounded - number) <= kStlRounding * std::abs(number) ? rounded : number;
}

/// What the first bytes and the size of a file say of it.
struct StlHeader {
  std::uintmax_t file_bytes = 0;
  /// Empty for a text file.
  std::optional<std::size_t> triangles;
  bool is_utf16 = false;
};

StlHeader read_stl_header(const std::string& path, const Value& value) {
  const auto fail = [&](const std::string& cause) { value.fail(fmt::format("'{}' {}", path, cause)); };
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  std::string start(std::min<std::uintmax_t>(size, kStlHeaderBytes), '\0');
  if (error || !std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start)))
    fail("cannot be read");
  const bool has_zero = start.find('\0') != std::string::npos;
  if (size < kStlHeaderBytes) {
    if (has_zero) fail("is not an STL file: it is too short");
    return {size, std::nullopt};
  }

  std::size_t promised = 0;
  for (std::size_t n = 1; n <= 4; ++n)
    promised = 256 * promised + static_cast<unsigned char>(start[kStlHeaderBytes - n]);
  const std::size_t held = (size - kStlHeaderBytes) / kStlTriangleBytes;
  if (held != promised) {
    // A binary file may start with "solid" too, but has a zero byte in its count.
    const bool is_utf16 = start.starts_with("\xff\xfe") || start.starts_with("\xfe\xff");
    if (is_utf16 || !has_zero) return {size, std::nullopt, is_utf16};
    fail(fmt::format(
        "is cut short or is not an STL file: its header promises {} triangles, and it has room for {}",
        promised, held));
  }
  if (held == 0) fail("has no triangles");
  if (held > kMostTriangles)
    fail(fmt::format("has {} triangles, and the most is {}; export it more coarsely", held, kMostTriangles));
  return {size, held};
}

class StlReader {
 public:
  StlReader(const std::string& path, const Value& value) : path_(path), value_(value) {}

  StlSolid read() {
    load();
    JoinedMesh joined = join_triangles(import_triangles());
    if (!joined.bad_edges.empty()) refuse(joined.bad_edges);

    StlSolid solid{std::move(joined.mesh), 0, 0, {}};
    Box bounds = kNowhere;
    for (RealVector& vertex : solid.mesh.vertices) {
      for (double& coordinate : vertex) {
        coordinate = as_decimal(coordinate);
        solid.reach = std::max(solid.reach, std::abs(coordinate));
      }
      bounds = hull(bounds, cube_around(vertex, 0));
    }
    solid.rounding = kStlRounding * solid.reach;
    const double breadth = std::max({bounds[0].width(), bounds[1].width(), bounds[2].width()});
    check_volume(solid.mesh, breadth);
    remesh_flat_faces(solid.mesh);
    if (solid.rounding > 1e-3 * breadth) {
      solid.doubts.push_back(
          fmt::format("'{}' lies so far from its origin that single precision blurs it; export "
                      "it near the origin, and use 'translate'",
                      path_));
    }
    if (joined.doubtful_cavity) {
      solid.doubts.push_back(
          fmt::format("in '{}', the surface with {} lies within another and faces the same way; "
                      "it is taken as a cavity, so remove it if it is meant to be solid",
                      path_, triangle_text(*joined.doubtful_cavity)));
    }
    return solid;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    value_.fail(fmt::format("'{}' {}", path_, cause));
  }

  std::string triangle_text(int triangle) const {
    return fmt::format("triangle {}{}", triangle + 1,
                       lines_.empty() ? "" : fmt::format(" (line {})", lines_[triangle]));
  }

  void load() {
    constexpr double kWorkingBytesPerTriangle = 400;
    const StlHeader header = read_stl_header(path_, value_);
    const std::size_t size =
        header.triangles ? kStlHeaderBytes + *header.triangles * kStlTriangleBytes : header.file_bytes;
    require_memory(2.0 * static_cast<double>(size) +
                       kWorkingBytesPerTriangle * static_cast<double>(header.triangles.value_or(0)),
                   fmt::format("the mesh '{}'", path_));
    bytes_.resize(size);
    if (!std::ifstream(path_, std::ios::binary).read(bytes_.data(), std::ssize(bytes_)))
      fail("cannot be read");
    if (header.triangles) {
      std::fill_n(bytes_.begin(), kStlTitleBytes, ' ');  // Assimp would heed a byte-order mark in it
      return;
    }
    if (header.is_utf16) bytes_ = to_utf8(bytes_, "UTF-16").value_or("");
    lines_ = prepare_stl_text(bytes_, path_);
    if (bytes_.empty()) fail("is not an STL file: a text one starts with 'solid'");
    if (lines_.empty()) fail("has no triangles: no line starts with 'facet'");
  }

  /// Only the importer of STL sees the bytes, and it opens no file.
  std::vector<LooseTriangle> import_triangles() const {
    Assimp::Importer importer;
    const aiScene* scene = importer.ReadFileFromMemory(bytes_.data(), bytes_.size(), 0, "stl");
    if (scene == nullptr) {
      fail(fmt::format(
          "is cut short or is not a valid STL file: {:.60}",
          std::string_view(importer.GetErrorString(), std::strcspn(importer.GetErrorString(), "\r\n"))));
    }
    std::vector<LooseTriangle> triangles;
    for (unsigned solid = 0; solid < scene->mNumMeshes; ++solid) {
      const aiMesh& mesh = *scene->mMeshes[solid];
      for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
        LooseTriangle& triangle = triangles.emplace_back(LooseTriangle{{}, static_cast<int>(solid)});
        for (const int n : {0, 1, 2}) {
          const aiVector3D& p = mesh.mVertices[face.mIndices[n]];
          triangle.corners[n] = {p.x, p.y, p.z};
        }
      }
    }
    if (!lines_.empty() && triangles.size() != lines_.size())
      fail(fmt::format("has {} facets, and only {} can be read", lines_.size(), triangles.size()));
    for (int n = 0; n < std::ssize(triangles); ++n) {
      const auto& [a, b, c] = triangles[n].corners;
      if (!std::isfinite(dot(a, a) + dot(b, b) + dot(c, c)))
        fail(fmt::format("has a corner that is not finite, in {}", triangle_text(n)));
    }
    return triangles;
  }

  [[noreturn]] void refuse(const std::vector<BadEdge>& edges) const {
    const auto point = [](const RealVector& p) {
      return fmt::format("({:.6g}, {:.6g}, {:.6g})", p[0], p[1], p[2]);
    };
    const auto& [triangle, ends, uses] = edges.front();
    const std::string edge =
        fmt::format("the edge from {} to {} of {}", point(ends[0]), point(ends[1]), triangle_text(triangle));
    if (uses == 1) {
      const auto open =
          std::count_if(edges.begin(), edges.end(), [](const BadEdge& e) { return e.uses == 1; });
      fail(fmt::format(
          "is an open mesh, so it has no inside: {} belongs to no other triangle (open edges: {}); "
          "close the hole, or export the part as a solid",
          edge, open));
    }
    if (uses == 2)
      fail(fmt::format("has no inside: its surface has only one side, and meets itself at {}", edge));
    fail(fmt::format(
        "is not a closed manifold: {} belongs to {} triangles, and not to two; remove doubled or inner "
        "triangles, or unite the parts that touch there",
        edge, uses));
  }

  void check_volume(const Mesh& mesh, double breadth) const {
    double volume = 0;
    const RealVector apex = mesh.vertices.front();
    for (const auto& [a, b, c] : mesh.triangles)
      volume += dot(mesh.vertices[a] - apex, cross(mesh.vertices[b] - apex, mesh.vertices[c] - apex)) / 6;
    if (!(volume > 1e-14 * std::pow(breadth, 3))) fail("encloses no volume; give the part a thickness");
  }

  const std::string& path_;
  const Value& value_;
  std::string bytes_;
  /// Of each triangle of a text file.
  std::vector<int> lines_;
};

}  // namespace

void check_stl_size(const Value& value) {
  read_stl_header(find_data_path(no_larger_than(kLargestMeshBytes, "a mesh", value)), value);
}

StlSolid read_stl(const std::string& path, const Value& value) { return StlReader(path, value).read(); }

}  // namespace afdfd
