#pragma once

#include "afdfd/core/error.hpp"
#include "input/expression.hpp"

namespace afdfd {

/// What the names in an expression stand for.
class Names {
 public:
  virtual ~Names() = default;

  virtual std::optional<Expression> find(const std::string& name) = 0;
  virtual std::vector<std::string> all() const = 0;
  virtual double metres_per_unit() const = 0;
  /// If `text` starts with the path of a result, removes that and gives its value.
  virtual std::optional<Expression> take_path(std::string_view& /*text*/) { return std::nullopt; }
  virtual void doubt(const Location& /*where*/, const std::string& /*message*/) {}
};

/// Passes each question on to other names. A subclass overrides those that it answers differently.
class ForwardedNames : public Names {
 public:
  explicit ForwardedNames(Names& inner) : inner_(inner) {}

  std::optional<Expression> find(const std::string& name) override { return inner_.find(name); }
  std::vector<std::string> all() const override { return inner_.all(); }
  double metres_per_unit() const override { return inner_.metres_per_unit(); }
  void doubt(const Location& where, const std::string& message) override { inner_.doubt(where, message); }

 private:
  Names& inner_;
};

/// Lengths come out in the scene's length unit. `where` is the place of the first character.
Expression parse_expression(std::string_view text, const Location& where, Names& names);

bool is_identifier(std::string_view text);

}  // namespace afdfd
