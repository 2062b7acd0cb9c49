#include "input/errors.hpp"

#include <fmt/core.h>

#include <charconv>
#include <memory>

#include "input/scene_limits.hpp"

namespace afdfd {
namespace {

std::string lines_of(const std::set<Errors::Placed>& errors) {
  std::string text;
  std::size_t count = 0;
  for (const auto& [file, line, column, message] : errors) {
    if (count > 0) text += '\n';
    text += ++count <= kMostErrors
                ? message
                : fmt::format("{}: error: there are more errors than the {} that one run shows", file,
                              kMostErrors);
  }
  return text;
}

class GatheredErrors final : public InputError {
 public:
  explicit GatheredErrors(const std::set<Errors::Placed>& errors)
      : InputError({}, ""),
        errors_(std::make_shared<const std::set<Errors::Placed>>(errors)),
        lines_(lines_of(errors)) {}

  const char* what() const noexcept override { return lines_.what(); }
  const std::set<Errors::Placed>& errors() const { return *errors_; }

 private:
  // Copying an exception must not throw.
  std::shared_ptr<const std::set<Errors::Placed>> errors_;
  std::runtime_error lines_;
};

/// Removes ":12" from the end of a place. Zero if there is no such number.
int take_last_number(std::string_view& place) {
  const std::size_t colon = place.rfind(':');
  const char* end = place.data() + place.size();
  int number = 0;
  if (colon == std::string_view::npos || std::from_chars(place.data() + colon + 1, end, number).ptr != end)
    return 0;
  place = place.substr(0, colon);
  return number;
}

/// An InputError has its place only in its text.
Errors::Placed with_its_place(std::string_view message) {
  std::string_view place = message.substr(0, message.find(": error: "));
  const int column = take_last_number(place);
  const int line = take_last_number(place);
  return {std::string(place), line, column, std::string(message)};
}

}  // namespace

void skip_follow_on() { throw GatheredErrors(std::set<Errors::Placed>{}); }

void Errors::add(const InputError& error) {
  has_failed_ = true;
  if (const auto* gathered = dynamic_cast<const GatheredErrors*>(&error)) {
    for (const Placed& one : gathered->errors()) keep(one);
  } else {
    keep(with_its_place(error.what()));
  }
}

void Errors::keep(Placed error) {
  errors_.insert(std::move(error));
  if (errors_.size() > kMostErrors + 1) errors_.erase(std::prev(errors_.end()));
}

bool Errors::is_full() const { return errors_.size() > kMostErrors; }

void Errors::raise() const {
  if (has_failed_) throw GatheredErrors(errors_);
}

}  // namespace afdfd
