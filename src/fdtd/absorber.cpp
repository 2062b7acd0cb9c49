#include "fdtd/absorber.hpp"

#include <algorithm>
#include <numeric>

#include "core/constants.hpp"

namespace afdfd {
namespace {

constexpr double kUsualGrowth = 1.15;

}  // namespace

double AbsorberTask::shortest_wavelength() const { return kSpeedOfLight / frequencies.high / index.highest; }

double AbsorberTask::longest_wavelength() const { return kSpeedOfLight / frequencies.low / index.lowest; }

int absorber_cells(const AbsorberTask& task, int dimensions) {
  constexpr std::array kWavelengthsDeep{12.0, 5.0, 2.5};
  constexpr std::array kCellsPerWavelength{12.0, 8.0, 6.0};
  constexpr std::array kMostCells{2000.0, 200.0, 32.0};
  const double widest = std::max(task.step, task.shortest_wavelength() / kCellsPerWavelength[dimensions - 1]);
  const double cells = std::log(widest / task.step) / std::log(kUsualGrowth) +
                       kWavelengthsDeep[dimensions - 1] * task.longest_wavelength() / widest;
  return static_cast<int>(std::ceil(std::min(cells, kMostCells[dimensions - 1])));
}

Absorber::Absorber(int cells, double growth, double widest, double power) {
  for (int n = 0; n < cells; ++n) {
    const double width = std::pow(growth, std::min<double>(n, 100));
    widths_.push_back(std::hypot(1, 1 / widest) / std::hypot(1 / width, 1 / widest));  // levels off smoothly
  }
  const double total = std::accumulate(widths_.begin(), widths_.end(), 0.0);
  double depth = 0;
  shares_.push_back(0);
  for (const double width : widths_) {
    shares_.push_back(std::pow((depth + width / 2) / total, power));
    effective_depth_ += shares_.back() * width;
    depth += width;
    shares_.push_back(std::pow(depth / total, power));
  }
}

Absorber::Absorber(const AbsorberTask& task, int cells) : Absorber(cells, 1, 1, 2) {
  const double speed = kSpeedOfLight / task.index.lowest;
  reflection_ = kInfinity;
  for (const double growth : {1.05, kUsualGrowth, 1.3, 1.6}) {
    for (const double cells_per_wavelength : {4, 5, 6, 8, 11, 15, 20, 40}) {
      for (const double power : {1.5, 2.0, 3.0, 4.0}) {
        Absorber trial(cells, growth, task.shortest_wavelength() / cells_per_wavelength / task.step, power);
        for (const double nepers : {1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.5, 8.0}) {
          trial.peak_ = nepers * speed / (trial.effective_depth_ * task.step);
          trial.reflection_ = trial.worst_reflection(task);
          if (trial.reflection_ < reflection_) *this = trial;
        }
      }
    }
  }
}

double Absorber::damping(double depth) const { return peak_ * shares_[std::lround(2 * depth)]; }

// The difference equations for E across the plane of incidence, solved from the conductor behind the layer.
double Absorber::reflection_of(double phase, double omega, double sine) const {
  const auto wavenumber = [&](double depth) { return phase * Complex(1, -damping(depth) / omega); };
  Complex e = 0;
  Complex h = 1;
  for (auto depth = static_cast<int>(widths_.size()); depth >= 1; --depth) {
    e += kJ * wavenumber(depth - 0.5) * widening(depth) * h;
    const Complex k = wavenumber(depth - 1);
    const double span = (widening(depth) + (depth > 1 ? widening(depth - 1) : 1)) / 2;
    h += kJ * (k - std::pow(phase * sine, 2) * std::conj(k) / std::norm(k)) * span * e;
  }
  const double cosine = std::sqrt(1 - sine * sine);
  const Complex half_cell = std::exp(kJ * std::asin(std::min(1.0, phase * cosine / 2)));
  return std::abs((cosine * e * half_cell - h) / (cosine * e / half_cell + h));
}

double Absorber::worst_reflection(const AbsorberTask& task) const {
  double worst = 0;
  for (const double frequency : {task.frequencies.low, task.frequencies.high}) {
    for (const double index : {task.index.lowest, task.index.highest}) {
      // The angle between keeps a chance cancellation from looking good.
      for (const double sine : {0.0, 0.5, std::sqrt(0.5)})
        worst = std::max(worst, reflection_of(vacuum_wavenumber(frequency) * index * task.step,
                                              2 * kPi * frequency, sine));
    }
  }
  return worst;
}

}  // namespace afdfd
