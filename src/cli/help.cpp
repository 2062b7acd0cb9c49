#include "cli/help.hpp"

#include <fmt/core.h>

#include "cli/help_topics.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kHelpIndent = 25;

std::string flag_help(const Flag& flag) {
  std::string term = flag.short_name.empty() ? flag.name : flag.short_name + ", " + flag.name;
  if (!flag.value.empty()) term += " " + flag.value;
  return wrapped("  " + term + "  ", flag_meaning(flag), kHelpIndent);
}

}  // namespace

std::string help_text() {
  std::string text = "Solves Maxwell's equations in fully anisotropic media.\n\nUsage:\n";
  for (const std::string& usage : kUsages) text += "  afdfd " + usage + "\n";
  text += "\n" + wrapped("", kDescription.front(), 0);
  for (const FlagGroup& group : flag_groups()) {
    text += "\n" + group.title + ":\n";
    for (const Flag& flag : group.flags) text += flag_help(flag);
  }
  text += "\nExamples:\n";
  for (const Explained& example : kCommandExamples)
    text += fmt::format("  {}\n      {}\n", example.term, example.meaning);
  text += "\nExit status:\n";
  for (const Explained& status : kExitStatuses)
    text += fmt::format("  {:10}{}\n", status.term, status.meaning);
  return text;
}

}  // namespace afdfd
