#include "grid/stack_media.hpp"

#include <algorithm>

#include "core/constants.hpp"

namespace afdfd {

StackMedia::StackMedia(const Stack& stack, const YeeGrid& grid, double material_frequency, Method method)
    : stack_(stack), axis_(stack.axis()), normal_(stack.normal()), method_(method) {
  for (const Field field : kFields) {
    half_cells_[field] = stack.half_cells(field, material_frequency);
    if (method == Method::fdtd) join_half_edges(grid, field);
  }
  if (method == Method::fdfd) place_elements(material_frequency);
}

void StackMedia::place_elements(double frequency) {
  const SampledMedia media = stack_.geometry().media_at(frequency);
  for (const Field field : kFields) {
    for (const Axis i : kAxes) {
      for (const Axis j : kAxes) elements_[field][i][j] = media.placed_element(field, i, j);
    }
  }
}

void StackMedia::join_half_edges(const YeeGrid& grid, Field field) {
  const std::vector<Tensor>& halves = half_cells_[field];
  const Place place = junction_place(field);
  std::array<std::array<double, 2>, 3> spans{};
  for (const Axis a : axes_across(normal_)) spans[a] = {grid[a].is_uniform() ? 0.0 : 1.0, 1};
  for (int n = 0; n < axis_.count(place); ++n) {
    spans[normal_] = half_edge_spans(axis_, field, n);
    std::array<Tensor, 2> sides;
    std::array<bool, 6> is_open{};
    for (const Side side : kSides) {
      sides[side] = halves[std::clamp<Index>(2 * n + place + side - 1, 0, std::ssize(halves) - 1)];
      for (const Axis a : kAxes)
        is_open[half_edge(a, side)] =
            spans[a][side] > 0 && gain({field, a, a == normal_ ? edge_beside(field, n, side) : n}) > 0;
    }
    junctions_[field].push_back(field_from_flux(spans, normal_, sides, is_open));
  }
}

std::optional<Medium> StackMedia::beyond(Side side) const {
  if (!axis_.is(side, Boundary::pml) || open({kElectric, axes_across(normal_)[0], axis_.end_node(side)}) == 0)
    return std::nullopt;
  const auto end = [&](Field field) {
    return side == 0 ? half_cells_[field].front() : half_cells_[field].back();
  };
  return Medium{end(kElectric), end(kMagnetic)};
}

Index StackMedia::index_of(const StackSample& sample) const {
  return stack_.geometry().grid.component(sample.field, sample.component).offset + sample.index;
}

double StackMedia::open(const StackSample& sample) const {
  const bool is_shorted =
      sample.field == kElectric && sample.component != normal_ && axis_.is_shorted(sample.index);
  return is_shorted ? 0 : stack_.geometry().conductors.open(sample.field, index_of(sample));
}

/// The equation for a field F and its flux is (F / gain) = T⁻¹ (gain × flux), where a cut edge's F is its
/// voltage.
double StackMedia::gain(const StackSample& sample) const {
  const double share = open(sample);
  if (share == 0) return 0;
  if (method_ == Method::fdtd) return stack_.gains()(sample.field, index_of(sample));
  return sample.field == kElectric ? std::sqrt(share) : 1 / std::sqrt(share);
}

void StackMedia::relate(const StackSample& sample, const ComplexVector& sine, const ComplexVector& cosine,
                        Constitution& row) const {
  row.of_field.clear();
  row.of_flux.clear();
  if (open(sample) == 0) return row.of_field.push_back({sample, 1});
  if (method_ == Method::fdfd) return relate_by_elements(sample, cosine, row);
  relate_by_junctions(sample, sine, cosine, row);
}

void StackMedia::relate_by_elements(const StackSample& sample, const ComplexVector& cosine,
                                    Constitution& row) const {
  const Field field = sample.field;
  const Axis i = sample.component;
  row.of_flux.push_back({sample, gain(sample)});
  for (const Axis j : kAxes) {
    const std::vector<Complex>& element = elements_[field][i][j];
    if (element.empty()) continue;
    const auto add = [&](int meeting, int index, Complex weight) {
      const StackSample other{field, j, index};
      if (gain(other) > 0) row.of_field.push_back({other, weight * element[meeting] / gain(other)});
    };
    const Complex across = i == j ? 1 : cosine[i] * cosine[j];
    if ((i == normal_) == (j == normal_)) {
      add(sample.index, sample.index, across);
      continue;
    }
    // The two components meet where the normal one lies.
    for (const Tap& tap : axis_.neighbours(place_of(sample), sample.index, 0))
      add(i == normal_ ? sample.index : tap.index, tap.index, across * tap.weight);
  }
}

void StackMedia::relate_by_junctions(const StackSample& sample, const ComplexVector& sine,
                                     const ComplexVector& cosine, Constitution& row) const {
  const Field field = sample.field;
  const Axis i = sample.component;
  // From a junction to the edge on one side.
  const auto phase = [&](Axis a, Side side) { return cosine[a] + (side == 0 ? kJ : -kJ) * sine[a]; };
  row.of_field.push_back({sample, 1 / gain(sample)});
  for (const Side side : kSides) {
    const int junction = i == normal_ ? sample.index - edge_beside(field, 0, side) : sample.index;
    if (junction < 0 || junction >= std::ssize(junctions_[field])) continue;
    const HalfEdgeMatrix& matrix = junctions_[field][junction];
    const bool is_whole = i != normal_ && matrix(half_edge(i, 0), half_edge(i, 0)) == 0.0;
    const double share = i == normal_ ? half_edge_spans(axis_, field, junction)[side] /
                                            axis_.extent(place_of(sample), sample.index).width()
                         : is_whole ? 1
                                    : 0.5;
    for (int half = 0; half < 6; ++half) {
      const Complex entry = matrix(half_edge(i, side), half);
      if (entry == 0.0) continue;
      const Axis j = half / 2;
      const StackSample other{field, j, j == normal_ ? edge_beside(field, junction, half % 2) : junction};
      row.of_flux.push_back({other, share * entry * gain(other) * phase(j, half % 2) * phase(i, 1 - side)});
    }
  }
}

}  // namespace afdfd
