#include "view/topics.hpp"

#include <algorithm>

#include "core/split.hpp"

namespace afdfd {
namespace {

std::string dotted(std::string name) {
  std::replace(name.begin(), name.end(), '/', '.');
  return name;
}

/// Those after the source. Empty for a variable that is no set of a few numbers.
std::optional<std::vector<Dimension>> element_axes(const Variable& variable, std::size_t sweep_axes) {
  const auto is_source = [](const Dimension& axis) { return axis.name == "source"; };
  const auto source =
      std::find_if(variable.axes.begin() + static_cast<Index>(sweep_axes), variable.axes.end(), is_source);
  if (source == variable.axes.end()) return std::nullopt;
  const std::vector<Dimension> own(source + 1, variable.axes.end());
  const auto is_continuous = [](const Dimension& axis) {
    return axis.name.starts_with("time") || axis.name.starts_with("phi");
  };
  if (own.size() > 2 || std::any_of(own.begin(), own.end(), is_continuous)) return std::nullopt;
  return own;
}

std::vector<Series> series_of(const Variable& variable, const std::vector<Dimension>& axes,
                              std::size_t sweep_axes) {
  const std::string leaf = split(variable.name, '/').back();
  std::vector<Series> all{
      {dotted(variable.name), leaf, &variable, {}, variable.axes[sweep_axes].name == "source"}};
  for (const Dimension& axis : axes) {
    std::vector<Series> longer;
    for (const Series& series : all) {
      for (std::size_t n = 0; n < axis.size(); ++n) {
        Series& next = longer.emplace_back(series);
        const std::string label = axis.labels.empty() ? std::to_string(n) : axis.labels[n];
        next.name += "." + label;
        next.short_name += leaf.size() == 1 || !next.element.empty() ? label : " " + label;
        next.element.push_back(n);
      }
    }
    all = std::move(longer);
  }
  return all;
}

/// The lower, the earlier.
std::tuple<int, std::ptrdiff_t> rank_of(const Variable& variable) {
  const std::vector<std::string> leading{"R",          "T",       "A",      "extinction", "scattering",
                                         "absorption", "purcell", "center", "power",      "E",
                                         "efficiency", "psi",     "jones",  "s",          "p"};
  const std::vector<std::string> parts = split(variable.name, '/');
  return {parts.size() == 1   ? 0
          : parts[1] == "0,0" ? 1
                              : 2,
          std::find(leading.begin(), leading.end(), parts.back()) - leading.begin()};
}

/// Series with one key share a plot. The orders' efficiencies do, and the objects' shares of a loss.
std::string topic_key(const Series& series) {
  const Variable& variable = *series.variable;
  const std::vector<std::string> parts = split(variable.name, '/');
  if (variable.is_complex || !series.element.empty() || series.lacks_frequency) return dotted(variable.name);
  if (parts.back() == "efficiency") return parts.front() + " orders";
  if (parts.size() == 1 || parts.front() == "objects" || parts.front() == "background")
    return "/" + variable.unit;
  return parts[0] + "." + parts[1] + "/" + variable.unit;
}

/// One that is keyed by its unit gets the names of its first series.
void name_topic(Topic& topic) {
  constexpr std::size_t kMostNames = 3;
  const std::size_t slash = topic.name.find('/');
  for (Series& series : topic.series) {
    const std::vector<std::string> parts = split(series.variable->name, '/');
    if (parts.size() > 1 && series.element.empty() && (slash == 0 || parts.back() == "efficiency"))
      series.short_name = (parts.front() == "objects" ? "object " : "") + parts[parts.size() - 2];
  }
  if (slash == std::string::npos) return;
  topic.name.resize(slash);
  for (std::size_t n = 0; n < std::min(topic.series.size(), kMostNames); ++n) {
    if (slash == 0 && topic.series[n].name != topic.series[n].short_name) break;
    topic.name += (n > 0 ? ", " : slash > 0 ? " " : "") + topic.series[n].short_name;
  }
}

}  // namespace

std::vector<Stride> Series::block(std::vector<Stride> leading) const {
  if (lacks_frequency) leading.erase(leading.end() - 2);
  for (const std::size_t index : element) leading.push_back({index});
  return leading;
}

std::vector<Topic> topics_of(const StoredFile& file, const std::string& monitor) {
  std::vector<const Variable*> variables;
  for (const Variable& variable : file.variables(monitor)) variables.push_back(&variable);
  std::stable_sort(variables.begin(), variables.end(),
                   [](const Variable* p, const Variable* q) { return rank_of(*p) < rank_of(*q); });
  const std::size_t sweep_axes = file.sweep().shape().size();
  std::vector<Topic> topics;
  std::map<std::string, std::size_t> places;
  for (const Variable* variable : variables) {
    const std::optional<std::vector<Dimension>> axes = element_axes(*variable, sweep_axes);
    if (!axes) continue;
    for (Series& series : series_of(*variable, *axes, sweep_axes)) {
      const auto [place, is_new] = places.try_emplace(topic_key(series), topics.size());
      if (is_new) topics.push_back({place->first, {}});
      topics[place->second].series.push_back(std::move(series));
    }
  }
  for (Topic& topic : topics) name_topic(topic);
  return topics;
}

}  // namespace afdfd
