#include "input/biased_terms.hpp"

#include <fmt/core.h>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "input/errors.hpp"
#include "input/map_reader.hpp"

namespace afdfd {
namespace {

/// e/m in C/kg, and e²/(ε₀m) in m³/s², from CODATA 2018.
constexpr double kElectronChargeOverMass = 1.75882001076e11;
constexpr double kPlasmaConstant =
    1.602176634e-19 * kElectronChargeOverMass * kVacuumImpedance * kSpeedOfLight;

/// The keys of one term.
class BiasedTermReader {
 public:
  BiasedTermReader(const Value& value, const std::string& type, const std::vector<std::string>& keys,
                   const PrincipalValueReader& read)
      : record(value, fmt::format("this {} term", type), keys), type_(type), read_(read) {}

  /// Empty if the key is absent.
  Entries scalar(const std::string& key, Quantity quantity) const {
    const std::optional<Value> value = record.find(key);
    if (value && value->is_list()) value->fail(fmt::format("'{}' takes one value here, not a list", key));
    return value ? with_unit(*value, quantity) : Entries{};
  }

  struct Scalar {
    Entries& entries;
    const char* key;
    Quantity quantity;
  };
  void read_scalars(std::initializer_list<Scalar> scalars) const {
    read_each(scalars, [&](const Scalar& one) { one.entries = scalar(one.key, one.quantity); });
  }

  /// A size or a vector.
  Entries bias() const {
    const std::optional<Value> value = record.find("bias");
    if (value && value->is_list()) {
      value->items(3, "[x, y, z]");
      record.forbid_both("bias", "direction", "a 'bias' with three entries has its own direction");
    }
    return value ? with_unit(*value, Quantity::magnetic_field) : Entries{};
  }

  /// Empty if `bias` is a vector.
  Entries direction() const {
    if (record.find("bias") && record["bias"].is_list()) return {};
    if (!record.find("direction"))
      record.lacks(record.where(),
                   fmt::format("this {} term needs the bias's 'direction', such as +z or [1, 0, 1]", type_));
    const Value value = record["direction"];
    if (value.is_list()) {
      value.items(3, "[x, y, z]");
      return read_(value, Quantity::number);
    }
    const std::size_t choice = value.choice({"+x", "+y", "+z", "-x", "-y", "-z", "x", "y", "z"});
    Entries entries{std::vector<Expression>(3), value.where()};
    entries.values[choice % 3] = Expression(choice / 3 == 1 ? -1 : 1);
    return entries;
  }

  void require_one_of(const std::string& key, const std::string& other) const {
    record.forbid_both(key, other, "each sets the other, so keep one");
    if (!record.find(key) && !record.find(other))
      record.lacks(record.where(),
                   fmt::format("this {} term needs the key '{}', or '{}'", type_, key, other));
  }

  const Record record;

 private:
  /// Magnetic fields and densities are given in units that lie decades apart, so none is the default.
  Entries with_unit(const Value& value, Quantity quantity) const {
    Entries entries = read_(value, quantity);
    if (entries.values.size() > 1 && value.key() != "bias")
      value.fail(fmt::format("'{}' takes one value here, not one for each axis", value.key()));
    if (entries.values.size() > 1 && !value.is_list() && !names_map(value))
      value.fail("'bias' is a size or a vector, with no ordinary and extraordinary values");
    if (quantity != Quantity::magnetic_field && quantity != Quantity::density) return entries;
    const bool is_field = quantity == Quantity::magnetic_field;
    for (const Expression& entry : entries.values) {
      const bool is_zero = entry.is_constant() && entry.evaluate() == 0.0;
      if (is_zero || entry.units.power[is_field ? Units::kMagneticField : Units::kDensity] == 1) continue;
      value.fail(fmt::format("'{}' needs a unit: {}", value.key(),
                             is_field ? "G, kG, Oe, kOe, T, mT, A/m or kA/m" : "m^-3 or cm^-3"));
    }
    return entries;
  }

  std::string type_;
  const PrincipalValueReader& read_;
};

/// `absent` if the key is.
double size_at(const PointValues& point, const Entries& entries, const char* key, double absent = 0) {
  const double value = entries.empty() ? absent : point.real(entries, 0);
  if (value < 0)
    point.fail(entries, fmt::format("has a negative '{}'", key), "it is zero or more in either convention");
  return value;
}

double positive_at(const PointValues& point, const Entries& entries, const char* key, double absent) {
  const double value = entries.empty() ? absent : point.real(entries, 0);
  if (value <= 0) point.fail(entries, fmt::format("has no positive '{}'", key), "give one above zero");
  return value;
}

RealVector vector_at(const PointValues& point, const Entries& entries) {
  return {point.real(entries, 0), point.real(entries, 1), point.real(entries, 2)};
}

RealVector direction_at(const PointValues& point, const Entries& entries) {
  const RealVector direction = vector_at(point, entries);
  if (length(direction) == 0)
    point.fail(entries, "has a bias with no direction", "give a 'direction' that is not zero");
  return normalized(direction);
}

/// b bᵀ
Tensor projection_on(const RealVector& b) { return Tensor::outer(to_complex(b), to_complex(b)); }

/// 1 - b bᵀ, without the cancellation.
Tensor projection_across(const RealVector& b) {
  Tensor tensor = -1.0 * projection_on(b);
  for (const Axis a : kAxes) {
    const auto [u, v] = axes_across(a);
    tensor(a, a) = b[u] * b[u] + b[v] * b[v];
  }
  return tensor;
}

/// dM/dt = -γ M × μ₀H + (α/Mₛ) M × dM/dt. For a small m across the bias b, that is
/// (ω₀ + αs + s b×) m = ωₘ h, with ω₀ = γμ₀H₀ and ωₘ = γμ₀Mₛ.
struct Ferrite {
  Entries magnetization;
  Entries magnetization_frequency;
  Entries bias;
  Entries larmor_frequency;
  Entries direction;
  Entries linewidth;
  Entries linewidth_frequency;
  Entries damping;
  Entries g_factor;

  void operator()(const PointValues& point, std::vector<Pole>& poles) const {
    const double gamma = positive_at(point, g_factor, "g_factor", 2) * kElectronChargeOverMass / 2;
    const double omega_m = gamma * size_at(point, magnetization, "saturation_magnetization") +
                           2 * kPi * size_at(point, magnetization_frequency, "magnetization_frequency");
    const double omega_0 =
        gamma * internal_field(point) + 2 * kPi * size_at(point, larmor_frequency, "larmor_frequency");
    // ΔH = 2αω/γ is the full width at half height.
    const double alpha = size_at(point, damping, "damping") +
                         gamma * size_at(point, linewidth, "linewidth") /
                             (4 * kPi * positive_at(point, linewidth_frequency, "linewidth_frequency", 1));
    if (omega_m == 0) return;
    const RealVector b = direction_at(point, direction.empty() ? bias : direction);
    poles.push_back({omega_m * projection_across(b), {omega_0, alpha, 0}, b});
  }

  double internal_field(const PointValues& point) const {
    if (direction.empty()) return length(vector_at(point, bias));
    const double field = bias.empty() ? 0 : point.real(bias, 0);
    if (field < 0) {
      point.fail(bias, "has a negative 'bias'",
                 "a ferrite is saturated only if the field inside it lies along its magnetization, so apply "
                 "more, or reverse 'direction' to reverse both");
    }
    return field;
  }
};

/// m dv/dt = q (E + v × B) - mνv, which is (s² + νs + s (q/m) B×) P = ε₀ωₚ² E.
struct Plasma {
  Entries density;
  Entries frequency;
  Entries bias;
  Entries cyclotron_frequency;
  Entries direction;
  Entries collision_rate;
  Entries damping;
  Entries effective_mass;
  Entries charge;

  void operator()(const PointValues& point, std::vector<Pole>& poles) const {
    const double mass = positive_at(point, effective_mass, "effective_mass", 1);
    const double charges = charge.empty() ? -1 : point.real(charge, 0);
    if (charges == 0) point.fail(charge, "has a 'charge' of zero", "give -1 for electrons, or 1 for holes");
    const double strength = size_at(point, density, "density") * kPlasmaConstant * charges * charges / mass +
                            std::pow(2 * kPi * size_at(point, frequency, "frequency"), 2);
    const double collisions =
        size_at(point, collision_rate, "collision_rate") + 2 * kPi * size_at(point, damping, "damping");
    if (strength == 0) return;

    const std::array denominator{0.0, collisions, 1.0};
    const RealVector gyration = gyration_at(point, charges, mass);
    if (length(gyration) == 0) {
      poles.push_back({strength * Tensor::identity(), denominator});
      return;
    }
    const RealVector b = normalized(gyration);
    poles.push_back({strength * projection_on(b), denominator});
    poles.push_back({strength * projection_across(b), denominator, gyration});
  }

  /// qB/m
  RealVector gyration_at(const PointValues& point, double charges, double mass) const {
    const double per_tesla = charges * kElectronChargeOverMass / mass;
    if (direction.empty()) return per_tesla * vector_at(point, bias);
    const double rate = bias.empty() ? std::copysign(2 * kPi, charges) * point.real(cyclotron_frequency, 0)
                                     : per_tesla * point.real(bias, 0);
    return rate == 0 ? RealVector{} : rate * direction_at(point, direction);
  }
};

/// "1e9 s^-1" is (1e9 s)^-1.
void refuse_power_of_seconds(const Value& rate) {
  if (rate.is_scalar() && lower_case(rate.text()).find("s^-1") != std::string::npos)
    rate.fail("a power applies to the number as well as its unit; write a rate as in 1e9/s");
}

/// An energy stands for E/h, but one that is quoted for a rate is ħν. A product's units no longer show the
/// energy, so the text is searched too.
void refuse_energy_as_rate(const Value& rate, const Units& units) {
  const std::string text = rate.is_scalar() ? rate.text() : "";
  const bool ends_in_unit = lower_case(text).ends_with("ev") && is_digit(text[0]);
  if (units.is_energy || ends_in_unit || text.find("eV") != std::string::npos)
    rate.fail("'collision_rate' counts collisions in a second; give an energy as 'damping' instead");
}

}  // namespace

BiasedTerm read_ferrite(const Value& value, const PrincipalValueReader& read) {
  const BiasedTermReader keys(
      value, "ferrite",
      {"type", "saturation_magnetization", "magnetization_frequency", "bias", "larmor_frequency", "direction",
       "linewidth", "linewidth_frequency", "damping", "g_factor"},
      read);
  const Record& record = keys.record;
  keys.require_one_of("saturation_magnetization", "magnetization_frequency");
  keys.require_one_of("bias", "larmor_frequency");
  record.forbid_both("linewidth", "damping", "each sets the loss, so keep one");
  if (record.find("linewidth") && !record.find("linewidth_frequency")) {
    record.lacks(
        record["linewidth"].where(),
        "a 'linewidth' grows with the frequency, so add 'linewidth_frequency', at which it was measured; "
        "data sheets often use 9.4 GHz");
  }
  if (record.find("linewidth_frequency") && !record.find("linewidth"))
    record["linewidth_frequency"].fail(
        "'linewidth_frequency' goes with 'linewidth'; add that, or remove this");
  if (record.find("g_factor") && !record.find("saturation_magnetization") && !record.find("bias") &&
      !record.find("linewidth"))
    record["g_factor"].fail("'g_factor' turns fields into frequencies, and this term has none; remove it");
  Ferrite ferrite;
  read_all(
      [&] { ferrite.bias = keys.bias(); }, [&] { ferrite.direction = keys.direction(); },
      [&] {
        keys.read_scalars({{ferrite.magnetization, "saturation_magnetization", Quantity::magnetic_field},
                           {ferrite.magnetization_frequency, "magnetization_frequency", Quantity::frequency},
                           {ferrite.larmor_frequency, "larmor_frequency", Quantity::frequency},
                           {ferrite.linewidth, "linewidth", Quantity::magnetic_field},
                           {ferrite.linewidth_frequency, "linewidth_frequency", Quantity::frequency},
                           {ferrite.damping, "damping", Quantity::number},
                           {ferrite.g_factor, "g_factor", Quantity::number}});
      });
  return ferrite;
}

BiasedTerm read_plasma(const Value& value, double highest_frequency, const PrincipalValueReader& read) {
  const BiasedTermReader keys(value, "plasma",
                              {"type", "density", "frequency", "bias", "cyclotron_frequency", "direction",
                               "collision_rate", "damping", "effective_mass", "charge"},
                              read);
  const Record& record = keys.record;
  keys.require_one_of("density", "frequency");
  const bool has_field =
      record.find("bias") || record.find("cyclotron_frequency") || record.find("direction");
  if (has_field) keys.require_one_of("bias", "cyclotron_frequency");
  record.forbid_both("collision_rate", "damping", "each sets the loss, so keep one");
  if (record.find("effective_mass") && !record.find("density") && !record.find("bias")) {
    record["effective_mass"].fail(
        "'effective_mass' turns 'density' and 'bias' into frequencies, and this term has neither; remove it");
  }
  if (const auto rate = record.find("collision_rate")) refuse_power_of_seconds(*rate);
  Plasma plasma;
  const std::initializer_list<BiasedTermReader::Scalar> scalars{
      {plasma.density, "density", Quantity::density},
      {plasma.frequency, "frequency", Quantity::frequency},
      {plasma.cyclotron_frequency, "cyclotron_frequency", Quantity::frequency},
      {plasma.collision_rate, "collision_rate", Quantity::frequency},
      {plasma.damping, "damping", Quantity::frequency},
      {plasma.effective_mass, "effective_mass", Quantity::number},
      {plasma.charge, "charge", Quantity::number}};
  read_all(
      [&] {
        plasma.bias = has_field ? keys.bias() : Entries{std::vector<Expression>(3), value.where()};
      },
      [&] { plasma.direction = has_field ? keys.direction() : Entries{}; },
      [&] { keys.read_scalars(scalars); });
  if (!plasma.collision_rate.empty())
    refuse_energy_as_rate(record["collision_rate"], plasma.collision_rate.values[0].units);
  read_each(scalars, [&](const BiasedTermReader::Scalar& one) {
    if (one.quantity == Quantity::frequency && !one.entries.empty())
      refuse_bare_energy(record[one.key], one.entries, highest_frequency);
  });
  return plasma;
}

}  // namespace afdfd
