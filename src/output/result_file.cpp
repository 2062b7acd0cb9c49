#include "output/result_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "afdfd/core/version.hpp"
#include "core/constants.hpp"
#include "core/escapes.hpp"
#include "monitors/monitors.hpp"
#include "output/columns.hpp"
#include "output/file_group.hpp"
#include "output/staged_file.hpp"

namespace afdfd {
namespace {

using hdf5::Handle;
using hdf5::set_attribute;
using Kind = ArrayLayout::Kind;

/// That of a parameter which depends on swept ones. Listed points have an axis `point` in the same group.
FilePath parameter_path(std::string name, const FileLayout& layout, const Sweep& sweep) {
  if (sweep.is_listed && name == "point") {
    while (layout.varying_parameters.contains(name)) name += "_";
  }
  return {"parameters", name};
}

/// HDF5's oldest format keeps a group's attributes in a list, and searches it for each new one. That of 1.8
/// has an index.
Handle create_file_for(const Scene& scene, const std::string& path) {
  constexpr std::size_t kMostListedAttributes = 1000;
  Handle file = hdf5::create_file(path);
  if (scene.parameters.size() > kMostListedAttributes)
    H5Fset_libver_bounds(file, H5F_LIBVER_V18, H5F_LIBVER_V110);  // a failure costs only time
  return file;
}

/// An attribute with a line for each, whatever it holds.
std::string as_lines(std::vector<std::string> texts) {
  std::transform(texts.begin(), texts.end(), texts.begin(), printable);
  return fmt::format("{}", fmt::join(texts, "\n"));
}

/// Adds the arrays that are not a monitor's.
std::optional<FileLayout> completed(std::optional<FileLayout> layout, const Scene& scene) {
  if (!layout) return layout;
  const auto add = [&](const FilePath& path, Kind kind, const std::string& unit, bool is_complex = false) {
    layout->arrays.try_emplace(path, kind, is_complex, unit, std::vector<Dimension>{});
  };
  add({"residual"}, Kind::per_row, "1");
  add({"solved_in_full"}, Kind::per_row, "1");
  add({"wavelength"}, Kind::per_frequency, scene.notation.length_unit);
  for (const SweptParameter& swept : scene.sweep.parameters) layout->varying_parameters.erase(swept.name);
  for (const auto& [name, is_complex] : layout->varying_parameters)
    add(parameter_path(name, *layout, scene.sweep), Kind::per_point, "1", is_complex);
  return layout;
}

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
  Writer(const std::filesystem::path& path, const Scene& scene, std::optional<FileLayout> layout,
         const std::filesystem::path& folder)
      : scene_(scene),
        layout_(completed(std::move(layout), scene)),
        staged_(path, folder),
        file_(create_file_for(scene, staged_.path())),
        complex_type_(hdf5::commit_complex_type(file_)),
        frame_{scene.sweep,
               layout_ ? &*layout_ : nullptr,
               complex_type_,
               layout_ ? *layout_->frequency : Extent({"frequency", "Hz", scene.frequencies, {}}),
               layout_ ? -1 : 0,
               scene.frequencies},
        root_(Handle(H5Gopen2(file_, "/", H5P_DEFAULT)), {}, frame_,
              source_names(scene, [](const auto&) { return true; })) {
    describe(scene);
    add_tree("monitors");
    if (!layout_) {
      write_wavelengths();
      return;
    }
    for (const FilePath& group : layout_->groups) group_at(group, group.size());
    for (const auto& [place, array] : layout_->arrays)
      group_at(place, place.size() - 1).declare(place.back(), array);
  }

  void begin_point(const Report* point) {
    ++frame_.point;
    frame_.frequencies =
        point != nullptr ? frequencies_of(scene_, *point).coordinates : std::vector<double>{};
    root_.begin_point();
    if (point == nullptr) return;
    write_wavelengths();
    for (const auto& [name, value] : point->rows.front().parameters) {
      if (layout_->varying_parameters.contains(name))
        write_number(parameter_path(name, *layout_, scene_.sweep), Kind::per_point, "1", value);
    }
  }

  void write(std::size_t frequency_index, const Row& row) {
    for_each_entry(row, frequency_index, [&](const FileEntry& entry) {
      if (!entry.result.is_spatial() && listed_.insert(entry.path).second)
        results_.push_back(fmt::format("{}", fmt::join(entry.path, "/")));
      if (entry.result.type == Result::Type::map) {
        group_at(entry.path, entry.path.size());
      } else if (!entry.result.values.empty()) {
        group_at(entry.path, entry.path.size() - 1).write(entry.path.back(), entry);
      }
    });
  }

  void write_rows(const Report& point) {
    for (std::size_t n = 0; n < point.rows.size(); ++n) {
      const Row& row = point.rows[n];
      const std::size_t frequency = n / scene_.excitations.size();
      write_number({"residual"}, Kind::per_row, "1", row.residual, frequency, row.source);
      write_number({"solved_in_full"}, Kind::per_row, "1", row.solved_in_full ? 1 : 0, frequency, row.source);
      write(frequency, row);
    }
    for (const Row& row : point.spectra) write(0, row);
  }

  void declare(const std::vector<Trace>& traces) {
    for (const auto& [path, array] : trace_layouts(traces)) {
      FileGroup& group = group_at(path, path.size() - 1);
      group.declare(path.back(), array);
      group.write_coordinates(path.back(), array.dimensions());
    }
  }

  void write(const Trace& trace, Index first_frame, std::span<const double> frames) {
    const FilePath path = path_of(trace);
    group_at(path, path.size() - 1).write_frames(path.back(), trace, first_frame, frames);
  }

  void finish(const Report& report, const std::string& fingerprint) {
    if (!report.grids.empty()) add_tree("order");  // though no result may have one
    if (!report.failures.empty()) {
      std::vector<std::string> lines;
      for (const Failure& failure : report.failures)
        lines.push_back(overrides_text(failure.point) + ": " + failure.cause);
      set_attribute(root_.id(), "failures", as_lines(lines));
    }
    describe(report.stats);
    if (!report.grids.empty())
      set_attribute(root_.id(), "grids", std::vector<double>(report.grids.begin(), report.grids.end()));
    if (!fingerprint.empty() && report.failures.empty())
      set_attribute(root_.id(), "fingerprint", fingerprint);
    set_attribute(root_.id(), "results", fmt::format("{}", fmt::join(results_, "\n")));
    set_attribute(root_.id(), "warnings", as_lines(report.warnings));
    root_.close();
    complex_type_.close();
    file_.close();
    staged_.commit();
  }

 private:
  void add_tree(const std::string& name) {
    if (!trees_.insert(name).second) return;
    FileGroup& tree = root_.descendant({name}, 1);
    for (const Monitor& monitor : scene_.monitors) {
      if (name != "monitors" && std::holds_alternative<FieldsMonitor>(monitor.kind)) continue;
      tree.child(monitor.name, source_names(scene_, [&](const Excitation& source) {
                   return applies(monitor, source) ||
                          (layout_ && layout_->sources[monitor.name].contains(source.name));
                 }));
    }
  }

  FileGroup& group_at(const FilePath& path, std::size_t depth) {
    if (depth > 1) add_tree(path.front());
    return root_.descendant(path, depth);
  }

  void write_number(const FilePath& path, Kind kind, const std::string& unit, Complex value,
                    std::size_t frequency = 0, const std::string& source = "") {
    const Result result{{}, Result::Type::real, unit, {}, {value}};
    group_at(path, path.size() - 1).write(path.back(), {path, kind, result, frequency, source});
  }

  void write_wavelengths() {
    const Notation& notation = scene_.notation;
    for (std::size_t n = 0; n < frame_.frequencies.size(); ++n)
      write_number({"wavelength"}, Kind::per_frequency, notation.length_unit,
                   kSpeedOfLight / frame_.frequencies[n] / notation.metres_per_unit, n);
  }

  void describe(const Stats& stats) {
    const auto set_number = [&](const std::string& name, double value) {
      set_attribute(root_.id(), name, std::vector{value});
    };
    set_attribute(root_.id(), "solver", solver_text(stats.solver, stats.stepping));
    set_number("cells", static_cast<double>(stats.cells));
    set_number("clamped_cells", static_cast<double>(stats.clamped_cells));
    if (!stats.stepping) return;
    set_number("time_step", stats.stepping->step);
    set_number("stability_limit", stats.stepping->stability_limit);
    set_number("bytes_per_step", stats.stepping->bytes_per_step);
    set_number("absorber_reflection", stats.stepping->absorber_reflection);
    set_attribute(root_.id(), "precision", precision_name(stats.stepping->precision));
    set_attribute(root_.id(), "kernel", stats.stepping->kernel);
  }

  void describe(const Scene& scene) {
    const bool physics = scene.notation.convention == Convention::physics;
    std::vector<std::string> overrides;
    for (const Override& given : scene.overrides) overrides.push_back(overrides_text({given}));
    set_attribute(root_.id(), "format", kFormatVersion);
    set_attribute(root_.id(), "program", "afdfd");
    set_attribute(root_.id(), "version", std::string(program_version()));
    set_attribute(root_.id(), "method", method_name(scene.method));
    set_attribute(root_.id(), "title", valid_utf8(scene.title));
    set_attribute(root_.id(), "scene", valid_utf8(scene.text));
    set_attribute(root_.id(), "overrides", as_lines(overrides));
    std::vector<std::string> files;
    for (const DataFile& file : scene.data_files)
      files.push_back(fmt::format("{:016x} {}", file.checksum, file.path));
    if (!files.empty()) set_attribute(root_.id(), "data_files", as_lines(files));
    std::vector<std::string> fits;
    for (const FitSummary& fit : scene.fits) fits.push_back(fit.text());
    if (!fits.empty()) set_attribute(root_.id(), "fits", as_lines(fits));
    set_attribute(root_.id(), "convention", physics ? "physics" : "engineering");
    set_attribute(root_.id(), "time_dependence", physics ? "exp(-i omega t)" : "exp(+j omega t)");
    set_attribute(root_.id(), "length_unit", scene.notation.length_unit);

    std::vector<std::string> swept;
    for (const SweptParameter& parameter : scene.sweep.parameters) swept.push_back(parameter.name);
    if (layout_) set_attribute(root_.id(), "swept", fmt::format("{}", fmt::join(swept, " ")));

    const hid_t parameters = root_.descendant({"parameters"}, 1).id();
    for (const auto& [name, value] : layout_ ? layout_->parameters : scene.parameters) {
      if (layout_ && (layout_->varying_parameters.contains(name) ||
                      std::find(swept.begin(), swept.end(), name) != swept.end()))
        continue;
      set_attribute(parameters, name,
                    value.imag() == 0 ? std::vector{value.real()} : std::vector{value.real(), value.imag()});
    }
  }

  const Scene& scene_;
  std::optional<FileLayout> layout_;
  StagedFile staged_;
  Handle file_;
  Handle complex_type_;
  FileFrame frame_;
  FileGroup root_;
  std::set<std::string> trees_;
  /// The paths of the results in the rows, in the order in which they first came.
  std::vector<std::string> results_;
  std::set<FilePath> listed_;
};

ResultFile::ResultFile(const std::filesystem::path& path, const Scene& scene,
                       std::optional<FileLayout> layout, const std::filesystem::path& folder)
    : path_(path) {
  naming_the_file(path_, [&] { writer_ = std::make_unique<Writer>(path, scene, std::move(layout), folder); });
}

ResultFile::~ResultFile() = default;

void ResultFile::write(std::size_t frequency_index, const Row& row) {
  naming_the_file(path_, [&] { writer_->write(frequency_index, row); });
}

void ResultFile::begin_point(const Report* point) {
  naming_the_file(path_, [&] { writer_->begin_point(point); });
}

void ResultFile::write_rows(const Report& point) {
  naming_the_file(path_, [&] { writer_->write_rows(point); });
}

void ResultFile::declare(const std::vector<Trace>& traces) {
  naming_the_file(path_, [&] { writer_->declare(traces); });
}

void ResultFile::write(const Trace& trace, Index first_frame, std::span<const double> frames) {
  naming_the_file(path_, [&] { writer_->write(trace, first_frame, frames); });
}

void ResultFile::finish(const Report& summary, const std::string& fingerprint) {
  naming_the_file(path_, [&] { writer_->finish(summary, fingerprint); });
}

}  // namespace afdfd
