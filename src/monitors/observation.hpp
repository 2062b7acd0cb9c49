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
  IncidentField incident_wave() const;
};

/// Whether an excitation is only plane waves, all in one direction.
bool is_one_wave(const Excitation& excitation);

/// E in V/m or H in A/m.
using FieldReader = std::function<Complex(FieldPart, const Sample&)>;

/// Reads the total field on the whole grid. It refers to the fields, and to what the setting refers to.
FieldReader reader_of(const Fields& total, const Setting& setting);

/// What a monitor sees, whichever method found the fields. The samples that it reads must not depend on their
/// values, since the time domain learns from a rehearsal which ones to transform.
struct Observation : Setting {
  FieldReader value;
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
