#pragma once

#include "afdfd/monitors/result.hpp"
#include "grid/illumination.hpp"

namespace afdfd {

/// An excitation at one frequency, before its fields are known.
struct Setting {
  const Scene& scene;
  const Media& media;
  const Excitation& excitation;
  const Illumination& illumination;

  const YeeGrid& grid() const { return media.grid; }
  /// The sum of the plane waves, of an excitation that `is_one_wave`.
  GridWave incident_wave() const;
};

/// Whether an excitation is only plane waves, all in one direction.
bool is_one_wave(const Excitation& excitation);

/// What a monitor sees, whichever method found the fields.
class Observation : public Setting {
 public:
  Observation(const Setting& setting, const Fields& total) : Setting(setting), total_(total) {}

  const Fields& fields(FieldPart part) const;

 private:
  const Fields& total_;
  mutable std::optional<Fields> scattered_;
};

/// In the exp(+jωt) convention, and with paths that lack the monitor's name.
using Results = std::vector<Result>;

Result real_result(std::vector<std::string> path, std::string unit, double value);
Result vector_result(std::vector<std::string> path, std::string unit, const ComplexVector& value);

/// x, y and z.
Dimension cartesian_dimension(std::string name);

inline constexpr std::array kFieldNames{"E", "H"};
inline constexpr std::array kFieldUnits{"V/m", "A/m"};

}  // namespace afdfd
