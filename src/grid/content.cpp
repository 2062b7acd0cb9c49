#include "grid/content.hpp"

#include <algorithm>

#include "grid/kottke.hpp"
#include "grid/metal_probe.hpp"

namespace afdfd {

std::optional<Tensor> tensor_in(const Body& body, const RealVector& position, Field field, double frequency) {
  if (body.material->is_perfect_conductor) return std::nullopt;
  const Medium medium = body.material->at(position - body.shift).at_frequency(frequency);
  return field == kElectric ? medium.epsilon : medium.mu;
}

std::optional<Content> content_of(const CutCell& cut, const std::vector<Body>& bodies, Field field,
                                  double frequency) {
  std::vector<Ingredient> ingredients;
  double total = 0;
  bool mixed = false;
  for (const Share& share : cut.shares) {
    const std::optional<Tensor> tensor = tensor_in(bodies[share.body], share.centroid, field, frequency);
    if (!tensor) continue;
    ingredients.push_back({*tensor, share.fraction});
    total += share.fraction;
    mixed = mixed || !tensor->matches(ingredients.front().tensor);
  }
  if (ingredients.empty()) return std::nullopt;
  for (Ingredient& ingredient : ingredients) ingredient.fraction /= total;
  if (!mixed) return Content{ingredients.front().tensor};
  // A laminate of a metal and a dielectric may resonate. The edges here get values of their own.
  const std::array faces{cut.normals(0, 0) != 0.0, cut.normals(1, 1) != 0.0, cut.normals(2, 2) != 0.0};
  const auto metals = std::count_if(ingredients.begin(), ingredients.end(),
                                    [&](const Ingredient& part) { return is_metallic(part.tensor, faces); });
  const bool stepped = cut.curved && metals > 0 && metals < std::ssize(ingredients);
  return Content{stepped ? staircase(ingredients, cut.normals) : kottke_average(ingredients, cut.normals),
                 true};
}

}  // namespace afdfd
