#include "cli/program.hpp"
#include "linalg/blas.hpp"

int main(int argc, char** argv) {
  afdfd::shorten_blas_spinning();
  return afdfd::run_program(argc, argv);
}
