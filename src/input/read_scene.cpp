#include "afdfd/input/read_scene.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <iostream>

#include "afdfd/core/version.hpp"
#include "core/constants.hpp"
#include "core/text.hpp"
#include "input/crossed_waves.hpp"
#include "input/object_reader.hpp"
#include "input/overrides.hpp"
#include "input/scene_limits.hpp"
#include "input/sections.hpp"
#include "input/series.hpp"
#include "input/text_file.hpp"

namespace afdfd {
namespace {

/// Comes before all else, since a newer format may have keys that this one lacks.
void check_format(const Value& document) {
  if (!document.is_map())
    document.fail("a scene must be a map with keys such as 'frequency', 'domain' and 'sources'");
  const std::optional<Value> format = document.field("format");
  if (!format) return;
  const std::string& text = format->text();
  const char* end = text.data() + text.size();
  if (double number = 0; std::from_chars(text.data(), end, number).ptr == end && number == kFormatVersion)
    return;
  format->fail(fmt::format("this scene has format {}, and afdfd {} reads format {}", text, program_version(),
                           kFormatVersion));
}

/// These names become parts of paths in the results.
std::vector<Entry> named_entries(const Value& value) {
  if (!value.is_map() && !value.is_null()) {
    value.fail(fmt::format(
        "'{}' must be a map from a name of your choice to each one, as in name: {{type: ...}}", value.key()));
  }
  std::vector<Entry> entries = value.entries();
  for (const Entry& entry : entries) {
    const auto is_unsafe = [](char c) { return c == '/' || c == '\x7f' || (c >= 0 && c < ' '); };
    if (entry.key.empty() || entry.key == "." || std::any_of(entry.key.begin(), entry.key.end(), is_unsafe) ||
        !is_utf8(entry.key)) {
      throw InputError(entry.where, "a name cannot be empty or '.', or hold '/' or a control character");
    }
    if (lower_case(entry.key) == "type" && entry.value.is_scalar()) {
      throw InputError(entry.where, fmt::format("each entry of '{}' needs a name, as in name: {{type: ...}}",
                                                value.key()));
    }
  }
  return entries;
}

void add_default_monitor(const Location& where, Scene& scene) {
  std::set<std::string_view> names;
  for (const Monitor& monitor : scene.monitors) {
    if (std::holds_alternative<FieldsMonitor>(monitor.kind)) return;
    names.insert(monitor.name);
  }
  std::string name = "fields";
  while (names.contains(name)) name += "_";
  scene.monitors.push_back({name, FieldsMonitor{kEverywhere}, where});
}

/// Reads the sections in the order in which they depend on one another, and goes on past errors.
class SceneReader {
 public:
  SceneReader(const Value& document, Scene& scene, Errors& errors)
      : record_(document, "the scene",
                {"format", "title", "length_unit", "convention", "parameters", "frequency", "wavelength",
                 "domain", "grid", "materials", "background", "objects", "sources", "monitors", "method",
                 "time", "sweep", "expect"}),
        scene_(scene),
        errors_(errors),
        scope_(notation_scope()) {}

  void read(const std::string& method, bool with_sweep) {
    read_section("title", [&](const Value& title) { scene_.title = title.is_null() ? "" : title.text(); });
    read_parameters();
    read_part(ScenePart::method, [&] { scene_.method = read_method(record_.find("method"), method); });
    errors_.attempt(
        [&] { scene_.time = read_time(record_.find("time"), record_.where(), scene_.method, scope_); });
    if (with_sweep) read_section("sweep", [&](const Value& sweep) { read_points(sweep); });
    read_part(ScenePart::frequencies, [&] { scene_.frequencies = frequencies(); });
    scene_.domain = read_domain(record_, scope_, errors_);
    read_section("domain", [&](const Value& domain) { scene_.grid.where = domain.where(); });
    read_section("grid", [&](const Value& grid) { scene_.grid = read_grid(grid, scene_.domain, scope_); });
    read_device();
    read_part(ScenePart::sources, [&] { read_sources(); });
    read_all_monitors();
    read_section("expect", [&](const Value& list) {
      scene_.expectations =
          read_expectations(list, parameters_, index_of_monitors(monitors_, scene_.monitors), scene_, scope_);
    });
    scene_.data_files = scope_.data_files();
    scene_.doubts.insert(scene_.doubts.end(), scope_.doubts().begin(), scope_.doubts().end());
    scene_.fits = scope_.fits();
  }

 private:
  /// If the scene has it.
  bool read_section(const std::string& key, const std::function<void(const Value&)>& read) {
    const std::optional<Value> value = record_.find(key);
    return !value || errors_.attempt([&] { read(*value); });
  }

  void read_part(ScenePart part, const std::function<void()>& read) {
    if (!errors_.attempt(read)) scope_.lose(part);
  }

  void read_points(const Value& sweep) {
    const auto earlier_doubts = std::ssize(scope_.doubts());
    scene_.sweep = read_sweep(sweep, parameters_, scene_, scope_);
    scene_.sweep.doubts.assign(scope_.doubts().begin() + earlier_doubts, scope_.doubts().end());
  }

  /// The section may be under a key that was not understood.
  bool may_be_misnamed(const std::string& key) const { return !record_.is_whole() && !record_.find(key); }

  Scope notation_scope() {
    Notation& notation = scene_.notation;
    notation.by_wavelength = record_.find("wavelength").has_value();
    const bool has_convention = read_section("convention", [&](const Value& value) {
      notation.convention = static_cast<Convention>(value.choice({"engineering", "physics"}));
    });
    const bool has_unit = read_section("length_unit", [&](const Value& value) {
      const Unit unit = read_length_unit(value);
      notation.length_unit = unit.symbol;
      notation.metres_per_unit = unit.size;
    });
    Scope scope(notation);
    if (!has_convention) scope.lose(ScenePart::convention);
    if (!has_unit || may_be_misnamed("length_unit")) scope.lose(ScenePart::length_unit);
    if (may_be_misnamed("parameters")) scope.lose(ScenePart::names);
    if (may_be_misnamed("materials")) scope.lose(ScenePart::material_names);
    if (may_be_misnamed("monitors")) scope.lose(ScenePart::monitor_names);
    return scope;
  }

  void read_parameters() {
    if (!read_section("parameters", [&](const Value& value) { parameters_ = value.entries(); }))
      scope_.lose(ScenePart::names);
    errors_.attempt([&] { apply_overrides(scene_, parameters_, scope_); });
    errors_.attempt([&] {
      scope_.define(parameters_);
      for (const Entry& parameter : parameters_)
        scene_.parameters.emplace_back(parameter.key, scope_.find(parameter.key)->evaluate());
    });
  }

  std::vector<double> frequencies() {
    record_.forbid_both("frequency", "wavelength", "keep one");
    if (const auto frequency = record_.find("frequency")) {
      return read_series(*frequency, kMostFrequencies, scope_,
                         [&](const Value& value) { return scope_.positive(value, Quantity::frequency); });
    }
    if (!record_.find("wavelength"))
      record_.lacks(record_.where(), "the scene needs the key 'frequency' or 'wavelength'");
    // A range is evenly spaced in wavelength.
    std::vector<double> series =
        read_series(record_["wavelength"], kMostFrequencies, scope_,
                    [&](const Value& value) { return read_wavelength(value, scope_); });
    for (double& value : series) value = kSpeedOfLight / value;
    scope_.need(ScenePart::length_unit);
    return series;
  }

  void read_device() {
    const Materials materials = read_materials(record_.find("materials"), scene_, scope_, errors_);
    scene_.background = materials.at("vacuum");
    read_section("background",
                 [&](const Value& name) { scene_.background = material_named(name, materials, scope_); });
    const bool has_objects = read_section("objects", [&](const Value& list) {
      scene_.objects = read_objects(list, materials, scene_.domain, scope_);
    });
    if (!has_objects || may_be_misnamed("objects")) scope_.lose(ScenePart::objects);
  }

  void read_sources() {
    std::vector<Entry> entries;
    read_part(ScenePart::source_names, [&] {
      entries = named_entries(record_["sources"]);
      if (entries.empty()) record_["sources"].fail("'sources' needs at least one source");
    });
    scope_.need(ScenePart::source_names);
    // One with an error keeps its name, for the expectations that select it.
    for (const Entry& entry : entries) scene_.excitations.push_back({entry.key, {}, {}});
    auto next = scene_.excitations.begin();
    read_each(entries, [&](const Entry& entry) {
      Excitation& excitation = *next++;
      excitation = read_excitation(entry, scene_.domain, scope_);
    });
  }

  void read_all_monitors() {
    if (!read_section("monitors", [&](const Value& value) { monitors_ = named_entries(value); }))
      scope_.lose(ScenePart::monitor_names);
    const bool declines_fields = std::erase_if(monitors_, [](const Entry& entry) {
                                   return lower_case(entry.key) == "fields" && entry.value.is("none");
                                 }) > 0;
    scene_.monitors = read_monitors(monitors_, scene_, scope_, errors_);
    if (scene_.frequencies.size() == 1 && !declines_fields) add_default_monitor(record_.where(), scene_);
    if (!scene_.monitors.empty() || !monitors_.empty() || !scope_.has(ScenePart::monitor_names)) return;
    if (declines_fields) {
      errors_.add(
          {record_["monitors"].where(), "with 'fields: none' and no other monitor, there are no results"});
    } else if (scope_.has(ScenePart::frequencies)) {
      errors_.add(
          {record_.where(), "a scene with several frequencies needs 'monitors', or it has no results"});
    }
  }

  Record record_;
  Scene& scene_;
  Errors& errors_;
  Scope scope_;
  std::vector<Entry> parameters_;
  std::vector<Entry> monitors_;
};

Scene read_document(const Value& parsed, const std::string& text, const std::string& file,
                    const ReadOptions& options, bool with_sweep) {
  Errors errors;
  const Value document = parsed.reporting_to(errors);
  check_format(document);
  Scene scene;
  scene.file = file;
  scene.text = text;
  scene.overrides = options.overrides;
  scene.doubts = document.doubts();
  SceneReader(document, scene, errors).read(options.method, with_sweep);
  errors.raise();
  add_crossed_waves(scene);
  return scene;
}

}  // namespace

Scene parse_scene(const std::string& text, const std::string& file, const ReadOptions& options) {
  return read_document(Value::parse_document(text, file), text, file, options, true);
}

Scene scene_with(const Scene& scene, const std::vector<Override>& overrides) {
  // A sweep that lists its points would otherwise take a time that grows as the square of their number.
  thread_local std::optional<std::tuple<std::string, std::string, Value>> last;
  if (!last || std::get<0>(*last) != scene.text || std::get<1>(*last) != scene.file)
    last.emplace(scene.text, scene.file, Value::parse_document(scene.text, scene.file));
  ReadOptions options{scene.overrides, method_name(scene.method)};
  options.overrides.insert(options.overrides.end(), overrides.begin(), overrides.end());
  Scene variant = read_document(std::get<2>(*last), scene.text, scene.file, options, false);
  variant.doubts.insert(variant.doubts.end(), scene.sweep.doubts.begin(), scene.sweep.doubts.end());
  for (const DataFile& now : variant.data_files) {
    for (const DataFile& before : scene.data_files) {
      if (now.path == before.path && now.checksum != before.checksum)
        throw InputError({now.path}, "this file has changed since the scene was read; start the run afresh");
    }
  }
  return variant;
}

Scene read_scene(const std::filesystem::path& file, const ReadOptions& options) {
  if (file == "-") return parse_scene(read_text(std::cin, {"<stdin>"}), "<stdin>", options);
  return parse_scene(read_text_file(file), file.string(), options);
}

}  // namespace afdfd
