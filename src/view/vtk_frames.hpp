#pragma once

#include "view/stored_fields.hpp"
#include "view/vtk_file.hpp"

namespace afdfd {

/// Turns some cells of a `fields` monitor into frames, with a point at the centre of each cell.
class VtkFrames {
 public:
  VtkFrames(const StoredFile& file, const StoredFields& fields, std::string monitor,
            const std::array<Stride, 3>& cells);

  /// E and H, and the tensors if the monitor has them. These take indices along the monitor's axes.
  VtkFrame at_frequency(std::size_t frequency, std::size_t source) const;
  /// E, and H half a step earlier. Empty if the run had ended by then.
  std::optional<VtkFrame> at_time(std::size_t run, std::size_t source, std::size_t time) const;

 private:
  struct Parts {
    VtkArray real;
    VtkArray imaginary;
  };

  VtkFrame bare_frame(std::size_t source) const;
  std::size_t point_count() const { return cells_[0].count * cells_[1].count * cells_[2].count; }
  /// `suffix` follows the component in the name of a stored array.
  Parts read_vector(const std::string& field, const std::string& suffix,
                    const std::vector<std::size_t>& leading) const;
  Parts read_tensor(const std::string& name, std::size_t frequency, std::size_t source) const;
  Parts empty_parts(const std::string& name, const std::vector<std::string>& components) const;
  void fill_component(Parts& parts, std::size_t component, const std::vector<Complex>& stored) const;

  const StoredFile& file_;
  const StoredFields& fields_;
  std::string monitor_;
  std::array<Stride, 3> cells_;
};

}  // namespace afdfd
