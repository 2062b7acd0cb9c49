#include "grid/wave_start.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "grid/axis_profile.hpp"
#include "grid/stack.hpp"

namespace afdfd {
namespace {

/// An object near a cell that ends within the range along every axis, unlike a layer or a substrate.
const Object* scatterer_near(const Media& media, const GridPoint& cell) {
  const auto is_near = [&](const Body& body) {
    const Box bounds = body.bounds();
    return body.object != nullptr && std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
             const GridAxis& axis = media.grid[a];
             const Interval around{axis.position(kMid, cell[a] - 1), axis.position(kMid, cell[a] + 1)};
             const bool ends = bounds[a].low > axis.range().low || bounds[a].high < axis.range().high;
             return axis.is_uniform() || (ends && std::isfinite(bounds[a].width()) &&
                                          intersection(bounds[a], around).width() >= 0);
           });
  };
  const auto found = std::find_if(media.bodies.rbegin(), media.bodies.rend(), is_near);
  return found == media.bodies.rend() ? nullptr : found->object;
}

/// Whether two cells hold the same, as do two of their corners and the edges there.
bool holds_the_same(const Media& media, const GridPoint& p, const GridPoint& q) {
  const YeeGrid& grid = media.grid;
  const auto matches = [&](Field field, const GridPoint& a, const GridPoint& b) {
    const Tensor* first = media.cell(field, a).tensor;
    const Tensor* second = media.cell(field, b).tensor;
    return first == second || (first != nullptr && second != nullptr && first->matches(*second));
  };
  const auto far_corner = [&](GridPoint cell) {
    for (const Axis a : kAxes) cell[a] = grid[a].image(kNode, cell[a] + 1, 0).index;
    return cell;
  };
  const auto is_as_open = [&](Axis a) {
    const auto open = [&](const GridPoint& edge) {
      return media.conductors.open(kElectric, grid.index({kElectric, a, edge}));
    };
    return std::abs(open(p) - open(q)) < 1e-9;
  };
  return matches(kElectric, p, q) && matches(kMagnetic, p, q) &&
         matches(kMagnetic, far_corner(p), far_corner(q)) &&
         std::all_of(kAxes.begin(), kAxes.end(), is_as_open);
}

class StartFinder {
 public:
  StartFinder(const Scene& scene, const PlaneWave& wave, const TotalFieldRegion& region, const Media& media,
              Warnings& warnings)
      : scene_(scene), wave_(wave), media_(media), grid_(media.grid), warnings_(warnings) {
    grid_.for_each_range_cell([&](const GridPoint& cell) {
      if (!region.contains_cell(cell)) outside_.push_back(cell);
    });
  }

  Start find() {
    const GridPoint start = farthest_upstream();
    const std::optional<Medium> medium = media_.plain_medium(start);
    const auto is_the_medium = [&](const GridPoint& cell) {
      const std::optional<Medium> here = media_.plain_medium(cell);
      return here && medium && here->matches(*medium);
    };
    const std::optional<GridPoint> stray = medium ? first_stray(is_the_medium) : start;
    if (grid_.axes_with_pml().size() > 1 && (stray || !medium->is_isotropic() || meets_wall())) {
      if (std::optional<Start> layered = in_layers(start)) return *layered;
    }
    if (!medium || (stray && !wave_.total_field)) {
      const bool may_have_layers = grid_.axes_with_pml().size() > 1;
      throw InputError(
          wave_.where,
          fmt::format("this wave needs one uniform medium{} where it enters the domain, but an object or a "
                      "change of material lies at {}, across "
                      "the total-field surface; {}widen the range to leave two clear cells, or make the "
                      "sides periodic if the object "
                      "repeats",
                      may_have_layers ? ", or flat layers that it crosses," : "", place_of(*stray),
                      may_have_layers ? "tilt the wave if it runs along a layer, " : ""));
    }
    warn_of_unlit(is_the_medium);
    return {start, nullptr};
  }

 private:
  RealVector centre(const GridPoint& cell) const { return grid_.position({kMid, kMid, kMid}, cell); }
  std::string place_of(const GridPoint& cell) const { return scene_.notation.point_text(centre(cell)); }

  bool meets_wall() const {
    return std::any_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
      return wave_.direction[a] != 0 && (grid_[a].is_wall(0) || grid_[a].is_wall(1));
    });
  }

  GridPoint farthest_upstream() const {
    GridPoint start{};
    std::pair<bool, double> best{true, kInfinity};
    for (const GridPoint& cell : outside_) {
      const double along = dot(centre(cell), wave_.direction);
      if (std::pair{false, along} >= best) continue;
      const std::pair rank{scatterer_near(media_, cell) != nullptr, along};
      if (rank < best) std::tie(best, start) = std::tie(rank, cell);
    }
    return start;
  }

  /// A cell that is not as it should be, though no scatterer is near.
  template <class Test>
  std::optional<GridPoint> first_stray(const Test& is_right) const {
    const auto found = std::find_if(outside_.begin(), outside_.end(), [&](const GridPoint& cell) {
      return !is_right(cell) && scatterer_near(media_, cell) == nullptr;
    });
    return found != outside_.end() ? std::optional(*found) : std::nullopt;
  }

  template <class Test>
  void warn_of_unlit(const Test& is_right) {
    const auto found = std::find_if_not(outside_.begin(), outside_.end(), is_right);
    if (found == outside_.end()) return;
    const Object* scatterer = scatterer_near(media_, *found);
    warnings_.add(
        "total field " + wave_.where.text(),
        fmt::format("{}: the object at {} lies across or outside the total-field surface, so it is "
                    "not lit as a plane wave would light it and results may be far off; widen {}",
                    (scatterer != nullptr ? scatterer->where : wave_.where).text(), place_of(*found),
                    wave_.total_field ? "'total_field'" : "the range to leave two clear cells"));
  }

  /// A wall that the wave ends on fixes the normal. Otherwise the steepest axis is tried first.
  std::optional<Start> in_layers(GridPoint corner) {
    std::vector<Axis> open = grid_.axes_with_pml();
    for (const Axis a : open) {
      if (corner[a] != grid_[a].end_cell(1) || !grid_[a].is(1, Boundary::pml))
        corner[a] = grid_[a].end_cell(grid_[a].is(0, Boundary::pml) ? 0 : 1);
    }
    const auto rank = [&](Axis a) {
      return std::pair{grid_[a].is_wall(0) || grid_[a].is_wall(1), std::abs(wave_.direction[a])};
    };
    std::stable_sort(open.begin(), open.end(), [&](Axis a, Axis b) { return rank(a) > rank(b); });
    for (const Axis normal : open) {
      const Side entry = entry_side(wave_.direction[normal]);
      GridPoint start = corner;
      start[normal] = grid_[normal].end_cell(entry);
      if (wave_.direction[normal] == 0 || !grid_[normal].is(entry, Boundary::pml) ||
          !media_.plain_medium(start))
        continue;
      const auto is_as_in_corner = [&](const GridPoint& cell) {
        GridPoint like = corner;
        like[normal] = cell[normal];
        return holds_the_same(media_, cell, like);
      };
      if (first_stray(is_as_in_corner)) continue;
      warn_of_unlit(is_as_in_corner);
      return Start{start, std::make_shared<const Stack>(scene_, media_, normal, centre(corner))};
    }
    return std::nullopt;
  }

  const Scene& scene_;
  const PlaneWave& wave_;
  const Media& media_;
  const YeeGrid& grid_;
  Warnings& warnings_;
  std::vector<GridPoint> outside_;
};

}  // namespace

Start find_start(const Scene& scene, const PlaneWave& wave, const TotalFieldRegion& region,
                 const Media& media, Warnings& warnings) {
  return StartFinder(scene, wave, region, media, warnings).find();
}

}  // namespace afdfd
