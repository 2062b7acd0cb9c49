#include "cli/questions.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "afdfd/core/error.hpp"
#include "afdfd/core/version.hpp"
#include "afdfd/linalg/solver_kind.hpp"
#include "cli/completion.hpp"
#include "cli/examples.hpp"
#include "cli/help.hpp"
#include "cli/terminal.hpp"
#include "core/escapes.hpp"
#include "fdtd/kernel.hpp"
#include "linalg/blas.hpp"

namespace afdfd {

/// schema/scene.schema.json alone. See cmake/Texts.cmake.
std::span<const EmbeddedFile> schema_files();

namespace {

std::string version_text() {
  std::string kernels;
  for (const Kernel& kernel : vector_kernels()) kernels += kernel.name + ", ";
  return fmt::format(
      "afdfd {}\nsolvers: umfpack{}, iterative\nBLAS: {}\nkernels: {}{}\ninstruction set: {}\nbuilt with: "
      "{}\n",
      program_version(), is_available(SolverKind::mumps) ? ", mumps" : "", blas_description(), kernels,
      reference_kernel().name, find_kernel("auto").name, AFDFD_SOLVER_LIBRARIES);
}

/// The scene itself, or the paths written.
std::string example_answer(const std::string& name, const std::optional<std::string>& folder) {
  const EmbeddedFile example = find_example(name);
  if (folder) {
    if (folder->empty()) throw InputError({}, "--into needs the name of a folder");
    std::string paths;
    for (const std::filesystem::path& path : write_example(example, *folder))
      paths += printable(path.string()) + "\n";
    return paths;
  }
  std::string needs;
  for (const EmbeddedFile& file : data_files_of(example))
    needs += fmt::format("{}{}", needs.empty() ? "" : " and ", file.name);
  if (!needs.empty()) {
    print_message(fmt::format(
        "note: this scene reads {}; to write all its files, run afdfd --example {} --into .", needs, name));
  }
  return std::string(example.text);
}

std::string answer_to(const std::string& question, const CommandLine& line) {
  if (question == "--help") return help_text();
  if (question == "--version") return version_text();
  if (question == "--man") return man_page();
  if (question == "--schema") return std::string(schema_files().front().text);
  if (question == "--examples") return example_list();
  if (question == "--completion") return completion_script(*line.value(question));
  return example_answer(*line.value(question), line.value("--into"));
}

/// A reader such as `head` may leave early.
void print_answer(const std::string& text) {
  if ((std::fputs(text.c_str(), stdout) == EOF || std::fflush(stdout) == EOF) && errno != EPIPE)
    throw RunError(std::string("cannot write to standard output: ") + std::strerror(errno));
}

}  // namespace

bool answer_question(const CommandLine& line) {
  if (line.has("--into") && !line.has("--example")) throw InputError({}, "--into needs --example NAME");
  for (const char* question :
       {"--help", "--version", "--example", "--examples", "--schema", "--completion", "--man"}) {
    if (!line.has(question)) continue;
    if (const auto other = line.other_than({question, "--into"})) {
      throw InputError(
          {}, fmt::format("{} prints its answer and solves nothing, so it cannot go with {}", question,
                          other == "scene" ? "'" + *line.value("scene") + "'" : *other));
    }
    print_answer(answer_to(question, line));
    return true;
  }
  return false;
}

}  // namespace afdfd
