#pragma once

#include "fdtd/build_up.hpp"
#include "fdtd/transform.hpp"

// A transform that is cut off sharply is disturbed by whatever still rings, at any frequency. One that fades
// out feels only what rings near its own. So a run is divided into epochs. A few samples are transformed with
// a fade at the end of each, and when those stop changing, the monitors' transforms fade out over one more.

namespace afdfd {

/// All in steps.
struct Schedule {
  /// By then the sources have done their work, or have reached their steady state.
  Index driven = 0;
  Index shortest_epoch = 0;
  /// The run ends here if the scene says so, or else gives up here.
  Index last = 0;
  bool is_fixed = false;
  /// If so, each epoch stands alone, and fades in too.
  bool is_steady = false;
  double tolerance = 0;
  /// The share of the largest field below which a monitor counts as dark.
  double darkness = 0;
};

/// Round-off rings on at all frequencies, and between two looks some pass for the run's own. Two series of
/// looks, at different steps, agree on a real change and differ on that noise.
enum Look { kMainLook, kSecondLook };

class Settling {
 public:
  /// Each transform has the delegates of one monitor, or samples from all over.
  Settling(const Schedule& schedule, const std::vector<Transform>& delegates);

  /// For the monitors' transforms.
  double weight(Index step) const { return is_last_ ? fade(step) : schedule_.is_steady ? 0 : 1; }
  Index epoch_length() const { return end_ - start_; }
  Index epoch_end() const { return end_; }
  bool is_in_last_epoch() const { return is_last_; }

  void add(Look look, const Glimpse& glimpse, Complex pulse, Team& team);
  /// To be called at its end. A run whose fields are rising has not settled. Returns whether the run is over.
  bool close_epoch(bool is_rising);
  /// By how much the results might still change, or are disturbed by noise, as a share of their size. At
  /// most 1.
  double uncertainty() const { return std::min(1.0, std::max(uncertainty_, noise_)); }
  /// Whether the run ended early because the results would never have settled.
  bool is_hopeless() const { return build_up_.is_endless(); }

  friend void archive_members(Archive& archive, Settling& settling);

 private:
  struct Gauge {
    /// With no fade, and with that of the present epoch.
    Transform whole;
    Transform faded;
    /// At the end of the epoch before, by tone and sample.
    std::vector<Complex> responses;

    /// Of the responses, in that epoch and in the one before it. A resumed run finds them anew.
    std::vector<Complex> changes{};
    std::vector<Complex> earlier_changes{};

    /// Brings the responses and their changes up to date.
    void read();
  };

  struct Change {
    double share = 0;
    /// To the same sample's change in the epoch before, or zero if that is not known.
    Complex ratio;
  };

  double fade(Index step) const;
  Change measure_change();
  void open_epoch(Index length, bool is_last);

  Schedule schedule_;
  /// By group of delegates, and then by look.
  std::vector<std::array<Gauge, 2>> gauges_;
  Index start_ = 0;
  Index end_ = 0;
  int epochs_ = 0;
  bool is_last_ = false;
  double change_ = 0;
  double noise_ = 0;
  double uncertainty_ = 1;
  BuildUp build_up_;
};

}  // namespace afdfd
