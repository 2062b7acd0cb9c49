#pragma once

#include <filesystem>
#include <map>

#include "afdfd/model/scene.hpp"
#include "afdfd/monitors/result.hpp"
#include "core/hdf5.hpp"

namespace afdfd {

/// An array of a result file.
struct Variable {
  /// Below its monitor, as in "reflected/0,0/E".
  std::string name;
  /// In the file.
  std::string path;
  std::string unit;
  bool is_complex = false;
  /// The sweep's, and then its own. One whose coordinates differ between points is named like `x_index`.
  std::vector<Dimension> axes;
};

/// Some of the indices along an axis.
struct Stride {
  std::size_t start = 0;
  std::size_t count = 1;
  std::size_t step = 1;
};

/// A result file of any release. Its numbers are in the scene's convention. Failures throw InputError.
class StoredFile {
 public:
  explicit StoredFile(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }
  /// An attribute of the whole file. Empty if there is none.
  std::string text(const std::string& name) const;
  std::vector<std::string> lines(const std::string& name) const;
  std::optional<double> number(const std::string& name) const;

  std::vector<std::string> sources() const;
  /// The names of the monitors that have arrays.
  std::vector<std::string> monitors() const;
  const std::vector<Variable>& variables(const std::string& monitor) const { return monitors_.at(monitor); }
  /// Null if there is none.
  const Variable* find(const std::string& monitor, const std::string& name) const;

  /// With the values of each swept parameter. If nothing is swept it has one point and no axes.
  const Sweep& sweep() const { return sweep_; }
  /// The axes of a variable after the sweep's, as they are at one point: under their own names, and without
  /// padding. At a point that failed, one may be empty.
  std::vector<Dimension> axes_at(const Variable& variable, Index point) const;
  /// A block at one point, with a stride for each of those axes. The last varies fastest.
  std::vector<Complex> read(const Variable& variable, Index point, const std::vector<Stride>& block) const;
  /// The same with a stride for each of the sweep's axes too.
  std::vector<Complex> read(const Variable& variable, const std::vector<Stride>& block) const;

 private:
  void add_variables(const std::string& monitor, const std::string& below);
  void read_sweep();
  std::vector<Stride> at_point(Index point, const std::vector<Stride>& block) const;
  std::vector<Complex> read_array(const std::string& path, const std::vector<Stride>& block) const;

  std::filesystem::path path_;
  hdf5::Handle file_;
  std::map<std::string, std::vector<Variable>> monitors_;
  Sweep sweep_;
};

/// Whether a file is in the HDF5 format, whatever its name.
bool is_result_file(const std::filesystem::path& path);

}  // namespace afdfd
