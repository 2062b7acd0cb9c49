#pragma once

#include "output/file_array.hpp"
#include "output/file_layout.hpp"

namespace afdfd {

/// What all groups of a result file share.
struct FileFrame {
  const Sweep& sweep;
  /// Null unless there is a sweep.
  const FileLayout* layout;
  hid_t complex_type;
  Extent frequency;
  /// The point that is being written, and its frequencies. It has none if it failed.
  Index point = 0;
  std::vector<double> frequencies{};
};

/// A group with its arrays. Each group has its own dimension scales, or xarray refuses it.
class FileGroup {
 public:
  FileGroup(hdf5::Handle handle, FilePath path, const FileFrame& frame, std::vector<std::string> sources);

  hid_t id() const { return handle_; }

  /// `sources` is used only when the child is first made.
  FileGroup& child(const std::string& name, const std::vector<std::string>& sources);
  /// By the first `depth` parts of a path.
  FileGroup& descendant(const FilePath& path, std::size_t depth);

  /// Does nothing if it is there. A sweep's arrays must all be there before its first point.
  void declare(const std::string& name, const ArrayLayout& layout);
  /// For all that is below it too.
  void begin_point();
  void write(const std::string& name, const FileEntry& entry);
  /// Of an array's own axes at this point, where they vary.
  void write_coordinates(const std::string& name, const std::vector<Dimension>& dimensions);
  void write_frames(const std::string& name, const Trace& trace, hsize_t first_frame,
                    std::span<const double> frames);

  void close();

 private:
  struct Array {
    ArrayLayout layout;
    FileArray data;
    /// Those of a monitor's single numbers are gathered in memory.
    bool is_small;
  };
  /// Of an axis that varies from point to point.
  struct Coordinates {
    FileArray data;
    Index last_point = -1;
  };

  std::string name_for(const SweptParameter& parameter) const;
  hid_t scale(const Dimension& dimension);
  hid_t scale(const Extent& extent);
  std::vector<hid_t> sweep_scales();
  void label(hid_t array, const std::string& unit, const std::vector<hid_t>& scales);
  void begin_point(Array& array) const;
  void write_coordinates(const Extent& extent, const std::vector<double>& values);
  hsize_t index_of(const std::string& source) const;

  hdf5::Handle handle_;
  FilePath path_;
  const FileFrame& frame_;
  Extent sources_;
  std::map<std::string, hdf5::Handle> scales_;
  std::map<std::string, Coordinates> coordinates_;
  std::map<std::string, Array> arrays_;
  std::map<std::string, std::unique_ptr<FileGroup>> children_;
};

}  // namespace afdfd
