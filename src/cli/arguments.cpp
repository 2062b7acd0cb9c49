#include "cli/arguments.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <charconv>

#include "cli/command_line.hpp"
#include "cli/questions.hpp"
#include "cli/written_paths.hpp"
#include "core/text.hpp"
#include "output/places.hpp"
#include "view/stored_file.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

constexpr const char* kViewFlags = "--report, --pictures, --vtk or --touchstone";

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
    if (names.emplace_back(solver_name(kind)) == lower_case(name)) return kind;
  }
  throw InputError({}, fmt::format("this version has no solver '{}'{}", name, suggestion(name, names)));
}

Precision parse_precision(const std::string& name) {
  std::vector<std::string> names;
  for (const Precision precision : {Precision::single_precision, Precision::double_precision}) {
    if (names.emplace_back(precision_name(precision)) == lower_case(name)) return precision;
  }
  throw InputError({}, fmt::format("there is no precision '{}'{}", name, suggestion(name, names)));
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

fs::path default_output(const fs::path& scene) {
  return (scene == "-" ? "stdin" : scene.filename()).replace_extension(".h5");
}

void read_solving(const CommandLine& line, Arguments& arguments) {
  for (const std::string& text : line.values("--set"))
    arguments.read.overrides.push_back(parse_override("--set", text));
  arguments.read.method = line.value("--method").value_or("");
  arguments.dry_run = line.has("--dry-run");
  RunOptions& run = arguments.run;
  run.converge = line.has("--converge");
  run.every_frequency = line.has("--every-frequency");
  run.resume = line.has("--resume");
  run.kernel = lower_case(line.value("--kernel").value_or(""));
  if (line.value("--out-of-core") == "") throw InputError({}, "--out-of-core needs the name of a folder");
  run.out_of_core = line.value("--out-of-core").value_or("");
  if (const auto precision = line.value("--precision")) run.precision = parse_precision(*precision);
  if (const auto shard = line.value("--shard")) run.shard = parse_shard(*shard);
}

void read_results(const CommandLine& line, WrittenPaths& written, Arguments& arguments) {
  for (const std::string flag : {"--junit", "--csv", "--vtk", "--touchstone"}) {
    if (arguments.dry_run && line.has(flag))
      throw InputError({}, "--dry-run gives no results, so it cannot go with " + flag);
  }
  arguments.json = line.has("--json");
  arguments.run.check = line.has("--check") || line.has("--junit");
  arguments.run.output = written.output(line.value("--output").value_or(default_output(arguments.scene)));
  if (arguments.json) written.standard_output("--json");
  if (const auto csv = line.value("--csv")) {
    arguments.prints_csv = csv == "-" || standard_stream_named(*csv) == STDOUT_FILENO;
    if (arguments.prints_csv) {
      written.standard_output("--csv");
    } else {
      arguments.run.csv = written.file("--csv", *csv);
    }
  }
  if (const auto junit = line.value("--junit")) {
    if (arguments.run.shard)
      throw InputError({}, "a shard checks no expectations; give --junit to the run that gathers the shards");
    arguments.junit = written.file("--junit", *junit);
  }
}

Views read_views(const CommandLine& line, WrittenPaths& written) {
  for (const std::string flag : {"--report", "--pictures", "--vtk", "--touchstone"}) {
    if (line.value(flag) == "-") throw InputError({}, flag + " cannot go to standard output; give it a name");
    if (line.has(flag) && line.has("--shard"))
      throw InputError(
          {}, fmt::format("a shard has only some of the results; give {} to the run that gathers the shards",
                          flag));
  }
  Views views;
  if (const auto path = line.value("--report")) views.report = written.file("--report", *path);
  if (const auto path = line.value("--touchstone")) views.touchstone = written.file("--touchstone", *path);
  if (const auto path = line.value("--pictures"))
    views.pictures = written.folder("--pictures", *path, {".png"});
  if (const auto path = line.value("--vtk")) views.vtk = written.folder("--vtk", *path, {".pvd", ".vtr"});

  views.drawings = line.values("--draw");
  if (line.has("--draw") && views.pictures.empty())
    throw InputError({}, "--draw chooses what the pictures show, so it needs --pictures FOLDER");
  if (std::find(views.drawings.begin(), views.drawings.end(), "") != views.drawings.end())
    throw InputError({}, "--draw needs something to draw, such as device, Ez or epsilon.xy");

  for (const std::string& text : line.values("--at")) {
    if (text.ends_with('=')) throw InputError({}, fmt::format("--at takes NAME=VALUE, not '{}'", text));
    views.at.push_back(parse_override("--at", text));
  }
  if (line.has("--at") && !views.any())
    throw InputError({}, fmt::format("--at chooses what a view shows, so it needs {}", kViewFlags));
  return views;
}

/// Nothing that the user asks for may be ignored.
void check_flags_for_result(const CommandLine& line, const fs::path& results) {
  if (const auto flag = line.other_than({"scene", "--report", "--pictures", "--draw", "--vtk", "--touchstone",
                                         "--at", "--quiet", "--threads", "--solver"})) {
    throw InputError({}, fmt::format("{} belongs to a run of a scene, and {} holds the results of an earlier "
                                     "run; give it with the scene, or ask only for {}",
                                     *flag, results.string(), kViewFlags));
  }
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  const CommandLine line(argc, argv);
  if (answer_question(line)) return std::nullopt;
  if (!line.has("scene")) {
    throw InputError({},
                     "no scene was given; afdfd --examples lists some to start from, and afdfd --help "
                     "explains the flags");
  }

  Arguments arguments;
  arguments.scene = *line.value("scene");
  arguments.is_result = is_result_file(arguments.scene);
  arguments.quiet = line.has("--quiet");
  arguments.run.threads = line.threads();
  arguments.run.solver = parse_solver(line.value("--solver").value_or("auto"));
  WrittenPaths written(arguments.scene);
  if (arguments.is_result) {
    check_flags_for_result(line, arguments.scene);
  } else {
    read_solving(line, arguments);
    read_results(line, written, arguments);
  }
  arguments.views = read_views(line, written);
  if (arguments.is_result && !arguments.views.any()) {
    throw InputError({}, fmt::format("{} holds the results of an earlier run; to see them, add {}",
                                     arguments.scene.string(), kViewFlags));
  }
  return arguments;
}

}  // namespace afdfd
