#include "cli/flags.hpp"

#include "cli/examples.hpp"

namespace afdfd {
namespace {

constexpr bool kRepeats = true;
constexpr bool kOnce = false;

Offer one_of(std::vector<std::string> words) { return {Offer::kWords, std::move(words)}; }
Offer files_ending(std::vector<std::string> extensions) { return {Offer::kFiles, std::move(extensions)}; }

/// Those that need no quotes in a shell.
Offer plain_drawings() {
  std::vector<std::string> words{"device", "Ex", "Ey", "Ez", "Hx", "Hy", "Hz"};
  for (const std::string tensor : {"epsilon", "mu"}) {
    for (const char* element : {"", ".xx", ".xy", ".xz", ".yx", ".yy", ".yz", ".zx", ".zy", ".zz"})
      words.push_back(tensor + element);
  }
  return one_of(words);
}

std::vector<Flag> solving_flags() {
  return {
      {"--set", "NAME=VALUE", "Override an entry of 'parameters'", {}, kRepeats},
      {"--method", "METHOD", "fdfd (frequency domain) or fdtd (time domain); by default the scene's",
       one_of({"fdfd", "fdtd"})},
      {"--converge", "", "Solve on several grids; extrapolate, and estimate each error"},
      {"--dry-run", "", "Check the scene; print grid, solver and predicted memory"},
      {"--resume", "", "Solve only what earlier runs with this output left undone"},
      {"--shard", "I/N", "Solve and store share I of N; --resume then gathers the shares"},
  };
}

std::vector<Flag> result_flags() {
  return {
      {"--output", "FILE", "The HDF5 file; by default the scene's name with .h5, in this folder",
       files_ending({"h5"}), kOnce, "-o"},
      {"--json", "", "Print one JSON document in place of the table"},
      {"--csv", "FILE", "Write the rows as CSV too; with -, print that in place of the table",
       files_ending({"csv"})},
      {"--check", "", "Check the scene's expectations; exit 1 on a miss"},
      {"--junit", "FILE", "Check them, and write the XML report that CI servers read", files_ending({"xml"})},
      {"--quiet", "", "Show no progress; warnings and results still appear", {}, kOnce, "-q"},
  };
}

std::vector<Flag> view_flags() {
  return {
      {"--report", "FILE", "Write one web page that shows the device and its results",
       files_ending({"html"})},
      {"--pictures", "FOLDER", "Write PNG pictures of the device and its results", {Offer::kFolders}},
      {"--draw", "WHAT",
       "What to picture: device, a field such as Ez or abs(E), a tensor such as epsilon or epsilon.xy, or a "
       "monitor's name",
       plain_drawings(), kRepeats},
      {"--vtk", "FOLDER", "Write the fields and tensors for ParaView", {Offer::kFolders}},
      {"--touchstone", "FILE", "Write the S-parameters of a periodic scene",
       files_ending({"s1p", "s2p", "s4p", "ts"})},
      {"--at", "NAME=VALUE",
       "Show only this source, frequency, wavelength, time or swept value, or the plane at this x, y or z",
       one_of({"source=", "frequency=", "wavelength=", "time=", "x=", "y=", "z="}), kRepeats},
  };
}

std::vector<Flag> machine_flags() {
  return {
      {"--threads", "N", "Threads to use in all, or under MPI on each rank; by default all cores"},
      {"--solver", "SOLVER", "Of fdfd: auto (the default), umfpack, mumps or iterative",
       one_of({"auto", "umfpack", "mumps", "iterative"})},
      {"--out-of-core",
       "FOLDER",
       "Of fdfd: keep MUMPS's factors in this folder, not in memory",
       {Offer::kFolders}},
      {"--every-frequency", "", "Of fdfd: solve each frequency in full, with no fast sweep"},
      {"--precision", "PRECISION", "Of fdtd: single (the default) or double", one_of({"single", "double"})},
      {"--kernel", "KERNEL", "Of fdtd: auto (the default), or one that --version lists", {Offer::kKernels}},
  };
}

std::vector<Flag> question_flags() {
  return {
      {"--examples", "", "List the example scenes"},
      {"--example", "NAME", "Print an example scene, or a data file such as materials/gold.yml",
       one_of(example_names())},
      {"--into",
       "FOLDER",
       "With --example: write it and its data files there, replacing nothing",
       {Offer::kFolders}},
      {"--schema", "", "Print the JSON Schema of scenes, for an editor"},
      {"--completion", "SHELL", "Print the completion script for bash, zsh or fish",
       one_of({"bash", "zsh", "fish"})},
      {"--man", "", "Print the man page, as roff"},
      {"--version", "", "Print the version, solvers, BLAS and instruction set"},
      {"--help", "", "Print a summary of the flags, with examples", {}, kOnce, "-h"},
  };
}

}  // namespace

const std::vector<FlagGroup>& flag_groups() {
  static const std::vector<FlagGroup> groups{{"Solving", solving_flags()},
                                             {"Results", result_flags()},
                                             {"Views", view_flags()},
                                             {"Speed and memory", machine_flags()},
                                             {"Examples and help", question_flags()}};
  return groups;
}

std::vector<Flag> all_flags() {
  std::vector<Flag> flags;
  for (const FlagGroup& group : flag_groups())
    flags.insert(flags.end(), group.flags.begin(), group.flags.end());
  return flags;
}

Flag input_argument() {
  return {"scene", "FILE", "The YAML scene, - for standard input, or the HDF5 file of an earlier run",
          files_ending({"yaml", "yml", "json", "h5"})};
}

}  // namespace afdfd
