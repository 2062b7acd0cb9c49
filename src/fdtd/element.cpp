#include "fdtd/element.hpp"

namespace afdfd {
namespace {

/// Gauss–Jordan on the diagonal, for a positive matrix. At these sizes it is several times faster than a
/// library's.
void invert_positive(Eigen::MatrixXd& a) {
  const Index n = a.rows();
  for (Index k = 0; k < n; ++k) {
    const double inverse = 1 / a(k, k);
    a(k, k) = 1;
    for (Index i = 0; i < n; ++i) a(i, k) *= inverse;
    for (Index j = 0; j < n; ++j) {
      const double factor = a(k, j);
      if (j == k || factor == 0) continue;
      a(k, j) = 0;
      for (Index i = 0; i < n; ++i) a(i, j) -= factor * a(i, k);
    }
  }
}

}  // namespace

Element solve_for_step(const LocalEquations& equations, const Staggering& place, bool with_energy) {
  const bool has_memory = equations.has_memory();
  const auto ports = static_cast<int>(equations.ports.size());
  Eigen::MatrixXd inverse = equations.mass + equations.damping / 2;
  for (std::size_t n = 0; n < equations.filters.size(); ++n)
    inverse += FilterRule<double>(equations.filters[n]).prompt * equations.strengths[n];
  invert_positive(inverse);

  // Without memory, the fields within cut cells follow from those at the ports.
  const int unknowns = has_memory ? static_cast<int>(inverse.rows()) : ports;
  Element element{{place, equations.ports, unknowns, equations.filters, has_memory || with_energy}, {}};
  std::vector<double>& values = element.coefficients;
  values.reserve(static_cast<std::size_t>(unknowns) * element.shape.inputs());
  const auto append = [&](const Eigen::MatrixXd& matrix) {
    values.insert(values.end(), matrix.data(), matrix.data() + matrix.size());
  };
  for (int port = 0; port < ports; ++port) {
    for (int n = 0; n < unknowns; ++n) values.push_back(inverse(n, port) * equations.drive[port]);
  }
  if (has_memory) {
    append(-inverse * equations.damping);
    for (const Eigen::MatrixXd& strength : equations.strengths) append(-inverse * strength);
    if (!with_energy) return element;
    append(equations.mass);
    for (const Eigen::MatrixXd& strength : equations.strengths) append(strength);
  } else if (with_energy) {
    Eigen::MatrixXd mass = inverse.topLeftCorner(ports, ports);
    invert_positive(mass);
    append(Eigen::MatrixXd::Zero(ports, ports));
    append(mass);
  }
  return element;
}

}  // namespace afdfd
