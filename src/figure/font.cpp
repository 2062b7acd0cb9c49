#include "figure/font.hpp"

#include <algorithm>
#include <string_view>

#include "afdfd/core/error.hpp"
#include "core/escapes.hpp"

namespace afdfd {
namespace {

/// More than fit in any picture. It keeps the cost of measuring low.
constexpr std::size_t kMostLetters = 600;

/// Cairo fails on a stray byte or a noncharacter.
std::vector<std::string_view> drawable_letters(std::string_view text) {
  std::vector<std::string_view> letters;
  while (!text.empty()) {
    const Character character = take_character(text);
    letters.push_back(character.is_printable() ? character.bytes : character.code ? " " : "\uFFFD");
  }
  return letters;
}

/// With an ellipsis in place of all but `kept` of them.
std::string joined_letters(const std::vector<std::string_view>& letters, std::size_t kept) {
  std::string text;
  const std::size_t head = kept < letters.size() ? kept / 2 : letters.size();
  for (std::size_t i = 0; i < head; ++i) text += letters[i];
  if (head == letters.size()) return text;
  text += "…";
  for (std::size_t i = letters.size() - (kept - head); i < letters.size(); ++i) text += letters[i];
  return text;
}

std::string drawable_text(const std::string& text) {
  return joined_letters(drawable_letters(text), kMostLetters);
}

}  // namespace

Font::Font(double em) : em_(em) {
  cairo_font_face_t* face =
      cairo_toy_font_face_create("DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  // The desktop's settings, such as coloured fringes for its screen, must not reach a picture.
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
  cairo_matrix_t size;
  cairo_matrix_t identity;
  cairo_matrix_init_scale(&size, em, em);
  cairo_matrix_init_identity(&identity);
  face_.reset(cairo_scaled_font_create(face, &size, &identity, options), cairo_scaled_font_destroy);
  cairo_font_options_destroy(options);
  cairo_font_face_destroy(face);
  if (const auto status = cairo_scaled_font_status(face_.get()); status != CAIRO_STATUS_SUCCESS)
    throw RunError(std::string("cannot load the font DejaVu Sans for a picture: ") +
                   cairo_status_to_string(status));
  // With no font installed, Cairo falls back on one of its own, which has no minus sign.
  if (cairo_scaled_font_get_type(face_.get()) == CAIRO_FONT_TYPE_USER)
    throw RunError("pictures need a font, and none was found; install DejaVu Sans (fonts-dejavu-core)");
}

double Font::width(const std::string& text) const {
  cairo_text_extents_t extents{};
  cairo_scaled_font_text_extents(face_.get(), drawable_text(text).c_str(), &extents);
  return extents.x_advance;
}

double Font::width(const std::vector<std::string>& lines) const {
  double most = 0;
  for (const auto& line : lines) most = std::max(most, width(line));
  return most;
}

std::string Font::shortened(const std::string& text, double room) const {
  if (width(text) <= room) return text;
  const auto letters = drawable_letters(text);
  std::size_t fitting = 0;
  std::size_t too_many = std::min(letters.size(), kMostLetters);
  while (too_many > fitting + 1) {
    const std::size_t kept = (fitting + too_many) / 2;
    (width(joined_letters(letters, kept)) <= room ? fitting : too_many) = kept;
  }
  return joined_letters(letters, fitting);
}

std::vector<std::string> Font::filled_lines(const std::string& text, double room,
                                            std::size_t most_lines) const {
  std::vector<std::string> lines;
  std::string rest = drawable_text(text);
  while (lines.size() + 1 < most_lines && width(rest) > room) {
    std::size_t end = rest.find(' ');
    if (end == std::string::npos) break;
    for (std::size_t next = end; next != std::string::npos && width(rest.substr(0, next)) <= room;
         next = rest.find(' ', next + 1))
      end = next;
    lines.push_back(rest.substr(0, end));
    rest.erase(0, end + 1);
  }
  if (!rest.empty()) lines.push_back(rest);
  return lines;
}

std::vector<std::string> Font::wrapped(const std::string& text, double room, std::size_t most_lines) const {
  auto lines = filled_lines(text, room, most_lines);
  // Evened out, so that no word is left alone on the last line.
  for (int tenths = 9; tenths >= 5 && lines.size() > 1; --tenths) {
    const double less_room = room * tenths / 10;
    auto narrower = filled_lines(text, less_room, lines.size());
    if (narrower.empty() || width(narrower.back()) > less_room) break;
    lines = std::move(narrower);
  }
  for (auto& line : lines) line = shortened(line, room);
  return lines;
}

void Font::show(cairo_t* context, const std::string& text) const {
  cairo_set_scaled_font(context, face_.get());
  cairo_show_text(context, drawable_text(text).c_str());
}

}  // namespace afdfd
