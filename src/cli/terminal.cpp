#include "cli/terminal.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "core/escapes.hpp"

namespace afdfd {
namespace {

constexpr const char* kBoldRed = "\x1b[1;31m";
constexpr const char* kBoldMagenta = "\x1b[1;35m";
constexpr const char* kPlainText = "\x1b[0m";

bool wants_colour() {
  const char* refusal = std::getenv("NO_COLOR");
  return is_capable_terminal() && (refusal == nullptr || *refusal == '\0');
}

/// A warning starts with its label, and an error has its place before it.
std::string with_coloured_label(std::string message) {
  const bool is_warning = message.starts_with("warning:");
  const std::size_t start = is_warning ? 0 : message.find(" error:");
  if (start == std::string::npos) return message;
  message.insert(message.find(':', start) + 1, kPlainText);
  return is_warning ? kBoldMagenta + message : message.insert(start + 1, kBoldRed);
}

}  // namespace

bool is_capable_terminal() {
  const char* term = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (term == nullptr || std::string_view(term) != "dumb");
}

void print_message(const std::string& message) {
  const std::string line = printable(message) + "\n";
  // A closed log must not end the run, so the outcome is ignored.
  std::fputs((wants_colour() ? with_coloured_label(line) : line).c_str(), stderr);
}

}  // namespace afdfd
