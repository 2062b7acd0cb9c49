#include "view/vtk_file.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstdint>
#include <ostream>
#include <span>

#include "afdfd/core/vector.hpp"
#include "output/staged_file.hpp"

namespace afdfd {
namespace {

std::string vtk_opening(const char* type) {
  return fmt::format(
      "<?xml version=\"1.0\"?>\n"
      "<VTKFile type=\"{}\" version=\"1.0\" byte_order=\"{}\" header_type=\"UInt64\">\n",
      type, std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian");
}

/// VTK writes a string as the codes of its bytes, and ends it with a zero.
std::string vtk_field_data(const VtkFrame& frame) {
  std::string xml = "    <FieldData>\n";
  const auto add = [&](const char* type, const std::string& name, const std::string& values) {
    xml +=
        fmt::format("      <Array type=\"{}\" Name=\"{}\" NumberOfTuples=\"1\" format=\"ascii\">{}</Array>\n",
                    type, name, values);
  };
  for (const auto& [name, value] : frame.numbers) add("Float64", name, fmt::format("{}", value));
  for (const auto& [name, text] : frame.notes) {
    std::string codes;
    for (const char c : text) codes += c != 0 ? fmt::format("{} ", +static_cast<signed char>(c)) : "";
    add("String", name, codes + "0");
  }
  return xml + "    </FieldData>\n";
}

/// The binary blocks that follow the XML, each behind its length.
class VtkAppendix {
 public:
  /// Returns the element that points to the values, which must outlive this.
  template <class Real>
  std::string add(const std::string& name, const std::vector<std::string>& components,
                  const std::vector<Real>& values) {
    std::string xml = fmt::format(R"(        <DataArray type="Float{}" Name="{}")", 8 * sizeof(Real), name);
    if (!components.empty()) xml += fmt::format(R"( NumberOfComponents="{}")", components.size());
    for (std::size_t n = 0; n < components.size(); ++n)
      xml += fmt::format(R"( ComponentName{}="{}")", n, components[n]);
    xml += fmt::format(" format=\"appended\" offset=\"{}\"/>\n", size_);
    size_ += sizeof(std::uint64_t) + blocks_.emplace_back(std::as_bytes(std::span(values))).size();
    return xml;
  }

  void write(std::ostream& file) const {
    file << "  <AppendedData encoding=\"raw\">\n_";
    for (const std::span<const std::byte> block : blocks_) {
      const std::uint64_t length = block.size();
      file.write(reinterpret_cast<const char*>(&length), sizeof length);
      file.write(reinterpret_cast<const char*>(block.data()), std::ssize(block));
    }
    file << "\n  </AppendedData>\n";
  }

 private:
  std::vector<std::span<const std::byte>> blocks_;
  std::size_t size_ = 0;
};

/// ParaView colours by the scalars that are marked, and its filters start from the vectors.
std::string vtk_active_arrays(const std::vector<VtkArray>& arrays) {
  std::string attributes;
  for (const auto& [kind, components] : {std::pair{"Scalars", 0}, {"Vectors", 3}, {"Tensors", 9}}) {
    for (const VtkArray& array : arrays) {
      if (std::ssize(array.components) != components) continue;
      attributes += fmt::format(R"( {}="{}")", kind, array.name);
      break;
    }
  }
  return attributes;
}

}  // namespace

void write_vtk_frame(const std::filesystem::path& path, const VtkFrame& frame) {
  const auto& [x, y, z] = frame.coordinates;
  const std::string extent = fmt::format("0 {} 0 {} 0 {}", x.size() - 1, y.size() - 1, z.size() - 1);
  VtkAppendix appendix;
  std::string xml = vtk_opening("RectilinearGrid");
  xml += fmt::format("  <RectilinearGrid WholeExtent=\"{0}\">\n{1}    <Piece Extent=\"{0}\">\n", extent,
                     vtk_field_data(frame));
  xml += fmt::format("      <PointData{}>\n", vtk_active_arrays(frame.arrays));
  for (const VtkArray& array : frame.arrays) xml += appendix.add(array.name, array.components, array.values);
  xml += "      </PointData>\n      <Coordinates>\n";
  for (const Axis a : kAxes) xml += appendix.add(std::string(1, axis_name(a)), {}, frame.coordinates[a]);
  xml += "      </Coordinates>\n    </Piece>\n  </RectilinearGrid>\n";
  replace_file(path, [&](std::ostream& file) {
    file << xml;
    appendix.write(file);
    file << "</VTKFile>\n";
  });
}

void write_vtk_collection(const std::filesystem::path& path,
                          const std::vector<std::pair<double, std::string>>& frames) {
  std::string xml = vtk_opening("Collection") + "  <Collection>\n";
  for (const auto& [time, file] : frames)
    xml += fmt::format("    <DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", time, file);
  replace_file(path, xml + "  </Collection>\n</VTKFile>\n");
}

}  // namespace afdfd
