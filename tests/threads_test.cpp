#include <catch2/catch.hpp>
#include <future>

#include "afdfd/input/read_scene.hpp"
#include "afdfd/study/run.hpp"
#include "core/parallel.hpp"
#include "linalg/blas.hpp"

namespace afdfd {
namespace {

constexpr const char* kDipoleOnALine = R"(
wavelength: 1
domain: {z: {range: [0, 1], boundary: pml}}
sources: {d: {type: dipole, at: [0, 0, 0.3], moment: [1, 0, 0]}})";

TEST_CASE("threads: a run's count ends with it, even if it fails") {
  const ThreadCount callers(3);
  const int for_blas = blas_threads();
  const Scene scene = parse_scene(kDipoleOnALine, "scene.yaml");
  RunOptions options;
  options.threads = 1;
  run(scene, options);
  plan(scene, options);
  options.check = true;  // with nothing to check
  CHECK_THROWS(run(scene, options));
  CHECK(thread_count() == 3);
  CHECK(blas_threads() == for_blas);
}

TEST_CASE("threads: counts that overlap in two threads do not restore each other's") {
  const int own = thread_count();
  const int for_blas = blas_threads();
  std::promise<void> second_has_begun;
  std::promise<void> first_has_ended;
  std::future<void> second;
  {
    const ThreadCount threads(own + 1);
    const BlasThreads blas(1);
    second = std::async(std::launch::async, [&] {
      const ThreadCount other_threads(own + 2);
      const BlasThreads other_blas(1);
      second_has_begun.set_value();
      first_has_ended.get_future().wait();
    });
    second_has_begun.get_future().wait();
    CHECK(thread_count() == own + 1);
  }
  first_has_ended.set_value();
  second.get();
  CHECK(thread_count() == own);
  CHECK(blas_threads() == for_blas);
}

}  // namespace
}  // namespace afdfd
