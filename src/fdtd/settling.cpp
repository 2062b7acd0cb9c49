#include "fdtd/settling.hpp"

#include <algorithm>

#include "fdtd/windows.hpp"

namespace afdfd {

Settling::Settling(const Schedule& schedule, const std::vector<Transform>& delegates)
    : schedule_(schedule), whole_(delegates), faded_(delegates) {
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

void Settling::add(const Stepper& stepper, Index step, Complex pulse, Team& team) {
  for (Transform& transform : whole_) transform.add(stepper, step, pulse, schedule_.is_steady ? 0 : 1, team);
  for (Transform& transform : faded_) transform.add(stepper, step, pulse, fade(step), team);
}

/// The largest for any monitor and frequency, as a share of that monitor's largest response.
double Settling::measure_change() {
  std::vector<Complex> responses;
  std::vector<std::pair<double, double>> changes_and_sizes;
  for (const Transform& transform : faded_) {
    for (std::size_t tone = 0; tone < transform.tone_count(); ++tone) {
      auto& [change, size] = changes_and_sizes.emplace_back();
      for (std::size_t sample = 0; sample < transform.sample_count(); ++sample) {
        const Complex before = responses_.empty() ? 0 : responses_[responses.size()];
        change =
            std::max(change, std::abs(responses.emplace_back(transform.response(tone, sample)) - before));
        size = std::max(size, std::abs(responses.back()));
      }
    }
  }
  responses_ = std::move(responses);
  double brightest = 0;
  for (const auto& [change, size] : changes_and_sizes) brightest = std::max(brightest, size);
  double worst = 0;
  for (const auto& [change, size] : changes_and_sizes)
    worst = std::max(worst, change > 0 ? change / std::max(size, schedule_.darkness * brightest) : 0);
  return worst;
}

bool Settling::close_epoch(bool is_rising) {
  constexpr double kMostEpochsToCome = 10;
  constexpr Index kEpochsSoFar = 4;
  const bool is_first = responses_.empty();
  const double before = std::exchange(change_, measure_change());
  // If the changes go on shrinking at this rate, those to come add up to so many times the last.
  const double tail = change_ < before && before < 1
                          ? std::clamp(change_ / (before - change_), 1.0, kMostEpochsToCome)
                          : kMostEpochsToCome;
  const double estimate = is_first ? 1 : std::min(1.0, change_ * (schedule_.is_fixed ? 1 : tail));
  uncertainty_ =
      is_last_ && !schedule_.is_fixed ? std::max(change_, std::min(estimate, uncertainty_)) : estimate;
  if (is_last_) return true;
  if (schedule_.is_fixed) {
    open_epoch(epoch_length(), true);
  } else if ((uncertainty_ < schedule_.tolerance && !is_rising) || end_ >= schedule_.last) {
    open_epoch(epoch_length(), true);
  } else {
    open_epoch(std::max(schedule_.shortest_epoch, end_ / kEpochsSoFar), false);
  }
  return false;
}

void Settling::open_epoch(Index length, bool is_last) {
  start_ = std::exchange(end_, end_ + length);
  is_last_ = is_last;
  faded_ = whole_;
}

void archive_members(Archive& archive, Settling& settling) {
  for (Transform& transform : settling.whole_) archive(transform);
  for (Transform& transform : settling.faded_) archive(transform);
  archive(settling.responses_, settling.start_, settling.end_, settling.is_last_, settling.change_,
          settling.uncertainty_);
}

}  // namespace afdfd
