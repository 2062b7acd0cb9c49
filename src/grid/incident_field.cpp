#include "grid/incident_field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/constants.hpp"
#include "core/parallel.hpp"
#include "grid/beam_spectrum.hpp"
#include "grid/launch.hpp"
#include "grid/wave_sum.hpp"

namespace afdfd {
namespace {

Axis steepest_open_axis(const PlaneWave& wave, const YeeGrid& grid) {
  const std::vector<Axis> open = grid.axes_with_pml();
  return *std::max_element(open.begin(), open.end(), [&](Axis a, Axis b) {
    return std::abs(wave.direction[a]) < std::abs(wave.direction[b]);
  });
}

}  // namespace

/// Makes the sums of a field that is not plain.
class IncidentField::Builder {
 public:
  Builder(IncidentField& field, const PlaneWave& wave)
      : field_(field),
        wave_(wave),
        grid_(*field.grid_),
        normal_(field.normal_),
        entry_(entry_side(wave.direction[normal_])),
        anchor_(phase_anchor(grid_.whole(), field.origin_)),
        medium_(
            field.entry_medium_.emplace(field.host_.medium, field.host_.frequency, field.method_,
                                        steps_in_layer(grid_, normal_, grid_[normal_].end_cell(entry_)))) {}

  void add_plane_wave(const PlaneMode& exact) {
    check_mode(exact);
    for (const PlaneMode& mode : modes_on_grid(exact, medium_, grid_, normal_, 1 - entry_)) {
      const auto [u, v] = axes_across(normal_);
      const auto sum =
          new_sum({{{profile_across(u, exact.difference[u])}, {profile_across(v, exact.difference[v])}}});
      field_.incoming_.push_back(mode);
      sum->set(0, 0, profiles_along(mode, exact.difference));
      field_.sums_.push_back(sum);
    }
  }

  void add_beam(const Interval& band, Detail detail) {
    constexpr double kFaintImage = 3e-3;
    const PlaneMode& axial = field_.launched_.front();
    if (!field_.host_.medium.is_isotropic() || !field_.is_lossless())
      throw InputError(
          wave_.where,
          "a beam must start in an isotropic medium with no loss; end the other material inside the domain");
    check_mode(axial);
    const double k = length(axial.difference);
    const double per_hertz = k / field_.host_.frequency;
    const Interval range = grid_[normal_].range();
    // Layers may send the beam back through the range.
    const double path =
        std::abs(field_.origin_[normal_] - range.centre()) + range.width() * (field_.is_layered() ? 1 : 0.5);
    BeamSpectrum spectrum(wave_, grid_, normal_, k, {per_hertz * band.low, per_hertz * band.high}, path);
    if (!spectrum.is_affordable())
      throw InputError(wave_.where,
                       "this beam would take too many plane waves; bring its focus nearer to the range, "
                       "widen its waist, or narrow the band");

    // Layers may also guide it far. The images of a sum with half the period show whether that matters.
    std::shared_ptr<const WaveSum> sum = sum_of(spectrum);
    for (const int which : {0, 1}) {
      if (detail != Detail::full || !field_.is_layered() ||
          grid_.whole()[axes_across(normal_)[which]].has_bloch_phase())
        continue;
      double images = images_in(*sum, which);
      for (; images > kFaintImage && spectrum.lengthen(which); images = images_in(*sum, which))
        sum = sum_of(spectrum);
      field_.strength_of_images_ = std::max(field_.strength_of_images_, images);
    }
    field_.sums_ = {sum};
  }

 private:
  void check_mode(const PlaneMode& exact) const {
    for (const Axis a : kAxes) {
      const GridAxis& axis = grid_[a];
      const double k = wave_.beam ? length(exact.difference) : std::abs(exact.difference[a].real());
      if (!axis.is_uniform() && k * axis.width(axis.end_cell(entry_side(exact.difference[a]))) >= 2)
        refuse_coarse_grid(wave_, field_.host_.frequency);
    }
    const RealVector flow = GridMedium(field_.host_.medium, field_.host_.frequency).poynting(exact);
    if (flow[normal_] * wave_.direction[normal_] <= 0) {
      throw InputError(
          wave_.where,
          fmt::format(
              "in the medium where this wave starts, its energy flows against its phase along {}, so it "
              "would leave where it should enter; change its direction",
              axis_name(normal_)));
    }
  }

  std::shared_ptr<WaveSum> new_sum(const std::array<std::vector<AxisProfile>, 2>& across) const {
    // The time domain has no room for a complex copy of the whole grid.
    return std::make_shared<WaveSum>(grid_, normal_, across, field_.method_ == Method::fdfd);
  }

  /// On the whole axis, so that it is the same with a mirror plane.
  AxisProfile profile_across(Axis a, Complex k) const {
    const GridAxis& axis = grid_.whole()[a];
    return axis_profile(axis, difference_along(axis, k), k.real(), anchor_[a]);
  }

  /// Of a mode that has its amplitude at the origin, and stands for a wave with this wave vector.
  FieldProfiles profiles_along(const PlaneMode& mode, const ComplexVector& k) const {
    const GridAxis& axis = grid_[normal_];
    const PlaneMode anchored = mode.times(std::exp(-kJ * dot(k, to_complex(anchor_ - field_.origin_))));
    const AxisProfile profile = axis_profile(axis, mode.difference[normal_], 0, anchor_[normal_]);
    if (field_.layers_)
      return stack_field(*field_.layers_, grid_, field_.host_.frequency, field_.method_,
                         anchored.times(profile[kNode][axis.end_node(entry_)]), entry_);
    FieldProfiles profiles;
    for (const Field field : kFields) {
      for (const Axis a : kAxes) {
        for (const Complex value : profile[staggering(field, a, a)[normal_]])
          profiles[field][a].push_back(value * anchored.amplitude[field][a]);
      }
    }
    return profiles;
  }

  std::shared_ptr<const WaveSum> sum_of(const BeamSpectrum& spectrum) {
    const std::array wavenumbers{spectrum.wavenumbers(0), spectrum.wavenumbers(1)};
    std::array<std::vector<AxisProfile>, 2> across;
    for (const int which : {0, 1}) {
      for (const double k : wavenumbers[which])
        across[which].push_back(profile_across(axes_across(normal_)[which], k));
    }
    std::shared_ptr<WaveSum> sum = new_sum(across);
    const Index rows = std::ssize(wavenumbers[0]);
    std::vector<Complex> at_focus(rows);
    parallel_for(rows, [&](Index m) {
      for (Index n = 0; n < std::ssize(wavenumbers[1]); ++n) {
        const std::optional<BeamSpectrum::Wave> part = spectrum.wave_at(wavenumbers[0][m], wavenumbers[1][n]);
        if (!part) continue;
        const ComplexVector k = to_complex(part->k);
        at_focus[m] += inner(wave_.polarization, part->e);
        sum->set(
            m, n,
            profiles_along(modes_on_grid({k, {part->e}}, medium_, grid_, normal_, 1 - entry_).front(), k));
      }
    });
    field_.error_at_focus_ = std::abs(std::accumulate(at_focus.begin(), at_focus.end(), Complex{}) - 1.0);
    return sum;
  }

  /// The largest E that they have on the two ends of the range.
  double images_in(const WaveSum& sum, int which) const {
    const Axis across = axes_across(normal_)[which];
    const Axis other = 3 - across - normal_;
    Sample sample;
    sample.point[other] = grid_.whole()[other].cell_at(anchor_[other]);
    double largest = 0;
    for (const Side side : kSides) {
      sample.point[across] = grid_.whole()[across].end_cell(side);
      for (int& n = sample.point[normal_] = grid_[normal_].end_cell(0); n <= grid_[normal_].end_cell(1);
           ++n) {
        for (const Axis a : kAxes)
          largest = std::max(largest, std::abs(sum.alternating_at({kElectric, a, sample.point}, which)));
      }
    }
    return largest;
  }

  IncidentField& field_;
  const PlaneWave& wave_;
  const YeeGrid& grid_;
  Axis normal_;
  Side entry_;
  RealVector anchor_;
  const GridMedium& medium_;
};

IncidentField::IncidentField(const Scene& scene, const PlaneWave& wave, const Host& host, const YeeGrid& grid,
                             Detail detail)
    : grid_(&grid),
      host_(host),
      method_(scene.method),
      launched_(launched_modes(wave, host.medium, grid, host.frequency)),
      origin_(wave.beam ? wave.beam->focus : RealVector{}),
      normal_(host.stack ? host.stack->normal() : steepest_open_axis(wave, grid)) {
  for (const Axis a : kAxes)
    bloch_[a] = grid[a].has_bloch_phase() ? launched_.front().difference[a].real() : 0;
  if (host.medium.is_isotropic() && !host.stack && !wave.beam) {
    plain_.emplace(wave, host.medium, grid, host.frequency);
    return;
  }
  if (detail == Detail::carrier_only) return;
  if (host.stack) layers_ = std::make_shared<StackMedia>(*host.stack, grid, host.material_frequency, method_);
  for (int half = 0; half < (layers_ ? 2 * grid[normal_].cells() : 1); ++half) {
    const Medium medium{tensor(kElectric, half), tensor(kMagnetic, half)};
    for (const Axis a : kAxes) couples_[a] = couples_[a] || medium.epsilon.couples(a) || medium.mu.couples(a);
    has_lossy_layers_ = has_lossy_layers_ || !afdfd::is_lossless(medium);
  }
  Builder builder(*this, wave);
  if (wave.beam) {
    builder.add_beam(scene.band(), detail);
  } else {
    for (const PlaneMode& mode : launched_) builder.add_plane_wave(mode);
  }
}

RealVector IncidentField::poynting() const {
  if (plain_) return plain_->poynting();
  RealVector sum;
  for (const PlaneMode& mode : incoming_) sum = sum + entry_medium_->poynting(mode);
  return sum;
}

ComplexVector IncidentField::polarization() const {
  ComplexVector sum;
  for (const PlaneMode& mode : launched_) sum = sum + mode.amplitude[kElectric];
  return sum;
}

const Tensor& IncidentField::tensor(Field field, int half_cell) const {
  if (!layers_) return field == kElectric ? host_.medium.epsilon : host_.medium.mu;
  const std::vector<Tensor>& halves = layers_->half_cells(field);
  return halves[std::clamp<Index>(half_cell, 0, std::ssize(halves) - 1)];
}

void IncidentField::add(const IncidentField& other) {
  if (plain_) return plain_->add(other.plain_.value());
  sums_.insert(sums_.end(), other.sums_.begin(), other.sums_.end());
  for (const PlaneMode& mode : other.incoming_) {
    const auto same = std::find_if(incoming_.begin(), incoming_.end(), [&](const PlaneMode& own) {
      return is_degenerate({own, mode});
    });
    if (same == incoming_.end()) {
      incoming_.push_back(mode);
    } else {
      *same = *same + mode;
    }
  }
}

Complex IncidentField::at(const Sample& sample) const {
  if (plain_) return plain_->at(sample);
  Complex value;
  for (const std::shared_ptr<const WaveSum>& sum : sums_) value += sum->at(sample);
  return value;
}

Complex IncidentField::carrier(const Staggering& place, const GridPoint& point) const {
  if (plain_) return plain_->carrier(place, point);
  return std::exp(-kJ *
                  dot(launched_.front().difference, to_complex(grid_->position(place, point) - origin_)));
}

FieldValues IncidentField::values(Field field) const {
  if (plain_) return plain_->values(field);
  FieldValues values(grid_->size(field));
  for (const Axis a : kAxes)
    grid_->component(field, a).for_each([&](const GridPoint& p, Index n) { values[n] = at({field, a, p}); });
  return values;
}

}  // namespace afdfd
