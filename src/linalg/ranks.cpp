#include "linalg/ranks.hpp"

#include <fmt/core.h>
#include <sys/utsname.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "afdfd/core/error.hpp"
#include "core/memory.hpp"
#include "core/parallel.hpp"

namespace afdfd {
namespace {

Ranks* joined_ranks = nullptr;

std::string host_name() {
  utsname system{};
  uname(&system);
  return system.nodename;
}

/// Empty where the system does not tell.
std::string allowed_cores_text() {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("Cpus_allowed_list:")) return line;
  }
  return "";
}

int environment_number(const std::string& name) {
  const char* text = std::getenv(name.c_str());
  return text != nullptr ? std::atoi(text) : -1;
}

}  // namespace

Ranks& ranks() {
  static Ranks alone;
  return joined_ranks != nullptr ? *joined_ranks : alone;
}

void set_ranks(Ranks* joined) { joined_ranks = joined; }

void on_every_rank(const std::function<void()>& step) {
  if (!ranks().are_several()) return step();
  std::string own_failure;
  try {
    step();
  } catch (const std::exception& error) {
    own_failure = fmt::format("{}: {}", rank_name(), cause_of(error));
  }
  for (const std::string& failure : ranks().exchange(own_failure)) {
    if (!failure.empty()) throw RunError(failure);
  }
}

std::string rank_name() { return fmt::format("rank {}, on {}", ranks().index(), host_name()); }

int cores_of_rank() {
  const std::string own = host_name() + " " + allowed_cores_text();
  const std::vector<std::string> places = ranks().exchange(own);
  return std::max(1, available_cores() / static_cast<int>(std::count(places.begin(), places.end(), own)));
}

int launched_processes() {
  for (const std::string launcher : {"OMPI_COMM_WORLD", "PMI"}) {
    if (environment_number(launcher + "_RANK") == 0)
      return std::max(1, environment_number(launcher + "_SIZE"));
  }
  return 1;
}

}  // namespace afdfd
