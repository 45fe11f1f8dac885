#include <algorithm>
#include <array>
#include <functional>

#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"
#include "blocks/fgb/constants.h"
#include "blocks/fgb/demodulator.h"
#include "blocks/fgb/equaliser.h"
#include "blocks/fgb/receiver.h"

namespace bb::fgb {
namespace {

constexpr double kGateS = 0.02;
constexpr double kAudioBeforeS = 0.06;
constexpr double kAudioAfterS = 0.5;

/// A discriminator gives a pulse at each edge, and integrating brings the phase back. De-emphasis has
/// done part of that already, so several time constants are tried, down to none.
constexpr double kIntegrationS[] = {1.5e-3, 0.4e-3, 0};

Signal integrated(Signal audio, double time_constant_s) {
  // The tuning offset, and the coupling's slow recovery from it. It is taken from the past alone, or the roar
  // after a burst would turn its last bit.
  std::vector<double> values(audio.samples.size());
  std::ranges::transform(audio.samples, values.begin(), [](Sample sample) { return sample.real(); });
  const auto half = static_cast<size_t>(std::lround(2 / kBitRateHz * audio.rate_hz));
  const std::vector<double> slow = moving_average(values, static_cast<long>(half));
  const double keep = time_constant_s > 0 ? std::exp(-1 / (time_constant_s * audio.rate_hz)) : 0;
  double sum = 0;
  for (size_t i = 0; i < values.size(); ++i) {
    sum = keep * sum + values[i] - slow[i - std::min(i, half)];
    audio.samples[i] = static_cast<float>(sum);
  }
  return audio;
}

/// Whether the 400 Hz tone of the fifteen ones stands out.
bool has_bit_sync_tone(const Signal& audio, double t_s) {
  Signal part = audio.cut(t_s, t_s + kGateS);
  subtract(part, mean(part.samples));
  double sum = 0;
  const double keep = std::exp(-1 / (0.4e-3 * audio.rate_hz));
  for (Sample& sample : part.samples) sample = static_cast<float>(sum = keep * sum + sample.real());
  const double power = mean_power(part.samples);
  mix_down(part, kBitRateHz);
  return 2 * std::norm(mean(part.samples)) > 0.22 * power;
}

struct Reading {
  Demodulation demodulation;
  /// The mean of the bits' strengths over their scatter.
  double opening = 0;
  bool self_test = false;
  /// It may be taken for a burst even if its code fails.
  bool is_clear = false;
};

/// From the soft bits, and what each counts for.
std::optional<Reading> reading_of(const Equalised& heard) {
  Reading reading{
      {.clock = heard.clock, .bits_recorded = static_cast<int>(heard.soft.size())}, 0, heard.self_test};
  Demodulation& result = reading.demodulation;
  if (result.bits_recorded < kFirstFieldEnd) return std::nullopt;
  std::vector<double> strengths = heard.soft;
  for (double& strength : strengths) strength = std::abs(strength);
  const auto first_field = std::span(strengths).first(kFirstFieldEnd);
  const double level = mean(first_field);
  reading.opening = level / std::max(deviation(first_field), 1e-3 * level);
  reading.is_clear = reading.opening >= 2.8;

  // After a burst a discriminator roars, so a bit's presence shows in its being near the usual strength.
  for (size_t i = 0; i < strengths.size(); ++i)
    strengths[i] = std::max(0.0, level - std::abs(strengths[i] - level)) * std::min(1.0, 2 * heard.trust[i]);
  const int count = count_bits_sent(strengths);
  result.llr = heard.soft;
  result.llr.resize(std::min(count, result.bits_recorded));
  scale_bits_to_llr(result.llr);
  for (size_t i = 0; i < result.llr.size(); ++i) result.llr[i] *= heard.trust[i];
  result.llr.resize(count);
  for (const double llr : result.llr) result.bits.push_back(llr > 0);
  if (!settle_sync(heard.self_test, result)) return std::nullopt;
  return reading;
}

/// For audio that has the shape of the phase. This way stands clipping and more noise than the equaliser.
std::optional<Reading> read_bits(const Signal& phase, double from_s, double to_s) {
  const Integrator integrator(phase);
  const Sync sync = find_sync(integrator, from_s, to_s, 0);
  const double power = mean_power(phase.between(sync.clock.start_s, sync.clock.time_s(kSyncBits)));
  if (!(std::norm(sync.correlation) > 0.2 * power)) return std::nullopt;

  // A receiver may invert the audio; the sync pattern tells.
  const double sense = sync.correlation.real() > 0 ? 1 : -1;
  Equalised heard{sync.clock, sync.self_test};
  const auto soft_bit = [&](int index) {
    const HalfBits halves = half_bits(integrator, heard.clock, index);
    return sense * std::real(halves.first - halves.second);
  };
  std::vector<Complex> references;
  for (int i = 0; i < kShortBits; ++i) {
    references.emplace_back(soft_bit(i) > 0 ? sense : -sense);
    if (i >= kSyncBits - 1 && i % 8 == 5) heard.clock = refine_clock(integrator, heard.clock, references);
  }
  const double recorded = heard.clock.bits_recorded(phase.end_s());
  for (int i = 0; i < static_cast<int>(std::clamp(recorded, 0.0, double{kLongBits})); ++i)
    heard.soft.push_back(soft_bit(i));
  heard.trust.assign(heard.soft.size(), 1);
  return reading_of(heard);
}

Event event_of(const Demodulation& demodulation, double stream_start_s) {
  const BitClock& clock = demodulation.clock;
  Event event{.content = read_message(demodulation, Noise::any), .from_audio = true};
  // Audio does not show the power, so the carrier is taken at its nominal length.
  event.t_s = std::max(stream_start_s, clock.start_s - kCarrierS);
  event.duration_s = clock.time_s(event.beacon()->bits.size()) - event.t_s;
  event.start_uncertainty_s = event.end_uncertainty_s = 0.005;
  // The clock's ends are each known to about a twentieth of a bit.
  event.measurements[Quantity::bit_rate_hz] = Measurement{1, 0.1 / kShortBits}.scaled(1 / clock.bit_s);
  return event;
}

class AudioReceiver : public Receiver {
 public:
  AudioReceiver(const Tuning& tuning, EventHandler on_event)
      : on_event_(std::move(on_event)),
        audio_(tuning.rate_hz, tuning.start_s, 0, 9600, 3000, 5000),
        start_s_(tuning.start_s),
        next_s_(tuning.start_s) {}

  void push(std::span<const Sample> samples) override {
    audio_.push(samples);
    scan(audio_.signal().end_s() - kAudioAfterS);
    audio_.forget_before(next_s_ - kAudioBeforeS);
  }

  void finish() override {
    audio_.finish();
    scan(audio_.signal().end_s() - kFirstFieldEnd / kBitRateHz * 0.9);
  }

  double settled_s() const override { return next_s_ - kAudioBeforeS - kCarrierS; }

 private:
  void scan(double until_s) {
    const Signal& audio = audio_.signal();
    for (; next_s_ < until_s; next_s_ += kGateS / 2) {
      if (has_bit_sync_tone(audio, next_s_) && has_bit_sync_tone(audio, next_s_ + kGateS / 2)) examine();
    }
  }

  void examine() {
    const Signal audio = audio_.signal().cut(next_s_ - kAudioBeforeS, next_s_ + kAudioAfterS);
    // The most open eye is chosen before the codes are tried, so that they get one chance, not five.
    std::optional<Reading> best;
    std::array<Signal, std::size(kIntegrationS)> sounds;
    std::ranges::transform(kIntegrationS, sounds.begin(), std::bind_front(integrated, audio));
    for (const Signal& sound : sounds) {
      const auto reading = read_bits(sound, next_s_ - 0.03, next_s_ + 0.025);
      if (reading && (!best || reading->opening > best->opening)) best = reading;
    }
    // The equaliser also knows which bits a roar has hit, so it need not be quite as open.
    for (const Signal& sound : std::span(sounds).last(2)) {
      const auto heard = equalise(sound, next_s_ - 0.035, next_s_ + 0.025);
      auto reading = heard ? reading_of(*heard) : std::nullopt;
      if (!reading) continue;
      // Its eye proves little, as the shape was fitted to these very bits. But a burst follows a silent
      // carrier.
      const double start_s = heard->clock.start_s;
      reading->is_clear = reading->opening > 6 && heard->misfit < 0.08 &&
                          mean_power(sound.between(start_s - 0.025, start_s - 0.002)) <
                              0.05 * mean_power(sound.between(start_s, start_s + 0.1));
      if (reading->opening > 6) reading->opening *= 2;
      if (!best || reading->opening > best->opening) best = reading;
    }
    if (!best) return;
    Event event = event_of(best->demodulation, start_s_);
    // Noise, speech and tones can match a sync pattern, but do not go on as clean bits.
    if (!event.valid() && !best->is_clear) return;
    if (event.valid() ||
        best->demodulation.bits.get(1, kSyncBits) == sync_bits(best->self_test).get(1, kSyncBits)) {
      next_s_ = std::max(next_s_, event.end_s());
      on_event_(std::move(event));
    }
  }

  EventHandler on_event_;
  Subband audio_;
  double start_s_;
  double next_s_;
};

}  // namespace

std::unique_ptr<Receiver> make_audio_receiver(const Tuning& tuning, EventHandler on_event) {
  return std::make_unique<AudioReceiver>(tuning, std::move(on_event));
}

}  // namespace bb::fgb
