#include "cli/program.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <numeric>

#include "cli/arguments.hpp"
#include "cli/junit_file.hpp"
#include "cli/process.hpp"
#include "cli/terminal_progress.hpp"
#include "core/escapes.hpp"
#include "core/interrupt.hpp"
#include "core/memory.hpp"
#include "core/scratch_folder.hpp"
#include "core/split.hpp"
#include "fdfd/cost.hpp"
#include "linalg/ranks.hpp"
#include "linalg/requests.hpp"
#include "output/places.hpp"
#include "study/present.hpp"
#include "study/run_threads.hpp"

namespace afdfd {
namespace {

void check_output(int status) {
  if (status == EOF) throw RunError(std::string("cannot write to standard output: ") + std::strerror(errno));
}

void print(const std::string& text) { check_output(std::fputs(text.c_str(), stdout)); }

/// Where a person reads it, and not a program, the names need not be exact but must be safe to show.
void print_csv_line(const std::string& line) {
  static const bool is_shown = isatty(STDOUT_FILENO) != 0;
  print(is_shown ? printable(std::string_view(line).substr(0, line.size() - 1)) + "\n" : line);
}

void flush() { check_output(std::fflush(stdout)); }

std::string message_of(const std::exception& error) {
  if (dynamic_cast<const InputError*>(&error) != nullptr) return error.what();
  return "afdfd: error: " + cause_of(error);
}

void report_failures(const Scene& scene, const Report& summary, const RunOptions& options) {
  for (const Failure& failure : summary.failures)
    print_message(fmt::format("afdfd: error: with {}: {}", overrides_text(failure.point), failure.cause));
  print_message(fmt::format("afdfd: {} of {} points failed{}", summary.failures.size(),
                            scene.sweep.point_count(),
                            options.output.empty() ? "" : "; --resume tries only those again"));
}

ExitStatus show(const Scene& scene, const Arguments& arguments, const Report& summary,
                const PointSource& points) {
  if ((arguments.json || arguments.prints_csv) && (!arguments.quiet || !summary.passed()))
    std::fputs(verdict_table(summary).c_str(), stderr);
  if (arguments.json) {
    write_json(scene, summary, points, print);
  } else if (arguments.prints_csv) {
    write_csv(scene, points, print_csv_line);
  } else {
    print(to_table(scene, summary, points));
    if (const std::optional<Shard>& shard = arguments.run.shard; shard && summary.failures.empty())
      print(fmt::format("Shard {} of {} is stored. Once all are, --resume gathers them.\n", shard->index,
                        shard->count));
  }
  flush();
  if (summary.failures.empty()) return summary.passed() ? kSuccess : kMissed;
  report_failures(scene, summary, arguments.run);
  return kRunFailed;
}

Report with_memory_of_ranks(Report summary) {
  const std::vector<double> peaks = peak_memory_of_ranks();
  summary.stats.rank_peak_memory_bytes = peaks;
  summary.stats.peak_memory_bytes = std::accumulate(peaks.begin(), peaks.end(), 0.0);
  return summary;
}

/// Of the ranks and the disk, before any work is done.
void check_means(const Scene& scene, const RunOptions& options, Progress& progress) {
  if (const int copies = launched_processes(); copies > ranks().count() && !options.shard) {
    progress.warning(fmt::format(
        "mpirun has started {} separate processes, and each solves its whole scene; to share one solve, run "
        "afdfd-mpi with the mpirun of the MPI that it was built with",
        copies));
  }
  if (scene.method == Method::fdtd) {
    if (ranks().are_several())
      throw InputError({}, "fdtd cannot be spread over several ranks; run afdfd, which uses all cores");
    return;
  }
  check_wish({options.solver, !options.out_of_core.empty()});
  if (!options.out_of_core.empty()) try_folder_on_ranks(options.out_of_core);
}

/// Standard output is for the results alone.
void name_views(const Paths& files, const Arguments& arguments) {
  constexpr std::size_t kMostNamed = 12;
  if (arguments.quiet) return;
  for (std::size_t n = 0; n < std::min(files.size(), kMostNamed); ++n)
    print_message("wrote " + files[n].string());
  if (files.size() > kMostNamed) print_message(fmt::format("and {} more files", files.size() - kMostNamed));
}

/// With a progress line of its own, since the run's has ended.
void view(const Arguments& arguments, const std::function<Paths(const RunOptions&)>& write) {
  if (!arguments.views.any()) return;
  TerminalProgress progress(arguments.quiet);
  RunOptions options = arguments.run;
  options.progress = &progress;
  options.side_by_side = ranks().may_fork();
  const Paths files = write(options);
  progress.finish();
  name_views(files, arguments);
}

void show_plan(const Scene& scene, const Arguments& arguments, TerminalProgress& progress) {
  Plan found = plan(scene, arguments.run);
  found.ranks = ranks().count();
  progress.finish();
  print(arguments.json ? to_json(scene, found) : to_table(scene, found));
  flush();
  view(arguments,
       [&](const RunOptions& options) { return write_views(arguments.views, scene, found, options); });
}

ExitStatus show_run(const Scene& scene, const Arguments& arguments, const JunitFile& junit,
                    TerminalProgress& progress) {
  // The views are made from the HDF5 file, so they need one even if the user does not.
  RunOptions run = arguments.run;
  std::optional<ScratchFolder> scratch;
  if (run.output.empty() && arguments.views.any()) {
    run.output = scratch.emplace(std::filesystem::temp_directory_path(), "the results").path();
    run.output /= arguments.scene.filename().replace_extension(".h5");
  }
  ExitStatus status = kSuccess;
  std::optional<std::vector<Verdict>> verdicts;
  run_and_present(scene, run, [&](const Report& summary, const PointSource& points) {
    progress.finish();
    junit.write(summary);
    if (!summary.output.empty()) verdicts = summary.verdicts;
    if (!scratch && !ranks().are_several()) {
      status = show(scene, arguments, summary, points);
      return;
    }
    Report shown = ranks().are_several() ? with_memory_of_ranks(summary) : summary;
    if (scratch) shown.output.clear();
    status = show(scene, arguments, shown, points);
  });
  if (verdicts)
    view(arguments, [&](const RunOptions& options) {
      return write_views(arguments.views, run.output, scene, *verdicts, options);
    });
  return status;
}

ExitStatus solve(Arguments arguments, JunitFile& junit) {
  if (arguments.is_result) {
    const RunThreads threads(arguments.run);
    view(arguments,
         [&](const RunOptions& options) { return write_views(arguments.views, arguments.scene, options); });
    return kSuccess;
  }
  const Scene scene = read_scene(arguments.scene, arguments.read);
  for (const DataFile& file : scene.data_files) protect_input(file.path);
  junit.claim(scene);
  if (scene.method == Method::fdfd) tune_heap();
  TerminalProgress progress(arguments.quiet);
  arguments.run.progress = &progress;
  arguments.run.side_by_side = ranks().may_fork();
  check_means(scene, arguments.run, progress);
  std::optional<RunThreads> for_views;
  if (arguments.views.any()) for_views.emplace(arguments.run);
  check_views(arguments.views, scene, !arguments.dry_run);
  if (!arguments.dry_run) return show_run(scene, arguments, junit, progress);
  show_plan(scene, arguments, progress);
  return kSuccess;
}

ExitStatus solve_and_report(const Arguments& arguments) {
  JunitFile junit(arguments.junit, arguments.scene);
  try {
    return solve(arguments, junit);
  } catch (const std::exception& error) {
    junit.write_error(message_of(error));
    throw;
  }
}

}  // namespace

int run_program(int argc, const char* const* argv) {
  const ProcessGuard guard;
  try {
    const std::optional<Arguments> arguments = parse_arguments(argc, argv);
    return arguments ? solve_and_report(*arguments) : kSuccess;
  } catch (const Interrupted& interrupted) {
    print_message(std::string("afdfd: ") + interrupted.what());
    return kSignalBase + interrupted.signal;
  } catch (const InputError& errors) {
    for (const std::string& error : split(errors.what(), '\n')) print_message(error);
    return kBadInput;
  } catch (const std::exception& error) {
    print_message(message_of(error));
    return kRunFailed;
  }
}

}  // namespace afdfd
