#include "input/measured_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/checksum.hpp"
#include "core/constants.hpp"
#include "input/data_file.hpp"
#include "input/data_limits.hpp"
#include "input/index_database.hpp"
#include "input/spectral_table.hpp"
#include "input/text_file.hpp"

namespace afdfd {
namespace {

constexpr int kUsualMostPoles = 8;
constexpr int kMostPoles = 20;

/// Errors of a fit, as shares of |ε| and of ε″.
constexpr double kFitErrorWorthAWarning = 0.01;
constexpr double kLossErrorWorthAWarning = 0.2;
constexpr double kWorstFitError = 0.25;

Complex with_added_loss(Complex epsilon, double extinction, double loss_tangent) {
  if (extinction == 0) return epsilon - kJ * loss_tangent * std::abs(epsilon.real());
  Complex n = std::sqrt(epsilon);
  if (epsilon.imag() == 0) n.imag(-std::abs(n.imag()));  // on the cut, the side of loss
  return (n - kJ * extinction) * (n - kJ * extinction);
}

class MeasuredReader {
 public:
  MeasuredReader(const Value& value, const MeasuredContext& context, const Scene& scene, Scope& scope)
      : value_(value),
        record_(value, "this data file's entry", {"file", "unit", "columns", "most_poles"}),
        context_(context),
        scene_(scene),
        scope_(scope),
        file_(scope.data_file(no_larger_than(kLargestTableBytes, "a table", record_["file"]))) {}

  MeasuredValue read() {
    static ParsedFiles<MeasuredSpectrum> spectra;
    const std::shared_ptr<const SpectralData> data = read_data();
    check_values(*data);
    const double extinction = context_.extinction;
    const double tangent = context_.loss_tangent;
    options_ += fmt::format(" {} {}", extinction, tangent);
    const auto spectrum = spectra.get(file_, options_, [&] {
      return std::make_shared<MeasuredSpectrum>(file_.path, data->band(), [=](double hertz) {
        return with_added_loss(data->permittivity(hertz), extinction, tangent);
      });
    });
    const auto most = record_.find("most_poles");
    const int poles = most ? scope_.whole(*most, 1, kMostPoles) : kUsualMostPoles;
    return {spectrum, scene_.method == Method::fdtd ? fitted(*spectrum, poles) : nullptr};
  }

 private:
  TableHints read_hints() {
    TableHints hints{value_.where(), context_.is_index, {}, {}};
    options_ = context_.is_index ? "index" : "epsilon";
    if (const auto unit = record_.find("unit")) {
      hints.unit = find_spectral_unit(unit->text());
      if (!hints.unit)
        unit->fail(fmt::format("unknown unit '{}'; use one such as nm, um, GHz, eV or 1/cm", unit->text()));
      if (const std::string doubt = doubt_of_prefix(unit->text()); !doubt.empty()) unit->fail(doubt);
      options_ += " in " + unit->text();
    }
    if (const auto columns = record_.find("columns")) {
      for (const Value& name : columns->items()) {
        hints.columns.push_back(TableColumn::titled(name.text()));
        if (hints.columns.back().role == TableColumn::Role::unknown && plain_word(name.text()) != "skip") {
          name.fail(fmt::format(
              "unknown column '{}'; use wavelength, frequency, n, k, eps1, eps2, loss_tangent or skip",
              name.text()));
        }
        options_ += "," + name.text();
      }
    }
    return hints;
  }

  std::shared_ptr<const SpectralData> read_data() {
    static ParsedFiles<SpectralData> known;
    const TableHints hints = read_hints();
    return known.get(file_, options_, [&] {
      const std::string text = read_text_file(file_.path);
      if (!is_database_record(text))
        return std::make_shared<SpectralData>(read_spectral_table(text, file_.path, hints));
      if (hints.unit || !hints.columns.empty())
        value_.fail("a refractiveindex.info file gives its own unit and columns; leave those keys out");
      return std::make_shared<SpectralData>(read_database_record(text, file_.path));
    });
  }

  void check_values(const SpectralData& data) const {
    if (data.band().width() < 0)
      value_.fail(fmt::format("'{}' gives the loss and the rest in ranges that do not meet", file_.path));
    const MeasuredSpectrum bare(file_.path, data.band(),
                                [&](double hertz) { return data.permittivity(hertz); });
    for (const double hertz : scene_.frequencies) {
      const Complex epsilon = bare.at_frequency(hertz, value_.where());
      const auto refuse = [&](const char* fault, const char* advice) {
        value_.fail(fmt::format("'{}' gives {} at {}; {}", file_.path, fault, spectral_text(hertz), advice));
      };
      if (!std::isfinite(std::abs(epsilon)))
        refuse("an index that is negative or not real", "check its numbers, or avoid that frequency");
      if (epsilon == 0.0) refuse("an epsilon of zero", "add a little loss, or avoid that frequency");
      if (epsilon.imag() > 1e-12 * std::abs(epsilon) && !context_.gain) {
        refuse("a material that amplifies",
               "in a file, loss is positive in either convention, so flip the sign, as with 'columns: "
               "[frequency, eps1, -eps2]'; if gain is meant, add 'gain: true'");
      }
    }
    warn_of_disputes(data.real);
    if (data.loss) warn_of_disputes(*data.loss);
  }

  void warn_of_disputes(const DataCurve& curve) const {
    for (const DataCurve::Dispute& dispute : curve.disputes) {
      const auto is_affected = [&](double hertz) {
        return hertz >= dispute.band.low && hertz <= dispute.band.high;
      };
      if (std::none_of(scene_.frequencies.begin(), scene_.frequencies.end(), is_affected)) continue;
      scope_.doubt(dispute.where,
                   "another row has this wavelength or frequency with other values, so their mean is used");
      return;
    }
  }

  std::shared_ptr<const PoleFit> fitted(const MeasuredSpectrum& spectrum, int poles) const {
    static ParsedFiles<PoleFit> fits;
    std::vector<double> frequencies = scene_.frequencies;
    std::sort(frequencies.begin(), frequencies.end());
    Checksum checksum;
    checksum.add(std::as_bytes(std::span(frequencies)));
    auto fit = fits.get(file_, fmt::format("{} {} {}", options_, poles, checksum.value()),
                        [&] { return std::make_shared<PoleFit>(fit_poles(spectrum, frequencies, poles)); });
    report(*fit);
    return fit;
  }

  void report(const PoleFit& fit) const {
    const FitSummary summary{context_.material, file_.path, static_cast<int>(fit.terms.size()), fit.error,
                             fit.loss_error};
    std::vector<FitSummary>& known = scope_.fits();
    if (std::find(known.begin(), known.end(), summary) != known.end()) return;
    known.push_back(summary);
    if (fit.error <= kFitErrorWorthAWarning && fit.loss_error <= kLossErrorWorthAWarning) return;
    const std::string message = fmt::format(
        "the passive fit that fdtd uses for '{}' has an error of {:.2g}% in epsilon at {}, and of up to "
        "{:.0f}% in the loss; narrow the band, or use --method fdfd, which takes the data as they are",
        file_.path, 100 * fit.error, spectral_text(fit.worst_frequency), 100 * fit.loss_error);
    if (fit.error > kWorstFitError) value_.fail(message);
    scope_.doubt(value_.where(), message);
  }

  const Value& value_;
  Record record_;
  const MeasuredContext& context_;
  const Scene& scene_;
  Scope& scope_;
  DataFile file_;
  /// All that decides what is made of the file.
  std::string options_;
};

}  // namespace

void MeasuredValue::add_to(Properties& properties, Axis axis) const {
  const auto found_or_added = [](auto& terms, auto member, const auto& wanted) -> auto& {
    for (auto& term : terms) {
      if (term.*member == wanted) return term;
    }
    terms.emplace_back().*member = wanted;
    return terms.back();
  };
  properties.epsilon(axis, axis) = fit ? fit->constant : 0;
  if (!fit) {
    found_or_added(properties.measured, &MeasuredTerm::spectrum, spectrum).weight(axis, axis) = 1;
    return;
  }
  for (const auto& [strength, denominator] : fit->terms)
    found_or_added(properties.epsilon_poles, &Pole::denominator, denominator).strength(axis, axis) +=
        strength;
}

MeasuredValue read_measured(const Value& value, const MeasuredContext& context, const Scene& scene,
                            Scope& scope) {
  return MeasuredReader(value, context, scene, scope).read();
}

}  // namespace afdfd
