#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

// VTK's XML formats. Names must be ASCII with no markup in it, while notes may hold any text.

namespace afdfd {

/// Real values at the points of a grid.
struct VtkArray {
  std::string name;
  /// Their names. Empty for a scalar.
  std::vector<std::string> components;
  /// The component varies fastest, and then x.
  std::vector<float> values;
};

struct VtkFrame {
  std::array<std::vector<double>, 3> coordinates;
  std::vector<VtkArray> arrays{};
  /// Names and values that are about the whole frame.
  std::vector<std::pair<std::string, double>> numbers{};
  std::vector<std::pair<std::string, std::string>> notes{};
};

/// A rectilinear grid, .vtr, with its arrays in binary.
void write_vtk_frame(const std::filesystem::path& path, const VtkFrame& frame);

/// A .pvd file, which ParaView plays. It takes each frame's time, and its path from this file's folder.
void write_vtk_collection(const std::filesystem::path& path,
                          const std::vector<std::pair<double, std::string>>& frames);

}  // namespace afdfd
