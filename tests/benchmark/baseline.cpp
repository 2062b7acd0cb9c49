// The peers that scripts/benchmark measures afdfd against. Prints one line of JSON.
//   afdfd_baseline SCENE   UMFPACK with default controls on the scene's full wave matrix
//   afdfd_baseline         the rate of the BLAS library's cgemm

#include <fmt/core.h>

#include <algorithm>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "afdfd/input/read_scene.hpp"
#include "core/memory.hpp"
#include "core/stopwatch.hpp"
#include "fdfd/sources.hpp"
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

void time_cgemm() {
  double best = 0;
  for (int trial = 0; trial < 3; ++trial) best = std::max(best, measure_cgemm_rate(2000));
  fmt::print("{{\"flops_per_second\": {}}}\n", best);
}

}  // namespace
}  // namespace afdfd

int main(int argc, char** argv) {
  try {
    if (argc > 1) {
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
