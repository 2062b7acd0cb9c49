#include <fmt/core.h>

#include <sstream>

#include "afdfd/core/version.hpp"
#include "cli/help.hpp"
#include "cli/help_topics.hpp"

namespace afdfd {
namespace {

/// A bare - or ' would be set as a hyphen or a curly quote, which no shell takes.
std::string roff(const std::string& text) {
  std::string escaped;
  for (const char c : text)
    escaped += c == '-' ? "\\-" : c == '\'' ? "\\(aq" : c == '\\' ? "\\e" : std::string(1, c);
  return escaped;
}

/// No line may start with a full stop, which marks a request.
std::string roff_lines(const std::string& text) {
  std::string lines;
  std::istringstream filled(wrapped("", roff(text), 0));
  for (std::string line; std::getline(filled, line);)
    lines += (line.starts_with('.') ? "\\&" : "") + line + "\n";
  return lines;
}

std::string roff_bold(const std::string& text) { return "\\fB" + roff(text) + "\\fR"; }

std::string roff_item(const std::string& term, const std::string& meaning) {
  return ".TP\n" + term + "\n" + roff_lines(meaning + ".");
}

std::string roff_section(const std::string& title, const std::vector<Explained>& items) {
  std::string text = ".SH " + title + "\n";
  for (const Explained& item : items) text += roff_item(roff_bold(item.term), item.meaning);
  return text;
}

std::string flag_roff(const Flag& flag) {
  std::string term = roff_bold(flag.name);
  if (!flag.short_name.empty()) term = roff_bold(flag.short_name) + ", " + term;
  if (!flag.value.empty()) term += " \\fI" + roff(flag.value) + "\\fR";
  return roff_item(term, flag_meaning(flag));
}

}  // namespace

std::string man_page() {
  std::string text =
      fmt::format(".TH AFDFD 1 {} \"afdfd {}\" \"User Commands\"\n", AFDFD_DATE, program_version());
  text +=
      ".nh\n.ad l\n.SH NAME\nafdfd \\- solve Maxwell's equations in fully anisotropic media\n.SH "
      "SYNOPSIS\n.nf\n";
  for (const std::string& usage : kUsages) text += roff_bold("afdfd") + " " + roff(usage) + "\n";
  text += ".fi\n.SH DESCRIPTION\n";
  for (const std::string& paragraph : kDescription)
    text += (&paragraph == &kDescription.front() ? "" : ".PP\n") + roff_lines(paragraph);
  text += ".SH OPTIONS\n";
  for (const FlagGroup& group : flag_groups()) {
    text += ".SS " + group.title + "\n";
    for (const Flag& flag : group.flags) text += flag_roff(flag);
  }
  return text + roff_section("ENVIRONMENT", kEnvironment) + roff_section("EXIT STATUS", kExitStatuses) +
         roff_section("EXAMPLES", kCommandExamples) + ".SH SEE ALSO\n" +
         roff_lines(
             "The manual is installed in share/doc/afdfd. Its page reference.md lists every key of a scene.");
}

}  // namespace afdfd
