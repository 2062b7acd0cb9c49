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

Settling::Settling(const Schedule& schedule, const std::vector<Transform>& delegates) : schedule_(schedule) {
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

std::vector<Complex> Settling::Gauge::read() {
  std::vector<Complex> changes;
  for (std::size_t tone = 0; tone < faded.tone_count(); ++tone) {
    for (std::size_t sample = 0; sample < faded.sample_count(); ++sample) {
      const Complex response = faded.response(tone, sample);
      changes.push_back(response - std::exchange(responses[changes.size()], response));
    }
  }
  return changes;
}

/// The largest that stands out from the noise, as a share of its monitor's largest response at that
/// frequency.
double Settling::measure_change() {
  constexpr double kAboveNoise = 3;
  std::vector<std::array<std::vector<Complex>, 2>> changes;
  double brightest = std::numeric_limits<double>::min();
  for (auto& [main, second] : gauges_) {
    changes.push_back({main.read(), second.read()});
    for (const Complex response : main.responses) brightest = std::max(brightest, std::abs(response));
  }
  double worst = 0;
  for (std::size_t group = 0; group < gauges_.size(); ++group) {
    const std::vector<Complex>& responses = gauges_[group][kMainLook].responses;
    const auto& [main, second] = changes[group];
    const std::size_t samples = gauges_[group][kMainLook].faded.sample_count();
    double change = 0;
    double noise = 0;
    for (std::size_t first = 0; first < responses.size(); first += samples) {
      double size = schedule_.darkness * brightest;
      for (std::size_t n = first; n < first + samples; ++n) size = std::max(size, std::abs(responses[n]));
      for (std::size_t n = first; n < first + samples; ++n) {
        change = std::max(change, std::abs(main[n] + second[n]) / 2 / size);
        noise = std::max(noise, std::abs(main[n] - second[n]) / 2 / size);
        noise_ = std::max(noise_, std::abs(main[n] - second[n]) / 2 / brightest);
      }
    }
    if (change > kAboveNoise * noise) worst = std::max(worst, change);
  }
  return worst;
}

bool Settling::close_epoch(bool is_rising) {
  constexpr Index kEpochsSoFar = 4;
  const bool is_first = epochs_++ == 0;
  if (schedule_.is_steady) noise_ = 0;
  const double before = std::exchange(change_, measure_change());
  const double estimate =
      is_first ? 1 : std::min(1.0, change_ * (schedule_.is_fixed ? 1 : changes_to_come(change_, before)));
  // The last epoch improves on the one before, unless it shows the same change again.
  const bool improves = is_last_ && !schedule_.is_fixed && std::abs(change_ - before) >= 0.1 * before;
  uncertainty_ = improves ? std::max(change_, std::min(estimate, uncertainty_)) : estimate;
  if (is_last_) return true;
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
    for (auto& [whole, faded, responses] : pair) archive(whole, faded, responses);
  }
  archive(settling.start_, settling.end_, settling.epochs_, settling.is_last_, settling.change_,
          settling.noise_, settling.uncertainty_);
}

}  // namespace afdfd
