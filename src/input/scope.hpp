#pragma once

#include <map>
#include <set>

#include "afdfd/model/scene.hpp"
#include "input/errors.hpp"
#include "input/expression_parser.hpp"
#include "input/value.hpp"

namespace afdfd {

/// What other parts of a scene depend on.
enum class ScenePart {
  length_unit,
  convention,
  names,
  method,
  frequencies,
  domain,
  material_names,
  objects,
  source_names,
  sources,
  monitor_names
};

/// The names that values may use, and the reading of values as numbers. The scene's scope holds the
/// parameters. A material's adds x, y, z and its helpers.
class Scope final : public Names {
 public:
  explicit Scope(Notation notation);
  static Scope for_material(Scope& scene_scope);

  /// One definition may use another, in any order. Those in `ready` are not read as formulas.
  void define(const std::vector<Entry>& definitions, const std::map<std::string, Expression>& ready = {});
  /// A helper's slot, for a value that comes from elsewhere than a formula.
  Expression reserve(std::bitset<3> axes);

  /// A definition that the scene may replace with its own, and that costs nothing unless it is used.
  void offer(const std::string& name, const Value& value) { offered_.emplace(name, value); }

  /// Notes that a parameter was written in degrees, before an override took its place.
  void note_degrees(const std::string& name) { once_in_degrees_.insert(name); }

  const Notation& notation() const { return notation_; }
  /// Each definition with the others that it uses, and after them.
  const std::vector<std::pair<std::string, std::vector<std::string>>>& uses() const { return uses_; }
  /// Slots 0 to 2 hold x, y and z. These give the slots that follow, in order.
  const std::vector<Expression>& helpers() const { return helpers_; }

  std::optional<Expression> find(const std::string& name) override;
  std::vector<std::string> all() const override;
  double metres_per_unit() const override;

  /// Notes that a part has an error. What depends on it is then left unchecked, not reported as well.
  void lose(ScenePart part) { lost_.insert(part); }
  bool has(ScenePart part) const;
  /// Gives up on what is being read, if that part is lost.
  void need(ScenePart part) const;

  /// As the scene writes it: in its length unit and convention.
  Expression expression(const Value& value, Quantity quantity);

  // The rest are in SI units and the exp(+jωt) convention.
  double real(const Value& value, Quantity quantity);
  double positive(const Value& value, Quantity quantity);
  /// A length that may be infinite.
  double bound(const Value& value);
  int whole(const Value& value, int least, int most);
  RealVector real_vector(const Value& value, Quantity quantity);
  ComplexVector complex_vector(const Value& value);

  /// The file that a value names, relative to the scene. It joins the scene's data files.
  DataFile data_file(const Value& value);
  const std::vector<DataFile>& data_files() const { return data_files_; }
  void doubt(const Location& where, const std::string& message) override;
  const std::vector<std::string>& doubts() const { return doubts_; }
  /// Of the scene's own scope.
  std::vector<FitSummary>& fits() { return fits_; }

 private:
  void admit(const Entry& definition);
  /// Null if this scope has none.
  const Value* definition_of(const std::string& name) const;
  void resolve(const std::string& name);
  std::vector<std::string> try_to_resolve(const std::string& name);
  double real_or_infinite(const Value& value, Quantity quantity);

  Notation notation_;
  Scope* parent_ = nullptr;
  std::map<std::string, Value> definitions_;
  std::map<std::string, Value> offered_;
  std::map<std::string, Expression> known_;
  /// The names whose definitions have errors.
  std::set<std::string> broken_;
  std::set<std::string> once_in_degrees_;
  /// While a definition is being read, the others that it has used so far.
  std::optional<std::vector<std::string>> used_;
  std::vector<std::pair<std::string, std::vector<std::string>>> uses_;
  std::set<ScenePart> lost_;
  std::vector<Expression> helpers_;
  std::vector<DataFile> data_files_;
  std::vector<std::string> doubts_;
  std::set<std::string> known_doubts_;
  std::vector<FitSummary> fits_;
};

Unit read_length_unit(const Value& value);

}  // namespace afdfd
