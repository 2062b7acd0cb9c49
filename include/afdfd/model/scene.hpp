#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "afdfd/model/material.hpp"
#include "afdfd/model/shape.hpp"
#include "afdfd/model/sweep.hpp"
#include "afdfd/model/time_settings.hpp"

// Everything here is in SI units and the exp(+jωt) convention, whatever the scene file uses.

namespace afdfd {

enum class Boundary { pml, periodic, pec, pmc };

/// 0 is the low side of an axis and 1 the high side.
using Side = int;
inline constexpr std::array<Side, 2> kSides{0, 1};

/// Of tangential E about a mirror plane. The plane acts on an even field as a pmc wall, and on an odd one as
/// pec.
enum class Parity { even, odd };

/// The promise that the scene is its own mirror image, about the middle of an axis's range.
struct Mirror {
  /// If it is given, every source must have it.
  std::optional<Parity> parity;
  Location where;
};

struct DomainAxis {
  Interval range;
  std::array<Boundary, 2> boundary{};
  std::optional<Mirror> mirror{};

  bool is_periodic() const { return boundary[0] == Boundary::periodic; }
  bool has_pml() const { return boundary[0] == Boundary::pml || boundary[1] == Boundary::pml; }
};

/// Nothing varies along an axis that is absent.
using Domain = std::array<std::optional<DomainAxis>, 3>;

/// The number of axes that are present, and of those that have a PML.
int count_axes(const Domain& domain);
int count_open_axes(const Domain& domain);

/// Within a region's span along an axis, cells are no larger than the step for that axis.
struct Refinement {
  Box region;
  std::array<std::optional<double>, 3> step;
};

/// What is absent gets a default. An axis with no step is graded.
struct GridSettings {
  std::array<std::optional<double>, 3> step;
  std::array<std::optional<int>, 3> pml_cells;
  std::optional<double> cells_per_wavelength;
  std::vector<Refinement> refinements;
  Location where;
};

struct Object {
  std::shared_ptr<const Shape> shape;
  std::shared_ptr<const Material> material;
  Location where;
  /// As given, or else its place in the scene's list, from 1. The copies on a lattice share one.
  std::string name{};
};

/// Makes a plane wave the axis of a Gaussian beam, with the wave's field at the focus.
struct Beam {
  /// The radius at which the field has fallen to 1/e.
  double waist = 0;
  RealVector focus;
};

/// Of the two waves that an anisotropic medium carries in one direction.
enum class Mode { as_polarized, slow, fast };

struct PlaneWave {
  RealVector direction;        ///< k̂
  ComplexVector polarization;  ///< E at the origin, V/m
  RealVector s_direction;      ///< ŝ, or zero if the direction was given as a vector
  /// Null places the total-field region automatically.
  std::shared_ptr<const Shape> total_field;
  Location where;
  std::optional<Beam> beam{};
  Mode mode = Mode::as_polarized;
};

struct Dipole {
  RealVector position;
  ComplexVector moment;  ///< A·m, divided by a metre for each uniform axis
  Location where;
  /// If so, it is an element of magnetic current, and the moment is in V·m.
  bool is_magnetic = false;
};

/// Sources that are driven together.
struct Excitation {
  std::string name;
  std::vector<PlaneWave> plane_waves;
  std::vector<Dipole> dipoles;
};

enum class FieldPart { total, scattered };

struct DiffractionMonitor {};

struct ScatteringMonitor {};

struct ProbeMonitor {
  RealVector position;
  FieldPart part = FieldPart::total;
};

struct FluxMonitor {
  Box region;
  FieldPart part = FieldPart::total;
};

struct FieldsMonitor {
  Box region;
  FieldPart part = FieldPart::total;
  bool with_tensors = false;
  /// In the time domain.
  Cadence snapshots{};
};

/// The energy stored in a region, in the time domain.
struct EnergyMonitor {
  Box region;
  Cadence cadence;
};

/// The pattern that the fields on a closed surface radiate.
struct FarFieldMonitor {
  /// Along an axis on which it is unbounded, the surface is placed automatically.
  Box region = kEverywhere;
  /// In degrees. Empty gives a default.
  std::vector<double> theta{};
  std::vector<double> phi{};
};

/// The power that each object absorbs.
struct AbsorptionMonitor {
  /// By name. Empty selects all.
  std::vector<std::string> objects{};
};

/// The power that dipoles emit.
struct EmissionMonitor {};

/// The Jones and Mueller matrices of each diffraction order.
struct PolarimetryMonitor {
  /// Two that differ only in polarisation.
  std::vector<std::string> sources{};
};

/// An expression over results, such as abs(rt.reflected.0,0.E.1).
struct ResultFormula {
  std::string text;
  std::vector<std::string> paths;
  /// Whether they are all results of whole spectra.
  bool spans_frequencies = true;
  /// Takes a value for each path.
  std::function<Complex(const std::vector<Complex>&)> evaluate;
  Location where;
};

/// The highest peak of a curve over frequency.
struct ResonanceMonitor {
  ResultFormula curve;
};

struct Monitor {
  using Kind = std::variant<DiffractionMonitor, ScatteringMonitor, ProbeMonitor, FluxMonitor, FieldsMonitor,
                            ResonanceMonitor, EnergyMonitor, FarFieldMonitor, AbsorptionMonitor,
                            EmissionMonitor, PolarimetryMonitor>;

  std::string name;
  Kind kind;
  Location where;
};

enum class Convention { engineering, physics };

/// How the scene file writes its values, and so how results and messages are written.
struct Notation {
  Convention convention = Convention::engineering;
  std::string length_unit = "m";
  double metres_per_unit = 1;
  /// Whether the scene lists wavelengths, not frequencies.
  bool by_wavelength = false;

  /// To or from exp(+jωt).
  Complex convert(Complex value) const {
    return convention == Convention::physics ? std::conj(value) : value;
  }
  /// As in "0.5 um".
  std::string length_text(double metres) const;
  /// As in "(0, 0.5, 1) um".
  std::string point_text(const RealVector& metres) const;
};

/// What a result should be. Its numbers are as the results give them, in the scene's units and convention.
struct Expectation {
  /// May be empty.
  std::string name;
  ResultFormula value;
  std::optional<Complex> equals;
  double within = 0;
  std::optional<double> above;
  std::optional<double> below;
  /// Empty selects all.
  std::vector<std::string> sources;
  std::vector<double> frequencies;
  /// If there are any, it is about another run.
  std::vector<Override> parameters;
  Location where;
};

/// A file that a scene names, as it was when the scene was read.
struct DataFile {
  std::string path;
  std::uint64_t checksum = 0;
};

/// How well the poles that time stepping uses follow a file's data, at the scene's frequencies.
struct FitSummary {
  std::string material;
  std::string file;
  int poles = 0;
  /// The largest relative errors in ε and in ε″.
  double error = 0;
  double loss_error = 0;

  /// A sentence, without its full stop.
  std::string text() const;
  bool operator==(const FitSummary&) const = default;
};

struct Scene {
  std::string title;
  std::string file;
  std::string text;
  std::vector<Override> overrides;
  Parameters parameters;
  Notation notation;

  std::vector<double> frequencies;
  Domain domain;
  GridSettings grid;
  std::shared_ptr<const Material> background;
  /// Later objects cover earlier ones.
  std::vector<Object> objects;
  std::vector<Excitation> excitations;
  std::vector<Monitor> monitors;
  std::vector<Expectation> expectations;
  Method method = Method::fdfd;
  TimeSettings time{};
  /// The other members hold the scene at its own parameters, which need not be a point of the sweep.
  Sweep sweep{};
  std::vector<DataFile> data_files{};
  /// What the reader found doubtful. A run gives these as warnings.
  std::vector<std::string> doubts{};
  /// Under fdtd, one for each measured spectrum.
  std::vector<FitSummary> fits{};

  /// The lowest and the highest frequency.
  Interval band() const;
};

}  // namespace afdfd
