#include "view/vtk_frames.hpp"

namespace afdfd {
namespace {

/// √(|x|² + |y|² + |z|²)
VtkArray vtk_magnitude(const std::string& name, const VtkArray& real, const VtkArray& imaginary) {
  VtkArray magnitude{name, {}, std::vector<float>(real.values.size() / 3)};
  for (std::size_t point = 0; point < magnitude.values.size(); ++point) {
    double sum = 0;
    for (std::size_t n = 3 * point; n < 3 * point + 3; ++n)
      sum += std::norm(Complex(real.values[n], imaginary.values[n]));
    magnitude.values[point] = static_cast<float>(std::sqrt(sum));
  }
  return magnitude;
}

}  // namespace

VtkFrames::VtkFrames(const StoredFile& file, const StoredFields& fields, std::string monitor,
                     const std::array<Stride, 3>& cells)
    : file_(file), fields_(fields), monitor_(std::move(monitor)), cells_(cells) {}

VtkFrame VtkFrames::at_frequency(std::size_t frequency, std::size_t source) const {
  VtkFrame frame = bare_frame(source);
  const double hertz = fields_.leading_axes("Ex")[0].coordinates[frequency];
  frame.numbers = {{"TimeValue", hertz}, {"frequency", hertz}};
  frame.notes.emplace_back("time_dependence", file_.text("time_dependence"));
  const auto add = [&](Parts parts) {
    frame.arrays.push_back(std::move(parts.real));
    frame.arrays.push_back(std::move(parts.imaginary));
  };
  for (const std::string field : {"E", "H"}) {
    Parts parts = read_vector(field, "", {frequency, source});
    frame.arrays.push_back(vtk_magnitude(field + "_abs", parts.real, parts.imaginary));
    add(std::move(parts));
  }
  for (const char* tensor : {"epsilon", "mu"}) {
    if (file_.find(monitor_, tensor) != nullptr) add(read_tensor(tensor, frequency, source));
  }
  return frame;
}

std::optional<VtkFrame> VtkFrames::at_time(std::size_t run, std::size_t source, std::size_t time) const {
  const std::vector<std::size_t> leading{run, source, time};
  if (std::isnan(fields_.read("Ex_t", leading, {})[0].real())) return std::nullopt;
  VtkFrame frame = bare_frame(source);
  const auto seconds = [&](const char* array) { return fields_.leading_axes(array)[2].coordinates.at(time); };
  frame.numbers = {{"TimeValue", seconds("Ex_t")}, {"time", seconds("Ex_t")}, {"time_of_H", seconds("Hx_t")}};
  for (const std::string field : {"E", "H"}) {
    Parts parts = read_vector(field, "_t", leading);
    frame.arrays.push_back(vtk_magnitude(field + "_abs", parts.real, parts.imaginary));
    frame.arrays.emplace_back(std::move(parts.real)).name = field;
  }
  return frame;
}

VtkFrame VtkFrames::bare_frame(std::size_t source) const {
  VtkFrame frame;
  for (const Axis a : kAxes) {
    const std::vector<double>& edges = fields_.edges(a);
    for (std::size_t cell = cells_[a].start; cell < cells_[a].start + cells_[a].count; ++cell)
      frame.coordinates[a].push_back((edges[cell] + edges[cell + 1]) / 2);
  }
  frame.notes = {{"title", file_.text("title")},
                 {"monitor", monitor_},
                 {"source", fields_.leading_axes("Ex")[1].labels[source]},
                 {"length_unit", file_.text("length_unit")},
                 {"E_unit", file_.find(monitor_, "Ex")->unit},
                 {"H_unit", file_.find(monitor_, "Hx")->unit}};
  return frame;
}

VtkFrames::Parts VtkFrames::read_vector(const std::string& field, const std::string& suffix,
                                        const std::vector<std::size_t>& leading) const {
  Parts parts = empty_parts(field, {"X", "Y", "Z"});
  for (const Axis a : kAxes)
    fill_component(parts, a, fields_.read((field + axis_name(a)).append(suffix), leading, cells_));
  return parts;
}

VtkFrames::Parts VtkFrames::read_tensor(const std::string& name, std::size_t frequency,
                                        std::size_t source) const {
  Parts parts = empty_parts(name, {"XX", "XY", "XZ", "YX", "YY", "YZ", "ZX", "ZY", "ZZ"});
  for (std::size_t n = 0; n < parts.real.components.size(); ++n)
    fill_component(parts, n, fields_.read(name, {frequency, source, n / 3, n % 3}, cells_));
  return parts;
}

VtkFrames::Parts VtkFrames::empty_parts(const std::string& name,
                                        const std::vector<std::string>& components) const {
  const std::size_t size = point_count() * components.size();
  return {{name + "_real", components, std::vector<float>(size)},
          {name + "_imag", components, std::vector<float>(size)}};
}

// The stored values have z varying fastest, and VTK's have x.
void VtkFrames::fill_component(Parts& parts, std::size_t component,
                               const std::vector<Complex>& stored) const {
  const std::size_t components = parts.real.components.size();
  const std::size_t nx = cells_[0].count;
  const std::size_t ny = cells_[1].count;
  const std::size_t nz = cells_[2].count;
  for (std::size_t point = 0; point < stored.size(); ++point) {
    const Complex value = stored[(point % nx * ny + point / nx % ny) * nz + point / (nx * ny)];
    parts.real.values[point * components + component] = static_cast<float>(value.real());
    parts.imaginary.values[point * components + component] = static_cast<float>(value.imag());
  }
}

}  // namespace afdfd
