#include <fmt/core.h>

#include "core/text.hpp"
#include "fdtd/kernel.hpp"

namespace afdfd {
namespace {

/// Updates one part of one field.
template <class T>
class PlainUpdate {
 public:
  PlainUpdate(Chunk<T>& chunk, Field field, int part)
      : chunk_(chunk), shape_(chunk.shape), rules_(chunk.rules[field]), field_(field), part_(part) {
    chunk.scratch.resize(shape_.parts() * shape_.part_size());
  }

  void run(const Complex* signals) {
    for (const Axis component : kAxes) {
      if (!shape_.is_active(field_, component)) continue;
      for_each_row([&](int i, int j) { update_row(component, i, j, signals); });
    }
    for_each_row([&](int i, int j) {
      const int row = chunk_.row_number(i, j);
      for (int run = rules_.first_run[row]; run < rules_.first_run[row + 1]; ++run) {
        for (int n = 0; n < rules_.runs[run].length; ++n) update_element(rules_.runs[run], n, i, j);
      }
    });
  }

 private:
  template <class Visit>
  void for_each_row(Visit&& visit) const {
    for_each_point({}, {shape_[0].count, shape_[1].count, 1}, [&](const GridPoint& p) { visit(p[0], p[1]); });
  }

  Index offset(Axis component, const GridPoint& p) const {
    return shape_.row(field_, component, part_, p[0], p[1]) + p[2];
  }

  T other_field(Axis component, int part, const GridPoint& p) const {
    if (p[2] < 0 || p[2] >= shape_[2].count) return 0;
    return chunk_
        .state[shape_.row(field_ == kElectric ? kMagnetic : kElectric, component, part, p[0], p[1]) + p[2]];
  }

  /// What the derivative along one axis adds to a component's curl.
  T curl_term(Axis component, Axis axis, const GridPoint& p) {
    const Derivative<T>& along = rules_.derivatives[axis];
    const Axis source = 3 - component - axis;
    const T sign = (axis == axes_across(component)[0]) == (field_ == kElectric) ? 1 : -1;
    if (along.is_uniform) {
      if (shape_.parts() == 1) return 0;
      return sign * along.scale[0] * (part_ == 0 ? other_field(source, 1, p) : -other_field(source, 0, p));
    }
    GridPoint low = p;
    GridPoint high = p;
    field_ == kElectric ? --low[axis] : ++high[axis];
    const T d =
        sign * along.scale[p[axis]] * (other_field(source, part_, high) - other_field(source, part_, low));
    if (along.layer(p[axis]) < 0) return d;
    T& memory = chunk_.state[chunk_.memory_row(field_, component, axis, part_, p[0], p[1]) +
                             (axis == 2 ? along.layer(p[2]) : p[2])];
    const T mean = along.keep[p[axis]] * memory + along.take[p[axis]] * d;
    memory = 2 * mean - memory;
    return d - mean;
  }

  void update_row(Axis component, int i, int j, const Complex* signals) {
    const RowRule& rule = rules_.rows[component][chunk_.row_number(i, j)];
    T* curl = &chunk_.scratch[offset(component, {i, j, 0})];
    T* values = &chunk_.state[offset(component, {i, j, 0})];
    const auto [u, v] = axes_across(component);
    for (int k = 0; k < shape_[2].count; ++k)
      curl[k] = curl_term(component, u, {i, j, k}) + curl_term(component, v, {i, j, k});
    for (int n = rule.first_source; n < rule.end_source; ++n)
      curl[chunk_.sources[n].slot] += source_value<T>(chunk_.sources[n], signals, part_);
    for (int k = 0; k < shape_[2].count; ++k) {
      const T loss = rule.loss > 0 ? chunk_.coefficients[rule.loss + k] : 0;
      values[k] += chunk_.coefficients[rule.gain + k] * curl[k] - loss * values[k];
    }
  }

  void update_element(const ElementRun& run, int n, int i, int j) {
    const RunShape<T>& shape = chunk_.shapes[run.shape];
    const int size = shape.unknowns;
    const auto state = [&](int index) -> T& {
      return chunk_.state[run.states + Index{part_ * shape.states() + index} * run.length + n];
    };
    const auto coefficient = [&](Index index) {
      return chunk_
          .coefficients[run.coefficients + (run.shares_coefficients ? index : index * run.length + n)];
    };
    const auto at_port = [&](int port) {
      GridPoint p{i, j, run.slot + n};
      p[shape.ports[port].component] += shape.ports[port].offset;
      return offset(shape.ports[port].component, p);
    };
    const auto q = [&](int filter, int m) -> T& { return state((1 + 2 * filter) * size + m); };
    const auto v = [&](int filter, int m) -> T& { return state((2 + 2 * filter) * size + m); };

    inputs_.clear();
    for (int port = 0; port < shape.port_count(); ++port) inputs_.push_back(chunk_.scratch[at_port(port)]);
    for (int m = 0; m < size && shape.has_state; ++m) inputs_.push_back(state(m));
    for (int f = 0; f < shape.filter_count(); ++f) {
      const auto [of_x, of_q, of_v] = shape.rules[f].history;
      for (int m = 0; m < size; ++m) inputs_.push_back(of_x * state(m) + of_q * q(f, m) + of_v * v(f, m));
    }
    for (int m = 0; m < size; ++m) {
      T change = 0;
      for (int input = 0; input < shape.inputs(); ++input)
        change += coefficient(input * size + m) * inputs_[input];
      if (m < shape.port_count()) chunk_.state[at_port(m)] += change;
      for (int f = 0; f < shape.filter_count(); ++f) {
        const auto [of_x, of_q, of_v] = shape.rules[f].acceleration;
        const T acceleration = of_x * (state(m) + change / 2) + of_q * q(f, m) + of_v * v(f, m);
        q(f, m) += v(f, m) + acceleration / 2;
        v(f, m) += acceleration;
      }
      if (shape.has_state) state(m) += change;
    }
  }

  Chunk<T>& chunk_;
  const ChunkShape& shape_;
  const FieldRules<T>& rules_;
  Field field_;
  int part_;
  std::vector<T> inputs_;
};

template <class T>
void plain_sweep(Chunk<T>& chunk, const Slab& whole) {
  for (const Field field : {kMagnetic, kElectric}) {
    for (int part = 0; part < chunk.shape.parts(); ++part)
      PlainUpdate<T>(chunk, field, part).run(whole.signals);
  }
}

}  // namespace

Kernel reference_kernel() { return {"reference", plain_sweep<float>, plain_sweep<double>, false}; }

Kernel find_kernel(const std::string& name) {
  std::vector<Kernel> kernels = vector_kernels();
  kernels.push_back(reference_kernel());
  if (name.empty() || name == "auto") return kernels.front();
  std::vector<std::string> names{"auto"};
  for (const Kernel& kernel : kernels) {
    if (names.emplace_back(kernel.name) == name) return kernel;
  }
  throw InputError({}, fmt::format("this processor has no kernel '{}'{}", name, suggestion(name, names)));
}

}  // namespace afdfd
