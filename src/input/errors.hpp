#pragma once

#include <set>
#include <string>
#include <tuple>

#include "afdfd/core/error.hpp"

namespace afdfd {

/// Gives up on a part that needs one whose error is known already. It throws an InputError that adds no line.
[[noreturn]] void skip_follow_on();

/// Gathers the errors of parts that do not depend on one another, so that one run reports them all.
class Errors {
 public:
  /// The file, line, column and message.
  using Placed = std::tuple<std::string, int, int, std::string>;

  /// False if `read` throws InputError, which is kept.
  template <class Read>
  bool attempt(Read&& read) {
    try {
      read();
      return true;
    } catch (const InputError& error) {
      add(error);
      return false;
    }
  }
  void add(const InputError& error);

  bool is_empty() const { return !has_failed_; }
  /// Whether there are more than will be shown.
  bool is_full() const;
  /// If anything failed, throws one InputError with a line for each error, in the order of their places.
  void raise() const;

 private:
  void keep(Placed error);

  std::set<Placed> errors_;
  bool has_failed_ = false;
};

/// Calls each, and then throws the errors of all.
template <class... Reads>
void read_all(Reads&&... reads) {
  Errors errors;
  (errors.attempt(reads), ...);
  errors.raise();
}

/// The same for each item of a list.
template <class Items, class Read>
void read_each(Items&& items, Read&& read) {
  Errors errors;
  for (auto& item : items) {
    if (!errors.attempt([&] { read(item); }) && errors.is_full()) break;
  }
  errors.raise();
}

}  // namespace afdfd
