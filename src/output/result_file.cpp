#include "output/result_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "afdfd/core/version.hpp"
#include "core/constants.hpp"
#include "monitors/monitors.hpp"
#include "output/columns.hpp"
#include "output/hdf5.hpp"
#include "output/staged_file.hpp"

namespace afdfd {
namespace {

using hdf5::Handle;
using hdf5::set_attribute;

using Axes = std::vector<const Dimension*>;

Axes with_dimensions(Axes axes, const std::vector<Dimension>& more) {
  for (const Dimension& dimension : more) axes.push_back(&dimension);
  return axes;
}

std::vector<hsize_t> shape_of(const Axes& axes) {
  std::vector<hsize_t> shape;
  for (const Dimension* dimension : axes) shape.push_back(dimension->size());
  return shape;
}

/// A group with its arrays. Each group has its own dimension scales, or xarray refuses it.
class Group {
 public:
  Group(Handle handle, const Dimension& frequencies, std::vector<std::string> sources, hid_t complex_type)
      : handle_(std::move(handle)),
        frequencies_(frequencies),
        sources_{"source", "1", {}, std::move(sources)},
        complex_type_(complex_type) {}

  hid_t id() const { return handle_; }

  /// `sources` is used only when the child is first made.
  Group& child(const std::string& name, const std::vector<std::string>& sources) {
    std::unique_ptr<Group>& child = children_[name];
    if (!child)
      child =
          std::make_unique<Group>(hdf5::create_group(handle_, name), frequencies_, sources, complex_type_);
    return *child;
  }
  Group& child(const std::string& name) { return child(name, sources_.labels); }

  /// A result of a whole spectrum has no frequency.
  void write(const Result& result, std::optional<hsize_t> frequency_index, const std::string& source) {
    const bool is_real = result.type == Result::Type::real;
    const hid_t type = is_real ? H5T_NATIVE_DOUBLE : complex_type_;
    Handle& array = arrays_[result.path.back()];
    if (array < 0) array = create_array(result, type, frequency_index.has_value());

    std::vector<double> reals(is_real ? result.values.size() : 0);
    for (std::size_t n = 0; n < reals.size(); ++n) reals[n] = result.values[n].real();
    const hsize_t source_index = index_of(source);
    hdf5::write_slab(
        array, type,
        frequency_index ? std::vector{*frequency_index, source_index} : std::vector{source_index},
        is_real ? static_cast<const void*>(reals.data()) : result.values.data());
  }

  /// For all traces with one path.
  void declare(const std::vector<const Trace*>& traces) {
    const Trace& first = *traces.front();
    Dimension runs{"run", "1", {}, {}};
    Dimension times{first.is_between_steps ? "time_mid" : "time", "s", {}, {}};
    double frames = 0;
    for (const Trace* trace : traces) {
      while (std::ssize(runs.coordinates) <= trace->run)
        runs.coordinates.push_back(static_cast<double>(runs.size()));
      while (std::ssize(times.coordinates) < trace->frames)
        times.coordinates.push_back(first.start + first.interval * static_cast<double>(times.size()));
      frames += static_cast<double>(trace->frames);
    }
    if (frames == 0) return;
    const bool is_ragged = frames < static_cast<double>(runs.size() * sources_.size() * times.size());
    const Axes axes = with_dimensions({&runs, &sources_, &times}, first.dimensions);
    label(arrays_[first.path.back()] =
              hdf5::create_series(handle_, first.path.back(), shape_of(axes), is_ragged),
          first.unit, axes);
  }

  void write(const Trace& trace, hsize_t first_frame, std::span<const double> frames) {
    hdf5::write_slab(arrays_.at(trace.path.back()), H5T_NATIVE_DOUBLE,
                     {static_cast<hsize_t>(trace.run), index_of(trace.source), first_frame}, frames.data(),
                     frames.size() / trace.frame_size());
  }

  void write_per_frequency(const std::string& name, const std::string& unit,
                           const std::vector<double>& values) {
    Handle& array = arrays_[name] =
        hdf5::create_dataset(handle_, name, H5T_NATIVE_DOUBLE, {values.size()}, false);
    hdf5::write_slab(array, H5T_NATIVE_DOUBLE, {}, values.data());
    set_attribute(array, "units", unit);
    hdf5::attach_scale(array, scale(frequencies_), 0);
  }

  void close() {
    for (auto& [name, child] : children_) child->close();
    for (auto& [name, array] : arrays_) array.close();
    handle_.close();
  }

 private:
  hid_t scale(const Dimension& dimension) {
    Handle& scale = arrays_[dimension.name];
    if (scale < 0) {
      scale = dimension.labels.empty() ? hdf5::create_scale(handle_, dimension.name, dimension.coordinates)
                                       : hdf5::create_scale(handle_, dimension.name, dimension.labels);
      set_attribute(scale, "units", dimension.unit);
    }
    return scale;
  }

  hsize_t index_of(const std::string& source) const {
    return std::find(sources_.labels.begin(), sources_.labels.end(), source) - sources_.labels.begin();
  }

  void label(hid_t array, const std::string& unit, const Axes& axes) {
    set_attribute(array, "units", unit);
    for (unsigned axis = 0; axis < axes.size(); ++axis) hdf5::attach_scale(array, scale(*axes[axis]), axis);
  }

  Handle create_array(const Result& result, hid_t type, bool by_frequency) {
    const Axes axes =
        with_dimensions(by_frequency ? Axes{&frequencies_, &sources_} : Axes{&sources_}, result.dimensions);
    // An order is absent from the rows in which it does not propagate.
    Handle array =
        hdf5::create_dataset(handle_, result.path.back(), type, shape_of(axes), !result.is_spatial());
    label(array, result.unit, axes);
    return array;
  }

  Handle handle_;
  const Dimension& frequencies_;
  Dimension sources_;
  hid_t complex_type_;
  std::map<std::string, Handle> arrays_;
  std::map<std::string, std::unique_ptr<Group>> children_;
};

template <class Filter>
std::vector<std::string> source_names(const Scene& scene, Filter&& wanted) {
  std::vector<std::string> names;
  for (const Excitation& excitation : scene.excitations) {
    if (wanted(excitation)) names.push_back(excitation.name);
  }
  return names;
}

template <class Action>
void naming_the_file(const std::filesystem::path& path, Action&& action) {
  try {
    action();
  } catch (const RunError& error) {
    throw RunError(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
}

}  // namespace

class ResultFile::Writer {
 public:
  Writer(const std::filesystem::path& path, const Scene& scene)
      : scene_(scene),
        staged_(path),
        file_(hdf5::create_file(staged_.path())),
        complex_type_(hdf5::commit_complex_type(file_)),
        frequencies_{"frequency", "Hz", scene.frequencies, {}},
        root_(Handle(H5Gopen2(file_, "/", H5P_DEFAULT)), frequencies_,
              source_names(scene, [](const auto&) { return true; }), complex_type_) {
    describe(scene);
    add_tree("monitors");
  }

  void write(std::size_t frequency_index, const Row& row) {
    root_.write(real_result({"residual"}, "1", row.residual), frequency_index, row.source);
    write_results("monitors", row.results, frequency_index, row.source);
  }

  Group& group_of(const Trace& trace) { return root_.child("monitors").child(trace.path.front()); }

  void declare(const std::vector<Trace>& traces) {
    std::map<std::vector<std::string>, std::vector<const Trace*>> by_path;
    for (const Trace& trace : traces) by_path[trace.path].push_back(&trace);
    for (const auto& [path, alike] : by_path) group_of(*alike.front()).declare(alike);
  }

  void finish(const Report& report) {
    for (const Row& row : report.spectra) write_results("monitors", row.results, std::nullopt, row.source);
    if (!report.grids.empty()) write_convergence(report);
    const std::optional<Stepping>& stepping = report.stats.stepping;
    set_attribute(root_.id(), "solver", solver_text(report.stats.solver, stepping));
    if (stepping) {
      set_attribute(root_.id(), "time_step", std::vector{stepping->step});
      set_attribute(root_.id(), "precision", precision_name(stepping->precision));
    }
    set_attribute(root_.id(), "warnings", fmt::format("{}", fmt::join(report.warnings, "\n")));
    root_.close();
    complex_type_.close();
    file_.close();
    staged_.commit();
  }

 private:
  void add_tree(const std::string& name) {
    Group& tree = root_.child(name);
    for (const Monitor& monitor : scene_.monitors) {
      if (name != "monitors" && std::holds_alternative<FieldsMonitor>(monitor.kind)) continue;
      tree.child(monitor.name,
                 source_names(scene_, [&](const Excitation& source) { return applies(monitor, source); }));
    }
  }

  void write_results(const std::string& tree, const std::vector<Result>& results,
                     std::optional<hsize_t> frequency_index, const std::string& source) {
    for (const Result& result : results) {
      const bool is_map = result.type == Result::Type::map;
      Group* group = &root_.child(tree);
      for (std::size_t n = 0; n + (is_map ? 0 : 1) < result.path.size(); ++n)
        group = &group->child(result.path[n]);
      if (!is_map) group->write(result, frequency_index, source);
    }
  }

  void write_convergence(const Report& report) {
    for (const auto& [tree, member] :
         {std::pair{"extrapolated", &Row::extrapolated}, {"error", &Row::error}, {"order", &Row::order}}) {
      add_tree(tree);
      for (std::size_t n = 0; n < report.rows.size(); ++n)
        write_results(tree, report.rows[n].*member, n / scene_.excitations.size(), report.rows[n].source);
      for (const Row& row : report.spectra) write_results(tree, row.*member, std::nullopt, row.source);
    }
  }

  void describe(const Scene& scene) {
    const bool physics = scene.notation.convention == Convention::physics;
    std::string overrides;
    for (const auto& [name, value] : scene.overrides)
      overrides += fmt::format("{}{}={}", overrides.empty() ? "" : "\n", name, value);
    set_attribute(root_.id(), "format", kFormatVersion);
    set_attribute(root_.id(), "program", "afdfd");
    set_attribute(root_.id(), "version", std::string(program_version()));
    set_attribute(root_.id(), "method", method_name(scene.method));
    set_attribute(root_.id(), "title", scene.title);
    set_attribute(root_.id(), "scene", scene.text);
    set_attribute(root_.id(), "overrides", overrides);
    set_attribute(root_.id(), "convention", physics ? "physics" : "engineering");
    set_attribute(root_.id(), "time_dependence", physics ? "exp(-i omega t)" : "exp(+j omega t)");
    set_attribute(root_.id(), "length_unit", scene.notation.length_unit);

    const hid_t parameters = root_.child("parameters").id();
    for (const auto& [name, value] : scene.parameters) {
      set_attribute(parameters, name,
                    value.imag() == 0 ? std::vector{value.real()} : std::vector{value.real(), value.imag()});
    }
    std::vector<double> wavelengths = scene.frequencies;
    for (double& value : wavelengths) value = kSpeedOfLight / value / scene.notation.metres_per_unit;
    root_.write_per_frequency("wavelength", scene.notation.length_unit, wavelengths);
  }

  const Scene& scene_;
  StagedFile staged_;
  Handle file_;
  Handle complex_type_;
  Dimension frequencies_;
  Group root_;
};

ResultFile::ResultFile(const std::filesystem::path& path, const Scene& scene) : path_(path) {
  naming_the_file(path_, [&] { writer_ = std::make_unique<Writer>(path, scene); });
}

ResultFile::~ResultFile() = default;

void ResultFile::write(std::size_t frequency_index, const Row& row) {
  naming_the_file(path_, [&] { writer_->write(frequency_index, row); });
}

void ResultFile::declare(const std::vector<Trace>& traces) {
  naming_the_file(path_, [&] { writer_->declare(traces); });
}

void ResultFile::write(const Trace& trace, Index first_frame, std::span<const double> frames) {
  naming_the_file(path_, [&] { writer_->group_of(trace).write(trace, first_frame, frames); });
}

void ResultFile::finish(const Report& report) {
  naming_the_file(path_, [&] { writer_->finish(report); });
}

}  // namespace afdfd
