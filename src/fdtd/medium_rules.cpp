#include "fdtd/medium_rules.hpp"

#include <limits>

#include "fdtd/junction_sampler.hpp"

namespace afdfd {
namespace {

/// Fewer like elements than this are cheaper to store one by one, and fewer unlike ones to step one by one.
constexpr int kShortestRun = 4;

struct PlacedElement {
  int slot;
  int length;
  const Element* element;
};

template <class T>
class RuleBuilder {
 public:
  RuleBuilder(const Space& space, const Layout& layout, Field field, bool with_energy, Chunk<T>& chunk,
              CoefficientPool<T>& pool)
      : layout_(layout),
        field_(field),
        with_energy_(with_energy),
        chunk_(chunk),
        shape_(chunk.shape),
        rules_(chunk.rules[field]),
        pool_(pool),
        sampler_(space, field, {layout.grid_axis(2), with_energy, layout.drops_last_node()}) {
    for (const Axis a : kAxes) is_uniform_[a] = space.grid()[layout.grid_axis(a)].is_uniform();
  }

  void build() {
    // Sample n of E lies between junctions n and n + 1, and of H between n - 1 and n.
    const int below = field_ == kElectric ? 0 : -1;
    std::array<std::vector<JunctionRow>, 2> planes;
    sample_plane(below, planes[1]);
    for (int i = 0; i < shape_[0].count; ++i) {
      std::swap(planes[0], planes[1]);
      sample_plane(i + below + 1, planes[1]);
      const std::vector<JunctionRow>& own = planes[-below];
      for (int j = 0; j < shape_[1].count; ++j) {
        const JunctionRow& row = own[j + 1];
        add_samples(0, planes[0][j + 1], 0, planes[1][j + 1], 0);
        add_samples(1, own[j + 1 + below], 0, own[j + 2 + below], 0);
        add_samples(2, row, below, row, below + 1);
        place_junctions(row, i, j);
        add_runs();
      }
    }
    rules_.first_run.push_back(static_cast<int>(rules_.runs.size()));
    mark_feeding_rows();
  }

 private:
  /// Each row has the slots from -1 to one past the last, and so has the plane.
  void sample_plane(int i, std::vector<JunctionRow>& plane) {
    static const Junction kAbsent;
    const Place place = field_ == kElectric ? kNode : kMid;
    if (indices_.empty()) {
      for (int k = -1; k <= shape_[2].count; ++k)
        indices_.push_back(layout_.index_of(shape_[2], 2, place, k));
    }
    plane.resize(shape_[1].count + 2);
    for (int j = -1; j <= shape_[1].count; ++j) {
      JunctionRow& row = plane[j + 1];
      if (is_uniform_[1] && j >= 0) {
        row = plane[0];
        continue;
      }
      GridPoint through{};
      const int outer = through[layout_.grid_axis(0)] = layout_.index_of(shape_[0], 0, place, i);
      const int middle = through[layout_.grid_axis(1)] = layout_.index_of(shape_[1], 1, place, j);
      row.junctions.assign(indices_.size(), &kAbsent);
      if (outer < 0 || middle < 0) continue;
      sampler_.sample(through, line_);
      row.owned.swap(line_.owned);
      for (std::size_t k = 0; k < indices_.size(); ++k) {
        if (indices_[k] >= 0) row.junctions[k] = line_.junctions[indices_[k]];
      }
    }
  }

  /// A sample is the upper half of the junction below it, and the lower half of the one above.
  void add_samples(Axis component, const JunctionRow& below, int below_shift, const JunctionRow& above,
                   int above_shift) {
    if (!shape_.is_active(field_, component)) return;
    const Axis axis = layout_.grid_axis(component);
    gains_.assign(shape_.row_length(), 0);
    losses_.assign(shape_.row_length(), 0);
    bool has_loss = false;
    const Junction* const* lower = below.junctions.data() + 1 + below_shift;
    const Junction* const* upper = above.junctions.data() + 1 + above_shift;
    for (int k = 0, end = 0; k < shape_[2].count; k = end) {
      for (end = k + 1; end < shape_[2].count && lower[end] == lower[k] && upper[end] == upper[k];) ++end;
      const auto [inverse, damping] =
          add_halves(lower[k]->halves[axis][1], upper[k]->halves[axis][0], axis, k, end - k);
      std::fill(&gains_[k], gains_.data() + end, static_cast<T>(inverse / (1 + damping / 2)));
      std::fill(&losses_[k], losses_.data() + end, static_cast<T>(damping / (1 + damping / 2)));
      has_loss = has_loss || damping != 0;
    }
    if (gains_ != last_gains_[component]) {
      last_start_[component] = pool_.add(gains_, true);
      last_gains_[component].swap(gains_);
    }
    rules_.rows[component].push_back({last_start_[component], has_loss ? pool_.add(losses_, true) : 0});
  }

  /// Makes elements of what a gain and a loss cannot express, and returns the inverse and damping of the
  /// rest.
  std::pair<double, double> add_halves(const Scalar& lower, const Scalar& upper, Axis axis, int slot,
                                       int length) {
    const auto place = [&](const Scalar& half) {
      placed_.push_back(
          {slot, length, &edge_elements_.emplace_back(half.as_element(field_, axis, with_energy_))});
    };
    const bool is_whole = is_uniform_[layout_.local_axis(axis)] ||
                          (lower.inverse != 0 && upper.inverse != 0 && lower.is_like(upper));
    if (is_whole) {
      if (lower.terms.empty()) return {lower.inverse + upper.inverse, lower.damping};
      place({lower.inverse + upper.inverse, lower.damping, lower.terms});
      return {0, 0};
    }
    double inverse = 0;
    for (const Scalar* half : {&lower, &upper}) {
      if (half->inverse == 0) continue;
      if (half->damping == 0 && half->terms.empty() && !with_energy_) {
        inverse += half->inverse;
      } else {
        place(*half);
      }
    }
    return {inverse, 0};
  }

  void place_junctions(const JunctionRow& row, int i, int j) {
    for (int k = 0, end = 0; k <= shape_[2].count; k = end) {
      const Junction* junction = row.junctions[k + 1];
      for (end = k + 1; end <= shape_[2].count && row.junctions[end + 1] == junction;) ++end;
      for (const Element& element : junction->elements) {
        // One that reaches beyond the halo serves only the halo.
        Interval slots{double(k), double(end)};
        bool is_needed = true;
        for (const auto& [axis, offset] : element.shape.ports) {
          const Axis a = layout_.local_axis(axis);
          GridPoint at{i, j, 0};
          at[a] += offset;
          is_needed = is_needed && shape_.row(field_, a, 0, at[0], at[1]) != ChunkShape::kZeroRow;
          slots = intersection(slots, {double(-at[2]), double(shape_[2].count - at[2])});
        }
        if (is_needed && slots.width() > 0) placed_.push_back({int(slots.low), int(slots.width()), &element});
      }
    }
  }

  int number_of(const ElementShape& shape) {
    if (last_shape_ >= 0 && shape == known_shapes_[last_shape_].first)
      return known_shapes_[last_shape_].second;
    // Formulas can give each element a filter of its own, so only the latest shapes are searched.
    constexpr int kSearched = 64;
    const auto count = static_cast<int>(known_shapes_.size());
    for (last_shape_ = count - 1; last_shape_ >= std::max(0, count - kSearched); --last_shape_) {
      if (shape == known_shapes_[last_shape_].first) return known_shapes_[last_shape_].second;
    }
    RunShape<T>& local = chunk_.shapes.emplace_back(RunShape<T>{shape, {}});
    for (Port& port : local.ports) port.component = layout_.local_axis(port.component);
    for (const Axis a : kAxes) local.place[a] = shape.place[layout_.grid_axis(a)];
    for (const Filter& filter : shape.filters) local.rules.emplace_back(filter);
    last_shape_ = count;
    chunk_.most_inputs = std::max(chunk_.most_inputs, shape.inputs());
    return known_shapes_.emplace_back(shape, static_cast<int>(chunk_.shapes.size()) - 1).second;
  }

  void add_runs() {
    rules_.first_run.push_back(static_cast<int>(rules_.runs.size()));
    std::vector<std::pair<int, PlacedElement>> loose;
    for (const PlacedElement& placed : placed_) {
      const int shape = number_of(placed.element->shape);
      if (placed.length >= kShortestRun) {
        add_run({placed.slot, placed.length, shape, true}, {&placed.element, 1});
        continue;
      }
      for (int n = 0; n < placed.length; ++n) loose.push_back({shape, {placed.slot + n, 1, placed.element}});
    }
    std::stable_sort(loose.begin(), loose.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    std::vector<const Element*> elements;
    for (auto first = loose.begin(); first != loose.end();) {
      const auto& [shape, start] = *first;
      elements.clear();
      // The kernels count a run's coefficients in 32 bits.
      const std::size_t longest = std::numeric_limits<int>::max() / start.element->coefficients.size();
      for (; first != loose.end() && elements.size() < longest && first->first == shape &&
             first->second.slot == start.slot + std::ssize(elements);
           ++first)
        elements.push_back(first->second.element);
      const int length = std::ssize(elements) >= kShortestRun ? static_cast<int>(elements.size()) : 1;
      for (int n = 0; n < std::ssize(elements); n += length)
        add_run({start.slot + n, length, shape, false}, std::span(elements).subspan(n, length));
    }
    placed_.clear();
    edge_elements_.clear();
  }

  void add_run(ElementRun run, std::span<const Element* const> elements) {
    values_.clear();
    for (std::size_t n = 0; n < elements[0]->coefficients.size(); ++n) {
      for (const Element* element : elements) values_.push_back(static_cast<T>(element->coefficients[n]));
    }
    run.coefficients = pool_.add(values_, false);
    rules_.runs.push_back(run);
  }

  void mark_feeding_rows() {
    for (int row = 0; row < shape_.row_count(); ++row) {
      for (int run = rules_.first_run[row]; run < rules_.first_run[row + 1]; ++run) {
        for (const auto& [component, offset] : chunk_.shapes[rules_.runs[run].shape].ports) {
          const int stride = std::array{shape_[1].count, 1, 0}[component];
          rules_.rows[component][row + offset * stride].feeds_elements = true;
        }
      }
    }
  }

  const Layout& layout_;
  Field field_;
  bool with_energy_;
  Chunk<T>& chunk_;
  const ChunkShape& shape_;
  FieldRules<T>& rules_;
  CoefficientPool<T>& pool_;
  JunctionSampler sampler_;
  std::array<bool, 3> is_uniform_{};
  /// The junction for each slot of a row, from -1.
  std::vector<int> indices_;
  JunctionRow line_;
  std::vector<T> gains_;
  std::vector<T> losses_;
  std::vector<T> values_;
  std::array<std::vector<T>, 3> last_gains_;
  std::array<Index, 3> last_start_{};
  /// Of the row in hand.
  std::vector<PlacedElement> placed_;
  std::deque<Element> edge_elements_;
  /// By the grid's axes, each with its number in the chunk.
  std::vector<std::pair<ElementShape, int>> known_shapes_;
  int last_shape_ = -1;
};

}  // namespace

template <class T>
void add_medium_rules(const Space& space, const Layout& layout, Field field, bool with_energy,
                      Chunk<T>& chunk, CoefficientPool<T>& pool) {
  RuleBuilder<T>(space, layout, field, with_energy, chunk, pool).build();
}

template void add_medium_rules(const Space&, const Layout&, Field, bool, Chunk<float>&,
                               CoefficientPool<float>&);
template void add_medium_rules(const Space&, const Layout&, Field, bool, Chunk<double>&,
                               CoefficientPool<double>&);

}  // namespace afdfd
