#include "fdtd/energy.hpp"

#include "fdtd/pole_terms.hpp"

namespace afdfd {
namespace {

template <class T>
class EnergySum {
 public:
  EnergySum(const Space& space, const Layout& layout, const Chunk<T>& chunk, const Box& region)
      : chunk_(chunk), shape_(chunk.shape) {
    for (const Axis a : kAxes) {
      const GridAxis& axis = space.grid()[layout.grid_axis(a)];
      for (const Place place : {kNode, kMid}) {
        std::vector<double>& lengths = lengths_[a][place];
        lengths.resize(shape_[a].count + 1);
        for (const auto& [index, length] :
             axis.lengths_within(place, intersection(region[layout.grid_axis(a)], axis.range()))) {
          const int slot = index - shape_[a].first;
          if (slot >= shape_[a].own_begin && slot < shape_[a].own_end) lengths[slot] += length.real();
        }
      }
    }
  }

  double total() const {
    double sum = 0;
    for_each_point({}, {shape_[0].count, shape_[1].count, shape_.parts()}, [&](const GridPoint& p) {
      const auto [i, j, part] = p;
      for (const Field field : kFields) {
        for (const Axis component : kAxes) sum += in_row(field, component, part, i, j);
        const FieldRules<T>& rules = chunk_.rules[field];
        const int row = chunk_.row_number(i, j);
        for (int run = rules.first_run[row]; run < rules.first_run[row + 1]; ++run)
          sum += in_run(rules.runs[run], part, i, j);
      }
    });
    return sum / 2;
  }

 private:
  using Row = Eigen::Map<const Eigen::Array<T, Eigen::Dynamic, 1>>;

  auto row_at(const T* start) const { return Row(start, shape_[2].count).template cast<double>(); }
  const T* start_of(Field field, Axis component, int part, int i, int j) const {
    return &chunk_.state[shape_.row(field, component, part, i, j)];
  }

  double in_row(Field field, Axis component, int part, int i, int j) const {
    const Staggering place = staggering(field, component, component);
    const double area = lengths_[0][place[0]][i] * lengths_[1][place[1]][j];
    if (area == 0 || !shape_.is_active(field, component)) return 0;
    const RowRule& rule = chunk_.rules[field].rows[component][chunk_.row_number(i, j)];
    const auto values = row_at(start_of(field, component, part, i, j));
    const auto weighted =
        Eigen::Map<const Eigen::ArrayXd>(lengths_[2][place[2]].data(), shape_[2].count) * values;
    const auto gain = row_at(&chunk_.coefficients[rule.gain]);
    const auto loss =
        row_at(rule.loss > 0 ? &chunk_.coefficients[rule.loss] : &chunk_.state[ChunkShape::kZeroRow]);
    double sum = (gain > 0).select(weighted * values * (1 - loss / 2) / gain, 0).sum();
    if (field == kElectric) return area * sum;

    // H times the curl that the next step will add to it.
    for (const Axis axis : axes_across(component)) {
      const Derivative<T>& along = chunk_.rules[kMagnetic].derivatives[axis];
      const Axis source = 3 - component - axis;
      const double sign = axis == axes_across(component)[0] ? -1 : 1;
      const T* own = start_of(kElectric, source, part, i, j);
      if (along.is_uniform) {
        if (shape_.parts() == 1) continue;
        sum += (part == 0 ? sign : -sign) * along.scale[0] *
               (weighted * row_at(start_of(kElectric, source, 1 - part, i, j))).sum();
      } else if (axis == 2) {
        sum += sign * (weighted * row_at(along.scale.data()) * (row_at(own + 1) - row_at(own))).sum();
      } else {
        const T* next = start_of(kElectric, source, part, i + 1 - axis, j + axis);
        sum += sign * along.scale[axis == 0 ? i : j] * (weighted * (row_at(next) - row_at(own))).sum();
      }
    }
    return area * sum;
  }

  double in_run(const ElementRun& run, int part, int i, int j) const {
    const RunShape<T>& shape = chunk_.shapes[run.shape];
    const double area = lengths_[0][shape.place[0]][i] * lengths_[1][shape.place[1]][j];
    const int size = shape.unknowns;
    double sum = 0;
    for (int n = 0; n < run.length && area > 0; ++n) {
      const auto states = [&](int number) {
        return &chunk_.state[run.states + Index{part * shape.states() + number * size} * run.length + n];
      };
      // weight yᵀ M z, for the matrix with this number.
      const auto form = [&](double weight, const T* y, int matrix, const T* z) {
        if (weight == 0) return 0.0;
        const Index stride = run.shares_coefficients ? 1 : run.length;
        const T* m =
            &chunk_.coefficients[run.coefficients + (shape.inputs() + matrix * size) * size * stride +
                                 (run.shares_coefficients ? 0 : n)];
        double value = 0;
        for (Index p = 0; p < size; ++p) {
          for (Index q = 0; q < size; ++q)
            value += double{m[(p * size + q) * stride]} * y[q * run.length] * z[p * run.length];
        }
        return weight * value;
      };
      double density = form(1, states(0), 0, states(0));
      for (int f = 0; f < shape.filter_count(); ++f) {
        const EnergyWeights weights(shape.filters[f]);
        const T* q = states(1 + 2 * f);
        const T* v = states(2 + 2 * f);
        density += form(weights.qq, q, 1 + f, q) + form(weights.vv, v, 1 + f, v) +
                   form(weights.qv, q, 1 + f, v) + form(weights.vq, v, 1 + f, q);
      }
      sum += lengths_[2][shape.place[2]][run.slot + n] * density;
    }
    return area * sum;
  }

  const Chunk<T>& chunk_;
  const ChunkShape& shape_;
  /// Of each slot's control volume within the region, by axis and place. Zero in the halo.
  std::array<std::array<std::vector<double>, 2>, 3> lengths_;
};

}  // namespace

template <class T>
double stored_energy(const Space& space, const Layout& layout, const Chunk<T>& chunk, const Box& region) {
  return EnergySum<T>(space, layout, chunk, region).total();
}

template double stored_energy(const Space&, const Layout&, const Chunk<float>&, const Box&);
template double stored_energy(const Space&, const Layout&, const Chunk<double>&, const Box&);

}  // namespace afdfd
