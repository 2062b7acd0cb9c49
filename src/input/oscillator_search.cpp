#include "input/oscillator_search.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <numeric>

#include "core/constants.hpp"

namespace afdfd {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// What one more oscillator must divide the misfit by. Memory matters less while the errors are large.
double worthwhile_gain(double misfit) { return misfit > 1e-2 ? 1.06 : misfit > 3e-3 ? 1.15 : 1.4; }

/// The best strengths for given oscillators.
struct Projection {
  OscillatorSum sum;
  VectorXd residual;
  /// An orthonormal basis of the columns in use.
  MatrixXd basis;
};

/// Gram–Schmidt, twice over since neighbouring oscillators are nearly parallel. Returns R of A = QR.
MatrixXd orthonormalize(MatrixXd& a) {
  MatrixXd r = MatrixXd::Zero(a.cols(), a.cols());
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index n = 0; n < 2 * j; ++n) {
      const double part = a.col(n % j).dot(a.col(j));
      a.col(j) -= part * a.col(n % j);
      r(n % j, j) += part;
    }
    r(j, j) = std::max(a.col(j).norm(), 1e-200);
    a.col(j) /= r(j, j);
  }
  return r;
}

class OscillatorSearch {
 public:
  OscillatorSearch(const std::vector<FitSample>& samples, double least_width)
      : samples_(samples),
        least_width_(least_width),
        least_damping_(least_width),
        target_(weighted([](const FitSample& sample) { return sample.value; })) {
    for (const FitSample& sample : samples) {
      band_ = {std::min(band_.low, sample.omega), std::max(band_.high, sample.omega)};
      has_loss_ = has_loss_ || sample.value.imag() < 0;
      least_damping_ = std::min(least_damping_, -sample.value.imag() / (1 + std::abs(sample.value)) / 2);
    }
  }

  OscillatorSum run(double goal, int most) const {
    OscillatorSum best = project({}).sum;
    OscillatorSum last = best;
    // An oscillator may pay only together with the next ones.
    for (int idle = 0; idle < 3 && std::ssize(last.oscillators) < most && best.misfit > goal; ++idle) {
      last = extended(last);
      const auto added = std::ssize(last.oscillators) - std::ssize(best.oscillators);
      if (last.misfit * std::pow(worthwhile_gain(best.misfit), std::max(0.1, static_cast<double>(added))) >=
          best.misfit)
        continue;
      best = last;
      idle = -1;
    }
    return best;
  }

 private:
  template <class Function>
  VectorXd weighted(Function&& function) const {
    VectorXd vector(2 * std::ssize(samples_));
    for (Index n = 0; n < std::ssize(samples_); ++n) {
      const Complex value = function(samples_[n]);
      vector[2 * n] = samples_[n].weight[0] * value.real();
      vector[2 * n + 1] = samples_[n].weight[1] * value.imag();
    }
    return vector;
  }

  VectorXd column(const Oscillator& oscillator) const {
    return weighted([d = oscillator.denominator()](const FitSample& sample) {
      const Complex conjugate(d[0] - d[2] * sample.omega * sample.omega, -d[1] * sample.omega);
      return conjugate / std::norm(conjugate);
    });
  }

  /// Leaves out the most negative strength until there is none.
  Projection project(const std::vector<Oscillator>& oscillators) const {
    std::vector<VectorXd> columns;
    columns.reserve(oscillators.size() + 1);
    for (const Oscillator& oscillator : oscillators) columns.push_back(column(oscillator));
    columns.push_back(weighted([](const FitSample&) { return Complex(1); }));
    std::vector<std::size_t> used(columns.size());
    std::iota(used.begin(), used.end(), 0);

    Projection result{{}, target_, {}};
    VectorXd sizes;
    for (Index worst = 0; !used.empty(); used.erase(used.begin() + worst)) {
      result.basis.resize(target_.size(), std::ssize(used));
      for (Index n = 0; n < std::ssize(used); ++n) result.basis.col(n) = columns[used[n]].normalized();
      const MatrixXd r = orthonormalize(result.basis);
      sizes = r.triangularView<Eigen::Upper>().solve(VectorXd(result.basis.transpose() * target_));
      if (sizes.allFinite() && sizes.minCoeff(&worst) > 0) break;
      worst = std::min(worst, std::ssize(used) - 1);
    }
    for (Index n = 0; n < std::ssize(used); ++n) {
      const double strength = sizes[n] / columns[used[n]].norm();
      result.residual -= strength * columns[used[n]];
      if (used[n] == oscillators.size()) {
        result.sum.constant = strength;
      } else {
        result.sum.oscillators.push_back(oscillators[used[n]]);
        result.sum.strengths.push_back(strength);
      }
    }
    result.sum.misfit = result.residual.norm();
    return result;
  }

  /// A line that is sharp and near the band could hide between the samples, and would ring for long. Rates
  /// far from the band would be lost in single precision.
  Oscillator confined(Oscillator oscillator) const {
    auto& [resonance, friction, has_inertia] = oscillator;
    if (friction > 0)
      friction = std::clamp(friction, (has_inertia ? 1e-6 : 1e-3) * band_.low, 50 * band_.high);
    if (resonance == 0) return oscillator;
    resonance = std::clamp(resonance, 0.01 * band_.low, 10 * band_.high);
    const double distance = std::max({0.0, band_.low - resonance, resonance - band_.high});
    if (least_damping_ > 0) friction = std::max(friction, least_damping_ * resonance);
    const double needed = least_width_ * resonance - 2 * distance;
    if (friction > 0) {
      friction = std::max(friction, needed);
    } else if (needed > 0) {
      resonance = resonance * resonance > band_.low * band_.high ? band_.high / (1 - least_width_ / 2)
                                                                 : band_.low / (1 + least_width_ / 2);
    }
    return oscillator;
  }

  /// The resonances and frictions that are not zero, each with the number of its oscillator.
  static std::vector<std::pair<std::size_t, double Oscillator::*>> rates_of(const OscillatorSum& sum) {
    std::vector<std::pair<std::size_t, double Oscillator::*>> rates;
    for (std::size_t n = 0; n < sum.oscillators.size(); ++n) {
      for (const auto rate : {&Oscillator::resonance, &Oscillator::friction}) {
        if (sum.oscillators[n].*rate > 0) rates.emplace_back(n, rate);
      }
    }
    return rates;
  }

  /// Levenberg–Marquardt on the logarithms of the rates, with the strengths projected out.
  OscillatorSum refined(Projection fit) const {
    constexpr int kMostSteps = 80;
    constexpr double kNudge = 1e-6;
    double damping = 1e-2;
    for (int step = 0, slow = 0; step < kMostSteps && slow < 4; ++step) {
      const auto rates = rates_of(fit.sum);
      if (rates.empty()) break;
      MatrixXd slopes(target_.size(), std::ssize(rates));
      for (Index j = 0; j < slopes.cols(); ++j) {
        const auto [n, rate] = rates[j];
        Oscillator nudged = fit.sum.oscillators[n];
        nudged.*rate *= 1 + kNudge;
        slopes.col(j) =
            fit.sum.strengths[n] / kNudge * (column(confined(nudged)) - column(fit.sum.oscillators[n]));
        for (Index i = 0; i < fit.basis.cols(); ++i)
          slopes.col(j) -= fit.basis.col(i).dot(slopes.col(j)) * fit.basis.col(i);
      }
      MatrixXd normal = slopes.transpose().lazyProduct(slopes);
      normal.diagonal().array() += damping * fit.residual.squaredNorm() + 1e-30;
      const VectorXd change = normal.llt().solve(VectorXd(slopes.transpose() * fit.residual));
      if (!change.allFinite()) break;

      std::vector<Oscillator> moved = fit.sum.oscillators;
      for (Index j = 0; j < change.size(); ++j)
        moved[rates[j].first].*rates[j].second *= std::exp(std::clamp(change[j], -1.0, 1.0));
      for (Oscillator& oscillator : moved) oscillator = confined(oscillator);
      Projection trial = project(moved);
      const bool is_better = trial.sum.misfit < fit.sum.misfit;
      damping *= is_better ? 0.4 : 5;
      if (!is_better) continue;
      slow = trial.sum.misfit > 0.999 * fit.sum.misfit ? slow + 1 : 0;
      fit = std::move(trial);
    }
    return fit.sum;
  }

  /// Places to start from. The best of each family is refined.
  std::vector<std::vector<Oscillator>> families() const {
    constexpr int kPlacesInBand = 20;
    std::vector<Oscillator> below{{}};
    std::vector<Oscillator> above;
    std::vector<Oscillator> within;
    std::vector<Oscillator> drude;
    std::vector<Oscillator> debye;
    for (const double ratio : {1.1, 1.4, 2.0, 4.0}) {
      for (const double width : {0.0, 0.02, 0.2}) {
        if (width > 0 && !has_loss_) continue;
        below.push_back({band_.low / ratio, width * band_.low / ratio});
        above.push_back({band_.high * ratio, width * band_.high * ratio});
      }
    }
    if (!has_loss_) return {below, above};
    for (int n = 0; n <= kPlacesInBand; ++n) {
      const double omega = band_.low * std::pow(band_.high / band_.low, 1.0 * n / kPlacesInBand);
      for (const double width : {least_width_, 0.15, 0.6}) within.push_back({omega, width * omega});
      if (n % 4 == 0) debye.push_back({0, omega, false});
    }
    for (const double rate : {0.003 * band_.low, 0.03 * band_.low, 0.3 * band_.low, 5 * band_.high}) {
      drude.push_back({0, rate});
      debye.push_back({0, rate, false});
    }
    return {below, above, within, drude, debye};
  }

  OscillatorSum extended(const OscillatorSum& sum) const {
    OscillatorSum best = sum;
    for (const std::vector<Oscillator>& family : families()) {
      Projection start;
      start.sum.misfit = kInfinity;
      for (const Oscillator& candidate : family) {
        std::vector<Oscillator> oscillators = sum.oscillators;
        oscillators.push_back(confined(candidate));
        if (Projection trial = project(oscillators); trial.sum.misfit < start.sum.misfit)
          start = std::move(trial);
      }
      if (OscillatorSum found = refined(start); found.misfit < best.misfit) best = std::move(found);
    }
    return best;
  }

  const std::vector<FitSample>& samples_;
  double least_width_;
  /// The same for lines anywhere. Where the data absorb all over the band, nothing need ring for long.
  double least_damping_;
  VectorXd target_;
  Interval band_{kInfinity, 0};
  bool has_loss_ = false;
};

}  // namespace

std::array<double, 3> Oscillator::denominator() const {
  if (!has_inertia) return {friction, 1, 0};
  return {resonance * resonance, friction, 1};
}

OscillatorSum search_oscillators(const std::vector<FitSample>& samples, double least_width, double goal,
                                 int most) {
  return OscillatorSearch(samples, least_width).run(goal, most);
}

}  // namespace afdfd
