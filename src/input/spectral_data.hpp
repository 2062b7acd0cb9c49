#pragma once

#include <functional>
#include <optional>

#include "afdfd/core/error.hpp"
#include "afdfd/model/shape.hpp"

namespace afdfd {

/// The unit of a column of wavelengths, or of frequencies, energies or wavenumbers.
struct SpectralUnit {
  bool is_wavelength = true;
  /// In metres or hertz.
  double size = 1e-6;

  double to_hertz(double value) const;
  double from_hertz(double hertz) const;
  bool operator==(const SpectralUnit&) const = default;
};

/// As tables spell them: "nm", "microns", "GHZ", "cm^-1".
std::optional<SpectralUnit> find_spectral_unit(const std::string& text);

/// For a text such as "f (mHz)", whose unit is a billion times off the one that it would be taken for: the
/// cause, and what to write. Otherwise empty.
std::string doubt_of_prefix(const std::string& text);

/// One row's entry in one column.
struct Reading {
  double position = 0;
  double value = 0;
  Location where;
};

/// A real quantity over a band of frequencies.
struct DataCurve {
  /// Rows with one position and clearly different values, and the band that their mean affects.
  struct Dispute {
    Interval band;
    Location where;
  };

  Interval band;
  std::function<double(double hertz)> at;
  std::vector<Dispute> disputes{};

  /// Straight lines between the readings, of which there is at least one. They may come in any order, and
  /// those with one position are averaged.
  static DataCurve through(std::vector<Reading> readings, const SpectralUnit& unit);
};

/// What a file says of a material.
struct SpectralData {
  enum class Form { n_and_k, epsilon, epsilon_and_tangent };

  Form form = Form::n_and_k;
  DataCurve real;
  /// Positive where the material absorbs.
  std::optional<DataCurve> loss;

  /// Where both curves are known.
  Interval band() const { return loss ? intersection(real.band, loss->band) : real.band; }
  Complex permittivity(double hertz) const;
};

}  // namespace afdfd
