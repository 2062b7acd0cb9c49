#include "monitors/absorption.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "core/eigensystem.hpp"
#include "monitors/incidence.hpp"
#include "monitors/local_fields.hpp"
#include "monitors/loss_map.hpp"

// The loss in a cell is ½ω Im(E*·εE) over its octants, which is the grid's own wherever the medium is
// uniform. Beside a surface each method averages the tensors in a way of its own. There, the curls tell what
// the samples really took, and the difference goes to the lossy objects that are nearest.

namespace afdfd {
namespace {

/// The field within one ply of a laminate, which shares tangential E and normal D with the others.
ComplexVector field_in_ply(const Tensor& tensor, const RealVector& normal, const ComplexVector& field,
                           const ComplexVector& flux_density) {
  const ComplexVector n = to_complex(normal);
  const Complex along_normal = dot(n, tensor * n);
  return along_normal == 0.0 ? field : field + dot(n, flux_density - tensor * field) / along_normal * n;
}

/// The books of one seam.
struct SeamAccount {
  /// What its samples took, beyond what the owners have been given.
  double excess = 0;
  /// The part of it that fitted edges show to be the dielectrics', where there are metals too.
  double dielectric_excess = 0;
  /// The power that flows to and fro there.
  double swing = 0;
  /// What each owner has been given there.
  std::map<int, double> stakes;

  double total_stake() const {
    return std::accumulate(stakes.begin(), stakes.end(), 0.0,
                           [](double sum, const auto& stake) { return sum + stake.second; });
  }
};

/// Adds the loss of one field to each owner's power.
class LossLedger {
 public:
  LossLedger(const Observation& observation, Field field, const std::vector<int>& owner_of_body,
             std::vector<double>& powers)
      : grid_(observation.grid()),
        field_(field),
        noise_(observation.scene.method == Method::fdtd ? 3e-5 : 1e-8),
        map_(observation.media, field, owner_of_body),
        fields_(observation, field),
        powers_(powers) {}

  void enter_all() {
    std::vector<bool> is_audited;
    map_.for_each_volume([&](const GridPoint& volume) {
      dielectric_credit_ = 0;
      if (!map_.owners(volume).empty()) enter(volume);
      const std::optional<int> seam = map_.seam(volume);
      if (!seam) return;
      if (is_beside_fitted_metal(volume, *seam))
        accounts_[*seam].dielectric_excess += dielectric_loss(volume) - dielectric_credit_;
      is_audited.resize(grid_.size(field_));
      fields_.for_each_octant(volume, [&](const LocalFields::Sides& sides, double /*size*/) {
        for (const Axis a : kAxes) {
          const Sample sample = fields_.sample(volume, sides, a);
          if (is_audited[grid_.index(sample)]) continue;
          is_audited[grid_.index(sample)] = true;
          audit(sample, accounts_[*seam]);
        }
      });
    });
    merge_seams_without_stakes();
    settle();
  }

 private:
  double loss_density(const Tensor& tensor, const ComplexVector& field) const {
    const ComplexVector flux_density = tensor * field;
    double sum = 0;
    for (const Axis a : kAxes) sum += fields_.work(field[a], flux_density[a]).real();
    return sum;
  }

  void credit(const GridPoint& volume, int owner, double power) {
    powers_[owner] += power;
    if (!map_.is_metal(owner)) dielectric_credit_ += power;
    if (const std::optional<int> seam = map_.seam(volume)) accounts_[*seam].stakes[owner] += std::abs(power);
  }

  void enter(const GridPoint& volume) {
    const Tensor* tensor = map_.tensor(volume);
    if (tensor == nullptr) return;
    const LossMap::Owners& owners = map_.owners(volume);
    double loss = 0;
    if (dissipates(*tensor)) {
      fields_.for_each_octant(volume, [&](const LocalFields::Sides& sides, double size) {
        loss += size * loss_density(*tensor, fields_.field(volume, sides));
      });
    }
    if (owners.size() == 1) return credit(volume, owners[0], loss);
    accounts_[map_.seam(volume).value()].excess += loss - enter_shared(volume);
  }

  /// Gives each owner the loss of its own plies, and returns their sum.
  double enter_shared(const GridPoint& volume) {
    const LossMap::SharedVolume shared = map_.measure_shared(volume);
    const std::array<Eigenpair, 3> faces = principal_axes(shared.normals);
    double total = 0;
    fields_.for_each_octant(volume, [&](const LocalFields::Sides& sides, double size) {
      const ComplexVector field = fields_.field(volume, sides);
      const ComplexVector flux_density = fields_.flux_density(volume, sides);
      for (const auto& [owner, fraction, tensor] : shared.parts) {
        double density = shared.normals.magnitude() == 0 ? loss_density(tensor, field) : 0;
        for (const auto& [weight, normal] : faces) {
          if (weight > 0)
            density += weight * loss_density(tensor, field_in_ply(tensor, normal, field, flux_density));
        }
        credit(volume, owner, size * fraction * density);
        total += size * fraction * density;
      }
    });
    return total;
  }

  std::array<Sample, 3> samples_of(const GridPoint& volume, const LocalFields::Sides& sides) const {
    return {fields_.sample(volume, sides, 0), fields_.sample(volume, sides, 1),
            fields_.sample(volume, sides, 2)};
  }

  /// Only if a dielectric there has loss.
  bool is_beside_fitted_metal(const GridPoint& volume, int seam) const {
    if (std::ranges::all_of(map_.owners_of_seam(seam), [&](int owner) { return map_.is_metal(owner); }))
      return false;
    bool is_fitted = false;
    fields_.for_each_octant(volume, [&](const LocalFields::Sides& sides, double /*size*/) {
      for (const Sample& sample : samples_of(volume, sides)) is_fitted = is_fitted || map_.is_fitted(sample);
    });
    return is_fitted;
  }

  double dielectric_loss(const GridPoint& volume) const {
    double loss = 0;
    fields_.for_each_octant(volume, [&](const LocalFields::Sides& sides, double size) {
      loss += size * loss_density(map_.dielectric_part(volume, sides, samples_of(volume, sides)),
                                  fields_.field(volume, sides));
    });
    return loss;
  }

  /// Holds what the curl delivers to a sample against what the octants around it have counted.
  void audit(const Sample& sample, SeamAccount& account) const {
    const Axis own = sample.component;
    GridPoint low = sample.point;
    GridPoint high = sample.point;
    for (const Axis a : kAxes) {
      const GridAxis& axis = grid_[a];
      for (const Side side : kSides) {
        const bool meets_pml = axis.is(side, Boundary::pml) && sample.point[a] == axis.end_node(side);
        if (meets_pml && staggering(sample)[a] == kNode) return;
      }
      const bool straddles = a != own && !axis.is_uniform();
      low[a] -= straddles && field_ == kElectric ? 1 : 0;
      high[a] += straddles && field_ == kMagnetic ? 2 : 1;
    }
    const Complex delivered = fields_.delivered(sample);
    account.excess += delivered.real();
    account.swing += std::abs(delivered);
    for_each_point(low, high, [&](const GridPoint& unwrapped) {
      const std::optional<GridPoint> volume = map_.wrapped(unwrapped);
      const Tensor* tensor = volume ? map_.tensor(*volume) : nullptr;
      if (tensor == nullptr) return;
      fields_.for_each_octant(*volume, [&](const LocalFields::Sides& sides, double size) {
        for (const Axis a : axes_across(own)) {
          if (!grid_[a].is_uniform() && sides[a] != (unwrapped[a] == low[a] ? 1 : 0)) return;
        }
        const Complex field = fields_.field(*volume, sides, own);
        Complex flux_density = (*tensor)(own, own) * field;
        for (const Axis a : axes_across(own)) {
          if ((*tensor)(own, a) != 0.0) flux_density += (*tensor)(own, a) * fields_.field(*volume, sides, a);
        }
        account.excess -= size * fields_.work(field, flux_density).real();
      });
    });
  }

  void pay_out(const SeamAccount& account, double amount) {
    const double total = account.total_stake();
    for (const auto& [owner, stake] : account.stakes)
      powers_[owner] +=
          amount * (total > 0 ? stake / total : 1.0 / static_cast<double>(account.stakes.size()));
  }

  /// A seam may hold only lossless volumes, and still have audited samples of its owners. Its books go to the
  /// seam where those have the most at stake.
  void merge_seams_without_stakes() {
    constexpr double kRoundOff = 1e-12;
    for (auto& [seam, account] : accounts_) {
      double most = kRoundOff * account.swing;
      if (account.total_stake() > most) continue;
      SeamAccount* heir = nullptr;
      for (auto& [other_seam, other] : accounts_) {
        for (const int owner : map_.owners_of_seam(seam)) {
          const auto stake = other.stakes.find(owner);
          if (stake == other.stakes.end() || stake->second <= most) continue;
          most = stake->second;
          heir = &other;
        }
      }
      if (heir == nullptr) continue;
      heir->excess += std::exchange(account.excess, 0);
      heir->dielectric_excess += std::exchange(account.dielectric_excess, 0);
      heir->swing += std::exchange(account.swing, 0);
    }
  }

  // The cells' estimate is far less sure for a metal than for a dielectric, so a metal takes all of its
  // seams' excess that the dielectrics have no claim to. Seams of weak loss pass more power between them than
  // they absorb, and are settled as one. Where even that is lost in the noise of the solution, the estimate
  // stands.
  void settle() {
    constexpr double kWeakLoss = 0.01;
    SeamAccount pool;
    for (auto& [seam, account] : accounts_) {
      SeamAccount of_metals;
      SeamAccount of_dielectrics;
      for (const int owner : map_.owners_of_seam(seam))
        (map_.is_metal(owner) ? of_metals : of_dielectrics).stakes[owner] = account.stakes[owner];
      if (!of_metals.stakes.empty()) {
        const double claim = of_dielectrics.stakes.empty() ? 0 : account.dielectric_excess;
        pay_out(of_dielectrics, claim);
        pay_out(of_metals, account.excess - claim);
      } else if (account.total_stake() > kWeakLoss * account.swing) {
        pay_out(account, account.excess);
      } else {
        pool.excess += account.excess;
        pool.swing += account.swing;
        for (const auto& [owner, stake] : account.stakes) pool.stakes[owner] += stake;
      }
    }
    if (const double stake = pool.total_stake(); stake > 0)
      pay_out(pool, pool.excess / (1 + std::pow(noise_ * pool.swing / stake, 2)));
  }

  const YeeGrid& grid_;
  Field field_;
  /// The share of the swing to which a solution balances.
  double noise_;
  LossMap map_;
  LocalFields fields_;
  std::vector<double>& powers_;
  std::map<int, SeamAccount> accounts_;
  /// What owners other than metals have been given in the volume in hand.
  double dielectric_credit_ = 0;
};

std::string name_of_object(const Object& object, const Scene& scene) {
  return object.name.empty() ? std::to_string(&object - scene.objects.data() + 1) : object.name;
}

}  // namespace

std::vector<std::string> object_names(const Scene& scene) {
  std::vector<std::string> names;
  std::set<std::string> known;
  for (const Object& object : scene.objects) {
    const auto [name, is_new] = known.insert(name_of_object(object, scene));
    if (is_new) names.push_back(*name);
  }
  return names;
}

Results measure(const AbsorptionMonitor& monitor, const Observation& observation, Warnings& /*warnings*/) {
  const std::vector<std::string> names = object_names(observation.scene);
  std::map<std::string, int> owners;  // the background is 0
  for (const std::string& name : names) owners.emplace(name, static_cast<int>(owners.size()) + 1);
  std::vector<int> owner_of_body;
  for (const Body& body : observation.media.bodies)
    owner_of_body.push_back(
        body.object != nullptr ? owners.at(name_of_object(*body.object, observation.scene)) : 0);
  std::vector<double> powers(1 + names.size());
  for (const Field field : kFields) LossLedger(observation, field, owner_of_body, powers).enter_all();

  const bool is_array = observation.grid().axes_with_pml().size() == 1;
  std::optional<PowerScale> scale;
  if (is_one_wave(observation.excitation) && observation.incident_wave().is_lossless())
    scale = is_array ? share_scale(observation) : cross_section_scale(observation);
  Results results;
  const auto add = [&](std::vector<std::string> path, double power) {
    path.emplace_back("power");
    results.push_back(real_result(path, power_unit(observation.grid()), power));
    path.back() = is_array ? "share" : "cross_section";
    if (scale) results.push_back(real_result(path, scale->unit, scale->per_watt * power));
  };
  add({}, std::accumulate(powers.begin(), powers.end(), 0.0));
  add({"background"}, powers[0]);
  for (const std::string& name : monitor.objects.empty() ? names : monitor.objects)
    add({"objects", name}, powers[owners.at(name)]);
  return results;
}

}  // namespace afdfd
