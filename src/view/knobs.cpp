#include "view/knobs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "afdfd/core/vector.hpp"
#include "core/constants.hpp"
#include "figure/page.hpp"

namespace afdfd {
namespace {

constexpr double kMostFiguresOnPage = 400;
constexpr double kMostPicturesEach = 24;
constexpr double kMostCellsOnPage = 600 * 600;
constexpr double kMostCellsInPicture = 1600 * 1600;

void thin_out(Knobs& knobs, double most, std::vector<std::string>& notes) {
  std::vector<std::size_t> counts;
  for (const Knob& knob : knobs) counts.push_back(knob.indices.size());
  const auto excess = [&](std::size_t n) {
    constexpr std::array kWeights{0.25, 1.0, 0.15};  // by kind: a film needs many frames
    return static_cast<double>(counts[n] - 1) * kWeights[static_cast<int>(knobs[n].control.kind)];
  };
  while (std::accumulate(counts.begin(), counts.end(), 1.0, std::multiplies<double>()) >
         std::max(most, 1.0)) {
    std::size_t longest = 0;
    for (std::size_t n = 0; n < counts.size(); ++n) longest = excess(n) > excess(longest) ? n : longest;
    counts[longest] -= std::max<std::size_t>(1, counts[longest] / 8);
  }
  for (std::size_t n = 0; n < knobs.size(); ++n) {
    if (counts[n] == knobs[n].indices.size()) continue;
    notes.push_back(fmt::format("Of {} choices of {}, {} shown.", knobs[n].indices.size(),
                                knobs[n].control.name,
                                counts[n] == 1 ? "one is" : fmt::format("{} are", counts[n])));
    knobs[n].keep(counts[n]);
  }
}

void add_figures(Panel& panel, const Knobs& knobs, const FigureMaker& make, double most) {
  Index best = -1;
  for (Turns& turns : all_turns(knobs)) {
    Index preferred = 0;
    for (std::size_t n = 0; n < knobs.size(); ++n)
      preferred += turns.indices[n] == knobs[n].preferred ? 1 : 0;
    std::optional<FigureContent> content = make(turns, most);
    if (!content) continue;
    if (preferred > best) std::tie(best, panel.first) = std::pair(preferred, panel.figures.size());
    panel.figures.push_back({std::move(turns.options), std::move(*content)});
  }
}

Panel panel_within(const std::string& title, Knobs knobs, double most_figures, double total_size,
                   const FigureSize& size, const FigureMaker& make) {
  Panel panel{title, {}, {}};
  thin_out(knobs, most_figures, panel.notes);
  for (const Knob& knob : knobs) panel.controls.push_back(knob.control);
  const double most = std::min(total_size / count_turns(knobs),
                               std::isinf(total_size) ? kMostCellsInPicture : kMostCellsOnPage);
  if (most < size.whole) {
    panel.notes.push_back(
        fmt::format("About {:.2g}% of the samples are shown; the HDF5 file has all the results.",
                    100 * most / size.whole));
  }
  add_figures(panel, knobs, make, most);
  return panel;
}

}  // namespace

Knob Knob::of(Control control, std::vector<std::string> texts, std::size_t preferred) {
  std::vector<std::size_t> indices = indices_below(texts.size());
  return {std::move(control), std::move(texts), std::move(indices), preferred};
}

void Knob::keep(std::size_t count) {
  if (count >= indices.size()) return;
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
  Panel panel;
  if (allowance.is_for_pictures()) {
    Knobs fixed = knobs;
    double asked = 1;
    for (Knob& knob : fixed) {
      if (knob.is_asked) asked *= static_cast<double>(knob.indices.size());
      if (!knob.is_asked && knob.control.kind != Control::Kind::menu) knob.indices = {knob.preferred};
    }
    panel = panel_within(title, fixed, asked * kMostPicturesEach, kInfinity, size, make);
  } else {
    // What a sample takes is only a guess, until the figures show how many components they have.
    const auto room = static_cast<double>(allowance.bytes);
    double total = room / size.bytes_each;
    for (int tries = 0; tries < 6; ++tries) {
      const double figures = std::min(kMostFiguresOnPage, total / std::min(size.whole, size.least));
      panel = panel_within(title, knobs, figures, total, size, make);
      double bytes = 0;
      for (const Figure& figure : panel.figures) bytes += static_cast<double>(page_bytes(figure));
      if (bytes <= room) break;
      total = 0.9 * room / bytes *
              std::min(total, std::max(size.whole, size.least) * static_cast<double>(panel.figures.size()));
    }
  }
  return panel.figures.empty() ? std::nullopt : std::optional(std::move(panel));
}

}  // namespace afdfd
