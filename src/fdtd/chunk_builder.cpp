#include "fdtd/chunk_builder.hpp"

#include "fdtd/medium_rules.hpp"

namespace afdfd {
namespace {

// 1/s = (1 - σ′/(α + σ′ + jω)) / κ with σ′ = σ/κ, so ψ′ = σ′d - (α + σ′)ψ. The trapezoidal rule steps it.
template <class T>
Derivative<T> derivative_along(const Space& space, const Layout& layout, const ChunkShape& shape, Field field,
                               Axis a) {
  const Axis axis = layout.grid_axis(a);
  const int count = a == 2 ? shape.row_length() : shape[a].count;
  Derivative<T> result{AlignedVector<T>(count), AlignedVector<T>(count), AlignedVector<T>(count), 0, count};
  result.is_uniform = space.grid()[axis].is_uniform();
  if (result.is_uniform) {
    result.scale[0] = static_cast<T>(space.bloch[axis] * space.clock.reach());
    return result;
  }
  const Place place = field == kElectric ? kNode : kMid;
  const Ruler& ruler = space.boundaries.rulers[axis][place];
  for (int slot = 0; slot < shape[a].count; ++slot) {
    const int n = layout.index_of(shape[a], a, place, slot);
    if (n < 0) continue;
    result.scale[slot] = static_cast<T>(space.difference_scale(axis, place, n) / ruler.kappa[n]);
    if (ruler.sigma[n] == 0) continue;
    const double half_sigma = ruler.sigma[n] / ruler.kappa[n] * space.clock.step / 2;
    const double keep = 1 / (1 + half_sigma + space.boundaries.alpha * space.clock.step / 2);
    result.keep[slot] = static_cast<T>(keep);
    result.take[slot] = static_cast<T>(keep * half_sigma);
    if (n < space.grid()[axis].end_node(0)) result.low_end = slot + 1;
    if (n >= space.grid()[axis].end_node(1)) result.high_begin = std::min(result.high_begin, slot);
  }
  if (a == 2) {
    result.low_end = (result.low_end + kRowQuantum - 1) / kRowQuantum * kRowQuantum;
    result.high_begin = std::max(result.low_end, result.high_begin / kRowQuantum * kRowQuantum);
  }
  result.depth = result.low_end + count - result.high_begin;
  return result;
}

template <class T>
void add_sources(const Layout& layout, int number, const std::vector<Injection>& injections,
                 Chunk<T>& chunk) {
  std::vector<std::pair<RowRule*, RowSource>> found;
  for (const auto& [target, signal, weight] : injections) {
    const Axis component = layout.local_axis(target.component);
    if (!chunk.shape.is_active(target.field, component)) continue;
    for (const auto& [owner, slot, phase] : layout.images_of(target.point)) {
      if (owner != number) continue;
      found.push_back({&chunk.rules[target.field].rows[component][chunk.row_number(slot[0], slot[1])],
                       {slot[2], signal, phase * weight}});
    }
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const auto& a, const auto& b) { return std::less<>()(a.first, b.first); });
  for (const auto& [rule, source] : found) {
    if (rule->end_source == 0) rule->first_source = static_cast<int>(chunk.sources.size());
    chunk.sources.push_back(source);
    rule->end_source = static_cast<int>(chunk.sources.size());
  }
}

template <class T>
void allocate_state(Chunk<T>& chunk) {
  const ChunkShape& shape = chunk.shape;
  Index size = shape.parts() * shape.part_size();
  for (const Field field : kFields) {
    for (const Axis a : kAxes) {
      Derivative<T>& along = chunk.rules[field].derivatives[a];
      const Index across = a == 2 ? shape.row_count() : Index{shape[1 - a].count} * shape.row_length();
      for (const Axis component : axes_across(a)) {
        for (int part = 0; part < shape.parts() && shape.is_active(field, component); ++part)
          along.memory[component][part] = std::exchange(size, size + along.depth * across);
      }
    }
  }
  for (FieldRules<T>& rules : chunk.rules) {
    for (ElementRun& run : rules.runs)
      run.states =
          std::exchange(size, size + Index{shape.parts()} * chunk.shapes[run.shape].states() * run.length);
  }
  chunk.state.resize(size + kRowQuantum);
}

}  // namespace

template <class T>
Chunk<T> build_chunk(const Space& space, const Layout& layout, int number,
                     const std::vector<Injection>& injections, bool with_energy) {
  Chunk<T> chunk{layout.chunks()[number]};
  {
    CoefficientPool<T> pool;
    for (const Field field : kFields) {
      for (const Axis a : kAxes)
        chunk.rules[field].derivatives[a] = derivative_along<T>(space, layout, chunk.shape, field, a);
      add_medium_rules(space, layout, field, with_energy, chunk, pool);
    }
    chunk.coefficients = pool.take();
  }
  add_sources(layout, number, injections, chunk);
  allocate_state(chunk);
  return chunk;
}

template Chunk<float> build_chunk(const Space&, const Layout&, int, const std::vector<Injection>&, bool);
template Chunk<double> build_chunk(const Space&, const Layout&, int, const std::vector<Injection>&, bool);

}  // namespace afdfd
