#include "output/result_format.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "afdfd/core/error.hpp"
#include "afdfd/core/version.hpp"
#include "core/escapes.hpp"
#include "core/hdf5_trial.hpp"
#include "linalg/ranks.hpp"
#include "output/other_format.hpp"

namespace afdfd {
namespace {

/// In bytes. With one more, netCDF cannot open any part of the file, or crashes.
constexpr std::size_t kLongestStoredName = 255;

void require_storable_name(const std::string& name, const char* what, const Location& where) {
  constexpr std::size_t kBytesQuoted = 30;
  if (name.size() > kLongestStoredName) {
    throw InputError(
        where, fmt::format("the name of {} '{}...' has {} bytes, and the HDF5 file takes {}; shorten it",
                           what, cut_to(name, kBytesQuoted), name.size(), kLongestStoredName));
  }
  if (valid_utf8(name) != name)
    throw InputError(where,
                     fmt::format("the name of {} '{}' is not UTF-8; rename it", what, printable(name)));
}

/// Those that are certain before the solve. A result may have more.
void require_storable_axes(const Scene& scene) {
  constexpr std::size_t kAxesOfRows = 2;
  const auto has_fields = [](const Monitor& monitor) {
    return std::holds_alternative<FieldsMonitor>(monitor.kind);
  };
  const std::size_t most =
      H5S_MAX_RANK - kAxesOfRows - (std::ranges::any_of(scene.monitors, has_fields) ? kAxes.size() : 0);
  if (const std::size_t swept = scene.sweep.shape().size(); swept > most) {
    throw InputError({scene.file},
                     fmt::format("this sweep has {} axes, and the HDF5 file has room for {}; sweep "
                                 "fewer parameters, or list the points",
                                 swept, most));
  }
}

/// The trial needs a child process.
bool is_unsafe_to_read(const std::filesystem::path& path) {
  return ranks().may_fork() && !hdf5::is_safe_to_read(path);
}

/// Empty if afdfd did not write the file.
std::optional<double> format_of(hid_t file) {
  try {
    if (hdf5::text_attribute(file, "program") != "afdfd") return std::nullopt;
  } catch (const RunError&) {
    return std::nullopt;  // another program's attribute, of another type
  }
  const std::vector<double> numbers = hdf5::numbers_attribute(file, "format");
  if (numbers.size() != 1) throw RunError("the file does not name its format");
  return numbers.front();
}

}  // namespace

void require_storable(const Scene& scene) {
  require_storable_axes(scene);
  for (const auto& [name, value] : scene.parameters) require_storable_name(name, "parameter", {scene.file});
  for (const Monitor& monitor : scene.monitors) {
    require_storable_name(monitor.name, "monitor", monitor.where);
    if (!std::holds_alternative<AbsorptionMonitor>(monitor.kind)) continue;
    for (const Object& object : scene.objects) require_storable_name(object.name, "object", object.where);
  }
}

hdf5::Handle open_results(const std::filesystem::path& path) {
  if (access(path.c_str(), R_OK) != 0) throw RunError(std::strerror(errno));
  if (is_unsafe_to_read(path)) throw RunError("the file is damaged");
  hdf5::Handle file;
  try {
    file = hdf5::open_file(path);
  } catch (const RunError&) {
    throw RunError("the file is damaged, cut short or not in the HDF5 format");
  }
  const std::optional<double> format = format_of(file);
  if (!format) throw RunError("afdfd did not write this HDF5 file");
  if (*format != kFormatVersion) throw RunError("they have " + other_format_text(*format, kFormatVersion));
  // Otherwise a file that came by mail could put the bytes of any other into a report.
  if (hdf5::draws_on_other_files(file))
    throw RunError("the file links to other files, which afdfd's results never do");
  return file;
}

void require_resumable(const std::filesystem::path& path) {
  if (std::error_code absent; !std::filesystem::is_regular_file(path, absent)) return;
  const auto refuse = [&](const std::string& cause) {
    throw InputError(
        {path.string()},
        fmt::format("cannot resume from these results: {}; to replace them, leave out --resume", cause));
  };
  if (is_unsafe_to_read(path)) refuse("the file is damaged");
  try {
    if (const std::optional<double> format = format_of(hdf5::open_file(path)); format > kFormatVersion)
      refuse("they have " + other_format_text(*format, kFormatVersion));
  } catch (const RunError&) {
    // It holds nothing to go on from, so the run solves all.
  }
}

}  // namespace afdfd
