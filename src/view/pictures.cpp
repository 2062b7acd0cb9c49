#include "view/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "figure/picture.hpp"
#include "output/staged_file.hpp"
#include "view/maps.hpp"
#include "view/panels.hpp"

namespace afdfd {
namespace {

/// Of a monitor's results, unless it was named.
constexpr std::size_t kUsualResults = 2;

/// Letters, digits and a few signs, with a dash for each stretch of anything else.
std::string file_stem(const std::string& text) {
  constexpr std::size_t kLongest = 120;
  std::string stem;
  for (std::size_t n = 0; n < text.size() && stem.size() < kLongest; ++n) {
    const char c = text[n];
    const bool is_plain =
        (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
    if (is_plain || (c == '.' && !stem.empty())) {
      stem += c;
    } else if (text.compare(n, 2, "µ") == 0) {
      stem += 'u';
      ++n;
    } else if (c == '-' && !stem.empty()) {
      stem += '-';
    } else if (!stem.empty() && stem.back() != '-') {
      stem += '-';
    }
  }
  while (stem.ends_with('-')) stem.pop_back();
  return stem.empty() ? "picture" : stem;
}

class Album {
 public:
  Album(const Subject& subject, std::filesystem::path folder, Warnings& warnings)
      : subject_(subject), folder_(std::move(folder)), warnings_(warnings) {}

  const std::vector<std::filesystem::path>& files() const { return files_; }

  void draw(const Drawing& drawing) {
    using Kind = Drawing::Kind;
    if (drawing.kind == Kind::monitor) {
      if (const auto stored = subject_.monitors();
          std::find(stored.begin(), stored.end(), drawing.name) == stored.end())
        return;
      for (const auto make : {pattern_panel, curve_panel, sweep_map_panel, trace_panel, snapshot_panel})
        add(make(subject_, drawing.name, {}), drawing);
      add(field_panel(subject_, drawing.name, false, {}), drawing);
    } else if (drawing.kind == Kind::field) {
      for (const std::string& monitor : subject_.monitors())
        add(field_panel(subject_, monitor, true, {}), drawing);
    } else if (subject_.scene != nullptr) {
      add(drawing.kind == Kind::tensor ? tensor_panel(subject_, drawing, {})
                                       : device_panel(subject_, drawing.kind == Kind::cells, {}),
          drawing);
    }
  }

 private:
  void add(const std::optional<Panel>& panel, const Drawing& drawing) {
    if (!panel) return;
    std::vector<std::set<std::string>> options(panel->controls.size());
    for (const Figure& figure : panel->figures) {
      for (std::size_t n = 0; n < options.size(); ++n) options[n].insert(figure.options[n]);
    }
    std::set<std::string> results;
    for (const Figure& figure : panel->figures) {
      std::string name = panel->title;
      std::vector<std::string> caption;
      for (std::size_t n = 0; n < options.size(); ++n) {
        const std::string& control = panel->controls[n].name;
        const std::string& option = figure.options[n];
        const bool is_kind = control == "result" || control == "part";
        if (control == "result" && (results.size() < kUsualResults || !drawing.text.empty()))
          results.insert(option);
        if (control == "result" && !results.contains(option)) name.clear();
        if (!name.empty() && ((options[n].size() > 1 && control != "position") || control == "result"))
          name += " " + option;
        if (option.empty() || is_kind || control == "plane" || (control == "run" && option == "0")) continue;
        caption.push_back(option.find(" = ") != std::string::npos ? option : control + " " + option);
      }
      if (!name.empty()) add(name, fmt::format("{}", fmt::join(caption, ", ")), figure, drawing);
    }
    if (drawing.text.empty()) return;
    for (const std::string& note : panel->notes)
      warnings_.add(fmt::format("the pictures of {}: {}", panel->title, note));
  }

  void add(const std::string& name, const std::string& caption, const Figure& figure,
           const Drawing& drawing) {
    const auto* fields = std::get_if<FieldPlot>(&figure.content);
    if (fields == nullptr) return save(name, caption, std::get<std::vector<Plot>>(figure.content));
    const auto save_part = [&](const FieldComponent& component, Part part) {
      constexpr std::array kPrefixes{"", "imag ", "abs ", "phase "};
      save(name + " " + kPrefixes[static_cast<int>(part)] + component.name, caption,
           {field_part(*fields, component, part)});
    };
    if (drawing.kind == Drawing::Kind::field) {
      for (const FieldComponent& component : fields->components) {
        if (component.name == drawing.name) save_part(component, drawing.part.value_or(Part::real));
      }
      return;
    }
    const FieldComponent& first = fields->components.front();
    const auto length = std::find_if(
        fields->components.begin(), fields->components.end(),
        [&](const FieldComponent& other) { return other.is_length && other.unit == first.unit; });
    save_part(first, Part::real);
    save_part(length != fields->components.end() ? *length : first, Part::magnitude);
  }

  void save(const std::string& name, const std::string& caption, const std::vector<Plot>& plots) {
    // Some file systems do not tell the cases apart.
    const std::string stem = file_stem(name);
    std::string lower = stem;
    std::transform(stem.begin(), stem.end(), lower.begin(),
                   [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; });
    const int copy = ++uses_[lower];
    const std::string title = subject_.title();
    files_.push_back(folder_ / (copy > 1 ? fmt::format("{}~{}.png", stem, copy) : stem + ".png"));
    replace_file(files_.back(),
                 to_png(title + (title.empty() || caption.empty() ? "" : "\n") + caption, plots));
  }

  const Subject& subject_;
  std::filesystem::path folder_;
  Warnings& warnings_;
  std::vector<std::filesystem::path> files_;
  std::map<std::string, int> uses_;
};

std::vector<Drawing> usual_drawings(const Subject& subject) {
  using Kind = Drawing::Kind;
  std::vector<Drawing> drawings{{Kind::device}};
  if (subject.file == nullptr) drawings.push_back({Kind::cells});
  if (subject.file == nullptr || (subject.scene != nullptr && subject.first_device().has_graded_material())) {
    for (const Field field : kFields) drawings.push_back({Kind::tensor, "", field});
  }
  for (const std::string& monitor : subject.monitors()) drawings.push_back({Kind::monitor, monitor});
  return drawings;
}

std::string why_not_drawn(const Subject& subject, const Drawing& drawing) {
  if (drawing.kind == Drawing::Kind::field)
    return "no 'fields' monitor has results there; add one to the scene";
  if (drawing.kind == Drawing::Kind::monitor)
    return "this monitor has no results that vary over frequency, time, angle or a sweep";
  if (subject.scene == nullptr) return "that needs the scene, which could not be read again";
  if (!subject.first_device().can_be_sampled()) return "the grid is too large for the memory here";
  return "it is zero everywhere on these planes";
}

}  // namespace

std::vector<std::filesystem::path> write_pictures(const Subject& subject,
                                                  const std::vector<Drawing>& drawings,
                                                  const std::filesystem::path& folder, Warnings& warnings) {
  Album album(subject, folder, warnings);
  const Drawing* empty = nullptr;
  for (const Drawing& drawing : drawings) {
    const std::size_t before = album.files().size();
    album.draw(drawing);
    if (album.files().size() == before && empty == nullptr) empty = &drawing;
  }
  if (empty != nullptr)
    throw InputError({"--draw " + empty->text}, "nothing is drawn: " + why_not_drawn(subject, *empty));
  if (drawings.empty()) {
    for (const Drawing& drawing : usual_drawings(subject)) album.draw(drawing);
  }
  return album.files();
}

}  // namespace afdfd
