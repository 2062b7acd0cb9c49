#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "core/stopwatch.hpp"
#include "linalg/blas.hpp"
#include "output/checkpoint.hpp"
#include "study/checker.hpp"
#include "study/convergence.hpp"

namespace afdfd {

Report run(const Scene& scene, const RunOptions& options) {
  const Stopwatch stopwatch;
  std::optional<BlasThreads> blas_threads;
  if (options.threads > 0) {
    set_thread_count(options.threads);
    blas_threads.emplace(options.threads);
  }
  if (scene.method == Method::fdfd) reserve_blas_buffers(thread_count());
  // What can be found wrong before the first solve is found now.
  std::optional<Checker> checker;
  if (options.check) checker.emplace(scene).validate(options);
  std::unique_ptr<ResultFile> file;
  if (!options.output.empty()) file = std::make_unique<ResultFile>(options.output, scene);

  Report report = options.converge ? converge(scene, options, file.get())
                                   : solve_scene(scene, options, std::nullopt, file.get());
  if (checker) checker->judge(report, options);

  report.output = options.output.string();
  report.stats.blas = blas_description();
  if (file) file->finish(report);
  if (std::error_code absent; file && scene.method == Method::fdtd)
    std::filesystem::remove(Checkpoint::path_for(options.output), absent);
  report.stats.seconds = stopwatch.seconds();
  report.stats.peak_memory_bytes = peak_memory_bytes();
  return report;
}

}  // namespace afdfd
