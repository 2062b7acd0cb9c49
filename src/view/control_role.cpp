#include "view/control_role.hpp"

#include <map>

namespace afdfd {

// The sweep's controls come first in every panel. The names of the others are our own.
ControlRole role_of(const Control& control, std::size_t index, const Sweep& sweep) {
  using Role = ControlRole;
  if (index < sweep.shape().size()) return sweep.is_listed ? Role::point : Role::parameter;
  static const std::map<std::string, Role> roles{
      {"frequency", Role::frequency}, {"wavelength", Role::frequency},
      {"source", Role::source},       {"run", Role::run},
      {"time", Role::time},           {"result", Role::result},
      {"part", Role::part},           {"plane", Role::plane},
      {"position", Role::position},   {"cut", Role::cut},
      {"place", Role::place}};
  return roles.at(control.name);
}

}  // namespace afdfd
