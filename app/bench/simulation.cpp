#include "app/bench/simulation.h"

#include <algorithm>
#include <utility>

#include "app/emulator/modulation.h"
#include "app/emulator/scene.h"
#include "app/language/translate.h"
#include "app/model/timeline.h"
#include "hw/host_clock.h"

namespace bb::emulator {
namespace {

/// The quiet that is heard on both sides of a transmission, even when silence is skipped.
constexpr double kMarginS = 0.25;

}  // namespace

class Simulation::Radio : public hw::Source {
 public:
  Radio(std::shared_ptr<Simulation> simulation, BandCenter home)
      : simulation_(std::move(simulation)), band_(home.band), random_(1 + static_cast<int>(band_)) {
    // What gives each signal its lawful power.
    constexpr double kFullScaleDbm[] = {23, 36, 43, 23, 41, 48, 41};
    const Band band = home.band;
    const double full_scale_dbm =
        simulation_->beacon_.profile().class_b ? 39 : kFullScaleDbm[static_cast<int>(band)];
    center_hz_ = home.center_hz - (is_homer(band) ? 4000 : is_craft(band) ? 12e3 : 0);
    info_ = {.name = std::string(bb::info(band).name),
             .rate_hz = !is_homer(band)           ? 240e3
                        : simulation_->is_narrow_ ? 48e3
                                                  : 160e3,
             .centers_hz = {center_hz_},
             .start = hw::kSimulationStart,
             .gaps_are_silent = true,
             .is_live = true,
             .provenance = {
                 kImaginedRadio, "", 0, {{std::string(bb::info(band).file_name), {full_scale_dbm, 0.5}}}}};
  }

  hw::Block read(std::span<Sample> buffer) override {
    for (;; hw::sleep_for(4e-3)) {
      const std::vector<Transmission> on_air = simulation_->advance(band_, time_s(position_));
      const long last = index_at(simulation_->end_s_);
      const long now = index_at(simulation_->now_s_);
      if (position_ >= last) return {};
      if (simulation_->speed_ > 2 && skip_silence(on_air, now, last)) continue;
      const long count = std::min(
          {std::ssize(buffer), std::min(now, last) - position_, index_at(is_busy(on_air) ? 0.25 : 0.02)});
      if (count < std::min({index_at(0.01), last - position_, std::ssize(buffer)})) continue;
      Signal signal{std::vector<Sample>(count), info_.rate_hz, time_s(position_)};
      add_noise(0.25 / from_db(105), random_, signal);
      for (Transmission each : on_air) {
        each.placement.offset_hz += each.frequency_hz - center_hz_;
        add_waveform(each.waveform, each.placement, signal);
      }
      std::ranges::copy(signal.samples, buffer.begin());
      const bool follows = given_ == position_;
      given_ = position_ += count;
      return {static_cast<size_t>(count),
              follows ? std::nullopt : std::optional(hw::Capture{signal.start_s, center_hz_})};
    }
  }

 private:
  double time_s(long index) const { return static_cast<double>(index) / info_.rate_hz; }
  long index_at(double t_s) const { return static_cast<long>(t_s * info_.rate_hz); }

  bool is_busy(const std::vector<Transmission>& on_air) const {
    return std::ranges::any_of(
        on_air, [&](const Transmission& each) { return each.begin_s() - kMarginS <= time_s(position_ + 1); });
  }

  /// True while it waits in silence. A glimpse now and then lets the receivers finish and tells them the
  /// time.
  bool skip_silence(const std::vector<Transmission>& on_air, long now, long last) {
    if (is_busy(on_air)) was_busy_ = true;
    if (is_busy(on_air) || given_ < 0) return false;
    long until = std::min(given_ + index_at(was_busy_ ? 0.05 : 3), last - index_at(0.02));
    if (!on_air.empty()) until = std::min(until, index_at(on_air.front().begin_s() - kMarginS));
    position_ = std::max(position_, std::min(until, now));
    if (position_ < until) return true;
    was_busy_ = was_busy_ && now < position_ + index_at(0.01);
    return false;
  }

  std::shared_ptr<Simulation> simulation_;
  Band band_;
  double center_hz_;
  std::mt19937_64 random_;
  long position_ = 0;
  long given_ = -1;
  bool was_busy_ = false;
};

Simulation::Simulation(Scenario scenario, double speed)
    : beacon_(std::move(scenario)),
      is_narrow_(speed > kFullSpeed),
      speed_(speed),
      end_s_(beacon_.duration_s()) {}

Sources Simulation::open(const std::stop_token& stop) {
  stop_ = stop;
  host_s_ = hw::host_s();
  Sources sources;
  for (BandState& state : bands_) state.reached_s = kNever;
  for (const BandCenter home : beacon_.profile().centers()) {
    bands_[static_cast<size_t>(home.band)].reached_s = 0;
    sources.push_back(std::make_unique<Radio>(shared_from_this(), home));
  }
  return sources;
}

std::vector<Transmission> Simulation::advance(Band band, double from_s) {
  const std::scoped_lock lock(mutex_);
  BandState& own = bands_[static_cast<size_t>(band)];
  own.reached_s = from_s;
  const double before_s = std::exchange(host_s_, hw::host_s());
  const double slowest_s = std::ranges::min_element(bands_, {}, &BandState::reached_s)->reached_s;
  if (stop_.stop_requested()) end_s_ = now_s_.load();
  now_s_ = std::min(
      {now_s_ + (host_s_ - before_s) * speed_, slowest_s + std::max(1.0, speed_ / 5), end_s_.load()});
  const LiveBeacon::Due due = beacon_.take_until(now_s_ + 2 * kMarginS);
  if (due.cut_s) {
    for (const Band homer : {Band::homer, Band::homer_243}) {
      for (Transmission& on_air : bands_[static_cast<size_t>(homer)].on_air) cut(on_air, *due.cut_s);
    }
  }
  for (const Emission& emission : due.emissions)
    bands_[static_cast<size_t>(emission.band())].on_air.push_back(modulate(emission, beacon_.profile()));
  std::erase_if(own.on_air, [&](const Transmission& on_air) { return on_air.end_s() + kMarginS < from_s; });
  return own.on_air;
}

}  // namespace bb::emulator
