#include "view/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "afdfd/core/version.hpp"
#include "view/expectations.hpp"
#include "view/labels.hpp"
#include "view/panels.hpp"
#include "view/stored_fields.hpp"
#include "view/value_tables.hpp"

namespace afdfd {
namespace {

/// The plotting library and the scene's text come on top.
constexpr std::size_t kBytesOfFigures = 11'000'000;
constexpr std::size_t kMostPanels = 60;
constexpr std::size_t kMostBytesOfText = 500'000;

using PanelMaker = std::function<std::optional<Panel>(const Allowance&)>;

/// Shares out the page's room. What one section leaves goes to the next.
class PageSections {
 public:
  explicit PageSections(Page& page) : page_(page) {}

  void add(const std::string& title, double share_of_rest, const std::vector<PanelMaker>& makers) {
    PageSection section{title, {}};
    auto room = static_cast<std::size_t>(share_of_rest * static_cast<double>(rest_));
    for (std::size_t n = 0; n < makers.size(); ++n) {
      if (section.panels.size() == kMostPanels) {
        section.panels.back().notes.emplace_back("Further monitors are left out; --pictures can draw them.");
        break;
      }
      std::optional<Panel> panel =
          makers[n]({1 + room / std::min(makers.size() - n, kMostPanels - section.panels.size())});
      if (!panel) continue;
      const std::size_t bytes = page_bytes(*panel);
      if (bytes > rest_) {
        page_.warnings.push_back(
            fmt::format("the page has no room for '{}'; --pictures can draw it", panel->title));
        continue;
      }
      room -= std::min(room, bytes);
      rest_ -= bytes;
      section.panels.push_back(std::move(*panel));
    }
    if (!section.panels.empty()) page_.sections.push_back(std::move(section));
  }

 private:
  Page& page_;
  std::size_t rest_ = kBytesOfFigures;
};

std::vector<PanelMaker> device_makers(const Subject& subject) {
  if (subject.scene == nullptr) return {};
  std::vector<PanelMaker> makers{[&](const Allowance& room) { return device_panel(subject, false, room); }};
  if (subject.file == nullptr)
    makers.emplace_back([&](const Allowance& room) { return device_panel(subject, true, room); });
  return makers;
}

std::vector<PanelMaker> tensor_makers(const Subject& subject) {
  std::vector<PanelMaker> makers;
  for (const Field field : kFields) {
    if (subject.scene == nullptr) break;
    makers.emplace_back([&subject, field](const Allowance& room) {
      return tensor_panel(subject, {Drawing::Kind::tensor, "", field}, room);
    });
  }
  return makers;
}

template <class Make>
PanelMaker monitor_maker(const Subject& subject, const std::string& monitor, Make make) {
  return [&subject, monitor, make](const Allowance& room) {
    std::optional<Panel> panel = make(subject, monitor, room);
    if (panel) panel->title += subject.remark_on(monitor);
    return panel;
  };
}

/// The room is shared among them all, so those that would surely be empty are left out.
std::vector<PanelMaker> result_makers(const Subject& subject) {
  std::vector<PanelMaker> makers;
  for (const std::string& monitor : subject.monitors()) {
    const auto has = [&](const char* name) { return subject.file->find(monitor, name) != nullptr; };
    if (has("Ex")) continue;
    if (has("directivity")) makers.push_back(monitor_maker(subject, monitor, pattern_panel));
    makers.push_back(monitor_maker(subject, monitor, curve_panel));
    if (!subject.sweep().empty()) makers.push_back(monitor_maker(subject, monitor, sweep_map_panel));
    if (has("E_t") || has("energy_t")) makers.push_back(monitor_maker(subject, monitor, trace_panel));
  }
  return makers;
}

std::vector<PanelMaker> field_makers(const Subject& subject) {
  const auto telling_fields = [](const Subject& shown, const std::string& monitor, const Allowance& room) {
    return field_panel(shown, monitor, false, room);
  };
  std::vector<PanelMaker> makers;
  for (const std::string& monitor : subject.monitors()) {
    if (StoredFields::is_in(*subject.file, monitor))
      makers.push_back(monitor_maker(subject, monitor, telling_fields));
    if (subject.file->find(monitor, "Ex_t") != nullptr)
      makers.push_back(monitor_maker(subject, monitor, snapshot_panel));
  }
  return makers;
}

std::vector<std::pair<std::string, std::string>> facts_of(const Subject& subject) {
  std::vector<std::pair<std::string, std::string>> facts;
  const auto add = [&](const std::string& name, const std::string& value) {
    if (!value.empty()) facts.emplace_back(name, value);
  };
  if (subject.file == nullptr) {
    add("method", fmt::format("{}, not solved", method_name(subject.scene->method)));
    add("cells", fmt::format("{:.0f}", subject.first_device().grid().cell_count()));
    add("set", overrides_text(subject.scene->overrides));
    add("program", fmt::format("afdfd {}", program_version()));
    return facts;
  }
  const StoredFile& file = *subject.file;
  add("method", file.text("method"));
  if (file.text("solver") != file.text("method")) add("solver", file.text("solver"));
  if (const std::optional<double> cells = file.number("cells")) add("cells", fmt::format("{:.0f}", *cells));
  if (const std::optional<double> step = file.number("time_step"))
    add("time step", quantity_text(*step, "s"));
  if (!file.sweep().empty())
    add("sweep", fmt::format("{} points over {}", file.sweep().point_count(), file.text("swept")));
  if (file.number("grids"))
    add("converged", "plots show the finest grid, and tables the extrapolated values");
  add("set", fmt::format("{}", fmt::join(file.lines("overrides"), ", ")));
  add("convention", subject.notation.convention == Convention::physics ? "exp(−iωt)" : "exp(+jωt)");
  add("program", "afdfd " + file.text("version"));
  return facts;
}

}  // namespace

Page report_page(const Subject& subject, const std::vector<Verdict>& verdicts) {
  Page page;
  page.title = subject.title();
  page.facts = facts_of(subject);
  page.expectations = page_expectations(subject, verdicts);
  page.tables = value_tables(subject);
  page.scene_text = subject.scene != nullptr ? subject.scene->text : subject.file->text("scene");
  if (page.scene_text.size() > kMostBytesOfText) {
    page.scene_text.resize(page.scene_text.rfind('\n', kMostBytesOfText) + 1);
    page.scene_text += "# The rest is too long for this page. The HDF5 file has it.\n";
  }
  const std::vector<PanelMaker> fields = field_makers(subject);
  PageSections sections(page);
  sections.add("Device", subject.file == nullptr ? 0.4 : 0.15, device_makers(subject));
  sections.add("Results", fields.empty() ? 0.75 : 0.35, result_makers(subject));
  sections.add("Fields", 0.8, fields);
  sections.add("Tensors", 0.95, tensor_makers(subject));
  return page;
}

}  // namespace afdfd
