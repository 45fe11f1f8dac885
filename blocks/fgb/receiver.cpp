#include "blocks/fgb/receiver.h"

#include <algorithm>

#include "blocks/fgb/carrier_detector.h"
#include "blocks/fgb/constants.h"
#include "blocks/fgb/meter.h"
#include "blocks/stream/idle_meter.h"

namespace bb::fgb {
namespace {

// The samples that go with an onset. They hold a slow, long burst with quiet on both sides.
constexpr double kBeforeS = 0.35;
constexpr double kAfterS = 0.625;
constexpr double kLeastCn0Dbhz = 26;
/// Noise that has been chosen for matching the pattern reads like a faint burst, and no code vouches for this
/// one.
constexpr double kLeastUnreadCn0Dbhz = 28.5;

/// The radio's DC offset, from outside the burst if possible, as a burst may sit right on it.
Complex dc_of(const Signal& signal, const Onset& onset) {
  for (const auto quiet : {signal.between(signal.start_s, onset.t_s - 0.15),
                           signal.between(onset.t_s + 0.595, signal.end_s())}) {
    if (static_cast<double>(quiet.size()) > 0.02 * signal.rate_hz) return mean(quiet);
  }
  return std::abs(onset.offset_hz) > 1000 ? mean(signal.samples) : 0;
}

CarrierDetector make_detector(const Tuning& tuning) {
  const BandInfo band = info(Band::satellite);
  double low_hz = -tuning.rate_hz / 2;
  double high_hz = tuning.rate_hz / 2;
  if (tuning.in_band) {
    // With I and Q swapped, the band lies on the other side of the radio's centre.
    const double reach_hz = std::abs(tuning.offset_hz(band.center_hz)) + band.search_hz;
    const double mirror_hz =
        std::abs(tuning.offset_hz(2 * tuning.radio_center_hz - band.center_hz)) + band.search_hz;
    high_hz = std::min(reach_hz, mirror_hz);
    low_hz = -high_hz;
  }
  return {tuning.rate_hz, tuning.start_s, low_hz, high_hz};
}

class BurstReceiver : public Receiver {
 public:
  BurstReceiver(const Tuning& tuning, EventHandler on_event)
      : tuning_(tuning),
        on_event_(std::move(on_event)),
        history_(tuning.rate_hz, tuning.start_s),
        detector_(make_detector(tuning)) {}

  void push(std::span<const Sample> samples) override {
    history_.append(samples);
    detector_.scan(history_.signal(), onsets_);
    examine_before(history_.signal().end_s() - kAfterS);
    history_.forget_before(settled_s());
  }

  void finish() override { examine_before(history_.signal().end_s()); }

  double settled_s() const override {
    return (onsets_.empty() ? detector_.next_s() : onsets_.front().t_s) - kBeforeS - 1e-3;
  }

 private:
  struct Heard {
    double start_s;
    double end_s;
    double offset_hz;
    double power;
  };

  void examine_before(double t_s) {
    for (; !onsets_.empty() && onsets_.front().t_s <= t_s; onsets_.pop_front()) {
      const Onset& onset = onsets_.front();
      std::erase_if(heard_, [&](const Heard& burst) { return burst.end_s < onset.t_s - 1; });
      const bool known =
          std::ranges::any_of(heard_, [&](const Heard& burst) { return explains(burst, onset); });
      if (!known && !has_better_onset(onset)) examine(onset);
    }
  }

  /// Whether an onset is a burst's own carrier or one of its sidebands.
  static bool explains(const Heard& burst, const Onset& onset) {
    const double sideband =
        2 * square(kBitRateHz / std::max(1.0, std::abs(onset.offset_hz - burst.offset_hz)));
    return onset.t_s > burst.start_s - 0.06 && onset.t_s < burst.end_s + 0.04 &&
           onset.power < sideband * burst.power;
  }

  void examine(const Onset& onset) {
    Signal signal = history_.signal().cut(onset.t_s - kBeforeS, onset.t_s + kAfterS);
    subtract(signal, dc_of(signal, onset));
    const auto demodulation = demodulate(signal, onset.t_s, onset.offset_hz);
    if (!demodulation) return;
    const auto is_same = [&](const Heard& burst) {
      return demodulation->clock.start_s > burst.start_s && demodulation->clock.start_s < burst.end_s &&
             explains(burst, {demodulation->clock.start_s, demodulation->offset_hz,
                              square(demodulation->amplitude)});
    };
    if (std::ranges::any_of(heard_, is_same)) return;

    Event event{.content = read_message(*demodulation, Noise::white), .iq_swapped = demodulation->inverted};
    // A tone that sweeps through 400 Hz can pass for the sync pattern, but has no carrier before it.
    if (!event.valid() && demodulation->track.first_bit == 0) return;
    measure(signal, *demodulation, tuning_, event);
    // Noise, or a spur under another signal, matches the pattern now and then. No burst so weak could be
    // found.
    if (event.valid() ? event.cn0_dbhz.value_or(kLeastCn0Dbhz) < kLeastCn0Dbhz
                      : event.cn0_dbhz.value_or(0) < kLeastUnreadCn0Dbhz)
      return;
    // A plain line reads as all zeros, which pass the BCH code.
    if (event.beacon()->bits.size() >= kShortBits && event.beacon()->bits.get(25, 85) == 0 &&
        event.cn0_dbhz.value_or(0) < 40)
      return;
    // T.001 2.3.2. The ramp's foot may be as long as the ramp, and our filters spread it a little.
    if (const auto rise_s = event.measurement(Quantity::power_rise_s))
      record_idle_power(history_.signal().cut(signal.start_s, event.t_s - 2 * rise_s->high() - 0.9e-3),
                        demodulation->offset_hz, event);
    if (demodulation->bits_recorded <
            (event.valid() && !event.beacon()->bits.bit(25) ? kShortBits : kLongBits) &&
        event.cut_at_end) {
      event.notes.push_back(phrase("the recording ends before the message does"));
    }
    heard_.push_back({event.t_s, event.end_s(), demodulation->offset_hz, square(demodulation->amplitude)});
    on_event_(std::move(event));
  }

  /// A frame that holds only a burst's first milliseconds shows its frequency poorly; the next is better.
  bool has_better_onset(const Onset& onset) const {
    return std::ranges::any_of(onsets_, [&](const Onset& next) {
      return next.t_s < onset.t_s + 0.06 && next.power > 1.5 * onset.power &&
             std::abs(next.offset_hz - onset.offset_hz) < 2000;
    });
  }

  Tuning tuning_;
  EventHandler on_event_;
  RecentSamples history_;
  CarrierDetector detector_;
  std::deque<Onset> onsets_;
  std::vector<Heard> heard_;
};

}  // namespace

std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event) {
  return std::make_unique<BurstReceiver>(tuning, std::move(on_event));
}

}  // namespace bb::fgb
