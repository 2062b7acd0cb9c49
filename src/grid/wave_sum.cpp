#include "grid/wave_sum.hpp"

#include "core/plain_complex.hpp"
#include "linalg/dense.hpp"

namespace afdfd {
namespace {

Complex double_sum(const Complex* u, const Eigen::Map<const Eigen::MatrixXcd>& weights, const Complex* v) {
  Complex sum;
  for (Index n = 0; n < weights.cols(); ++n) {
    Complex column;
    for (Index m = 0; m < weights.rows(); ++m) column += times(u[m], weights(m, n));
    sum += times(column, v[n]);
  }
  return sum;
}

}  // namespace

WaveSum::WaveSum(const YeeGrid& grid, Axis normal, const std::array<std::vector<AxisProfile>, 2>& across,
                 bool keeps_planes)
    : normal_(normal) {
  for (const int which : {0, 1}) {
    for (const Place place : {kNode, kMid}) {
      Eigen::MatrixXcd& factors = across_[which][place];
      factors.resize(std::ssize(across[which]), std::ssize(across[which].front()[place]));
      for (Index m = 0; m < factors.rows(); ++m)
        factors.row(m) = Eigen::RowVectorXcd::Map(across[which][m][place].data(), factors.cols());
    }
  }
  const Index waves = std::ssize(across[0]) * std::ssize(across[1]);
  for (const Field field : kFields) {
    for (const Axis a : kAxes) {
      const int count = grid.component(field, a).size[normal];
      along_[field][a].setZero(waves, count);
      if (keeps_planes && waves > 1) planes_[field][a].resize(count);
    }
  }
}

void WaveSum::set(Index m, Index n, const FieldProfiles& along) {
  for (const Field field : kFields) {
    for (const Axis a : kAxes)
      along_[field][a].row(m + n * across_[0][kNode].rows()) =
          Eigen::RowVectorXcd::Map(along[field][a].data(), std::ssize(along[field][a]));
  }
}

Eigen::Map<const Eigen::MatrixXcd> WaveSum::weights_at(const Sample& sample) const {
  return {along_[sample.field][sample.component].col(sample.point[normal_]).data(), across_[0][kNode].rows(),
          across_[1][kNode].rows()};
}

Complex WaveSum::at(const Sample& sample) const {
  // About as many samples cost what a whole plane does.
  constexpr Index kReadsWorthAPlane = 40;
  const auto [u, v] = axes_across(normal_);
  const Eigen::MatrixXcd& along_u = factors_of(sample, 0);
  const Eigen::MatrixXcd& along_v = factors_of(sample, 1);
  std::deque<Plane>& planes = planes_[sample.field][sample.component];
  Plane* plane = planes.empty() ? nullptr : &planes[sample.point[normal_]];
  if (plane == nullptr || (plane->reads < kReadsWorthAPlane && ++plane->reads < kReadsWorthAPlane))
    return double_sum(along_u.col(sample.point[u]).data(), weights_at(sample),
                      along_v.col(sample.point[v]).data());
  std::call_once(plane->summed, [&] {
    plane->values = dense_product(dense_product(along_u.transpose(), weights_at(sample)), along_v);
  });
  return plane->values(sample.point[u], sample.point[v]);
}

Complex WaveSum::alternating_at(const Sample& sample, int which) const {
  std::array<Eigen::VectorXcd, 2> factors;
  for (const int n : {0, 1}) factors[n] = factors_of(sample, n).col(sample.point[axes_across(normal_)[n]]);
  for (Index m = 1; m < factors[which].size(); m += 2) factors[which][m] *= -1;
  return double_sum(factors[0].data(), weights_at(sample), factors[1].data());
}

}  // namespace afdfd
