#include "fdtd/filter_design.hpp"

#include <Eigen/QR>
#include <algorithm>

#include "core/constants.hpp"

namespace afdfd {
namespace {

constexpr double kGoodMisfit = 1e-7;
constexpr double kGoodDistortion = 1e-5;
/// An abrupt pulse holds waves that the grid cannot carry, and no number of taps would keep its shape.
constexpr Index kMostTapsForShape = 48;
/// A fit to what no filter can do, such as to turn the phase of a steady current, has huge taps that nearly
/// cancel. They would magnify the small jump at which a pulse is cut off.
constexpr double kMostGain = 30;
/// The weights of the pulse's band, and of the taps' own size, beside that of the exact angles.
constexpr double kForShape = 1e-3;
constexpr double kForNoShape = 1e-6;
constexpr std::array kForSize{1e-9, 1e-7, 1e-6, 1e-5, 1e-4};

/// A spread of the signals, with the first and the last to arrive.
std::vector<Index> some_signals(const std::vector<Index>& delays) {
  constexpr Index kCount = 61;
  const auto [first, last] = std::minmax_element(delays.begin(), delays.end());
  std::vector<Index> signals{first - delays.begin(), last - delays.begin()};
  for (Index n = 0; n < std::ssize(delays); n += 1 + std::ssize(delays) / kCount) signals.push_back(n);
  return signals;
}

}  // namespace

FilterDesign::FilterDesign(const FilterTargets& targets, const FilterGoal& goal)
    : is_complex_(goal.is_complex) {
  constexpr double kOversampling = 1.5;
  if (targets.delays.empty()) return;
  Interval band = goal.waveform.band(kGoodDistortion);
  band = {std::min(band.low, goal.angles.front()), std::max(band.high, goal.angles.back())};
  if (!goal.waveform.is_analytic()) band.low = -band.high;
  spacing_ = std::max<Index>(1, static_cast<Index>(2 * kPi / band.width() / kOversampling));

  const std::vector<Index> signals = some_signals(targets.delays);
  for (const Index taps : {1, 2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96}) {
    taps_ = taps;
    place_nodes(targets, goal, band.centre());
    build_system();
    for (const double for_size : kForSize) {
      factor(for_size);
      measure_errors(targets, goal, signals);
      if (gain_ < kMostGain) break;
    }
    if (misfit_ < kGoodMisfit &&
        (!goal.keeps_shape || distortion_ < kGoodDistortion || taps >= kMostTapsForShape))
      break;
  }
  lead_ = find_lead(targets, goal, signals);
}

void FilterDesign::place_nodes(const FilterTargets& targets, const FilterGoal& goal, double centre) {
  constexpr double kForNoWave = 0.03;
  // Targets that are costly keep what they have worked out, so they are asked for the same angles each time.
  const Index count = 2 * std::max(taps_, targets.is_costly ? kMostTapsForShape : 0) + 16;
  const auto share = [&](Index n) { return (static_cast<double>(n) + 0.5) / static_cast<double>(count); };
  nodes_.clear();
  const auto add_exact = [&](double angle) { nodes_.push_back({angle, 1, true, targets.at(angle)}); };
  if (std::ssize(goal.angles) <= count) {
    std::for_each(goal.angles.begin(), goal.angles.end(), add_exact);
  } else {
    for (Index n = 0; n < count; ++n)
      add_exact(std::lerp(goal.angles.front(), goal.angles.back(), (1 - std::cos(kPi * share(n))) / 2));
  }
  // The taps' response repeats beyond these. That of real taps is also mirrored about zero.
  const double reach = kPi / static_cast<double>(spacing_);
  for (Index n = 0; n < count; ++n) {
    const double angle = is_complex_ ? centre + reach * (2 * share(n) - 1) : reach * share(n);
    Node& node = nodes_.emplace_back(Node{angle, goal.waveform.level(angle), false, {}});
    if (!targets.is_costly || (goal.keeps_shape && node.weight > kGoodDistortion))
      node.responses = targets.at(angle);
    node.weight *= (goal.keeps_shape ? kForShape : kForNoShape) * (node.responses ? 1 : kForNoWave);
  }
}

void FilterDesign::build_system() {
  const Index count = std::ssize(nodes_);
  system_.resize(is_complex_ ? count : 2 * count, taps_);
  for (Index n = 0; n < count; ++n) {
    for (Index tap = 0; tap < taps_; ++tap)
      system_(n, tap) = std::polar(nodes_[n].weight, -nodes_[n].angle * static_cast<double>(lag(tap)));
  }
  if (!is_complex_) system_.bottomRows(count) = system_.topRows(count).conjugate();
}

void FilterDesign::factor(double for_size) {
  Eigen::MatrixXcd damped(system_.rows() + taps_, taps_);
  damped << system_, for_size * Eigen::MatrixXcd::Identity(taps_, taps_);
  const Eigen::HouseholderQR<Eigen::MatrixXcd> qr(damped);
  q_ = (qr.householderQ() * Eigen::MatrixXcd::Identity(damped.rows(), taps_)).topRows(system_.rows());
  r_ = qr.matrixQR().topRows(taps_);
}

Eigen::MatrixXcd FilterDesign::wanted(const FilterTargets& targets, const std::vector<Index>& signals) const {
  const Index count = std::ssize(nodes_);
  Eigen::MatrixXcd values = Eigen::MatrixXcd::Zero(system_.rows(), std::ssize(signals));
  for (Index n = 0; n < count; ++n) {
    const auto& [angle, weight, is_exact, responses] = nodes_[n];
    for (Index column = 0; column < values.cols() && responses; ++column)
      values(n, column) = responses(signals[column]) *
                          std::polar(weight, angle * static_cast<double>(targets.delays[signals[column]]));
  }
  if (!is_complex_) values.bottomRows(count) = values.topRows(count).conjugate();
  return values;
}

Eigen::MatrixXcd FilterDesign::weights(const FilterTargets& targets,
                                       const std::vector<Index>& signals) const {
  return r_.triangularView<Eigen::Upper>().solve(q_.adjoint() * wanted(targets, signals));
}

void FilterDesign::measure_errors(const FilterTargets& targets, const FilterGoal& goal,
                                  const std::vector<Index>& signals) {
  const Eigen::MatrixXcd taps = weights(targets, signals);
  const Eigen::MatrixXcd errors = system_ * taps - wanted(targets, signals);
  gain_ = taps.colwise().norm().maxCoeff();
  misfit_ = distortion_ = 0;
  for (Index n = 0; n < std::ssize(nodes_); ++n) {
    const Node& node = nodes_[n];
    const double error =
        node.responses && node.weight > 0 ? errors.row(n).cwiseAbs().maxCoeff() / node.weight : 1;
    if (node.is_exact) misfit_ = std::max(misfit_, error);
    // Where there is no wave, there is nothing to get closer to.
    if (node.responses) distortion_ = std::max(distortion_, error * goal.waveform.level(node.angle));
  }
}

Index FilterDesign::find_lead(const FilterTargets& targets, const FilterGoal& goal,
                              const std::vector<Index>& signals) const {
  const Eigen::MatrixXcd all = weights(targets, signals);
  double negligible = 1e-6;
  for (const double angle : goal.angles) negligible = std::min(negligible, 1e-6 * goal.waveform.level(angle));
  const Index stride = 1 + spacing_ / 8;
  Index lead = 0;
  for (Index column = 0; column < all.cols(); ++column) {
    const Index delay = targets.delays[signals[column]];
    for (Index step = delay + lag(0); step < -lead; step += stride) {
      Complex signal;
      for (Index tap = 0; tap < taps_; ++tap)
        signal += all(tap, column) * goal.waveform(step - delay - lag(tap));
      if (std::abs(signal) > negligible) lead = std::min(stride - 1 - step, -delay - lag(0));
    }
  }
  return lead;
}

}  // namespace afdfd
