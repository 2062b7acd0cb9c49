#pragma once

#include <optional>
#include <string>
#include <vector>

#include "afdfd/core/vector.hpp"

// Datasets of HDF5 files that other programs wrote. Each is read whole, so that the library, which is not
// thread-safe, is out of play while a material is sampled. Failures throw RunError.

namespace afdfd {

struct StoredCoordinates {
  std::vector<double> values;
  /// From the attribute `units`. May be empty.
  std::string unit;
};

struct StoredDimension {
  std::size_t size = 1;
  std::size_t stride = 0;
  /// If its label or its scale is named x, y or z.
  std::optional<Axis> axis{};
  /// From its scale.
  StoredCoordinates coordinates{};
};

struct StoredArray {
  std::vector<StoredDimension> dimensions;
  std::vector<double> real;
  /// Empty if the numbers are real.
  std::vector<double> imaginary;
  std::string unit;
  /// Whether MATLAB's `save` wrote it.
  bool is_from_matlab = false;
  /// If it is not empty, the values came from there.
  std::string other_file;

  Complex operator[](std::size_t n) const { return {real[n], imaginary.empty() ? 0 : imaginary[n]}; }
};

bool is_hdf5_file(const std::string& file);
/// The paths of its datasets, without the leading slash.
std::vector<std::string> dataset_names(const std::string& file);
StoredArray read_stored_array(const std::string& file, const std::string& dataset);

}  // namespace afdfd
