#include "afdfd/input/read_scene.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iostream>

#include "afdfd/core/version.hpp"
#include "core/constants.hpp"
#include "core/text.hpp"
#include "input/crossed_waves.hpp"
#include "input/object_reader.hpp"
#include "input/sections.hpp"
#include "input/series.hpp"
#include "input/text_file.hpp"

namespace afdfd {
namespace {

constexpr int kMostFrequencies = 1'000'000;

/// Comes before all else, since a newer format may have keys that this one lacks.
void check_format(const Value& document) {
  if (!document.is_map())
    document.fail("a scene must be a map with keys such as 'frequency', 'domain' and 'sources'");
  for (const Entry& entry : document.entries()) {
    if (entry.key != "format" || entry.value.text() == std::to_string(kFormatVersion)) continue;
    entry.value.fail(fmt::format("this scene has format {}, and afdfd {} reads format {}", entry.value.text(),
                                 program_version(), kFormatVersion));
  }
}

Notation read_notation(const Record& record) {
  Notation notation;
  notation.by_wavelength = record.find("wavelength").has_value();
  if (const auto convention = record.find("convention")) {
    notation.convention =
        convention->choice({"engineering", "physics"}) == 0 ? Convention::engineering : Convention::physics;
  }
  if (const auto value = record.find("length_unit")) {
    const std::optional<Unit> unit = find_unit(value->text());
    if (!unit || unit->quantity != Quantity::length) {
      value->fail(fmt::format("unknown length unit '{}'{}", value->text(),
                              suggestion(value->text(), unit_symbols(Quantity::length))));
    }
    notation.length_unit = unit->symbol;
    notation.metres_per_unit = unit->size;
  }
  return notation;
}

/// Returns their definitions.
std::vector<Entry> read_parameters(const Record& record, Scope& scope, Scene& scene) {
  std::vector<Entry> entries =
      record.find("parameters") ? record["parameters"].entries() : std::vector<Entry>{};
  std::vector<std::string> names(entries.size());
  std::transform(entries.begin(), entries.end(), names.begin(), [](const Entry& entry) { return entry.key; });
  for (const auto& [name, text] : scene.overrides) {
    const Location flag{fmt::format("--set {}={}", name, text)};
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) {
      throw InputError(flag,
                       fmt::format("{} has no parameter '{}'{}", scene.file, name,
                                   names.empty() ? "; add it under 'parameters'" : suggestion(name, names)));
    }
    entries[found - names.begin()].value = Value::from_text(text, flag, name);
  }
  scope.define(entries);
  for (const std::string& name : names) scene.parameters.emplace_back(name, scope.find(name)->evaluate());
  return entries;
}

/// One value, a list, or {from, to, count}.
std::vector<double> read_series(const Value& value, Quantity quantity, Scope& scope) {
  std::vector<double> series;
  if (!value.is_map()) {
    for (const Value& item : value.one_or_more()) series.push_back(scope.positive(item, quantity));
    return series;
  }
  const Range range(value);
  const double from = scope.positive(range.record["from"], quantity);
  return range.between(from, scope.positive(range.record["to"], quantity), kMostFrequencies, scope);
}

std::vector<double> read_frequencies(const Record& record, Scope& scope) {
  record.forbid_both("frequency", "wavelength", "keep one");
  if (const auto frequency = record.find("frequency"))
    return read_series(*frequency, Quantity::frequency, scope);
  if (!record.find("wavelength"))
    throw InputError(record.where(), "the scene needs the key 'frequency' or 'wavelength'");
  std::vector<double> series = read_series(record["wavelength"], Quantity::length, scope);
  for (double& value : series) value = kSpeedOfLight / value;
  return series;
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
    if (entry.key == "type" && entry.value.is_scalar()) {
      throw InputError(entry.where, fmt::format("each entry of '{}' needs a name, as in name: {{type: ...}}",
                                                value.key()));
    }
  }
  return entries;
}

void add_default_monitor(const Record& record, Scene& scene) {
  const auto has = [&](const auto& test) {
    return std::any_of(scene.monitors.begin(), scene.monitors.end(), test);
  };
  if (has([](const Monitor& monitor) { return std::holds_alternative<FieldsMonitor>(monitor.kind); })) return;
  std::string name = "fields";
  while (has([&](const Monitor& monitor) { return monitor.name == name; })) name += "_";
  scene.monitors.push_back({name, FieldsMonitor{kEverywhere}, record.where()});
}

void read_all_monitors(const Record& record, Scene& scene, Scope& scope) {
  std::vector<Entry> entries;
  if (const auto monitors = record.find("monitors")) entries = named_entries(*monitors);
  const bool declines_fields =
      std::erase_if(entries, [](const Entry& entry) {
        return entry.key == "fields" && entry.value.is_scalar() && entry.value.text() == "none";
      }) > 0;
  scene.monitors = read_monitors(entries, scene, scope);
  if (scene.frequencies.size() == 1 && !declines_fields) add_default_monitor(record, scene);
  if (!scene.monitors.empty()) return;
  if (declines_fields)
    record["monitors"].fail("with 'fields: none' and no other monitor, there are no results");
  throw InputError(record.where(), "a scene with several frequencies needs 'monitors', or it has no results");
}

Scene read_document(const Value& document, const std::string& text, const std::string& file,
                    const ReadOptions& options, bool with_sweep) {
  check_format(document);
  const Record record(document, "the scene",
                      {"format", "title", "length_unit", "convention", "parameters", "frequency",
                       "wavelength", "domain", "grid", "materials", "background", "objects", "sources",
                       "monitors", "method", "time", "sweep", "expect"});
  Scene scene;
  scene.file = file;
  scene.text = text;
  scene.overrides = options.overrides;
  if (const auto title = record.find("title"); title && !title->is_null()) scene.title = title->text();
  scene.notation = read_notation(record);

  Scope scope(scene.notation);
  const std::vector<Entry> parameters = read_parameters(record, scope, scene);
  scene.method = read_method(record.find("method"), options.method);
  scene.time = read_time(record.find("time"), record.where(), scene.method, scope);
  if (const auto sweep = record.find("sweep"); sweep && with_sweep)
    scene.sweep = read_sweep(*sweep, parameters, scene, scope);
  scene.frequencies = read_frequencies(record, scope);
  scene.domain = read_domain(record["domain"], scope);
  scene.grid.where = record["domain"].where();
  if (const auto grid = record.find("grid")) scene.grid = read_grid(*grid, scene.domain, scope);

  const Materials materials = read_materials(record.find("materials"), scene, scope);
  scene.background =
      record.find("background") ? material_named(record["background"], materials) : materials.at("vacuum");
  if (const auto objects = record.find("objects"))
    scene.objects = read_objects(*objects, materials, scene.domain, scope);

  for (const Entry& entry : named_entries(record["sources"]))
    scene.excitations.push_back(read_excitation(entry, scene.domain, scope));
  if (scene.excitations.empty()) record["sources"].fail("'sources' needs at least one source");
  read_all_monitors(record, scene, scope);
  if (const auto expect = record.find("expect")) {
    for (const Value& value : expect->items())
      scene.expectations.push_back(read_expectation(value, scene, scope));
  }
  add_crossed_waves(scene);
  scene.data_files = scope.data_files();
  scene.doubts = scope.doubts();
  scene.fits = scope.fits();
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
