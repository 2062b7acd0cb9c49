#include "input/index_database.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "input/text_table.hpp"
#include "input/value.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kFormulaCount = 9;

/// One of the database's dispersion formulas. Wavelengths are in µm.
class IndexFormula {
 public:
  IndexFormula(std::size_t number, std::vector<double> coefficients)
      : number_(number), coefficients_(std::move(coefficients)) {}

  double index(double w) const {
    const double w2 = w * w;
    switch (number_) {
      case 1:  // Sellmeier
        return std::sqrt(1 + c(1) + pairs_from(2, [&](double p) { return w2 / (w2 - p * p); }));
      case 2:  // Sellmeier, with the squares given
        return std::sqrt(1 + c(1) + pairs_from(2, [&](double p) { return w2 / (w2 - p); }));
      case 3:  // a polynomial for n²
        return std::sqrt(c(1) + powers_from(2, w));
      case 4:
        return std::sqrt(c(1) + term(2, std::pow(w, c(3)) / (w2 - std::pow(c(4), c(5)))) +
                         term(6, std::pow(w, c(7)) / (w2 - std::pow(c(8), c(9)))) + powers_from(10, w));
      case 5:  // Cauchy
        return c(1) + powers_from(2, w);
      case 6:  // gases
        return 1 + c(1) + pairs_from(2, [&](double p) { return 1 / (p - 1 / w2); });
      case 7: {  // Herzberger
        const double l = 1 / (w2 - 0.028);
        return c(1) + term(2, l) + term(3, l * l) + w2 * (c(4) + w2 * (c(5) + w2 * c(6)));
      }
      case 8: {  // (n² − 1) / (n² + 2)
        const double refraction = c(1) + term(2, w2 / (w2 - c(3))) + c(4) * w2;
        return std::sqrt((1 + 2 * refraction) / (1 - refraction));
      }
      default:
        return std::sqrt(c(1) + term(2, 1 / (w2 - c(3))) +
                         term(4, (w - c(5)) / ((w - c(5)) * (w - c(5)) + c(6))));
    }
  }

  bool has_unused_coefficients() const {
    const std::size_t used = number_ <= 6 ? coefficients_.size() : number_ == 8 ? 4 : 6;
    for (std::size_t n = used + 1; n <= coefficients_.size(); ++n) {
      if (c(n) != 0) return true;
    }
    return false;
  }

 private:
  /// They count from 1, and those left out are zero.
  double c(std::size_t n) const { return n <= coefficients_.size() ? coefficients_[n - 1] : 0; }

  /// An absent term is zero even where its factor is not finite, as that of formula 4 is at 1 µm.
  double term(std::size_t n, double factor) const { return c(n) == 0 ? 0 : c(n) * factor; }

  template <class Factor>
  double pairs_from(std::size_t first, Factor&& factor) const {
    double sum = 0;
    for (std::size_t n = first; n <= coefficients_.size(); n += 2) sum += term(n, factor(c(n + 1)));
    return sum;
  }

  double powers_from(std::size_t first, double w) const {
    return pairs_from(first, [&](double power) { return std::pow(w, power); });
  }

  std::size_t number_;
  std::vector<double> coefficients_;
};

std::vector<double> numbers_in(const std::string& line, const Location& where) {
  std::vector<double> numbers;
  std::istringstream words(line);
  for (std::string word; words >> word;) {
    const std::optional<double> number = cell_number(word);
    if (!number) throw InputError(where, fmt::format("'{}' is not a number", word));
    numbers.push_back(*number);
  }
  return numbers;
}

DataCurve formula_curve(std::size_t number, const Record& record) {
  const Value range = record.find("range") ? record["range"] : record["wavelength_range"];
  const std::vector<double> ends = numbers_in(range.text(), range.where());
  if (ends.size() != 2 || ends[0] <= 0 || ends[1] < ends[0])
    range.fail("the range must be the shortest and the longest wavelength, in um");
  const Value coefficients = record["coefficients"];
  const IndexFormula formula(number, numbers_in(coefficients.text(), coefficients.where()));
  if (formula.has_unused_coefficients())
    coefficients.fail(fmt::format("these are more coefficients than formula {} has", number));
  const SpectralUnit microns;
  return {{microns.to_hertz(ends[1]), microns.to_hertz(ends[0])},
          [=](double hertz) { return formula.index(microns.from_hertz(hertz)); }};
}

/// Of one column, where the wavelength's is 0.
DataCurve tabulated_curve(const Value& data, std::size_t column, std::size_t width) {
  std::vector<Reading> readings;
  std::istringstream lines(data.text());
  Location where{data.where().file, data.where().line, 1};
  for (std::string line; std::getline(lines, line);) {
    ++where.line;
    const std::vector<double> row = numbers_in(line, where);
    if (row.empty()) continue;
    if (row.size() != width)
      throw InputError(where,
                       fmt::format("each row of this table needs {} numbers, not {}", width, row.size()));
    readings.push_back({row[0], row[column], where});
  }
  if (readings.empty()) data.fail("this table has no rows");
  return DataCurve::through(std::move(readings), {});
}

}  // namespace

bool is_database_record(const std::string& text) {
  const std::size_t key = text.find("DATA:");
  return key != std::string::npos && text.find("type:", key) != std::string::npos;
}

SpectralData read_database_record(const std::string& text, const std::string& file) {
  std::vector<std::string> types;
  for (std::size_t n = 1; n <= kFormulaCount; ++n) types.push_back(fmt::format("formula {}", n));
  types.insert(types.end(), {"tabulated n", "tabulated k", "tabulated nk"});

  std::optional<DataCurve> n;
  std::optional<DataCurve> k;
  for (const Entry& entry : Value::parse_document(plain_table_text(text, file), file).entries()) {
    if (entry.key != "DATA") continue;
    for (const Value& item : entry.value.items()) {
      const auto set = [&](std::optional<DataCurve>& known, const DataCurve& curve) {
        if (known) item.fail(fmt::format("this entry gives {} a second time", &known == &n ? "n" : "k"));
        known = curve;
      };
      const std::size_t type = type_of(item, "an entry of 'DATA'", types);
      const Record record(item, "this entry", {"type", "data", "coefficients", "wavelength_range", "range"});
      if (type < kFormulaCount) {
        set(n, formula_curve(type + 1, record));
      } else if (types[type] == "tabulated nk") {
        set(n, tabulated_curve(record["data"], 1, 3));
        set(k, tabulated_curve(record["data"], 2, 3));
      } else {
        set(types[type] == "tabulated n" ? n : k, tabulated_curve(record["data"], 1, 2));
      }
    }
  }
  if (!n) throw InputError({file}, "this file does not give n; add a formula or a table of n to its 'DATA'");
  return {SpectralData::Form::n_and_k, *n, k};
}

}  // namespace afdfd
