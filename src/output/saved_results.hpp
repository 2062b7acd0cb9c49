#pragma once

#include <filesystem>

#include "afdfd/output/report.hpp"
#include "core/hdf5.hpp"

namespace afdfd {

/// Reads the rows of a result file back, without their arrays over the grid. Throws RunError if it cannot.
class SavedResults {
 public:
  /// The scene must be the one that was solved.
  SavedResults(const std::filesystem::path& path, const Scene& scene);
  /// Only the results at these paths, and no stats. This serves for a file of any release.
  SavedResults(const std::filesystem::path& path, const Scene& scene,
               const std::vector<std::string>& results);

  /// Empty unless that is a result file with all the rows of its run.
  static std::string fingerprint_of(const std::filesystem::path& path);

  std::vector<std::string> warnings() const;
  bool is_all_solved_in_full() const;
  /// With the scene at that point. The stats count no work.
  Report point(Index point, const Scene& scene) const;

 private:
  struct Array {
    std::vector<std::string> sources;
    /// By point, frequency, source and component.
    std::vector<Complex> values;
    /// Zero for a result of the whole spectrum.
    std::size_t frequencies = 0;
    std::size_t components = 1;

    /// Empty if it has no such source.
    std::span<const Complex> at(Index point, std::size_t frequency, const std::string& source) const;
  };
  struct Item {
    std::vector<Result> Row::*tree;
    /// With no values.
    Result result;
    Array array;
  };

  Array read_array(const std::string& path, bool has_frequency) const;
  Item read_item(const std::string& path, const Scene& scene) const;
  void fill(Row& row, Index point, std::size_t frequency) const;

  hdf5::Handle file_;
  std::size_t sweep_axes_;
  Report without_rows_;
  Array residuals_;
  Array solved_in_full_;
  std::vector<Item> items_;
};

}  // namespace afdfd
