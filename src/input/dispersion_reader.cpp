#include "input/dispersion_reader.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "input/biased_terms.hpp"
#include "input/errors.hpp"

namespace afdfd {
namespace {

Term read_biased_term(const Value& value, bool is_ferrite, bool is_magnetic, double highest_frequency,
                      const PrincipalValueReader& read) {
  if (is_ferrite != is_magnetic) {
    value.fail(is_ferrite ? "a ferrite term is part of mu; move it to 'mu_terms'"
                          : "a plasma term is part of epsilon; move it to 'epsilon_terms'");
  }
  Term term;
  term.add_biased = is_ferrite ? read_ferrite(value, read) : read_plasma(value, highest_frequency, read);
  return term;
}

void require_keys(const Record& record, TermKind kind) {
  if (kind != TermKind::drude) record["strength"];
  if (kind != TermKind::sellmeier) {
    record[kind == TermKind::debye ? "relaxation_time" : "frequency"];
    return;
  }
  record.forbid_both("wavelength", "C", "C is the square of the wavelength in um, so keep one");
  if (!record.find("wavelength") && !record.find("C"))
    record.lacks(record.where(),
                 "this sellmeier term needs the key 'wavelength', or 'C' for its square in um^2");
}

Term read_term(const Value& value, bool is_magnetic, double highest_frequency,
               const PrincipalValueReader& read) {
  const std::vector<std::string> types{"drude", "lorentz", "debye", "sellmeier", "ferrite", "plasma"};
  const std::array<std::vector<std::string>, 4> keys{{{"type", "frequency", "damping"},
                                                      {"type", "strength", "frequency", "damping"},
                                                      {"type", "strength", "relaxation_time"},
                                                      {"type", "strength", "wavelength", "C"}}};
  if (!value.is_map()) {
    value.fail(fmt::format("each term of '{}' must be a map, such as {{type: drude, frequency: 9 eV}}",
                           value.key()));
  }
  const std::size_t type = type_of(value, "a term", types);
  if (type >= keys.size())
    return read_biased_term(value, types[type] == "ferrite", is_magnetic, highest_frequency, read);
  const Record record(value, fmt::format("this {} term", types[type]), keys[type]);
  const auto frequency = [&](const Value& given) {
    Entries entries = read(given, Quantity::frequency);
    refuse_bare_energy(given, entries, highest_frequency);
    return entries;
  };

  Term term;
  term.kind = static_cast<TermKind>(type);
  read_all(
      [&] {
        record.read_given({
            {"strength", [&](const Value& given) { term.strength = read(given, Quantity::number); }},
            {"relaxation_time",
             [&](const Value& given) { term.relaxation_time = read(given, Quantity::time); }},
            {"frequency", [&](const Value& given) { term.frequency = frequency(given); }},
            {"damping", [&](const Value& given) { term.damping = frequency(given); }},
            {"C", [&](const Value& given) { term.square_microns = read(given, Quantity::number); }},
            {"wavelength", [&](const Value& given) { term.wavelength = read(given, Quantity::length); }},
        });
      },
      [&] { require_keys(record, term.kind); });
  return term;
}

}  // namespace

void refuse_bare_energy(const Value& value, const Entries& entries, double highest_frequency) {
  constexpr double kMostElectronVolts = 1e3;
  constexpr double kLeastOpticalFrequency = 1e12;
  if (highest_frequency <= kLeastOpticalFrequency) return;
  for (const Expression& entry : entries.values) {
    const double hertz = entry.is_constant() && entry.units.is_bare() ? entry.evaluate().real() : 0;
    if (hertz > 0 && hertz < kMostElectronVolts) {
      value.fail(
          fmt::format("a bare '{0}' is in Hz, and {1:g} Hz is far below the scene's {2}; give its unit, "
                      "as in '{1:g} eV' or '{1:g} THz'",
                      value.key(), hertz, format_frequency(highest_frequency)));
    }
  }
}

std::vector<Term> read_terms(const Value& value, double highest_frequency, const PrincipalValueReader& read) {
  std::vector<Term> terms;
  read_each(value.is_list() ? value.items() : std::vector{value}, [&](const Value& item) {
    terms.push_back(read_term(item, value.key() == "mu_terms", highest_frequency, read));
  });
  return terms;
}

}  // namespace afdfd
