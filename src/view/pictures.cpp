#include "view/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "figure/picture.hpp"
#include "output/staged_file.hpp"
#include "view/control_role.hpp"
#include "view/file_stems.hpp"
#include "view/maps.hpp"
#include "view/panels.hpp"

namespace afdfd {
namespace {

/// Of a monitor's results, unless it was named.
constexpr std::size_t kUsualResults = 2;

/// With the options that tell it from the panel's other figures.
std::string picture_name(const Subject& subject, const Panel& panel, const Figure& figure) {
  using Role = ControlRole;
  std::string name = panel.title;
  for (std::size_t n = 0; n < panel.controls.size(); ++n) {
    const Role role = role_of(panel.controls[n], n, subject.sweep());
    const bool varies = std::any_of(panel.figures.begin(), panel.figures.end(), [&](const Figure& other) {
      return other.options[n] != figure.options[n];
    });
    const bool is_brightest = role == Role::time && !subject.selection.names("time");
    if (role == Role::result || (varies && role != Role::position && role != Role::place && !is_brightest))
      name += " " + figure.options[n];
  }
  return name;
}

/// With the options that its axes do not show. The monitor may be empty.
std::string caption_of(const Subject& subject, const Panel& panel, const Figure& figure,
                       const std::string& monitor) {
  using Role = ControlRole;
  std::vector<std::string> parts;
  if (!monitor.empty()) parts.push_back("monitor: " + monitor);
  for (std::size_t n = 0; n < panel.controls.size(); ++n) {
    const Role role = role_of(panel.controls[n], n, subject.sweep());
    const std::string& option = figure.options[n];
    const bool is_on_axes = role == Role::result || role == Role::part || role == Role::plane;
    if (option.empty() || is_on_axes) continue;
    const bool names_itself =
        role == Role::point || role == Role::position || role == Role::cut || role == Role::place;
    parts.push_back(names_itself ? option
                                 : fmt::format("{}{}{}", panel.controls[n].name,
                                               role == Role::source ? ": " : " = ", option));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

/// A line break of the title's own would pass for the start of the caption.
std::string picture_heading(std::string title, const std::string& caption) {
  std::replace(title.begin(), title.end(), '\n', ' ');
  return title + (title.empty() || caption.empty() ? "" : "\n") + caption;
}

class Album {
 public:
  Album(const Subject& subject, std::filesystem::path folder, Warnings& warnings)
      : subject_(subject), folder_(std::move(folder)), warnings_(warnings) {}

  const std::vector<std::filesystem::path>& files() const { return files_; }

  void draw(const Drawing& drawing) {
    using Kind = Drawing::Kind;
    const Allowance allowance = drawing.text.empty() ? Allowance{.results = kUsualResults} : Allowance{};
    if (drawing.kind == Kind::monitor) {
      if (const auto stored = subject_.monitors();
          std::find(stored.begin(), stored.end(), drawing.name) == stored.end())
        return;
      for (const auto make : {pattern_panel, curve_panel, sweep_map_panel, trace_panel, snapshot_panel})
        add(make(subject_, drawing.name, allowance), drawing, drawing.name);
      add(field_panel(subject_, drawing.name, false, {}), drawing, drawing.name);
    } else if (drawing.kind == Kind::field) {
      for (const std::string& monitor : subject_.monitors())
        add(field_panel(subject_, monitor, true, {}), drawing, monitor);
    } else if (subject_.scene != nullptr) {
      add(drawing.kind == Kind::tensor ? tensor_panel(subject_, drawing, {})
                                       : device_panel(subject_, drawing.kind == Kind::cells, {}),
          drawing);
    }
  }

 private:
  void add(const std::optional<Panel>& panel, const Drawing& drawing, const std::string& monitor = "") {
    if (!panel) return;
    const std::string heading = monitor + subject_.remark_on(monitor);
    for (const Figure& figure : panel->figures)
      add(picture_name(subject_, *panel, figure),
          caption_of(subject_, *panel, figure, heading == "fields" ? "" : heading), figure, drawing);
    for (const std::string& note : panel->notes) {
      // The usual pictures are meant to leave results out.
      if (!drawing.text.empty() || note.find("choices of result,") == std::string::npos)
        warnings_.add(fmt::format("the pictures of {}: {}", panel->title, note));
    }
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
    files_.push_back(folder_ / (stems_.take(stem_for_phrase(name)) + ".png"));
    replace_file(files_.back(), to_png(picture_heading(subject_.title(), caption), plots));
  }

  const Subject& subject_;
  std::filesystem::path folder_;
  Warnings& warnings_;
  std::vector<std::filesystem::path> files_;
  DistinctStems stems_{'~'};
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
    return "no 'fields' monitor has results at that place, for that source";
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
