#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "afdfd/core/version.hpp"
#include "core/text.hpp"
#include "fdtd/kernel.hpp"
#include "linalg/blas.hpp"
#include "view/stored_file.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

constexpr const char* kExamples = R"(
Examples:
  afdfd film.yaml                       print a table and write film.h5
  afdfd film.yaml --set depth=2um --json
  afdfd film.yaml --converge            put an error bar on each result
  afdfd film.yaml --method fdtd         step the same scene in time
  afdfd sweep.yaml --resume --csv -     finish a sweep, and print its rows as CSV
  afdfd sphere.yaml --dry-run           check the scene and predict the memory
  mpirun -n 4 afdfd-mpi sphere.yaml     spread each factorisation over four ranks

Exit status: 0 success; 1 an expectation was missed; 2 bad scene or flags; 3 the solve, memory or
disk failed; 130 or 143 interrupted.)";

std::string version_text() {
  std::string kernels;
  for (const Kernel& kernel : vector_kernels()) kernels += kernel.name + ", ";
  return fmt::format("afdfd {}\nsolvers: umfpack{}, iterative\nBLAS: {}\nkernels: {}{}", program_version(),
                     is_available(SolverKind::mumps) ? ", mumps" : "", blas_description(), kernels,
                     reference_kernel().name);
}

Override parse_override(const std::string& flag, const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0)
    throw InputError({}, fmt::format("{} takes NAME=VALUE, not '{}'", flag, text));
  return {text.substr(0, equals), text.substr(equals + 1)};
}

SolverKind parse_solver(const std::string& name) {
  std::vector<std::string> names;
  for (const SolverKind kind :
       {SolverKind::automatic, SolverKind::umfpack, SolverKind::mumps, SolverKind::iterative}) {
    if (names.emplace_back(solver_name(kind)) == name) return kind;
  }
  throw InputError({}, fmt::format("this version has no solver '{}'{}", name, suggestion(name, names)));
}

Precision parse_precision(const std::string& name) {
  std::vector<std::string> names;
  for (const Precision precision : {Precision::single_precision, Precision::double_precision}) {
    if (names.emplace_back(precision_name(precision)) == name) return precision;
  }
  throw InputError({}, fmt::format("there is no precision '{}'{}", name, suggestion(name, names)));
}

fs::path output_path(const std::optional<std::string>& asked, const fs::path& scene) {
  if (asked == "/dev/null") return {};
  if (asked && asked->empty()) throw InputError({}, "-o needs a file name");
  fs::path output =
      asked ? fs::path(*asked) : (scene == "-" ? "stdin" : scene.filename()).replace_extension(".h5");
  if (std::error_code missing; fs::equivalent(output, scene, missing)) {
    throw InputError({}, fmt::format("the output {} would replace the scene; choose another name with -o",
                                     output.string()));
  }
  return output;
}

/// Of a file besides the output.
fs::path further_path(const std::string& flag, const fs::path& asked, const Arguments& arguments) {
  if (asked.empty()) throw InputError({}, flag + " needs a file name");
  if (arguments.dry_run) throw InputError({}, "--dry-run gives no results, so it cannot go with " + flag);
  std::error_code unknown;
  for (const fs::path& other : {arguments.scene, arguments.run.output, arguments.junit}) {
    if (!other.empty() && asked != "-" &&
        fs::weakly_canonical(fs::absolute(asked), unknown) ==
            fs::weakly_canonical(fs::absolute(other), unknown) &&
        !unknown)
      throw InputError({}, fmt::format("{} would replace {}; choose another name", flag, other.string()));
  }
  return asked;
}

Shard parse_shard(const std::string& text) {
  Shard shard{0, 0};
  const char* end = text.data() + text.size();
  const char* slash = std::from_chars(text.data(), end, shard.index).ptr;
  if (slash == end || *slash != '/' || std::from_chars(slash + 1, end, shard.count).ptr != end ||
      shard.index < 1 || shard.index > shard.count)
    throw InputError({}, fmt::format("--shard takes I/N with I from 1 to N, as in 2/8, not '{}'", text));
  return shard;
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  std::string scene;
  std::string output;
  std::string junit;
  std::string csv;
  std::string shard;
  std::string out_of_core;
  std::vector<std::string> overrides;
  std::vector<std::string> wishes;
  std::string solver = "auto";
  std::string precision;

  CLI::App app("Solves Maxwell's equations in fully anisotropic media.", "afdfd");
  app.footer(kExamples);
  app.set_version_flag("--version", version_text(), "Print the version, solvers, BLAS and kernels, and exit");
  app.add_option("scene", scene, "The YAML scene, - for standard input, or the HDF5 file of an earlier run")
      ->required()
      ->type_name("FILE");
  app.add_option("-o,--output", output, "The HDF5 file; by default the scene's name with .h5, in this folder")
      ->type_name("FILE");
  app.add_option("--set", overrides, "Override an entry of 'parameters'; may be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  app.add_option("--method", arguments.read.method,
                 "fdfd (frequency domain) or fdtd (time domain); by default the scene's")
      ->type_name("METHOD");
  app.add_option("--solver", solver, "auto (the default), umfpack, mumps or iterative")->type_name("SOLVER");
  app.add_option("--out-of-core", out_of_core, "Keep MUMPS's factors in this folder, not in memory")
      ->type_name("FOLDER");
  app.add_option("--precision", precision, "Of fdtd: single (the default) or double")->type_name("PRECISION");
  app.add_option("--kernel", arguments.run.kernel, "Of fdtd: auto (the default), or one that --version lists")
      ->type_name("KERNEL");
  app.add_option("--threads", arguments.run.threads,
                 "Threads to use in all, or under MPI on each rank; by default all cores")
      ->check(CLI::Range(1, 4096).description(""))
      ->type_name("N");
  app.add_flag("--json", arguments.json, "Print one JSON document in place of the table");
  app.add_option("--csv", csv, "Write the rows as CSV too; with -, print that in place of the table")
      ->type_name("FILE");
  app.add_flag("--check", arguments.run.check, "Check the scene's expectations; exit 1 on a miss");
  app.add_option("--junit", junit, "Check them, and write the XML report that CI servers read")
      ->type_name("FILE");
  app.add_flag("--converge", arguments.run.converge,
               "Solve on several grids; extrapolate, and estimate each error");
  app.add_flag("--every-frequency", arguments.run.every_frequency,
               "Solve each frequency in full, with no fast sweep");
  app.add_flag("--resume", arguments.run.resume, "Solve only what earlier runs with this output left undone");
  app.add_option("--shard", shard, "Solve and store share I of N; --resume then gathers the shares")
      ->type_name("I/N");
  app.add_option("--report", arguments.views.report,
                 "Write one web page that shows the device and its results")
      ->type_name("FILE");
  app.add_option("--pictures", arguments.views.pictures, "Write PNG pictures of them into this folder")
      ->type_name("FOLDER");
  app.add_option("--draw", arguments.views.drawings,
                 "What to picture, such as abs(Ez) or epsilon.xy; may be repeated")
      ->type_name("WHAT")
      ->allow_extra_args(false);
  app.add_option("--vtk", arguments.views.vtk, "Write the fields into this folder, for ParaView")
      ->type_name("FOLDER");
  app.add_option("--touchstone", arguments.views.touchstone, "Write the S-parameters of a periodic scene")
      ->type_name("FILE");
  app.add_option("--at", wishes,
                 "Show only this source, frequency, time, swept value or plane; may be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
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
  for (const std::string& text : overrides) arguments.read.overrides.push_back(parse_override("--set", text));
  for (const std::string& text : wishes) arguments.views.at.push_back(parse_override("--at", text));
  arguments.run.solver = parse_solver(solver);
  arguments.is_result = is_result_file(arguments.scene);
  if (arguments.is_result) return arguments;
  if (app.count("--out-of-core") > 0 && out_of_core.empty())
    throw InputError({}, "--out-of-core needs the name of a folder");
  arguments.run.out_of_core = out_of_core;
  if (app.count("--precision") > 0) arguments.run.precision = parse_precision(precision);
  arguments.run.output =
      output_path(app.count("-o") > 0 ? std::optional(output) : std::nullopt, arguments.scene);
  if (app.count("--shard") > 0) arguments.run.shard = parse_shard(shard);
  if (app.count("--junit") > 0) {
    if (arguments.run.shard)
      throw InputError({}, "a shard checks no expectations; give --junit to the run that gathers the shards");
    arguments.junit = further_path("--junit", junit, arguments);
    arguments.run.check = true;
  }
  if (app.count("--csv") > 0) {
    const fs::path path = further_path("--csv", csv, arguments);
    arguments.prints_csv = path == "-" || path == "/dev/stdout";
    if (!arguments.prints_csv) arguments.run.csv = path;
    if (arguments.prints_csv && arguments.json)
      throw InputError({}, "--json and --csv cannot both go to standard output; give --csv a file name");
  }
  return arguments;
}

}  // namespace afdfd
