#include "view/knobs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "afdfd/core/vector.hpp"
#include "figure/page.hpp"

namespace afdfd {
namespace {

constexpr double kMostFiguresOnPage = 400;
constexpr double kMostPicturesOfPanel = 1000;
constexpr double kMostCellsOnPage = 600 * 600;
constexpr double kMostCellsInPicture = 1600 * 1600;

void thin_out(Knobs& knobs, double most_figures) {
  std::vector<double> counts;
  for (const Knob& knob : knobs) counts.push_back(static_cast<double>(knob.indices.size()));
  const auto excess = [&](std::size_t n) {
    constexpr std::array kWeights{0.25, 1.0, 0.15};  // by kind: a film needs many frames
    return (counts[n] - 1) * kWeights[static_cast<int>(knobs[n].control.kind)];
  };
  while (std::accumulate(counts.begin(), counts.end(), 1.0, std::multiplies<>()) >
         std::max(most_figures, 1.0)) {
    std::size_t longest = 0;
    for (std::size_t n = 0; n < counts.size(); ++n) longest = excess(n) > excess(longest) ? n : longest;
    counts[longest] -= std::ceil(counts[longest] / 8);
  }
  for (std::size_t n = 0; n < knobs.size(); ++n) knobs[n].keep(static_cast<std::size_t>(counts[n]));
}

/// With a figure for each combination, of at most so many samples.
Panel filled_panel(const std::string& title, const Knobs& knobs, double samples_each, const FigureSize& size,
                   const FigureMaker& make) {
  Panel panel{title, {}, {}};
  for (const Knob& knob : knobs) {
    panel.controls.push_back(knob.control);
    if (knob.count_before == 0) continue;
    panel.notes.push_back(
        fmt::format("Of {} choices of {}, {} shown.", knob.count_before, knob.control.name,
                    knob.indices.size() == 1 ? "one is" : fmt::format("{} are", knob.indices.size())));
  }
  if (samples_each < size.whole) {
    panel.notes.push_back(
        fmt::format("About {:.2g}% of the samples are shown, so fine ripples may look other than they are.",
                    100 * samples_each / size.whole));
  }
  Index best = -1;
  for (Turns& turns : all_turns(knobs)) {
    Index preferred = 0;
    for (std::size_t n = 0; n < knobs.size(); ++n)
      preferred += turns.indices[n] == knobs[n].preferred ? 1 : 0;
    std::optional<FigureContent> content = make(turns, samples_each);
    if (!content) continue;
    if (preferred > best) std::tie(best, panel.first) = std::pair(preferred, panel.figures.size());
    panel.figures.push_back({std::move(turns.options), std::move(*content)});
  }
  return panel;
}

Panel panel_for_pictures(const std::string& title, Knobs knobs, std::size_t results, const FigureSize& size,
                         const FigureMaker& make) {
  for (Knob& knob : knobs) {
    if (knob.control.name == "result") knob.keep(results);
    if (knob.is_asked || knob.control.kind == Control::Kind::menu) continue;
    knob.indices = {knob.preferred};
    knob.count_before = 0;
  }
  thin_out(knobs, kMostPicturesOfPanel);
  return filled_panel(title, knobs, kMostCellsInPicture, size, make);
}

/// What a sample takes is only a guess, until the figures show how many components they have.
Panel panel_for_page(const std::string& title, const Knobs& all, double room, const FigureSize& size,
                     const FigureMaker& make) {
  constexpr int kMostTries = 6;
  double samples = room / size.bytes_each;
  for (int tries = 1;; ++tries) {
    Knobs knobs = all;
    thin_out(knobs, std::min(kMostFiguresOnPage, samples / std::min(size.whole, size.least)));
    Panel panel =
        filled_panel(title, knobs, std::min(samples / count_turns(knobs), kMostCellsOnPage), size, make);
    const auto bytes = static_cast<double>(page_bytes(panel));
    if (bytes <= room || tries == kMostTries) return panel;
    samples = 0.9 * room / bytes * std::min(samples, std::max(size.whole, size.least) * count_turns(knobs));
  }
}

}  // namespace

Knob Knob::of(Control control, std::vector<std::string> texts, std::size_t preferred) {
  std::vector<std::size_t> indices = indices_below(texts.size());
  return {std::move(control), std::move(texts), std::move(indices), preferred};
}

void Knob::keep(std::size_t count) {
  if (count >= indices.size()) return;
  count_before = std::max(count_before, indices.size());
  if (control.kind == Control::Kind::menu) return indices.resize(count);
  indices = spread_over(indices, count);
  const auto distance = [&](std::size_t n) { return std::max(n, preferred) - std::min(n, preferred); };
  *std::min_element(indices.begin(), indices.end(),
                    [&](std::size_t p, std::size_t q) { return distance(p) < distance(q); }) = preferred;
}

double count_turns(const Knobs& knobs) {
  double count = 1;
  for (const Knob& knob : knobs) count *= static_cast<double>(knob.indices.size());
  return count;
}

std::vector<Turns> all_turns(const Knobs& knobs) {
  std::vector<Turns> all(static_cast<std::size_t>(count_turns(knobs)),
                         {std::vector<std::size_t>(knobs.size()), std::vector<std::string>(knobs.size())});
  for (std::size_t place = 0; place < all.size(); ++place) {
    for (std::size_t n = knobs.size(), rest = place; n-- > 0; rest /= knobs[n].indices.size()) {
      all[place].indices[n] = knobs[n].indices[rest % knobs[n].indices.size()];
      all[place].options[n] = knobs[n].texts[all[place].indices[n]];
    }
  }
  return all;
}

std::optional<Panel> make_panel(const std::string& title, const Knobs& knobs, const Allowance& allowance,
                                const FigureSize& size, const FigureMaker& make) {
  if (count_turns(knobs) == 0) return std::nullopt;
  Panel panel = allowance.bytes
                    ? panel_for_page(title, knobs, static_cast<double>(*allowance.bytes), size, make)
                    : panel_for_pictures(title, knobs, allowance.results, size, make);
  return panel.figures.empty() ? std::nullopt : std::optional(std::move(panel));
}

}  // namespace afdfd
