#pragma once

#include <span>

#include "core/team.hpp"
#include "fdtd/chunk_builder.hpp"
#include "fdtd/kernel.hpp"

namespace afdfd {

struct StepperOptions {
  Precision precision = Precision::single_precision;
  Kernel kernel;
  bool with_energy = false;
};

/// The fields of a run, in either precision. They are E and η₀H as the chunks store them, and start at zero.
class Stepper {
 public:
  virtual ~Stepper() = default;

  /// H goes from half a step before the time of E to half a step after it, and E by a whole step.
  virtual void step(const std::vector<Complex>& signals) = 0;

  virtual void read(std::span<const Address> addresses, Complex* values) const = 0;
  /// See `stored_energy`.
  virtual double energy(const Box& region) const = 0;
  /// Of all samples. It is not finite if one of them is not.
  virtual double sum_of_squares() const = 0;
  virtual Sample largest_sample() const = 0;

  /// The memory that a step reads and writes.
  virtual double bytes_per_step() const = 0;
  /// All that changes from step to step.
  virtual std::vector<std::span<std::byte>> state() = 0;
};

/// It refers to the space, the layout and the team.
std::unique_ptr<Stepper> make_stepper(const Space& space, const Layout& layout,
                                      const std::vector<Injection>& injections, const StepperOptions& options,
                                      Team& team);

}  // namespace afdfd
