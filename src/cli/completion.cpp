#include "cli/completion.hpp"

#include <fmt/format.h>

#include "afdfd/core/error.hpp"
#include "cli/flags.hpp"
#include "core/embedded_file.hpp"
#include "core/text.hpp"

namespace afdfd {

/// The files under src/cli/completion. In each, a comment marks the place of the flags.
std::span<const EmbeddedFile> completion_frames();

namespace {

using ScriptLines = std::vector<std::string>;

/// Works in all three shells, for text with no backslash.
std::string shell_quoted(const std::string& text) {
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

std::string spaced(const std::vector<std::string>& words) { return fmt::format("{}", fmt::join(words, " ")); }

std::string bash_action(const Offer& offer) {
  if (offer.kind == Offer::kWords) return "_afdfd_words " + spaced(offer.words);
  if (offer.kind == Offer::kFiles) return "_afdfd_paths " + spaced(offer.words);
  if (offer.kind == Offer::kFolders) return "_afdfd_paths";
  return offer.kind == Offer::kKernels ? "_afdfd_kernels" : ":";
}

ScriptLines bash_lines() {
  ScriptLines lines;
  std::vector<std::string> names;
  for (const Flag& flag : all_flags()) {
    names.push_back(flag.name);
    if (flag.value.empty()) continue;
    lines.push_back(fmt::format("{}{}{}) {} ;;", flag.short_name, flag.short_name.empty() ? "" : " | ",
                                flag.name, bash_action(flag.offer)));
  }
  lines.push_back(fmt::format("*) if [[ $word == -* ]]; then _afdfd_words {}; else {}; fi ;;", spaced(names),
                              bash_action(input_argument().offer)));
  return lines;
}

std::string zsh_action(const Offer& offer) {
  if (offer.kind == Offer::kWords)
    return (offer.words.front().ends_with('=') ? "compadd -S \"\" - " : "compadd - ") + spaced(offer.words);
  if (offer.kind == Offer::kFiles)
    return fmt::format("_files -g \"*.({})(-.)\"", fmt::join(offer.words, "|"));
  if (offer.kind == Offer::kFolders) return "_files -/";
  return offer.kind == Offer::kKernels ? "_afdfd_kernels" : " ";
}

ScriptLines zsh_lines() {
  ScriptLines lines;
  for (const Flag& flag : all_flags()) {
    std::string rest = "[" + flag.help + "]";
    if (!flag.value.empty()) rest += ":" + flag.value + ":" + zsh_action(flag.offer);
    const std::string start = flag.repeats              ? "*"
                              : flag.short_name.empty() ? ""
                                                        : fmt::format("({} {})", flag.short_name, flag.name);
    lines.push_back(
        shell_quoted(fmt::format("{}{}{}{}", start, flag.name, flag.value.empty() ? "" : "=", rest)));
    if (!flag.short_name.empty())
      lines.push_back(
          shell_quoted(fmt::format("{}{}{}{}", start, flag.short_name, flag.value.empty() ? "" : "+", rest)));
  }
  lines.push_back(shell_quoted(":scene or results:" + zsh_action(input_argument().offer)));
  return lines;
}

std::string fish_action(const Offer& offer) {
  if (offer.kind == Offer::kWords) return spaced(offer.words);
  if (offer.kind == Offer::kFiles) return "(__afdfd_paths " + spaced(offer.words) + ")";
  if (offer.kind == Offer::kFolders) return "(__afdfd_paths)";
  return offer.kind == Offer::kKernels ? "(__afdfd_kernels)" : "";
}

ScriptLines fish_lines() {
  ScriptLines lines{"complete -c afdfd -f -a " + shell_quoted(fish_action(input_argument().offer))};
  for (const Flag& flag : all_flags()) {
    std::string line = "complete -c afdfd -l " + flag.name.substr(2);
    if (!flag.short_name.empty()) line += " -s " + flag.short_name.substr(1);
    if (!flag.value.empty()) line += " -x -a " + shell_quoted(fish_action(flag.offer));
    lines.push_back(line + " -d " + shell_quoted(flag.help));
  }
  return lines;
}

/// The lines take the place of the mark, and its indent.
std::string framed(std::string_view frame, const ScriptLines& lines) {
  constexpr std::string_view kMark = "# @FLAGS@";
  const std::size_t mark = frame.find(kMark);
  const std::size_t line_break = frame.rfind('\n', mark);
  return fmt::format("{}{}{}", frame.substr(0, mark),
                     fmt::join(lines, frame.substr(line_break, mark - line_break)),
                     frame.substr(mark + kMark.size()));
}

}  // namespace

std::string completion_script(const std::string& shell) {
  for (const EmbeddedFile& frame : completion_frames()) {
    if (frame.name == "afdfd." + shell)
      return framed(frame.text, shell == "bash" ? bash_lines() : shell == "zsh" ? zsh_lines() : fish_lines());
  }
  throw InputError({}, fmt::format("there is no completion for '{}'{}", shell,
                                   suggestion(shell, {"bash", "zsh", "fish"})));
}

}  // namespace afdfd
