#include "input/stl_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>

#include "afdfd/core/error.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

bool is_coordinate(std::string_view word) {
  // Assimp gathers the digits before the point, and those of the exponent, in 64 bits.
  constexpr std::size_t kMostDigits = 19;
  const std::size_t exponent = std::min(word.find('e'), word.size());
  if (std::min(word.find('.'), exponent) > kMostDigits || word.size() - exponent > kMostDigits) return false;
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc{} && end == word.data() + word.size() && std::isfinite(value);
}

class StlText {
 public:
  StlText(std::string& text, const std::string& file) : text_(text), file_(file) {}

  std::vector<int> prepare() {
    for (; at_ < text_.size(); ++at_, ++line_) {
      for (std::string_view word = next_word(); !word.empty(); word = next_word()) take(word);
    }
    require_whole_facet();
    text_.erase(0, text_.find("solid"));
    return std::move(facet_lines_);
  }

 private:
  /// Empty at the end of the line.
  std::string_view next_word() {
    const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
    while (at_ < text_.size() && is_blank(text_[at_])) ++at_;
    const std::size_t start = at_;
    while (at_ < text_.size() && !is_blank(text_[at_]) && text_[at_] != '\n') ++at_;
    return std::string_view(text_).substr(start, at_ - start);
  }

  char* start_of(std::string_view word) { return &text_[word.data() - text_.data()]; }
  void blank(std::string_view word) { std::fill_n(start_of(word), word.size(), ' '); }

  void take(std::string_view word) {
    if (word.starts_with("solid") || (is_in_solid_ && word.starts_with("endsolid"))) {
      require_whole_facet();
      is_in_solid_ = word.starts_with("solid");
      blank(word.substr(is_in_solid_ ? std::strlen("solid") : std::strlen("endsolid")));
      for (word = next_word(); !word.empty(); word = next_word()) blank(word);
    } else if (word == "facet") {
      take_facet();
    } else if (!is_in_solid_) {
      blank(word);
    } else if (word == "vertex" && corners_ < 3) {  // some programs repeat the first
      take_vertex();
    }
  }

  /// The normal is not used, and some programs write that of a sliver as -1.#IND.
  void take_facet() {
    require_whole_facet();
    if (!is_in_solid_) fail(line_, "this facet is in no solid; an STL file in text starts with 'solid'");
    facet_lines_.push_back(line_);
    corners_ = 0;
    const bool has_normal = next_word() == "normal";
    for (int n = 0; n < 3; ++n) {
      const std::string_view word = next_word();
      if (!has_normal || word.empty())
        fail(line_, "this facet is cut short; it needs 'normal' and three numbers");
      blank(word);
      *start_of(word) = '0';
    }
  }

  void take_vertex() {
    for (int n = 0; n < 3; ++n) {
      const std::string_view word = next_word();
      if (word.empty()) fail(line_, "this vertex is cut short; it needs three numbers");
      if (!is_coordinate(word))
        fail(line_, fmt::format("'{:.40}' is cut short or is not a finite number", word));
    }
    ++corners_;
  }

  void require_whole_facet() const {
    if (corners_ < 3) fail(facet_lines_.back(), "this facet is cut short; it needs three vertices");
  }

  [[noreturn]] void fail(int line, const std::string& cause) const {
    throw InputError({file_, line, 1}, cause);
  }

  std::string& text_;
  const std::string& file_;
  std::size_t at_ = 0;
  int line_ = 1;
  bool is_in_solid_ = false;
  /// Of the last facet.
  int corners_ = 3;
  std::vector<int> facet_lines_;
};

}  // namespace

std::vector<int> prepare_stl_text(std::string& text, const std::string& file) {
  if (text.starts_with("\ufeff")) text.erase(0, 3);
  text.resize(std::min(text.find('\0'), text.size()));
  text = lower_case(std::move(text));
  const char in_place_of_return = text.find('\n') == std::string::npos ? '\n' : ' ';
  for (char& c : text) c = c == '\r' ? in_place_of_return : c == '\f' ? ' ' : c == ',' ? '.' : c;
  return StlText(text, file).prepare();
}

}  // namespace afdfd
