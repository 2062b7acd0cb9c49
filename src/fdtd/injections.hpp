#pragma once

#include <unordered_map>

#include "fdtd/chunk_builder.hpp"
#include "fdtd/stimulus.hpp"
#include "grid/components.hpp"

namespace afdfd {

/// Numbers signals, and gives the samples of a wave that are always equal the same number.
class SignalList {
 public:
  explicit SignalList(const Stimulus& stimulus);

  /// Empty if the wave has no such component.
  std::optional<int> of_wave(int wave, Sample sample);
  /// Empty if the sample has none.
  std::optional<int> of_blur(int wave, const Sample& sample);
  /// `field` is the one that it drives.
  int of_current(Field field, Complex current);
  const std::vector<Signal>& all() const { return signals_; }

 private:
  int number_of(const Signal& signal);

  const Stimulus& stimulus_;
  Components active_;
  std::vector<Signal> signals_;
  std::unordered_map<Index, int> numbers_;
};

/// The sources of a run, as terms in the curls.
struct Injections {
  /// Throws InputError for a dipole that conductors short entirely.
  Injections(const Stimulus& stimulus, const Space& space);

  SignalList signals;
  std::vector<Injection> terms;
  /// The fields are stored as multiples of this many V/m, which keeps them within the range of single
  /// precision.
  double unit = 1;
};

}  // namespace afdfd
