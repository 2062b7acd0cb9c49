#pragma once

#include "fdtd/response.hpp"

// A step adds the curl c to the flux density, and the medium turns that into a change in the field. Where it
// has memory or couples components, a small linear system does so: an element.

namespace afdfd {

/// A sample that an element reads the curl from and adds its field to.
struct Port {
  Axis component = 0;
  /// From the element's own index, along the component's axis.
  int offset = 0;

  bool operator==(const Port&) const = default;
};

struct ElementShape {
  Staggering place{};
  std::vector<Port> ports;
  /// The fields x: one for each port, and then those within cut cells.
  int unknowns = 0;
  /// Each has a position q and a velocity v for each unknown.
  std::vector<Filter> filters;
  /// If not, the changes depend on the curl alone.
  bool has_state = false;

  int port_count() const { return static_cast<int>(ports.size()); }
  int filter_count() const { return static_cast<int>(filters.size()); }
  /// The curls, x, and each filter's history.
  int inputs() const { return port_count() + (has_state ? unknowns * (1 + filter_count()) : 0); }
  /// x, and then q and v of each filter.
  int states() const { return has_state ? unknowns * (1 + 2 * filter_count()) : 0; }
  bool operator==(const ElementShape&) const = default;
};

struct Element {
  ElementShape shape;
  /// By columns, the matrix that gives Δx from the inputs. If energy is wanted, the mass and the filters'
  /// strengths follow.
  std::vector<double> coefficients;
};

/// mass Δx + damping x̄ + Σ strength Δp = drive c, where x̄ is the mean over the step and p is a filter's
/// output. All is per step and per unit volume.
struct LocalEquations {
  Eigen::MatrixXd mass;
  Eigen::MatrixXd damping;
  std::vector<Filter> filters;
  std::vector<Eigen::MatrixXd> strengths;
  std::vector<Port> ports;
  /// For each port.
  std::vector<double> drive;

  bool has_memory() const { return !filters.empty() || !damping.isZero(0); }
};

/// Solves for Δx, as Schneider and Hudson's eq. 11 does.
Element solve_for_step(const LocalEquations& equations, const Staggering& place, bool with_energy);

/// The trapezoidal rule for q″ + friction q′ + stiffness q = x, which is passive at any step.
template <class T>
struct FilterRule {
  explicit FilterRule(const Filter& filter) {
    const double inverse = 1 / (1 + filter.friction / 2 + filter.stiffness / 4);
    const double share = std::ldexp(1.0, filter.power - 1);
    const std::array free{inverse, -inverse * filter.stiffness,
                          -inverse * (filter.friction + filter.stiffness / 2)};
    const std::array held{0.0, filter.power < 0 ? 1.0 : 0.0, filter.power > 0 ? 0 : 2 * share};
    for (int n = 0; n < 3; ++n) {
      acceleration[n] = static_cast<T>(free[n]);
      history[n] = static_cast<T>(held[n] + share * free[n]);
    }
    prompt = static_cast<T>(share * inverse / 2);
  }

  /// Δv is this times (x̄, q, v), and Δq = v + Δv/2.
  std::array<T, 3> acceleration;
  /// Δp is this times (x, q, v), plus `prompt` times Δx.
  std::array<T, 3> history;
  T prompt;
};

}  // namespace afdfd
