#define CATCH_CONFIG_RUNNER
#include "core/memory.hpp"
#include "linalg/blas.hpp"
#include "support/catch.hpp"

int main(int argc, char** argv) {
  afdfd::tune_heap();
  afdfd::shorten_blas_spinning();
  return Catch::Session().run(argc, argv);
}
