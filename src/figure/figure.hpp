#pragma once

#include <complex>
#include <string>
#include <variant>
#include <vector>

// What the report and the pictures show, ready to draw: numbers are in the units that their labels name, and
// every string is plain UTF-8 text. A value that is NaN is a gap.

namespace afdfd {

struct PlanePoint {
  double x = 0;
  double y = 0;
};

/// Something drawn over a map.
struct Mark {
  enum class Role { outline, pml, source, monitor };
  /// A `box` has two opposite corners, which may make it a line. An `arrow` has its tail and its tip.
  enum class Form { path, box, dot, arrow };

  Role role = Role::outline;
  Form form = Form::path;
  std::vector<PlanePoint> points;
  /// May be empty.
  std::string label{};
};

struct Curve {
  /// May be empty.
  std::string name;
  std::vector<double> x;
  std::vector<double> y;
};

struct LinePlot {
  std::string x_label;
  std::string y_label;
  std::vector<Curve> curves;
  /// The values of x at which the material changes.
  std::vector<double> dividers{};
};

/// A curve's x is the angle in degrees, anticlockwise from the right. Its y is the radius.
struct PolarPlot {
  std::string angle_label;
  std::string radius_label;
  std::vector<Curve> curves;
  /// The radius at the centre and at the rim. Lower values are drawn at the centre.
  double low = 0;
  double high = 1;
  /// If so, the angle runs clockwise from the top instead.
  bool starts_at_top = false;
};

enum class Palette { diverging, sequential, cyclic, categories };

/// Values beyond its ends take the ends' colours.
struct ColorScale {
  Palette palette = Palette::sequential;
  std::string label;
  double low = 0;
  double high = 1;
  /// With `Palette::categories`, a value is an index of these.
  std::vector<std::string> categories{};
};

/// The cells of a map. Their edges ascend, and need not be evenly spaced.
struct Raster {
  std::string x_label;
  /// Empty for a strip: one row, with no y axis.
  std::string y_label;
  std::vector<double> x_edges;
  std::vector<double> y_edges;
  /// Whether a unit of x is as long as one of y.
  bool is_to_scale = false;
  std::vector<Mark> marks{};

  std::size_t columns() const { return x_edges.size() - 1; }
  std::size_t rows() const { return y_edges.size() - 1; }
};

struct MapPlot {
  Raster raster;
  /// One for each cell, with x varying fastest.
  std::vector<float> values;
  ColorScale scale;
};

struct Plot {
  /// May be empty.
  std::string title;
  std::variant<LinePlot, PolarPlot, MapPlot> content;
};

struct FieldComponent {
  /// As in "Ez" or "|E|".
  std::string name;
  std::string unit;
  /// As those of a map.
  std::vector<std::complex<float>> values;
  /// Its real part is coloured from -limit to limit, and its magnitude from 0 to limit.
  double limit = 1;
  /// Whether it is a vector's length, which has a magnitude and nothing else.
  bool is_length = false;
};

/// Complex fields on a plane, of which the reader chooses a component and a part. Those on a strip are drawn
/// as a curve, with a divider at the first point of each outline.
struct FieldPlot {
  Raster raster;
  /// The first is shown first.
  std::vector<FieldComponent> components;
  /// As time goes on, a value is multiplied by exp(j time_sign ωt).
  int time_sign = 1;
};

/// Plots side by side, or fields.
struct Figure {
  /// Its option for each of its panel's controls.
  std::vector<std::string> options;
  std::variant<std::vector<Plot>, FieldPlot> content;
};

struct Control {
  /// A `timeline` is a slider that can also be played.
  enum class Kind { menu, slider, timeline };

  std::string name;
  Kind kind = Kind::menu;
};

/// Shows one of its figures at a time. A control's options are those of the figures that agree with the
/// controls before it, in the order in which they come.
struct Panel {
  std::string title;
  std::vector<Control> controls;
  /// Never empty.
  std::vector<Figure> figures;
  /// The figure that is shown first.
  std::size_t first = 0;
  /// Sentences on what is reduced or left out.
  std::vector<std::string> notes{};
};

}  // namespace afdfd
