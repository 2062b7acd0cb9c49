#include "afdfd/output/report.hpp"

namespace afdfd {

void Stats::add_work(const Stats& other) {
  factorizations += other.factorizations;
  iterations += other.iterations;
  solve_seconds += other.solve_seconds;
  factor_seconds += other.factor_seconds;
  factor_flops += other.factor_flops;
  if (stepping && other.stepping) {
    stepping->runs += other.stepping->runs;
    stepping->steps += other.stepping->steps;
  }
}

}  // namespace afdfd
