#include "monitors/doubt.hpp"

#include <map>

#include "core/constants.hpp"
#include "monitors/monitors.hpp"

namespace afdfd {
namespace {

constexpr double kMostDoubt = 1e-4;
/// A full solve knows the fields no better, so a power that is zero asks for no more.
constexpr double kLeastDoubtOfFields = 1e-11;

/// How far the powers move with the fields' doubt, in any phase, over the largest of them. They are the
/// results in the unit of the first.
double doubt_of_powers(const Monitor& monitor, const Results& powers, const Setting& setting,
                       const FieldReader& value, const FieldReader& doubt) {
  const auto moved_by = [&](Complex phase) {
    const FieldReader moved = [&](FieldPart part, const Sample& sample) {
      return value(part, sample) + phase * doubt(part, sample);
    };
    return rehearse(monitor, {setting, moved});
  };
  const Results in_phase = moved_by(1);
  const Results in_quadrature = moved_by(kJ);
  double size = 0;
  double change = 0;
  for (std::size_t n = 0; n < powers.size(); ++n) {
    if (powers[n].unit != powers[0].unit) continue;
    const double power = powers[n].values[0].real();
    size = std::max(size, std::abs(power));
    change = std::max(
        change, std::hypot(in_phase[n].values[0].real() - power, in_quadrature[n].values[0].real() - power));
  }
  return change > 0 ? change / size : 0;
}

double excess_at(const Monitor& monitor, const Setting& setting, const FieldReader& value,
                 const FieldReader& doubt) {
  std::map<FieldPart, std::array<double, 2>> squares;
  const FieldReader watch = [&](FieldPart part, const Sample& sample) {
    const double weight = sample.field == kElectric ? 1 : kVacuumImpedance;
    const Complex read = value(part, sample);
    squares[part][0] += std::norm(weight * read);
    squares[part][1] += std::norm(weight * doubt(part, sample));
    return read;
  };
  const Results results = rehearse(monitor, {setting, watch});
  double of_fields = 0;
  for (const auto& [part, sums] : squares) {
    if (sums[1] > 0) of_fields = std::max(of_fields, std::sqrt(sums[1] / sums[0]));
  }
  const bool gives_powers = std::holds_alternative<FluxMonitor>(monitor.kind) ||
                            std::holds_alternative<ScatteringMonitor>(monitor.kind) ||
                            std::holds_alternative<FarFieldMonitor>(monitor.kind) ||
                            std::holds_alternative<AbsorptionMonitor>(monitor.kind) ||
                            std::holds_alternative<EmissionMonitor>(monitor.kind);
  if (!gives_powers || of_fields > kMostDoubt) return of_fields / kMostDoubt;
  return std::min(doubt_of_powers(monitor, results, setting, value, doubt) / kMostDoubt,
                  of_fields / kLeastDoubtOfFields);
}

}  // namespace

double excess_doubt(const Setting& setting, const FieldReader& value, const FieldReader& doubt) {
  double worst = 0;
  for (const Monitor& monitor : setting.scene.monitors) {
    if (!std::holds_alternative<FieldsMonitor>(monitor.kind))
      worst = std::max(worst, excess_at(monitor, setting, value, doubt));
  }
  return worst;
}

}  // namespace afdfd
