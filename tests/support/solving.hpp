#pragma once

#include <fmt/core.h>

#include <map>

#include "afdfd/input/read_scene.hpp"
#include "afdfd/study/run.hpp"
#include "core/constants.hpp"
#include "support/catch.hpp"

namespace afdfd::test {

/// Replaces each $name by its text, which spares scenes from doubling their braces.
std::string filled(std::string text, const std::map<std::string, std::string>& values);
/// The first `from`, which must be there.
std::string replaced(std::string text, const std::string& from, const std::string& to);
/// To full precision.
std::string number(double value);

Report solve(const std::string& scene, SolverKind solver = SolverKind::automatic);
/// Of a file under scenes/, named without its ending.
Scene example(const std::string& name, const std::vector<Override>& overrides = {});
/// Of a scene with one frequency and one source.
Row solve_row(const std::string& scene);

/// The message of the InputError that reading or solving throws, or "no error".
std::string refusal(const std::string& scene);

double real(const Row& row, const std::string& path);
ComplexVector vector(const Row& row, const std::string& path);
bool contains(const std::string& text, const std::string& part);
bool warns_of(const Report& report, const std::string& part);

}  // namespace afdfd::test
