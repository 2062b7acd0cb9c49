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

class Stepper;

/// Planes that have just completed a step, and that the next may change as soon as they have been seen.
struct Glimpse {
  const Stepper& stepper;
  Index step = 0;
  int first = 0;
  int end = 0;
  /// Whether they are the last of their step.
  bool is_last = false;
};

/// More steps at once would outgrow the cache.
inline constexpr int kLongestLeap = 6;

/// The fields of a run, in either precision. They are E and η₀H as the chunks store them, and start at zero.
class Stepper {
 public:
  virtual ~Stepper() = default;

  /// Follows step `done` with one for each list of signals, and shows all planes after each. In a step, H
  /// goes from half a step before the time of E to half a step after it, and E by a whole step.
  virtual void advance(Index done, std::span<const std::vector<Complex>> signals,
                       const std::function<void(const Glimpse&)>& show) = 0;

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
