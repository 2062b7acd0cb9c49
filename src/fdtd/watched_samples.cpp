#include "fdtd/watched_samples.hpp"

#include <bit>
#include <random>

#include "monitors/monitors.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kWordBits = 64;

std::uint64_t mask_of(std::size_t bit) { return std::uint64_t{1} << bit % kWordBits; }

/// Keeps an even choice among all that it is offered.
class Reservoir {
 public:
  void offer(const Sample& sample) {
    constexpr std::size_t kKept = 32;
    ++offered_;
    if (kept.size() < kKept) {
      kept.push_back(sample);
    } else if (const std::size_t place = random_() % offered_; place < kKept) {
      kept[place] = sample;
    }
  }

  std::vector<Sample> kept;

 private:
  std::size_t offered_ = 0;
  std::mt19937_64 random_;
};

}  // namespace

WatchedSamples::WatchedSamples(const Stimulus& stimulus, const Components& active)
    : grid_(stimulus.stage.grid()),
      active_(active),
      electric_count_(grid_.size(kElectric)),
      words_((electric_count_ + grid_.size(kMagnetic)) / kWordBits + 1) {
  const Scene& scene = stimulus.stage.scene();
  std::vector<Reservoir> reservoirs(scene.monitors.size());
  for (std::size_t tone = 0; tone < stimulus.angles.size(); ++tone) {
    const LazyMedia media = stimulus.media_at(tone);
    const Illumination illumination = stimulus.illumination_in(media);
    for (std::size_t n = 0; n < scene.monitors.size(); ++n) {
      if (tone > 0 && std::holds_alternative<FieldsMonitor>(scene.monitors[n].kind)) continue;
      const auto mark = [&](FieldPart /*part*/, const Sample& sample) -> Complex {
        if (!active[sample.field][sample.component]) return 0;
        words_[bit_of(sample) / kWordBits] |= mask_of(bit_of(sample));
        if (tone == 0) reservoirs[n].offer(sample);
        return 0;
      };
      rehearse(scene.monitors[n], {{scene, media, stimulus.excitation, illumination}, mark});
    }
  }
  before_.reserve(words_.size() + 1);
  before_.push_back(0);
  for (const std::uint64_t word : words_) before_.push_back(before_.back() + std::popcount(word));
  for (Reservoir& reservoir : reservoirs) {
    if (!reservoir.kept.empty()) delegates_.push_back(std::move(reservoir.kept));
  }
}

std::optional<std::size_t> WatchedSamples::number_of(const Sample& sample) const {
  if (!active_[sample.field][sample.component]) return std::nullopt;
  const std::size_t bit = bit_of(sample);
  const std::uint64_t word = words_[bit / kWordBits];
  if ((word & mask_of(bit)) == 0)
    throw std::logic_error("a monitor read a sample that it left out of its rehearsal");
  return before_[bit / kWordBits] + std::popcount(word & (mask_of(bit) - 1));
}

std::vector<Address> WatchedSamples::addresses(const Layout& layout) const {
  std::vector<Address> addresses;
  addresses.reserve(size());
  for (std::size_t n = 0; n < words_.size(); ++n) {
    for (std::uint64_t word = words_[n]; word != 0; word &= word - 1) {
      const auto bit = static_cast<Index>(n * kWordBits + std::countr_zero(word));
      addresses.push_back(layout.address_of(bit < electric_count_
                                                ? grid_.sample(kElectric, bit)
                                                : grid_.sample(kMagnetic, bit - electric_count_)));
    }
  }
  return addresses;
}

std::vector<Sample> scattered_samples(const YeeGrid& grid, const Components& active) {
  constexpr std::size_t kCount = 192;
  std::mt19937_64 random;
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  std::vector<Sample> samples;
  while (samples.size() < kCount) {
    Sample sample{static_cast<Field>(below(2)), below(3)};
    for (const Axis a : kAxes)
      sample.point[a] = grid[a].end_node(0) + below(grid[a].end_node(1) - grid[a].end_node(0));
    if (active[sample.field][sample.component]) samples.push_back(sample);
  }
  return samples;
}

double stored_to_si(const Geometry& geometry, const Sample& sample) {
  if (sample.field == kMagnetic) return 1 / kVacuumImpedance;
  const double open =
      geometry.conductors.any() ? geometry.conductors.open(kElectric, geometry.grid.index(sample)) : 1;
  return open > 0 ? 1 / open : 0;
}

}  // namespace afdfd
