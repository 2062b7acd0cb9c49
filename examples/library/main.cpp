#include <afdfd/input/read_scene.hpp>
#include <afdfd/study/run.hpp>
#include <iostream>

constexpr const char* kScene = R"(
wavelength: 633 nm
domain: {z: {range: [-500 nm, 500 nm], boundary: pml}}
grid: {step: 2 nm}
materials: {calcite: {index: [1.658, 1.486, 1.658]}}
objects: [{type: box, z: [0, .inf], material: calcite}]
sources:
  ordinary: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}
  extraordinary: {type: plane_wave, direction: +z, polarization: [0, 1, 0]}
monitors: {rt: {type: diffraction}}
)";

int main() {
  for (const afdfd::Row& row : afdfd::run(afdfd::parse_scene(kScene)).rows)
    std::cout << row.source << ' ' << row.value("rt.R").real() << '\n';
}
