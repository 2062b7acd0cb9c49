#pragma once

#include "input/material_formula.hpp"
#include "input/scope.hpp"

namespace afdfd {

/// Reads the values of one material: formulas, maps from files, and ordinary and extraordinary pairs.
class EntryReader {
 public:
  /// `scope` is the material's. Maps join the formula.
  EntryReader(const Record& material, const Domain& domain, Scope& scope, MaterialFormula& formula)
      : material_(material), domain_(domain), scope_(scope), formula_(formula) {}

  /// `define`, whose entries may be maps.
  void define(const Value& helpers);

  /// One number from each value.
  Entries entries(const Value& whole, const std::vector<Value>& values, Quantity quantity);
  Entries one_or_three(const Value& value, Quantity quantity);
  /// One value, three, or nine.
  Entries tensor(const Value& value, Quantity quantity);
  /// Comes after all values that depend on it.
  Entries optic_axis(const Value& value);

  /// By principal axis, the entries of `index` or `epsilon` that name a spectrum. Their formulas are 1.
  const std::array<std::optional<Value>, 3>& spectra() const { return spectra_; }

 private:
  std::vector<Expression> add_map(const Value& value, bool is_director, std::size_t most_values);
  /// Takes out the spectra, if the key allows them.
  Entries principal_entries(const Value& whole, std::vector<Value> values, Quantity quantity);
  Entries uniaxial(const Value& value, Quantity quantity);
  void refuse_optic_axis(const Value& value) const;

  const Record& material_;
  const Domain& domain_;
  Scope& scope_;
  MaterialFormula& formula_;
  std::array<std::optional<Value>, 3> spectra_;
  bool is_uniaxial_ = false;
};

}  // namespace afdfd
