#pragma once

#include <sstream>

#include "cli/flags.hpp"

// What both --help and the man page say, beside the flags.

namespace afdfd {

struct Explained {
  std::string term;
  std::string meaning;
};

inline const std::vector<std::string> kUsages{
    "scene.yaml [FLAG]...",
    "results.h5 --report FILE | --pictures FOLDER | --vtk FOLDER ...",
    "--examples | --example NAME | --schema | --help | --version",
};

inline const std::vector<std::string> kDescription{
    "A scene is a YAML file that names the frequencies, domain, materials, objects, sources and monitors; - "
    "reads it from standard input. A run prints a table of results and stores them all in an HDF5 file. "
    "Given that file in place of a scene, afdfd makes views of the stored results.",
    "Results go to standard output. Progress, warnings and errors go to standard error.",
};

inline const std::vector<Explained> kCommandExamples{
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

inline const std::vector<Explained> kExitStatuses{
    {"0", "Success"},
    {"1", "An expectation was missed"},
    {"2", "A bad scene or flag"},
    {"3", "The solve, memory or disk failed"},
    {"130, 143", "Interrupted; 129 by a hang-up"},
};

inline const std::vector<Explained> kEnvironment{
    {"NO_COLOR", "If set and not empty, warnings and errors have no colour"},
    {"TERM", "If dumb, there is no colour, and progress comes in plain lines"},
};

inline std::string flag_meaning(const Flag& flag) {
  return flag.help + (flag.repeats ? "; may be repeated" : "");
}

/// Goes on from `start`, and breaks lines between words.
inline std::string wrapped(std::string start, const std::string& text, std::size_t indent) {
  constexpr std::size_t kHelpWidth = 80;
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

}  // namespace afdfd
