#include "figure/page_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "figure/colors.hpp"
#include "figure/page_arrays.hpp"

namespace afdfd {
namespace {

using PageJson = nlohmann::json;

// In the order of their enumerations.
constexpr std::array kPageRoles{"outline", "pml", "source", "monitor"};
constexpr std::array kPageForms{"path", "box", "dot", "arrow"};
constexpr std::array kPagePalettes{"diverging", "sequential", "cyclic", "categories"};
constexpr std::array kPageControls{"menu", "slider", "timeline"};

std::string page_text(const PageJson& json) {
  return json.dump(-1, ' ', false, PageJson::error_handler_t::replace);
}

std::string css_color(const Color& color) {
  const auto byte = [](double share) { return std::lround(255 * std::clamp(share, 0.0, 1.0)); };
  return fmt::format("#{:02x}{:02x}{:02x}", byte(color.red), byte(color.green), byte(color.blue));
}

PageJson page_colors() {
  constexpr int steps = 256;  // even, so that zero has a colour of its own
  PageJson colors;
  for (const Palette palette : {Palette::diverging, Palette::sequential, Palette::cyclic})
    for (int step = 0; step <= steps; ++step)
      colors["palettes"][kPagePalettes.at(static_cast<std::size_t>(palette))].push_back(
          css_color(palette_color(palette, static_cast<double>(step) / steps)));
  for (std::size_t role = 0; role < kPageRoles.size(); ++role)
    colors["marks"][kPageRoles.at(role)] = css_color(mark_color(static_cast<Mark::Role>(role)));
  return colors;
}

/// Turns the parts of a page into JSON. Arrays, marks and rasters are kept once, however many figures have
/// them, and are named by their index.
class PagePacker {
 public:
  template <typename Item>
  PageJson operator()(const std::vector<Item>& items) {
    PageJson list = PageJson::array();
    for (const Item& item : items) list.push_back((*this)(item));
    return list;
  }

  PageJson operator()(const PageExpectation& entry) {
    return {{"name", entry.name},
            {"value", entry.value},
            {"wanted", entry.wanted},
            {"remark", entry.remark},
            {"passed", entry.passed ? PageJson(*entry.passed) : PageJson()}};
  }

  PageJson operator()(const PageSection& section) {
    return {{"title", section.title}, {"panels", (*this)(section.panels)}};
  }

  PageJson operator()(const Panel& panel) {
    return {{"title", panel.title},
            {"controls", (*this)(panel.controls)},
            {"figures", (*this)(panel.figures)},
            {"first", panel.first},
            {"notes", panel.notes}};
  }

  PageJson operator()(const Control& control) {
    return {{"name", control.name}, {"kind", kPageControls.at(static_cast<std::size_t>(control.kind))}};
  }

  PageJson operator()(const Figure& figure) {
    const bool is_field = std::holds_alternative<FieldPlot>(figure.content);
    return {{"options", figure.options}, {is_field ? "field" : "plots", std::visit(*this, figure.content)}};
  }

  PageJson operator()(const Plot& plot) {
    PageJson json = std::visit(*this, plot.content);
    json["title"] = plot.title;
    return json;
  }

  PageJson operator()(const LinePlot& plot) {
    return {{"kind", "line"},
            {"xLabel", plot.x_label},
            {"yLabel", plot.y_label},
            {"curves", curves(plot.curves)},
            {"dividers", plot.dividers}};
  }

  PageJson operator()(const PolarPlot& plot) {
    return {{"kind", "polar"},
            {"angleLabel", plot.angle_label},
            {"radiusLabel", plot.radius_label},
            {"curves", curves(plot.curves)},
            {"low", plot.low},
            {"high", plot.high},
            {"startsAtTop", plot.starts_at_top}};
  }

  PageJson operator()(const MapPlot& plot) {
    const ColorScale& scale = plot.scale;
    PageJson categories = PageJson::array();
    for (std::size_t i = 0; i < scale.categories.size(); ++i)
      categories.push_back({{"name", scale.categories[i]}, {"color", css_color(category_color(i))}});
    return {{"kind", "map"},
            {"raster", raster(plot.raster)},
            {"values",
             array(scale.palette == Palette::categories ? pack_categories(plot.values, categories.size())
                                                        : pack_cells(plot.values, scale.low, scale.high))},
            {"scale",
             {{"palette", kPagePalettes.at(static_cast<std::size_t>(scale.palette))},
              {"label", scale.label},
              {"low", scale.low},
              {"high", scale.high},
              {"categories", categories}}}};
  }

  PageJson operator()(const FieldPlot& plot) {
    return {{"raster", raster(plot.raster)},
            {"components", (*this)(plot.components)},
            {"timeSign", plot.time_sign},
            {"curveColor", css_color(curve_color(0))}};
  }

  PageJson operator()(const FieldComponent& component) {
    std::vector<float> parts;
    for (const std::complex<float> value : component.values) {
      parts.push_back(component.is_length ? std::abs(value) : value.real());
      if (!component.is_length) parts.push_back(value.imag());
    }
    return {{"name", component.name},
            {"unit", component.unit},
            {"values", array(pack_cells(parts, 0, component.limit))},
            {"limit", component.limit},
            {"isLength", component.is_length}};
  }

  /// The JSON of the list to which the indices refer.
  std::string shared() const {
    std::vector<std::string_view> texts(indices_.size());
    for (const auto& [text, index] : indices_) texts[index] = text;
    return fmt::format("[{}]", fmt::join(texts, ",\n"));
  }

 private:
  std::size_t share(const PageJson& json) {
    return indices_.emplace(page_text(json), indices_.size()).first->second;
  }

  std::size_t array(const PackedArray& packed) {
    return share({{"type", packed.type}, {"scale", packed.scale}, {"base64", packed.base64}});
  }

  PageJson curves(const std::vector<Curve>& curves) {
    PageJson list = PageJson::array();
    for (const Curve& curve : curves)
      list.push_back({{"name", curve.name},
                      {"color", css_color(curve_color(list.size()))},
                      {"x", array(pack_exactly(curve.x))},
                      {"y", array(pack_curve(curve.y))}});
    return list;
  }

  std::size_t marks(const std::vector<Mark>& marks) {
    PageJson list = PageJson::array();
    std::vector<double> x;
    std::vector<double> y;
    for (const Mark& mark : marks) {
      list.push_back({{"role", kPageRoles.at(static_cast<std::size_t>(mark.role))},
                      {"form", kPageForms.at(static_cast<std::size_t>(mark.form))},
                      {"label", mark.label},
                      {"count", mark.points.size()}});
      for (const PlanePoint& point : mark.points) {
        x.push_back(point.x);
        y.push_back(point.y);
      }
    }
    return share({{"list", list}, {"x", array(pack_curve(x))}, {"y", array(pack_curve(y))}});
  }

  std::size_t raster(const Raster& raster) {
    return share({{"xLabel", raster.x_label},
                  {"yLabel", raster.y_label},
                  {"xEdges", array(pack_exactly(raster.x_edges))},
                  {"yEdges", array(pack_exactly(raster.y_edges))},
                  {"isToScale", raster.is_to_scale},
                  {"marks", marks(raster.marks)}});
  }

  std::unordered_map<std::string, std::size_t> indices_;
};

}  // namespace

std::string page_json(const Page& page) {
  PagePacker pack;
  PageJson facts = PageJson::array();
  for (const auto& [name, value] : page.facts) facts.push_back({{"name", name}, {"value", value}});
  const PageJson content = {{"title", page.title},         {"facts", facts},
                            {"warnings", page.warnings},   {"expectations", pack(page.expectations)},
                            {"tables", page.tables},       {"sections", pack(page.sections)},
                            {"sceneText", page.scene_text}};
  return fmt::format("{{\"page\":{},\n\"colors\":{},\n\"shared\":{}}}", page_text(content),
                     page_text(page_colors()), pack.shared());
}

std::size_t page_bytes(const Panel& panel) {
  PagePacker pack;
  const std::size_t own_bytes = page_text(pack(panel)).size();
  return own_bytes + pack.shared().size();
}

}  // namespace afdfd
