#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "afdfd/core/version.hpp"
#include "core/text.hpp"
#include "linalg/blas.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

constexpr const char* kExamples = R"(
Examples:
  afdfd film.yaml                       print a table and write film.h5
  afdfd film.yaml --set depth=2um --json
  afdfd sphere.yaml --dry-run           check the scene and predict the memory

Exit status: 0 success; 2 bad scene or flags; 3 the solve, memory or disk failed; 130 or 143 interrupted.)";

std::string version_text() {
  return fmt::format("afdfd {}\nsolvers: umfpack{}\nBLAS: {}", program_version(),
                     is_available(SolverKind::mumps) ? ", mumps" : "", blas_description());
}

Override parse_override(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0)
    throw InputError({}, fmt::format("--set takes NAME=VALUE, not '{}'", text));
  return {text.substr(0, equals), text.substr(equals + 1)};
}

SolverKind parse_solver(const std::string& name) {
  std::vector<std::string> names;
  for (const SolverKind kind : {SolverKind::automatic, SolverKind::umfpack, SolverKind::mumps}) {
    if (names.emplace_back(solver_name(kind)) == name) return kind;
  }
  throw InputError({}, fmt::format("this version has no solver '{}'{}", name, suggestion(name, names)));
}

fs::path output_path(const std::optional<std::string>& asked, const fs::path& scene) {
  if (asked == "/dev/null") return {};
  if (asked && asked->empty()) throw InputError({}, "-o needs a file name");
  fs::path output = asked ? fs::path(*asked) : scene.filename().replace_extension(".h5");
  if (std::error_code missing; fs::equivalent(output, scene, missing)) {
    throw InputError({}, fmt::format("the output {} would replace the scene; choose another name with -o",
                                     output.string()));
  }
  return output;
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  std::string scene;
  std::string output;
  std::vector<std::string> overrides;
  std::string solver = "auto";

  CLI::App app("Solves Maxwell's equations in fully anisotropic media.", "afdfd");
  app.footer(kExamples);
  app.set_version_flag("--version", version_text(), "Print the version, solvers and BLAS, and exit");
  app.add_option("scene", scene, "The YAML scene")->required()->type_name("FILE");
  app.add_option("-o,--output", output, "The HDF5 file; by default the scene's name with .h5, in this folder")
      ->type_name("FILE");
  app.add_option("--set", overrides, "Override an entry of 'parameters'; may be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  app.add_option("--method", arguments.read.method, "fdfd, the frequency domain")->type_name("METHOD");
  app.add_option("--solver", solver, "auto (the default), umfpack or mumps")->type_name("SOLVER");
  app.add_option("--threads", arguments.run.threads, "Threads for dense arithmetic; by default all cores")
      ->check(CLI::Range(1, 4096).description(""))
      ->type_name("N");
  app.add_flag("--json", arguments.json, "Print one JSON document in place of the table");
  app.add_flag("--dry-run", arguments.dry_run, "Check the scene; print grid, solver and predicted memory");
  app.add_flag("-q,--quiet", arguments.quiet, "Show no progress; warnings and results still appear");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& answered) {
    app.exit(answered);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError({}, fmt::format("{}; see afdfd --help", error.what()));
  }

  arguments.scene = scene;
  for (const std::string& text : overrides) arguments.read.overrides.push_back(parse_override(text));
  arguments.run.solver = parse_solver(solver);
  arguments.run.output =
      output_path(app.count("-o") > 0 ? std::optional(output) : std::nullopt, arguments.scene);
  return arguments;
}

}  // namespace afdfd
