// The peers that scripts/benchmark measures afdfd against. Prints one line of JSON.
//   afdfd_baseline SCENE   UMFPACK with default controls on the scene's full wave matrix
//   afdfd_baseline --sampling SCENE   all that afdfd does with a scene until its tensors are on the grid
//   afdfd_baseline --bandwidth   the rate at which all cores change an array far larger than the caches
//   afdfd_baseline         the rate of the BLAS library's cgemm

#include <fmt/core.h>

#include <algorithm>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "afdfd/input/read_scene.hpp"
#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "core/stopwatch.hpp"
#include "fdfd/sources.hpp"
#include "grid/check_grid.hpp"
#include "grid/choose_grid.hpp"
#include "grid/sampled_geometry.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorization.hpp"

namespace afdfd {
namespace {

void assemble(const Scene& scene, SparseMatrix& a, Vector& b) {
  Progress silent;
  Warnings warnings(silent);
  const YeeGrid grid = choose_grid(scene);
  const SampledGeometry geometry(scene, grid, warnings);
  const SampledMedia media = geometry.media_at(scene.frequencies.front());
  const Illumination illumination = illuminate(scene, scene.excitations.front(), media, warnings);
  const Discretization discretization(media, illumination.bloch, warnings);
  WaveMatrix wave = e_wave_matrix(discretization.maxwell_matrices());
  b = source_vector(scene.excitations.front(), illumination, discretization, wave);
  a.swap(wave.a);
}

void time_umfpack(const Scene& scene) {
  SparseMatrix a;
  Vector b;
  assemble(scene, a, b);
#ifdef __GLIBC__
  malloc_trim(0);  // so that the peak is the solver's, not the assembly's leavings
#endif

  const Stopwatch stopwatch;
  const Vector x = factor_with_umfpack(a, {})->solve(b);
  const double seconds = stopwatch.seconds();
  fmt::print("{{\"seconds\": {}, \"peak_memory_bytes\": {}, \"residual\": {}}}\n", seconds,
             peak_memory_bytes(), (b - a * x).norm() / b.norm());
}

void time_sampling(const char* file) {
  tune_heap();
  const Stopwatch stopwatch;
  const Scene scene = read_scene(file);
  Warnings warnings;
  const YeeGrid grid = choose_grid(scene);
  check_grid(scene, grid, warnings);
  const SampledGeometry geometry(scene, grid, warnings);
  const SampledMedia media = geometry.media_at(scene.frequencies.front());
  fmt::print("{{\"seconds\": {}, \"peak_memory_bytes\": {}}}\n", stopwatch.seconds(), peak_memory_bytes());
}

void time_cgemm() {
  double best = 0;
  for (int trial = 0; trial < 3; ++trial) best = std::max(best, measure_cgemm_rate(2000));
  fmt::print("{{\"flops_per_second\": {}}}\n", best);
}

/// Several streams at once, as in a time step. Each byte counts twice, since it is read and written.
void time_memory() {
  constexpr Index kStreams = 6;
  constexpr Index kLength = 20'000'000;
  constexpr Index kPiece = 64;
  tune_heap();
  Eigen::ArrayXXf streams = Eigen::ArrayXXf::Zero(kLength, kStreams);
  const Index share = kLength / thread_count() / kPiece * kPiece;
  double best = 0;
  for (int trial = 0; trial < 20; ++trial) {
    const Stopwatch stopwatch;
    parallel_for(thread_count(), [&](Index n) {
      for (Index first = n * share; first < (n + 1) * share; first += kPiece) {
        for (Index stream = 0; stream < kStreams; ++stream) streams.col(stream).segment<kPiece>(first) += 1;
      }
    });
    best = std::max(best, 2.0 * sizeof(float) * kStreams * static_cast<double>(share * thread_count()) /
                              stopwatch.seconds());
  }
  fmt::print("{{\"bytes_per_second\": {}, \"passes\": {}}}\n", best, streams(0, 0));
}

}  // namespace
}  // namespace afdfd

int main(int argc, char** argv) {
  try {
    if (argc > 1 && std::string_view(argv[1]) == "--bandwidth") {
      afdfd::time_memory();
    } else if (argc > 2 && std::string_view(argv[1]) == "--sampling") {
      afdfd::time_sampling(argv[2]);
    } else if (argc > 1) {
      afdfd::time_umfpack(afdfd::read_scene(argv[1]));
    } else {
      afdfd::time_cgemm();
    }
    return 0;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
