#include "fdtd/settling.hpp"

#include <algorithm>
#include <limits>

#include "fdtd/windows.hpp"

namespace afdfd {
namespace {

/// What they add up to, over the last, if they go on shrinking at this rate. One that does not shrink may be
/// the slow start of a sharp resonance.
double changes_to_come(double last, double before) {
  constexpr double kMost = 1000;
  if (last >= before || before >= 1) return kMost;
  if (last < before / 10) return 30;  // a sudden drop may have uncovered something slower
  return std::clamp(last / (before - last), 1.0, kMost);
}

}  // namespace

Settling::Settling(const Schedule& schedule, const std::vector<Transform>& delegates)
    : schedule_(schedule), build_up_(static_cast<double>(schedule.last)) {
  for (const Transform& transform : delegates) {
    const Gauge gauge{transform, transform,
                      std::vector<Complex>(transform.tone_count() * transform.sample_count())};
    gauges_.push_back({gauge, gauge});
  }
  if (!schedule.is_fixed) {
    start_ = schedule.driven;
    end_ = start_ + schedule.shortest_epoch;
    return;
  }
  // The last two epochs are all that is judged.
  const Index length =
      std::max({Index{1}, schedule.last / 12,
                schedule.is_steady ? std::min(schedule.shortest_epoch, schedule.last / 3) : 0});
  is_last_ = schedule.last == length;
  end_ = is_last_ ? length : schedule.last - length;
  start_ = end_ - length;
}

double Settling::fade(Index step) const {
  const double share = (static_cast<double>(step - start_) - 0.5) / static_cast<double>(end_ - start_);
  return schedule_.is_steady ? bump(share) : taper(share);
}

void Settling::add(Look look, const Glimpse& glimpse, Complex pulse, Team& team) {
  for (std::array<Gauge, 2>& pair : gauges_) {
    pair[look].whole.add(glimpse, pulse, schedule_.is_steady ? 0 : 1, team);
    pair[look].faded.add(glimpse, pulse, fade(glimpse.step), team);
  }
}

void Settling::Gauge::read() {
  earlier_changes = std::exchange(changes, {});
  for (std::size_t tone = 0; tone < faded.tone_count(); ++tone) {
    for (std::size_t sample = 0; sample < faded.sample_count(); ++sample) {
      const Complex response = faded.response(tone, sample);
      changes.push_back(response - std::exchange(responses[changes.size()], response));
    }
  }
}

/// The largest that stands out from the noise, as a share of its monitor's largest response at that
/// frequency.
Settling::Change Settling::measure_change() {
  constexpr double kAboveNoise = 3;
  double brightest = std::numeric_limits<double>::min();
  for (auto& [main, second] : gauges_) {
    main.read();
    second.read();
    for (const Complex response : main.responses) brightest = std::max(brightest, std::abs(response));
  }
  Change worst;
  for (const auto& [main, second] : gauges_) {
    const std::size_t samples = main.faded.sample_count();
    Change change;
    double noise = 0;
    for (std::size_t first = 0; first < main.responses.size(); first += samples) {
      double size = schedule_.darkness * brightest;
      for (std::size_t n = first; n < first + samples; ++n)
        size = std::max(size, std::abs(main.responses[n]));
      for (std::size_t n = first; n < first + samples; ++n) {
        const double share = std::abs(main.changes[n] + second.changes[n]) / 2 / size;
        const double discord = std::abs(main.changes[n] - second.changes[n]) / 2;
        const bool has_past = !main.earlier_changes.empty() && main.earlier_changes[n] != 0.0;
        if (share > change.share) change = {share, has_past ? main.changes[n] / main.earlier_changes[n] : 0};
        noise = std::max(noise, discord / size);
        noise_ = std::max(noise_, discord / brightest);
      }
    }
    if (change.share > kAboveNoise * noise && change.share > worst.share) worst = change;
  }
  return worst;
}

bool Settling::close_epoch(bool is_rising) {
  constexpr Index kEpochsSoFar = 4;
  constexpr double kLargeChange = 0.01;
  const bool is_first = epochs_++ == 0;
  if (schedule_.is_steady) noise_ = 0;
  const Change change = measure_change();
  const double before = std::exchange(change_, change.share);
  const double estimate =
      is_first ? 1 : std::min(1.0, change_ * (schedule_.is_fixed ? 1 : changes_to_come(change_, before)));
  // The last epoch improves on the one before, unless it shows the same change again.
  const bool improves = is_last_ && !schedule_.is_fixed && std::abs(change_ - before) >= 0.1 * before;
  uncertainty_ = improves ? std::max(change_, std::min(estimate, uncertainty_)) : estimate;
  if (is_last_) return true;
  const bool is_large = change_ > std::max(kLargeChange, 10 * schedule_.tolerance);
  build_up_.note(static_cast<double>(start_ + end_) / 2, is_large ? change.ratio : 0);
  if (is_hopeless()) return true;
  if (schedule_.is_fixed || (uncertainty_ < schedule_.tolerance && !is_rising) || end_ >= schedule_.last) {
    open_epoch(epoch_length(), true);
  } else {
    open_epoch(std::max(schedule_.shortest_epoch, end_ / kEpochsSoFar), false);
  }
  return false;
}

void Settling::open_epoch(Index length, bool is_last) {
  start_ = std::exchange(end_, end_ + length);
  is_last_ = is_last;
  for (std::array<Gauge, 2>& pair : gauges_) {
    for (Gauge& gauge : pair) gauge.faded = gauge.whole;
  }
}

void archive_members(Archive& archive, Settling& settling) {
  for (auto& pair : settling.gauges_) {
    for (auto& gauge : pair) archive(gauge.whole, gauge.faded, gauge.responses);
  }
  archive(settling.start_, settling.end_, settling.epochs_, settling.is_last_, settling.change_,
          settling.noise_, settling.uncertainty_);
}

}  // namespace afdfd
