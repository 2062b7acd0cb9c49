#include "model/source_parity.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace afdfd {
namespace {

/// Of a source's strength.
constexpr double kNegligibleShare = 1e-9;

const char* parity_name(Parity parity) { return parity == Parity::even ? "even (pmc)" : "odd (pec)"; }

/// Collects the parities of an excitation's parts, which must agree.
class ParityFinder {
 public:
  ParityFinder(const Excitation& excitation, const MirrorPlane& plane)
      : excitation_(excitation), plane_(plane), domain_(plane.scene.domain) {}

  Parity find() {
    for (const PlaneWave& wave : excitation_.plane_waves) include(wave);
    for (const Dipole& dipole : excitation_.dipoles) include(dipole);
    return found_.value_or(Parity::even);
  }

 private:
  void include(const PlaneWave& wave) {
    const char normal = axis_name(plane_.axis);
    if (wave.direction[plane_.axis] != 0)
      refuse(wave.where,
             fmt::format("this wave travels partly or wholly along {}, across the plane", normal));
    if (wave.mode != Mode::as_polarized)
      refuse(
          wave.where,
          fmt::format(
              "'slow' and 'fast' do not show whether E is along {} or across it, as s, p or a vector would",
              normal));
    if (wave.beam &&
        std::abs(wave.beam->focus[plane_.axis] - plane_.position) > position_slack(domain_, plane_.axis))
      refuse(wave.where, "this beam's focus is not on the plane");
    const std::optional<Parity> parity = parity_between(wave.polarization, wave.polarization);
    if (!parity) {
      refuse(wave.where,
             fmt::format("this wave has E both along {} and across it, so it is part odd and part "
                         "even, and each part would need a source of its own",
                         normal));
    }
    if (wave.total_field && !is_centred(*wave.total_field))
      refuse(wave.where, "its 'total_field' is not centred on the plane");
    agree(*parity, wave.where);
  }

  void include(const Dipole& dipole) {
    const RealVector image = plane_.image(dipole.position);
    const ComplexVector here = moment_at(dipole.position, dipole.is_magnetic);
    const ComplexVector there = moment_at(image, dipole.is_magnetic);
    if (length(here) == 0) return;  // another cancels it
    // A magnetic moment is an axial vector, whose image has the other sign.
    if (const std::optional<Parity> parity = parity_between(here, (dipole.is_magnetic ? -1.0 : 1.0) * there))
      return agree(*parity, dipole.where);

    const char normal = axis_name(plane_.axis);
    const std::string place = plane_.scene.notation.point_text(image);
    if (coincide(dipole.position, image))
      refuse(dipole.where,
             fmt::format(
                 "this dipole lies on a mirror plane, so its moment must be either along {} or across it",
                 normal));
    if (length(there) == 0)
      refuse(dipole.where, fmt::format("this dipole has no image at {} under the same name", place));
    refuse(dipole.where, fmt::format("the dipole at {} must have this one's moment, with either its {} "
                                     "component or the other two reversed",
                                     place, normal));
  }

  /// Of a vector field with these values at a point and at its image.
  std::optional<Parity> parity_between(ComplexVector here, const ComplexVector& there) const {
    here[plane_.axis] *= -1;
    if (length(here - there) <= kNegligibleShare * length(here)) return Parity::even;
    if (length(here + there) <= kNegligibleShare * length(here)) return Parity::odd;
    return std::nullopt;
  }

  /// A flat side that lies beyond the range does not matter.
  bool is_centred(const Shape& shape) const {
    Interval span = shape.bounds()[plane_.axis];
    if (!shape.curves_along(plane_.axis)) span = intersection(span, domain_[plane_.axis]->range);
    return std::abs(span.centre() - plane_.position) <= position_slack(domain_, plane_.axis);
  }

  ComplexVector moment_at(const RealVector& point, bool is_magnetic) const {
    ComplexVector sum;
    for (const Dipole& dipole : excitation_.dipoles) {
      if (dipole.is_magnetic == is_magnetic && coincide(dipole.position, point)) sum = sum + dipole.moment;
    }
    return sum;
  }

  /// Without a Bloch phase, a dipole may move by a period, or along a uniform axis, to no effect.
  bool coincide(const RealVector& p, const RealVector& q) const {
    const std::vector<PlaneWave>& waves = excitation_.plane_waves;
    return std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
      const bool has_phase = std::any_of(waves.begin(), waves.end(),
                                         [&](const PlaneWave& wave) { return wave.direction[a] != 0; });
      if (!domain_[a]) return !has_phase || p[a] == q[a];
      const bool wraps = domain_[a]->is_periodic() && !has_phase;
      const double gap = wraps ? std::remainder(p[a] - q[a], domain_[a]->range.width()) : p[a] - q[a];
      return std::abs(gap) <= position_slack(domain_, a);
    });
  }

  void agree(Parity parity, const Location& where) {
    const std::optional<Parity> asked = domain_[plane_.axis]->mirror->parity;
    if (asked && parity != *asked) {
      throw InputError(where, fmt::format("source '{}' is {} along {}, but 'symmetry' there is {}; write "
                                          "'symmetry: true', and each source gets its own parity",
                                          excitation_.name, parity_name(parity), axis_name(plane_.axis),
                                          parity_name(*asked)));
    }
    if (found_ && parity != *found_)
      refuse(where, fmt::format("this part is {}, and another that is driven with it is {}",
                                parity_name(parity), parity_name(*found_)));
    found_ = parity;
  }

  [[noreturn]] void refuse(const Location& where, const std::string& reason) const {
    plane_.refuse(where, fmt::format("source '{}'", excitation_.name), reason);
  }

  const Excitation& excitation_;
  const MirrorPlane& plane_;
  const Domain& domain_;
  std::optional<Parity> found_;
};

}  // namespace

Parity parity_of(const Excitation& excitation, const MirrorPlane& plane) {
  return ParityFinder(excitation, plane).find();
}

}  // namespace afdfd
