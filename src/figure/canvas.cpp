#include "figure/canvas.hpp"

#include <cmath>
#include <cstdint>
#include <numbers>

#include "afdfd/core/error.hpp"

namespace afdfd {
namespace {

constexpr double kDigitHeightInEms = 0.73;

void require_cairo_success(cairo_status_t status) {
  if (status != CAIRO_STATUS_SUCCESS)
    throw RunError(std::string("cannot draw a picture: ") + cairo_status_to_string(status));
}

cairo_status_t append_png_bytes(void* png, const unsigned char* bytes, unsigned int count) noexcept {
  try {
    static_cast<std::string*>(png)->append(reinterpret_cast<const char*>(bytes), count);
    return CAIRO_STATUS_SUCCESS;
  } catch (const std::bad_alloc&) {
    return CAIRO_STATUS_NO_MEMORY;
  }
}

std::uint32_t packed_pixel(const Color& color) {
  const auto byte = [](double share) { return static_cast<std::uint32_t>(std::lround(255 * share)); };
  return 0xFF000000U | byte(color.red) << 16 | byte(color.green) << 8 | byte(color.blue);
}

}  // namespace

Canvas::Canvas(int width, int height)
    : surface_(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height), cairo_surface_destroy),
      context_(cairo_create(surface_.get()), cairo_destroy) {
  require_cairo_success(cairo_status(context_.get()));
  cairo_set_source_rgb(context_.get(), kPaper.red, kPaper.green, kPaper.blue);
  cairo_paint(context_.get());
  cairo_set_line_cap(context_.get(), CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(context_.get(), CAIRO_LINE_JOIN_ROUND);
}

void Canvas::trace_path(std::span<const Pixel> points) {
  cairo_new_sub_path(context_.get());
  for (const Pixel& point : points) cairo_line_to(context_.get(), point.x, point.y);
}

void Canvas::trace_line(Pixel from, Pixel to) {
  cairo_move_to(context_.get(), std::round(from.x), std::round(from.y));
  cairo_line_to(context_.get(), std::round(to.x), std::round(to.y));
}

void Canvas::trace_box(const PixelBox& box) {
  const double left = std::round(box.left);
  const double top = std::round(box.top);
  cairo_rectangle(context_.get(), left, top, std::round(box.right) - left, std::round(box.bottom) - top);
}

void Canvas::trace_disc(Pixel centre, double radius) {
  cairo_new_sub_path(context_.get());
  cairo_arc(context_.get(), centre.x, centre.y, radius, 0, 2 * std::numbers::pi);
}

void Canvas::stroke(const Pen& pen, double travelled) {
  std::vector<double> dashes = pen.dashes;
  for (double& length : dashes) length *= pen.width;
  cairo_set_dash(context_.get(), dashes.data(), static_cast<int>(dashes.size()),
                 dashes.empty() ? 0 : travelled);
  cairo_set_line_width(context_.get(), pen.width);
  cairo_set_source_rgba(context_.get(), pen.color.red, pen.color.green, pen.color.blue, pen.opacity);
  cairo_stroke(context_.get());
}

void Canvas::fill(const Color& color, double opacity) {
  cairo_set_source_rgba(context_.get(), color.red, color.green, color.blue, opacity);
  cairo_fill(context_.get());
}

void Canvas::write(const Font& font, const std::string& text, Pixel at, TextAlign align, const Color& color) {
  if (align != TextAlign::left) at.x -= font.width(text) / (align == TextAlign::centre ? 2 : 1);
  cairo_set_source_rgb(context_.get(), color.red, color.green, color.blue);
  cairo_move_to(context_.get(), std::round(at.x), std::round(at.y + kDigitHeightInEms * font.em() / 2));
  font.show(context_.get(), text);
  cairo_new_path(context_.get());
}

void Canvas::write_block(const Font& font, const std::vector<std::string>& lines, Pixel middle) {
  double y = middle.y - (font.height(lines) - font.line_height()) / 2;
  for (const auto& line : lines) {
    write(font, line, {middle.x, y}, TextAlign::centre);
    y += font.line_height();
  }
}

void Canvas::write_block_upwards(const Font& font, const std::vector<std::string>& lines, Pixel middle) {
  const cairo_matrix_t quarter_turn{0, -1, 1, 0, std::round(middle.x), std::round(middle.y)};
  cairo_set_matrix(context_.get(), &quarter_turn);
  write_block(font, lines, {});
  cairo_identity_matrix(context_.get());
}

void Canvas::paint_row(Pixel start, std::span<const Color> colors) {
  cairo_surface_t* surface = surface_.get();
  const long top = std::lround(start.y);
  if (top < 0 || top >= cairo_image_surface_get_height(surface)) return;
  cairo_surface_flush(surface);
  auto* row = reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(surface) +
                                               top * cairo_image_surface_get_stride(surface));
  const long width = cairo_image_surface_get_width(surface);
  long x = std::lround(start.x);
  for (const Color& color : colors) {
    if (x >= 0 && x < width) row[x] = packed_pixel(color);
    ++x;
  }
  cairo_surface_mark_dirty(surface);
}

std::string Canvas::png() const {
  require_cairo_success(cairo_status(context_.get()));
  std::string bytes;
  require_cairo_success(cairo_surface_write_to_png_stream(surface_.get(), append_png_bytes, &bytes));
  return bytes;
}

}  // namespace afdfd
