// The targets of scripts/fuzz. Each reads its input, and then uses what it has read as a run would.

#include <cstdint>
#include <fstream>
#include <iostream>
#include <sstream>

#include "afdfd/input/read_scene.hpp"
#include "input/condition.hpp"
#include "input/index_database.hpp"
#include "input/spectral_table.hpp"
#include "input/stl_file.hpp"
#include "input/text_file.hpp"
#include "model/polyhedron.hpp"
#include "scratch_folder.hpp"

namespace afdfd::fuzz {
namespace {

/// Any other exception ends the process, and libFuzzer reports it.
template <class Step>
void allowing_refusal(Step&& step) {
  try {
    step();
  } catch (const InputError&) {
  } catch (const RunError&) {
  }
}

std::string text_of(const std::string& bytes) {
  std::istringstream stream(bytes);
  return read_text(stream, {"input"});
}

void probe(const Shape& shape, const Box& box) {
  shape.overlap(box);
  shape.contains(middle_of(box));
  for (const Axis a : kAxes) {
    shape.inner_faces(a);
    shape.chords_within(a, middle_of(box), box[a]);
  }
}

void fuzz_scene(const std::string& bytes) {
  const Scene scene = parse_scene(text_of(bytes), scratch_folder() / "scene.yaml");
  Box range{};
  for (const Axis a : kAxes) range[a] = scene.domain[a] ? scene.domain[a]->range : Interval{};
  const auto sample = [&](const Material& material) {
    material.at(middle_of(range)).at_frequency(scene.frequencies.front());
  };
  sample(*scene.background);
  if (scene.objects.empty()) return;
  for (const Object& object : {scene.objects.front(), scene.objects.back()}) {
    probe(*object.shape, range);
    sample(*object.material);
  }
}

void fuzz_expression(const std::string& bytes) {
  const Location where{"input", 1, 1};
  const Value value = Value::from_text(bytes, where, "value");
  Scope parameters({});
  parameters.define({{"a", where, Value::from_text("2.5", where, "a")},
                     {"period", where, Value::from_text("a * 3 mm", where, "period")}});
  allowing_refusal([&] { parameters.whole(value, 1, 1000); });
  allowing_refusal([&] { parameters.real(value, Quantity::frequency); });

  Scope material = Scope::for_material(parameters);
  const Expression expression = material.expression(value, Quantity::number);
  expression.slope(std::vector<Complex>{0.5, 0, -2}, std::vector<Complex>{1, 1, 1});
  const std::shared_ptr<const Level> level = read_condition(value, material);
  level->gradient({0.5, 0, -2});
  for (const Box& box : {cube_around({0.5, 0, -2}, 0.25), kEverywhere}) level->over(box);
}

void fuzz_table(const std::string& bytes) {
  const std::string text = text_of(bytes);
  const auto sample = [](const SpectralData& data) {
    const Interval band = data.band();
    for (const double hertz : {band.low, band.centre(), band.high}) data.permittivity(hertz);
  };
  if (is_database_record(text)) return sample(read_database_record(text, "input"));
  const TableHints all{
      {}, false, SpectralUnit{false, 1e9}, {TableColumn::titled("f"), TableColumn::titled("n")}};
  for (const TableHints& hints : {TableHints{}, TableHints{{}, true, SpectralUnit{}, {}}, all})
    allowing_refusal([&] { sample(read_spectral_table(text, "input", hints)); });
}

void fuzz_mesh(const std::string& bytes) {
  const std::string path = scratch_folder() / "input.stl";
  std::ofstream(path, std::ios::binary) << bytes;
  const StlSolid stl = read_stl(path, Value::from_text(path, {"scene"}, "file"));
  const SolidPointer solid = make_polyhedron(stl.mesh, {{}, stl.rounding});
  probe(*solid, solid->bounds());
  probe(*solid, cube_around(stl.mesh.vertices.front(), 0));
}

void (*chosen_target)(const std::string& bytes) = nullptr;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-non-const-parameter): libFuzzer's own signatures

/// libFuzzer leaves alone the flags that start with two dashes.
extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  const std::map<std::string, decltype(chosen_target)> targets{{"--scene", fuzz_scene},
                                                               {"--expression", fuzz_expression},
                                                               {"--table", fuzz_table},
                                                               {"--mesh", fuzz_mesh}};
  for (const char* argument : std::span(*arguments, *count)) {
    if (targets.contains(argument)) chosen_target = targets.at(argument);
  }
  if (chosen_target != nullptr) return 0;
  std::cerr << "error: give --scene, --expression, --table or --mesh\n";
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  allowing_refusal([&] { chosen_target({data, data + size}); });
  return 0;
}

// NOLINTEND(readability-identifier-naming, readability-non-const-parameter)

}  // namespace afdfd::fuzz
