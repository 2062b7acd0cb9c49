#include "model/solid_views.hpp"

#include <algorithm>

namespace afdfd {
namespace {

/// Another solid, moved and then cut off at the sides of a box.
class SolidView final : public Solid {
 public:
  SolidView(SolidPointer solid, const RealVector& shift, const Box& window)
      : solid_(std::move(solid)), shift_(shift), window_(window), own_bounds_(solid_->bounds()) {
    for (const Axis a : kAxes) bounds_[a] = intersection(moved(own_bounds_[a], shift[a]), window[a]);
  }

  Box bounds() const override { return bounds_; }
  bool curves_along(Axis axis) const override { return solid_->curves_along(axis); }
  bool slopes_along(Axis axis) const override { return solid_->slopes_along(axis); }
  double thinnest() const override { return solid_->thinnest(); }
  double rounding() const override { return solid_->rounding(); }

  Overlap overlap(const Box& box) const override {
    Overlap result = Overlap::inside;
    Box own;
    for (const Axis a : kAxes) {
      result = std::min(result, overlap_along(bounds_[a], box[a]));
      // Round-off in the shift must not miss a sheet.
      own[a] = own_bounds_[a].width() == 0 ? own_bounds_[a] : moved(box[a], -shift_[a]);
    }
    return result == Overlap::outside ? result : std::min(result, solid_->overlap(own));
  }

  void cast(const RayBundle& rays, std::vector<RayChord>& found) const override {
    const auto first = std::ssize(found);
    solid_->cast({rays.along, rays.span, rays.across, rays.shift + shift_}, found);
    if (window_ == kEverywhere) return;
    const Interval limits = moved(window_[rays.along], rays.shift[rays.along]);
    const auto is_cut_away = [&](const RayChord& one) {
      for (const int n : {0, 1}) {
        const Axis a = axes_across(rays.along)[n];
        const double position = rays.across[n][one.ray[n]] - rays.shift[a];
        if (overlap_along(window_[a], {position, position}) == Overlap::outside) return true;
      }
      return one.chord.span.high <= limits.low || one.chord.span.low >= limits.high;
    };
    found.erase(std::remove_if(found.begin() + first, found.end(), is_cut_away), found.end());
    for (auto& [ray, chord] : std::span(found).subspan(first)) {
      if (chord.span.low < limits.low) chord.normal[0] = -1.0 * unit_vector(rays.along);
      if (chord.span.high > limits.high) chord.normal[1] = unit_vector(rays.along);
      chord.span = intersection(chord.span, limits);
    }
  }

  std::vector<double> inner_faces(Axis normal) const override {
    std::vector<double> faces = solid_->inner_faces(normal);
    for (double& face : faces) face += shift_[normal];
    return faces;
  }

  void add_faces(Axis normal, Interval within, std::vector<double>& faces) const override {
    const std::size_t first = faces.size();
    solid_->add_faces(normal, moved(within, -shift_[normal]), faces);
    for (double& face : std::span(faces).subspan(first)) face += shift_[normal];
  }

  std::vector<Plate> plates(Axis normal) const override {
    std::vector<Plate> plates = solid_->plates(normal);
    for (Plate& plate : plates) plate.span = moved(plate.span, shift_[normal]);
    return plates;
  }

  bool is_same(const Shape& other) const override {
    const auto* like = dynamic_cast<const SolidView*>(&other);
    return like != nullptr && like->shift_ == shift_ && like->window_ == window_ &&
           (like->solid_ == solid_ || solid_->is_same(*like->solid_));
  }

 private:
  SolidPointer solid_;
  RealVector shift_;
  Box window_;
  Box own_bounds_;
  Box bounds_;
};

}  // namespace

SolidPointer moved(SolidPointer solid, const RealVector& by) {
  return length(by) == 0 ? solid : std::make_shared<SolidView>(std::move(solid), by, kEverywhere);
}

SolidPointer clipped(SolidPointer solid, Axis axis, const Interval& span) {
  Box window = kEverywhere;
  window[axis] = span;
  return std::make_shared<SolidView>(std::move(solid), RealVector{}, window);
}

}  // namespace afdfd
