#include "cli/help.hpp"

#include <fmt/core.h>

#include <sstream>

#include "afdfd/core/version.hpp"
#include "cli/flags.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kHelpWidth = 80;
constexpr std::size_t kHelpIndent = 25;

struct Explained {
  std::string term;
  std::string meaning;
};

const std::vector<std::string> kUsages{
    "scene.yaml [FLAG]...",
    "results.h5 --report FILE | --pictures FOLDER | --vtk FOLDER ...",
    "--examples | --example NAME | --schema | --help | --version",
};

const std::vector<std::string> kDescription{
    "A scene is a YAML file that names the frequencies, domain, materials, objects, sources and monitors; - "
    "reads it from standard input. A run prints a table of results and stores them all in an HDF5 file. "
    "Given "
    "that file in place of a scene, afdfd makes views of the stored results.",
    "Results go to standard output. Progress, warnings and errors go to standard error.",
};

const std::vector<Explained> kCommandExamples{
    {"afdfd --example gmr > gmr.yaml", "Start from an example scene"},
    {"afdfd gmr.yaml --dry-run --pictures draft", "Check it, predict the memory, and draw the device"},
    {"afdfd gmr.yaml --report gmr.html", "Solve it, store gmr.h5, and write a page to open in a browser"},
    {"afdfd gmr.h5 --pictures figures --at source=s", "Draw the stored results of one source"},
    {"afdfd gmr.yaml --set isotropic=1 --json", "Change a parameter, and print JSON for a script"},
    {"afdfd gmr.yaml --check", "Check the scene's expectations"},
    {"afdfd --example fresnel | afdfd - --converge", "Put an error bar on each result"},
    {"afdfd --example fresnel | afdfd - --method fdtd", "Step a scene in time"},
    {"mpirun -n 4 afdfd-mpi gmr.yaml", "Spread each factorisation over four ranks"},
};

const std::vector<Explained> kExitStatuses{
    {"0", "Success"},
    {"1", "An expectation was missed"},
    {"2", "A bad scene or flag"},
    {"3", "The solve, memory or disk failed"},
    {"130, 143", "Interrupted; 129 by a hang-up"},
};

const std::vector<Explained> kEnvironment{
    {"NO_COLOR", "If set and not empty, warnings and errors have no colour"},
    {"TERM", "If dumb, there is no colour, and progress comes in plain lines"},
};

std::string flag_meaning(const Flag& flag) { return flag.help + (flag.repeats ? "; may be repeated" : ""); }

/// Goes on from `start`, and breaks lines between words.
std::string wrapped(std::string start, const std::string& text, std::size_t indent) {
  std::string lines;
  std::string line = std::move(start);
  line.resize(std::max(line.size(), indent), ' ');
  std::istringstream words(text);
  for (std::string word, gap; words >> word; gap = " ") {
    if (line.size() + gap.size() + word.size() > kHelpWidth) {
      lines += line + "\n";
      line = std::string(indent, ' ') + word;
    } else {
      line += gap + word;
    }
  }
  return lines + line + "\n";
}

std::string flag_help(const Flag& flag) {
  std::string term = flag.short_name.empty() ? flag.name : flag.short_name + ", " + flag.name;
  if (!flag.value.empty()) term += " " + flag.value;
  return wrapped("  " + term + "  ", flag_meaning(flag), kHelpIndent);
}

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
