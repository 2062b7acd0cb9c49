#include "input/expression_parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "core/degrees.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

constexpr int kDeepestNesting = 200;
constexpr std::size_t kLongestExpression = 20'000;
constexpr std::string_view kUnicodeMinus = "\u2212";

/// Any character beyond ASCII counts, so that λ and µm are words.
bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         static_cast<unsigned char>(c) >= 0x80;
}

/// Recursive descent. From loosest to tightest: comparison, sum, product, sign, power, unit.
class Parser {
 public:
  Parser(std::string_view text, const Location& where, Names& names)
      : text_(text), where_(where), names_(names) {}

  Expression parse() {
    if (text_.size() > kLongestExpression)
      fail(fmt::format("an expression may have at most {} characters", kLongestExpression));
    Expression result = comparison();
    if (accept(",")) fail("unexpected ','; write decimals with a point, and lists in square brackets");
    if (at_ < text_.size())
      fail(fmt::format("unexpected '{}'; an operator such as * may be missing", text_.substr(at_)));
    return result;
  }

 private:
  Expression comparison() {
    Expression left = sum();
    for (const std::string_view symbol : {"<=", ">=", "<", ">"}) {
      if (accept(symbol)) return apply(symbol, {left, sum()});
    }
    return left;
  }

  Expression sum() {
    for (Expression left = term();;) {
      const bool plus = accept("+");
      if (!plus && !accept_minus()) return left;
      left = apply(plus ? "+" : "-", {left, term()});
    }
  }

  Expression term() {
    for (Expression left = signed_power();;) {
      const bool times = accept("*");
      if (!times && !accept("/")) return left;
      left = apply(times ? "*" : "/", {left, signed_power()});
    }
  }

  Expression signed_power() {
    if (++nesting_ > kDeepestNesting) fail("this expression is nested too deeply");
    Expression result;
    if (accept_minus()) {
      result = apply("negate", {signed_power()});
    } else if (accept("+")) {
      result = signed_power();
    } else {
      result = with_unit(primary());
      if (accept("^") || accept("**")) result = apply("^", {result, signed_power()});
    }
    --nesting_;
    return result;
  }

  /// As in 1e9/s or 1e12/cm^3, unless the scene has a use of its own for that name. Otherwise empty.
  std::string reciprocal_unit() {
    const std::size_t start = at_;
    if (accept("/")) {
      skip_blanks();
      const std::string name = word();
      std::string symbol = "/" + name + (accept("^3") ? "^3" : "");
      if (find_unit(symbol) && !text_.substr(at_).starts_with('.') && !names_.find(name)) return symbol;
    }
    at_ = start;
    return "";
  }

  Expression with_unit(const Expression& value) {
    skip_blanks();
    const std::size_t start = at_;
    std::string symbol = word();
    if (symbol.empty()) symbol = reciprocal_unit();
    if (symbol.empty()) return value;
    if ((symbol.back() == 'S' || symbol.back() == 'A') && accept("/")) symbol += "/" + word();
    if (find_unit(symbol + "^-3") && accept("^-3")) symbol += "^-3";
    const std::optional<Unit> unit = find_unit(symbol);
    if (!unit) {
      at_ = start;
      if (names_.find(symbol) || find_operation(symbol) != nullptr)
        fail(fmt::format("write a * before '{}'", symbol));
      fail(fmt::format("unknown unit '{}'{}", symbol, suggestion(symbol, unit_symbols())));
    }
    if (!value.units.is_bare())
      fail(fmt::format("this value already has a unit, so '{}' cannot follow it", symbol));
    const double size = unit->size / (unit->quantity == Quantity::length ? names_.metres_per_unit() : 1);
    Expression result = apply("*", {value, Expression(size)});
    result.units = Units::of(unit->quantity);
    return result;
  }

  Expression primary() {
    if (accept("(")) {
      Expression inner = comparison();
      expect_closing();
      return inner;
    }
    std::string_view rest = text_.substr(at_);
    if (std::optional<Expression> result = names_.take_path(rest)) {
      at_ = text_.size() - rest.size();
      return *result;
    }
    if (accept(".inf") || accept(".Inf") || accept(".INF")) return {kInfinity};
    if (at_ < text_.size() && (is_digit(text_[at_]) || text_[at_] == '.')) return number();

    const std::size_t start = at_;
    const std::string name = word();
    if (name.empty()) fail("expected a number, a name or '('");
    if (accept("(")) return call(name, start);
    if (std::optional<Expression> value = names_.find(name)) return *value;
    at_ = start;
    if (name == "x" || name == "y" || name == "z")
      fail(fmt::format("only a material may depend on {}", name));
    fail(fmt::format("unknown name '{}'{}", name, suggestion(name, names_.all())));
  }

  Expression number() {
    double value = 0;
    const auto [end, error] = std::from_chars(text_.data() + at_, text_.data() + text_.size(), value);
    if (error != std::errc{})
      fail(error == std::errc::result_out_of_range ? "this number is out of range" : "expected a number");
    const std::size_t after = at_ = end - text_.data();
    if (const std::string suffix = word(); suffix == "j" || suffix == "i") return {Complex(0, value)};
    at_ = after;
    return {value};
  }

  Expression call(const std::string& name, std::size_t start) {
    std::vector<Expression> arguments{comparison()};
    while (accept(",")) arguments.push_back(comparison());
    expect_closing();
    const Operation* function = find_operation(name);
    if (function != nullptr && function->arity == std::ssize(arguments)) return apply(name, arguments);
    at_ = start;
    if (function == nullptr)
      fail(fmt::format("unknown function '{}'{}", name, suggestion(name, function_names())));
    fail(fmt::format("'{}' takes {} argument{}", name, function->arity, function->arity == 1 ? "" : "s"));
  }

  Expression apply(std::string_view name, std::vector<Expression> arguments) const {
    const Operation& operation = *find_operation(name);
    if (operation.rule == UnitRule::radians && arguments[0].units.power[Units::kAngle] == 1) {
      arguments[0] = apply("*", {arguments[0], Expression(kRadiansPerDegree)});
    }
    Expression result = Expression::applied(operation, arguments);
    if (result.depth() > Expression::kMostDepth - 2) fail("this expression is nested too deeply");
    result.units = units_of(operation.rule, arguments);
    return result;
  }

  Units units_of(UnitRule rule, const std::vector<Expression>& arguments) const {
    const Units& first = arguments.front().units;
    const Units& last = arguments.back().units;
    const Units unknown{{}, false};
    if (rule == UnitRule::multiply || rule == UnitRule::divide)
      return product(first, last, rule == UnitRule::multiply ? 1 : -1);
    if (rule == UnitRule::same || rule == UnitRule::compare) {
      if (!first.is_bare() && !last.is_bare() && first.certain && last.certain && first.power != last.power) {
        fail(fmt::format("cannot combine {} with {}", first.description(), last.description()));
      }
      if (rule == UnitRule::compare) return {};
      if (first.is_bare() && last.is_bare()) return product(first, last);
      return first.is_bare() ? last : first;
    }
    if (rule == UnitRule::power) {
      if (last.certain && !last.is_bare())
        fail("an exponent cannot have a unit; put the power in parentheses");
      const double exponent = arguments[1].is_constant() ? arguments[1].evaluate().real() : 0.5;
      const bool whole = exponent == std::round(exponent) && std::abs(exponent) < 10;
      return whole ? product({}, first, static_cast<int>(exponent)) : unknown;
    }
    return unknown;
  }

  std::string word() {
    const std::size_t start = at_;
    while (at_ < text_.size() && !text_.substr(at_).starts_with(kUnicodeMinus) &&
           (is_letter(text_[at_]) || (at_ > start && is_digit(text_[at_])))) {
      ++at_;
    }
    return std::string(text_.substr(start, at_ - start));
  }

  void skip_blanks() { at_ = std::min(text_.size(), text_.find_first_not_of(" \t\r\n", at_)); }

  bool accept(std::string_view symbol) {
    skip_blanks();
    if (!text_.substr(at_).starts_with(symbol)) return false;
    at_ += symbol.size();
    return true;
  }

  bool accept_minus() { return accept("-") || accept(kUnicodeMinus); }

  void expect_closing() {
    if (!accept(")"))
      fail("expected ')'; inside [ ] or { }, put quotes around an expression that holds a comma");
  }

  [[noreturn]] void fail(const std::string& cause) const {
    Location place = where_;
    place.column += static_cast<int>(at_);
    throw InputError(place, fmt::format("in '{:.80}': {}", text_, cause));
  }

  std::string_view text_;
  const Location& where_;
  Names& names_;
  std::size_t at_ = 0;
  int nesting_ = 0;
};

}  // namespace

Expression parse_expression(std::string_view text, const Location& where, Names& names) {
  // No-break and thin spaces come along when a value is pasted from a paper.
  std::string plain(text);
  for (const std::string_view space : {"\u00a0", "\u2009", "\u202f"}) {
    for (std::size_t at = 0; (at = plain.find(space, at)) != std::string::npos;)
      plain.replace(at, space.size(), " ");
  }
  return Parser(plain, where, names).parse();
}

bool is_identifier(std::string_view text) {
  return !text.empty() && is_letter(text[0]) &&
         std::all_of(text.begin(), text.end(), [](char c) { return is_letter(c) || is_digit(c); });
}

}  // namespace afdfd
