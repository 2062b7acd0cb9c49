#include "input/expression_parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "core/constants.hpp"
#include "core/degrees.hpp"
#include "core/text.hpp"
#include "input/scene_limits.hpp"
#include "input/unit_rules.hpp"

namespace afdfd {
namespace {

/// Any character beyond ASCII counts, so that λ and µm are words.
bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         static_cast<unsigned char>(c) >= 0x80;
}

/// Minus signs and no-break spaces come along when a value is pasted from a paper.
std::string with_plain_signs(std::string_view text) {
  std::string plain(text);
  for (const auto& [sign, ascii] : {std::pair<std::string_view, const char*>{"\u2212", "-"},
                                    {"\u00a0", " "},
                                    {"\u2009", " "},
                                    {"\u202f", " "}}) {
    for (std::size_t at = 0; (at = plain.find(sign, at)) != std::string::npos;)
      plain.replace(at, sign.size(), ascii);
  }
  return plain;
}

/// Recursive descent. From loosest to tightest: comparison, sum, product, sign, power, unit.
class Parser {
 public:
  Parser(std::string_view text, const Location& where, Names& names)
      : text_(text), where_(where), names_(names) {}

  Expression parse() {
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
      if (accept(symbol)) return apply(symbol, std::move(left), sum());
    }
    return left;
  }

  Expression sum() {
    for (Expression left = term();;) {
      const bool plus = accept("+");
      if (!plus && !accept("-")) return left;
      left = apply(plus ? "+" : "-", std::move(left), term());
    }
  }

  Expression term() {
    for (Expression left = signed_power();;) {
      const bool times = accept("*");
      if (!times && !accept("/")) return left;
      left = apply(times ? "*" : "/", std::move(left), signed_power());
    }
  }

  Expression signed_power() {
    if (++nesting_ > kDeepestExpression)
      fail(fmt::format("this expression is nested too deeply; the limit is {} levels", kDeepestExpression));
    Expression result = accept("-")   ? apply("negate", {signed_power()})
                        : accept("+") ? signed_power()
                                      : power();
    --nesting_;
    return result;
  }

  Expression power() {
    Expression base = primary();
    const bool is_one = base.is_constant() && base.evaluate() == 1.0;
    const std::optional<Unit> unit = take_unit();
    if (unit) base = with_unit(std::move(base), *unit);
    if (!accept("^") && !accept("**")) return base;
    if (unit && !is_one) {
      names_.doubt(where_,
                   fmt::format("in '{0:.80}', the power applies to the number as well as its unit; write "
                               "as in (2 {1})^2 for that, or 2*(1 {1})^2 for the unit alone",
                               text_, unit->symbol));
    }
    return apply("^", std::move(base), signed_power());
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

  /// The rest of a unit such as S/m or cm^-3. Otherwise empty.
  std::string unit_ending(const std::string& symbol) {
    const std::size_t start = at_;
    if (accept("/")) {
      const std::string name = word();
      const std::string whole = symbol + "/" + name;
      const bool is_likely =
          symbol.back() == 'S' || symbol.back() == 'A' || !units_spelled_like(whole).empty();
      if (find_unit(whole) || (is_likely && !name.empty() && !names_.find(name))) return "/" + name;
    } else if (accept("^-3") && !units_spelled_like(symbol + "^-3").empty()) {
      return "^-3";
    }
    at_ = start;
    return "";
  }

  std::optional<Unit> take_unit() {
    skip_blanks();
    const std::size_t start = at_;
    std::string symbol = word();
    symbol += symbol.empty() ? reciprocal_unit() : unit_ending(symbol);
    if (symbol.empty()) return std::nullopt;
    if (const std::optional<Unit> unit = find_unit(symbol)) return unit;
    const bool is_name = names_.find(symbol) || find_operation(symbol) != nullptr;
    if (const std::optional<Unit> unit = find_unit_in_any_case(symbol); unit && !is_name) return unit;
    at_ = start;
    if (is_name) fail(fmt::format("write a * before '{}'", symbol));
    fail(fmt::format("unknown unit '{}'{}", symbol, advice_on_unit(symbol)));
  }

  Expression with_unit(Expression value, const Unit& unit) const {
    if (!value.units.is_bare())
      fail(fmt::format("this value already has a unit, so '{}' cannot follow it", unit.symbol));
    const double size = unit.size / (unit.quantity == Quantity::length ? names_.metres_per_unit() : 1);
    Expression result = apply("*", std::move(value), Expression(size));
    result.units = Units::of(unit.quantity);
    result.units.size = size;
    result.units.is_energy = unit.symbol.ends_with("eV");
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
    if (at_ < text_.size() && (is_digit(text_[at_]) || text_[at_] == '.')) return number();

    const std::size_t start = at_;
    const std::string name = word();
    if (name.empty()) fail("expected a number, a name or '('");
    return accept("(") ? call(lower_case(name), start) : named(name, start);
  }

  Expression named(const std::string& name, std::size_t start) {
    if (std::optional<Expression> value = names_.find(name)) return *value;
    // Not so for E, I, J or C0, which are more likely parameters that were never defined.
    const std::string lower = lower_case(name);
    if (lower == "pi") return {kPi};
    if (lower == "inf" || lower == "infinity") return {kInfinity};
    at_ = start;
    if (lower == "nan") fail("NaN is not a number");
    if (name == "x" || name == "y" || name == "z")
      fail(fmt::format("only a material may depend on {}", name));
    fail(fmt::format("unknown name '{}'{}", name, suggestion(name, names_.all())));
  }

  Expression number() {
    const std::string start = lower_case(std::string(text_.substr(at_, 4)));
    if (start == ".nan") fail("NaN is not a number");
    if (start == ".inf") {
      at_ += start.size();
      return {kInfinity};
    }
    double value = 0;
    const auto [end, error] = std::from_chars(text_.data() + at_, text_.data() + text_.size(), value);
    if (error != std::errc{})
      fail(error == std::errc::result_out_of_range ? "this number is out of range" : "expected a number");
    const std::size_t after = at_ = end - text_.data();
    const std::string suffix = word();
    const bool is_capital = (suffix == "J" || suffix == "I") && !names_.find(suffix);
    if (suffix == "j" || suffix == "i" || is_capital) return {Complex(0, value)};
    at_ = after;
    return {value};
  }

  Expression call(const std::string& name, std::size_t start) {
    std::vector<Expression> arguments{comparison()};
    while (accept(",")) arguments.push_back(comparison());
    expect_closing();
    const Operation* function = find_operation(name);
    if (function != nullptr && function->arity == std::ssize(arguments))
      return apply(name, std::move(arguments));
    at_ = start;
    if (function == nullptr)
      fail(fmt::format("unknown function '{}'{}", name, suggestion(name, function_names())));
    fail(fmt::format("'{}' takes {} argument{}", name, function->arity, function->arity == 1 ? "" : "s"));
  }

  Expression apply(std::string_view name, Expression left, Expression right) const {
    std::vector<Expression> arguments;
    arguments.reserve(2);
    arguments.push_back(std::move(left));
    arguments.push_back(std::move(right));
    return apply(name, std::move(arguments));
  }

  Expression apply(std::string_view name, std::vector<Expression> arguments) const {
    const Operation& operation = *find_operation(name);
    const auto [units, error, doubt] = apply_unit_rule(operation, arguments, text_);
    if (!error.empty()) fail(error);
    if (!doubt.empty()) names_.doubt(where_, fmt::format("in '{:.80}', {}", text_, doubt));
    if (operation.rule == UnitRule::radians && arguments[0].units.power[Units::kAngle] == 1)
      arguments[0] = apply("*", std::move(arguments[0]), Expression(kRadiansPerDegree));
    Expression result = Expression::applied(operation, std::move(arguments));
    if (constexpr int kMostPending = Expression::kMostDepth - 2; result.depth() > kMostPending) {
      fail(fmt::format(
          "this expression is nested too deeply; the limit is {} operations that wait for a value",
          kMostPending));
    }
    result.units = units;
    return result;
  }

  std::string word() {
    const std::size_t start = at_;
    while (at_ < text_.size() && (is_letter(text_[at_]) || (at_ > start && is_digit(text_[at_])))) ++at_;
    return std::string(text_.substr(start, at_ - start));
  }

  void skip_blanks() { at_ = std::min(text_.size(), text_.find_first_not_of(" \t\r\n", at_)); }

  bool accept(std::string_view symbol) {
    skip_blanks();
    if (!text_.substr(at_).starts_with(symbol)) return false;
    at_ += symbol.size();
    return true;
  }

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
  if (text.size() > kLongestExpression)
    throw InputError(
        where, fmt::format("this expression is too long; the limit is {} characters", kLongestExpression));
  const std::string plain = with_plain_signs(text);
  return Parser(plain, where, names).parse();
}

bool is_identifier(std::string_view text) {
  return !text.empty() && is_letter(text[0]) &&
         std::all_of(text.begin(), text.end(), [](char c) { return is_letter(c) || is_digit(c); });
}

}  // namespace afdfd
