#include "cli/blas_start.hpp"
#include "cli/program.hpp"

int main(int argc, char** argv) {
  afdfd::finish_blas_start();
  return afdfd::run_program(argc, argv);
}
