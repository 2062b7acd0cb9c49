#include "model/measured_spectrum.hpp"

#include <fmt/core.h>

#include "core/constants.hpp"
#include "core/text.hpp"

namespace afdfd {

Complex MeasuredSpectrum::at_frequency(double hertz, const Location& where) const {
  // An end of the data, written in other units, differs from it by round-off.
  constexpr double kSlack = 1e-9;
  if (hertz < band_.low * (1 - kSlack) || hertz > band_.high * (1 + kSlack)) {
    throw InputError(
        where, fmt::format("'{}' has data from {} to {}, and none at {}; data are never "
                           "extrapolated, so stay within that range or use another file",
                           file_, spectral_text(band_.high), spectral_text(band_.low), spectral_text(hertz)));
  }
  return permittivity_(std::clamp(hertz, band_.low, band_.high));
}

std::string spectral_text(double hertz) {
  const double microns = 1e6 * kSpeedOfLight / hertz;
  const bool is_long = microns >= 1e3;
  return fmt::format("{:.8g} {} ({})", is_long ? microns / 1e3 : microns, is_long ? "mm" : "um",
                     format_frequency(hertz));
}

}  // namespace afdfd
