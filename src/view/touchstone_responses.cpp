#include "view/touchstone_responses.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "grid/choose_grid.hpp"
#include "monitors/observation.hpp"

namespace afdfd {
namespace {

/// The total and the order that make up each SpecularExit.
constexpr std::array<const char*, 2> kExitTotals{"R", "T"};
constexpr std::array<const char*, 2> kExitOrders{"reflected", "transmitted"};
constexpr const char* kPortMonitor = "touchstone";

bool is_same_grid(const YeeGrid& p, const YeeGrid& q) {
  return std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
    bool same = p[a].cells() == q[a].cells();
    for (int n = 0; same && n < p[a].cells(); ++n)
      same = std::abs(p[a].position(kNode, n) - q[a].position(kNode, n)) <= p[a].tolerance();
    return same;
  });
}

/// The most by which two solves of one wave differ in an element of S.
double largest_difference(const PortResponse& one, const PortResponse& other) {
  const auto amplitude = [](const SpecularExit& exit) {
    return length(exit.e) > 0 ? std::sqrt(std::max(exit.efficiency, 0.0)) * normalized(exit.e) : exit.e;
  };
  double largest = 0;
  for (std::size_t n = 0; n < one.exits.size(); ++n) {
    for (const std::size_t way : {0, 1})
      largest = std::max(largest, length(amplitude(one.exits[n][way]) - amplitude(other.exits[n][way])));
  }
  return largest;
}

/// Says what the steps are for, and leaves the warnings to the report.
class PortProgress final : public Progress {
 public:
  explicit PortProgress(Progress* listener) : listener_(listener) {}

  void step(const std::string& description, double seconds_left) override {
    if (listener_ != nullptr) listener_->step("the other ports: " + description, seconds_left);
  }

 private:
  Progress* listener_;
};

class ResponseFinder {
 public:
  ResponseFinder(const Scene& scene, const Ports& ports, const StoredFile& file, Index point,
                 const RunOptions& options, Warnings& warnings)
      : scene_(scene),
        ports_(ports),
        file_(file),
        point_(point),
        given_(options),
        warnings_(warnings),
        unlit_(unlit_scene()),
        grid_(choose_grid(unlit_)) {}

  std::vector<PortResponse> find(bool is_from_earlier_run) {
    // A dipole among the sources may have refined the grid.
    const bool may_read = is_same_grid(grid_, choose_grid(scene_));
    std::vector<PortResponse> all;
    for (const Side side : ports_.sides) {
      std::vector<PortResponse> own = may_read ? read_side(side) : std::vector<PortResponse>{};
      if (own.empty()) own.emplace_back().polarization[ports_.polarizations[0]] = 1;
      if (own.size() < ports_.polarizations.size()) {
        const auto [p, s] = own[0].polarization;
        own.push_back({side, {std::conj(s), -std::conj(p)}});
      }
      for (PortResponse& response : own) all.emplace_back(std::move(response)).side = side;
    }
    std::vector<PortResponse*> missing;
    for (PortResponse& response : all) {
      if (response.exits.empty()) missing.push_back(&response);
    }
    const auto stored =
        std::find_if(all.begin(), all.end(), [](const PortResponse& r) { return !r.exits.empty(); });
    if (is_from_earlier_run && stored != all.end() && !missing.empty()) {
      solve_and_compare(missing, *stored);
    } else {
      solve(missing);
    }
    return all;
  }

 private:
  /// The file does not hold its grid, and another release may choose a different one for the same scene.
  void solve_and_compare(std::vector<PortResponse*> missing, const PortResponse& stored) {
    // Runs in time stop at different steps if their monitors differ.
    const double tolerance = scene_.method == Method::fdtd ? 3e-3 : 1e-4;
    PortResponse again{stored.side, stored.polarization};
    missing.push_back(&again);
    solve(missing);
    const double difference = largest_difference(stored, again);
    if (difference <= tolerance) return;
    warnings_.add(
        "touchstone stored",
        fmt::format("--touchstone: the stored columns differ by up to {:.2g} from what this version solves, "
                    "perhaps on another grid, so they do not fit the others; solve the scene again",
                    difference));
  }

  /// With no sweep, `run` takes it as it is and does not read its text again.
  Scene unlit_scene() const {
    Scene copy = scene_;
    copy.sweep = {};
    copy.excitations.clear();
    copy.expectations.clear();
    // The grids of --converge have lines through the probes.
    std::erase_if(copy.monitors, [&](const Monitor& monitor) {
      return !given_.converge || !std::holds_alternative<ProbeMonitor>(monitor.kind);
    });
    for (Monitor& probe : copy.monitors) probe.name = "probe " + probe.name;
    copy.monitors.push_back({kPortMonitor, DiffractionMonitor{}, {scene_.file}});
    for (std::optional<DomainAxis>& axis : copy.domain) {
      if (axis && axis->mirror) axis->mirror->parity.reset();
    }
    return copy;
  }

  std::vector<PortResponse> read_side(Side side) const {
    // Two waves that are nearer to parallel would magnify the error of the solve.
    constexpr double kLeastSine = 0.5;
    std::vector<PortResponse> found;
    for (const Excitation& source : scene_.excitations) {
      if (found.size() == ports_.polarizations.size() || !comes_from(side, source)) continue;
      const JonesVector own = ports_.polarization_of(source);
      if (!found.empty()) {
        const JonesVector& first = found[0].polarization;
        if (std::abs(first[0] * own[1] - first[1] * own[0]) < kLeastSine) continue;
      }
      double share = 0;
      for (const PortPolarization polarization : ports_.polarizations) share += std::norm(own[polarization]);
      if (share < 1 - 1e-14) continue;
      if (PortResponse response{side, own, read_exits(source.name)}; !response.exits.empty())
        found.push_back(std::move(response));
    }
    return found;
  }

  bool comes_from(Side side, const Excitation& source) const {
    const auto is_plain = [](const PlaneWave& wave) {
      return !wave.total_field && wave.mode == Mode::as_polarized;
    };
    bool does =
        is_one_wave(source) && std::all_of(source.plane_waves.begin(), source.plane_waves.end(), is_plain);
    for (std::size_t n = 0; does && n < scene_.frequencies.size(); ++n)
      does = length(source.plane_waves[0].direction - ports_.direction_from(side, n)) < 1e-12;
    return does;
  }

  /// Empty if the file does not have them.
  std::vector<std::array<SpecularExit, 2>> read_exits(const std::string& source) const {
    std::vector<std::array<SpecularExit, 2>> exits(scene_.frequencies.size());
    for (std::size_t way = 0; way < ports_.sides.size(); ++way) {
      const std::string order = fmt::format("{}/0,0/", kExitOrders[way]);
      const std::vector<Complex> total = read_spectrum(kExitTotals[way], source);
      const std::vector<Complex> efficiency = read_spectrum(order + "efficiency", source);
      const std::vector<Complex> e = read_spectrum(order + "E", source);
      if (total.empty() || efficiency.empty() || e.size() != 3 * exits.size()) return {};
      for (std::size_t n = 0; n < exits.size(); ++n) {
        exits[n][way] = {total[n].real(), efficiency[n].real(), {}};
        for (const Axis a : kAxes) exits[n][way].e[a] = scene_.notation.convert(e[3 * n + a]);
      }
    }
    return exits;
  }

  std::vector<Complex> read_spectrum(const std::string& result, const std::string& source) const {
    const auto monitor = std::find_if(scene_.monitors.begin(), scene_.monitors.end(), [](const Monitor& m) {
      return std::holds_alternative<DiffractionMonitor>(m.kind);
    });
    const Variable* variable = monitor != scene_.monitors.end() ? file_.find(monitor->name, result) : nullptr;
    if (variable == nullptr) return {};
    const std::vector<Dimension> axes = file_.axes_at(*variable, point_);
    const std::vector<std::string>& sources = axes.at(1).labels;
    const std::size_t place = std::find(sources.begin(), sources.end(), source) - sources.begin();
    if (axes[0].coordinates != scene_.frequencies || place == sources.size()) return {};
    std::vector<Stride> block{{0, axes[0].size()}, {place}};
    if (axes.size() > 2) block.push_back({0, axes[2].size()});
    return file_.read(*variable, point_, block);
  }

  /// One run serves all frequencies, unless dispersion turns the wave from the far side.
  void solve(const std::vector<PortResponse*>& missing) {
    std::vector<PortResponse*> steady;
    std::vector<PortResponse*> turning;
    std::vector<std::size_t> all;
    for (std::size_t n = 0; n < scene_.frequencies.size(); ++n) all.push_back(n);
    for (PortResponse* response : missing) {
      response->exits.resize(all.size());
      const auto turns = [&](std::size_t n) {
        return ports_.direction_from(response->side, n) != ports_.direction_from(response->side, 0);
      };
      (std::any_of(all.begin(), all.end(), turns) ? turning : steady).push_back(response);
    }
    if (!steady.empty()) solve_at(all, steady);
    if (turning.empty()) return;
    for (const std::size_t n : all) solve_at({n}, turning);
  }

  void solve_at(const std::vector<std::size_t>& frequencies, const std::vector<PortResponse*>& responses) {
    Scene lit = scene_for(frequencies);
    for (const PortResponse* response : responses) {
      const RealVector direction = ports_.direction_from(response->side, frequencies[0]);
      const PlaneWave wave{direction, ports_.axes_for(direction).field_of(response->polarization), ports_.s,
                           nullptr, ports_.source.plane_waves[0].where};
      lit.excitations.push_back({fmt::format("port wave {}", lit.excitations.size() + 1), {wave}, {}});
    }
    const Report report = run_quietly(lit);
    for (std::size_t n = 0; n < frequencies.size() * responses.size(); ++n) {
      for (std::size_t way = 0; way < ports_.sides.size(); ++way) {
        responses[n % responses.size()]->exits[frequencies[n / responses.size()]][way] =
            exit_in(report.rows.at(n), way);
      }
    }
  }

  /// A graded grid follows the frequencies, so the ends of the band may have to be solved too. They come
  /// last.
  Scene scene_for(const std::vector<std::size_t>& frequencies) {
    Scene some = unlit_;
    some.frequencies.clear();
    for (const std::size_t n : frequencies) some.frequencies.push_back(scene_.frequencies[n]);
    for (const double end : {scene_.band().high, scene_.band().low}) {
      if (is_same_grid(choose_grid(some), grid_)) return some;
      if (std::find(some.frequencies.begin(), some.frequencies.end(), end) == some.frequencies.end())
        some.frequencies.push_back(end);
    }
    if (!is_same_grid(choose_grid(some), grid_)) {
      warnings_.add(
          "--touchstone: the ports on the far side were solved on other grids, so the matrix is consistent "
          "only to the grid's error; give the grid a 'step'");
    }
    return some;
  }

  Report run_quietly(const Scene& lit) {
    PortProgress progress(given_.progress);
    RunOptions options;
    options.progress = &progress;
    options.solver = given_.solver;
    options.threads = given_.threads;
    options.kernel = given_.kernel;
    options.every_frequency = given_.every_frequency;
    options.side_by_side = given_.side_by_side;
    options.out_of_core = given_.out_of_core;
    options.converge = given_.converge;
    if (const std::string precision = file_.text("precision"); !precision.empty())
      options.precision = precision == "double" ? Precision::double_precision : Precision::single_precision;

    Report report = run(lit, options);
    if (!report.failures.empty())
      throw RunError("cannot solve for the other ports: " + report.failures.front().cause);
    const std::string heard = file_.text("warnings");
    for (const std::string& warning : report.warnings) {
      // The next run, at the next frequency, would say much the same.
      if (heard.find(warning) == std::string::npos)
        warnings_.add(without_digits(warning), "--touchstone, for the other ports: " + warning);
    }
    return report;
  }

  static std::string without_digits(std::string text) {
    std::erase_if(text, [](char c) { return is_digit(c) || c == '.'; });
    return text;
  }

  SpecularExit exit_in(const Row& row, std::size_t way) const {
    const std::string order = fmt::format("{}.{}.0,0.", kPortMonitor, kExitOrders[way]);
    const Result* e = row.find(order + "E");
    if (e == nullptr) {
      throw RunError(fmt::format("--touchstone: the grid carries no {} wave at {}", kExitOrders[way],
                                 format_frequency(row.frequency)));
    }
    SpecularExit exit{row.value(fmt::format("{}.{}", kPortMonitor, kExitTotals[way])).real(),
                      row.value(order + "efficiency").real(),
                      {}};
    for (const Axis a : kAxes) exit.e[a] = scene_.notation.convert(e->values[a]);
    return exit;
  }

  const Scene& scene_;
  const Ports& ports_;
  const StoredFile& file_;
  Index point_;
  const RunOptions& given_;
  Warnings& warnings_;
  Scene unlit_;
  YeeGrid grid_;
};

}  // namespace

std::vector<PortResponse> port_responses(const Scene& scene, const Ports& ports, const StoredFile& file,
                                         Index point, bool is_from_earlier_run, const RunOptions& options,
                                         Warnings& warnings) {
  return ResponseFinder(scene, ports, file, point, options, warnings).find(is_from_earlier_run);
}

}  // namespace afdfd
