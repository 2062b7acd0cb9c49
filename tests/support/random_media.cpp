#include "support/random_media.hpp"

#include <fmt/core.h>

#include "core/constants.hpp"

namespace afdfd::test {

double Random::between(double low, double high) {
  return low + (high - low) * static_cast<double>(engine_()) / std::mt19937::max();
}

Tensor Random::with_principal_values(double low, double high) {
  Tensor tensor = Tensor::diagonal({between(low, high), between(low, high), between(low, high)});
  for (const Axis axis : kAxes) tensor = tensor.rotated(Tensor::rotation(axis, between(0, 360)));
  return tensor.hermitian_part();
}

Tensor Random::crystal() { return with_principal_values(1, 3); }

Tensor Random::gyrotropic() {
  Tensor tensor = crystal();
  for (const Axis axis : kAxes) {
    const auto [u, v] = axes_across(axis);
    const Complex gyration = kJ * between(-0.4, 0.4);
    tensor(u, v) += gyration;
    tensor(v, u) -= gyration;
  }
  return tensor;
}

Tensor Random::lossy_crystal() {
  const Tensor lossless = crystal();
  return lossless - kJ * with_principal_values(0.01, 0.3);
}

Tensor Random::general() {
  const Tensor lossless = gyrotropic();
  return lossless - 0.1 * kJ * gyrotropic();
}

std::string yaml(Complex value) { return fmt::format("{}{:+}j", value.real(), value.imag()); }

std::string yaml(const ComplexVector& v) {
  return fmt::format("[{}, {}, {}]", yaml(v[0]), yaml(v[1]), yaml(v[2]));
}

std::string yaml(const Tensor& t) {
  const auto row = [&](Axis i) { return yaml(ComplexVector{t(i, 0), t(i, 1), t(i, 2)}); };
  return fmt::format("[{}, {}, {}]", row(0), row(1), row(2));
}

std::string yaml(const Medium& medium) {
  return fmt::format("{{epsilon: {}, mu: {}}}", yaml(medium.epsilon), yaml(medium.mu));
}

Tensor cycled(const Tensor& tensor, int times) {
  Tensor result;
  for (const Axis i : kAxes) {
    for (const Axis j : kAxes) result((i + times) % 3, (j + times) % 3) = tensor(i, j);
  }
  return result;
}

Medium cycled(const Medium& medium, int times) {
  return {cycled(medium.epsilon, times), cycled(medium.mu, times)};
}

ComplexVector cycled(const ComplexVector& vector, int times) {
  ComplexVector result;
  for (const Axis i : kAxes) result[(i + times) % 3] = vector[i];
  return result;
}

}  // namespace afdfd::test
