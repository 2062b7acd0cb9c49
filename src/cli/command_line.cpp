#include "cli/command_line.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "afdfd/core/error.hpp"
#include "cli/flags.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

constexpr int kMostThreads = 4096;

/// Where CLI11 leaves what it reads for one flag.
struct FlagSlot {
  bool is_set = false;
  std::string value;
  std::vector<std::string> values;
};

void declare_flag(CLI::App& app, const Flag& flag, FlagSlot& slot, int& threads) {
  const std::string names = flag.short_name.empty() ? flag.name : flag.short_name + "," + flag.name;
  if (flag.name == "--help") {
    app.set_help_flag(names);
  } else if (flag.name == "--version") {
    app.set_version_flag(names, "");
  } else if (flag.name == "--threads") {
    app.add_option(names, threads)->check(CLI::Range(1, kMostThreads).description(""))->type_name(flag.value);
  } else if (flag.value.empty()) {
    app.add_flag(names, slot.is_set);
  } else if (flag.repeats) {
    app.add_option(names, slot.values)->type_name(flag.value)->allow_extra_args(false);
  } else {
    app.add_option(names, slot.value)->type_name(flag.value);
  }
}

/// About the first unknown flag. The list of all would be too long to help.
std::string advice_on_extras(const std::vector<std::string>& extras) {
  std::vector<std::string> names;
  for (const Flag& flag : all_flags()) names.push_back(flag.name);
  for (const std::string& extra : extras) {
    if (!extra.starts_with("--")) continue;
    std::string advice = suggestion(extra.substr(0, extra.find('=')), names);
    if (advice.ends_with('?')) return advice;
  }
  return "; see afdfd --help";
}

}  // namespace

CommandLine::CommandLine(int argc, const char* const* argv) {
  std::vector<Flag> flags = all_flags();
  flags.push_back(input_argument());
  CLI::App app("", "afdfd");
  std::map<std::string, FlagSlot> slots;
  for (const Flag& flag : flags) declare_flag(app, flag, slots[flag.name], threads_);
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion&) {
    given_["--version"];
    return;
  } catch (const CLI::CallForHelp&) {
    given_["--help"];
    return;
  } catch (const CLI::ExtrasError& error) {
    throw InputError({}, error.what() + advice_on_extras(app.remaining()));
  } catch (const CLI::ParseError& error) {
    throw InputError({}, fmt::format("{}; see afdfd --help", error.what()));
  }
  for (const Flag& flag : flags) {
    const FlagSlot& slot = slots[flag.name];
    if (flag.value.empty() ? slot.is_set : app.count(flag.name) > 0)
      given_[flag.name] = flag.repeats ? slot.values : std::vector{slot.value};
  }
}

std::optional<std::string> CommandLine::value(const std::string& flag) const {
  return has(flag) ? std::optional(given_.at(flag).front()) : std::nullopt;
}

std::vector<std::string> CommandLine::values(const std::string& flag) const {
  return has(flag) ? given_.at(flag) : std::vector<std::string>{};
}

std::optional<std::string> CommandLine::other_than(const std::vector<std::string>& flags) const {
  for (const auto& given : given_) {
    if (std::find(flags.begin(), flags.end(), given.first) == flags.end()) return given.first;
  }
  return std::nullopt;
}

}  // namespace afdfd
