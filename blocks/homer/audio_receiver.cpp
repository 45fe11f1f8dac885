#include <algorithm>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"
#include "blocks/homer/meter.h"
#include "blocks/homer/receiver.h"
#include "blocks/homer/sweep_meter.h"

namespace bb::homer {
namespace {

constexpr double kHeldS = 4;
/// Holds two of the slowest sweeps, and the shortest self-test.
constexpr double kSweepsS = 1.5;

/// Favours the tone over its harmonics, which a loudspeaker's filter has favoured at the sweep's foot.
Signal mellowed(Signal audio) {
  const auto keep = static_cast<float>(std::exp(-kTwoPi * 250 / audio.rate_hz));
  subtract(audio, mean(audio.samples));
  Sample sum = 0;
  for (Sample& sample : audio.samples) sample = sum = keep * sum + (1 - keep) * sample;
  return audio;
}

/// Between the tone's lines, in the quieter moments of the piece.
double noise_density_of(const Signal& audio) {
  Fft fft(fast_fft_size(0.016 * audio.rate_hz));
  const std::vector<float> window = hann_window(fft.size());
  const double bin_hz = audio.rate_hz / static_cast<double>(fft.size());
  std::vector<double> powers;
  for (long first = 0; first + fft.size() <= audio.size(); first += 4 * fft.size()) {
    weigh(std::span(audio.samples).subspan(first), window, fft.data().data());
    fft.forward();
    for (long k = std::lround(300 / bin_hz); k < std::lround(1600 / bin_hz); ++k)
      powers.push_back(std::norm(fft.data()[k]));
  }
  return 2 * median(powers) / std::numbers::ln2 / (0.375 * static_cast<double>(fft.size()) * audio.rate_hz);
}

/// Where the tone is lost between two sweeps, it may have gone on below the receiver's high-pass filter.
void allow_for_hidden_foot(const ToneTrack& track, Measurements& measurements) {
  std::vector<double> lengths_s;
  for (const Run& run : track.runs())
    lengths_s.push_back(static_cast<double>(run.end - run.first) * ToneTrack::kStepS);
  const double heard_s = quantile(lengths_s, 0.7);
  const double hidden_s =
      1 / measurements[Quantity::sweep_rate_hz].value - heard_s - ToneTrack::kBlurFrames * ToneTrack::kStepS;
  Measurement& low_hz = measurements[Quantity::sweep_low_hz];
  Measurement& span_hz = measurements[Quantity::sweep_span_hz];
  const double further_hz = std::clamp(span_hz.value * hidden_s / heard_s, 0.0, std::max(0.0, low_hz.low()));
  low_hz = Measurement::between(low_hz.low() - further_hz, low_hz.high());
  span_hz = Measurement::between(span_hz.low(), span_hz.high() + further_hz);
}

class AudioReceiver : public Receiver {
 public:
  AudioReceiver(const Tuning& tuning, EventHandler on_event)
      : tuning_(tuning),
        on_event_(std::move(on_event)),
        audio_(tuning.rate_hz, tuning.start_s, 0, 8000, 2400, 4000),
        next_s_(tuning.start_s) {}

  void push(std::span<const Sample> samples) override {
    audio_.push(samples);
    while (next_s_ + kHeldS <= audio_.signal().end_s()) scan(false);
    audio_.forget_before(next_s_);
  }

  void finish() override {
    audio_.finish();
    while (next_s_ + 0.3 < audio_.signal().end_s()) scan(next_s_ + kHeldS >= audio_.signal().end_s());
    close();
  }

  double settled_s() const override { return meter_ ? whole_.begin_s : next_s_; }

 private:
  void scan(bool is_last) {
    const Signal piece = mellowed(audio_.signal().cut(next_s_, next_s_ + kHeldS));
    const double end_s = piece.end_s();
    next_s_ = is_last ? end_s : end_s - kSweepsS;
    const bool has_sweeps = take(piece);
    if (meter_) next_s_ = std::max(next_s_, whole_.end_s);
    if (!has_sweeps) close();
  }

  /// True if the piece holds sweeps that repeat.
  bool take(const Signal& piece) {
    const ToneTrack track = ToneTrack::of_audio(piece, noise_density_of(piece));
    Stretch heard{.parts = track.parts()};
    const auto is_sweep = [](const Part& part) { return part.sound == Sound::sweep; };
    while (!heard.parts.empty() && !is_sweep(heard.parts.back())) heard.parts.pop_back();
    heard.parts.erase(heard.parts.begin(), std::ranges::find_if(heard.parts, is_sweep));
    if (heard.parts.empty()) return false;
    Measurements measurements;
    // Filters make single cycles ring, so the ends of the sweep are taken from the track alone.
    measure_sweep({}, track, 0, heard, measurements);
    // The flyback rings in the receiver's filters, and so is placed less well than from I and Q.
    for (const Quantity quantity :
         {Quantity::sweep_low_hz, Quantity::sweep_high_hz, Quantity::sweep_span_hz}) {
      if (measurements.contains(quantity)) measurements[quantity] = measurements[quantity].widened(30);
    }
    const auto is_within = [&](Quantity quantity, double part) {
      return measurements.contains(quantity) &&
             measurements[quantity].uncertainty < part * measurements[quantity].value;
    };
    const bool goes_on = meter_ && heard.parts.front().t_s < whole_.end_s + kLongestRestS;
    // A voice glides too, but does not do the same again.
    if (track.runs().size() < 3 || !is_within(Quantity::sweep_rate_hz, 0.05) ||
        !is_within(Quantity::sweep_span_hz, 0.2)) {
      if (goes_on) whole_.end_s = heard.parts.front().end_s();
      return false;
    }
    allow_for_hidden_foot(track, measurements);
    if (!goes_on) close();
    if (!meter_) {
      meter_.emplace(tuning_);
      whole_ = {.begin_s = heard.parts.front().t_s, .uncertainty_s = 0.02};
    }
    whole_.end_s = heard.parts.back().end_s();
    meter_->add(heard, measurements);
    return true;
  }

  void close() {
    if (!meter_) return;
    Event event = meter_->finish(whole_);
    meter_.reset();
    event.from_audio = true;
    event.cut_at_start = event.t_s < tuning_.start_s + 0.05;
    event.cut_at_end = event.end_s() > audio_.signal().end_s() - kSweepsS / 2;
    on_event_(std::move(event));
  }

  Tuning tuning_;
  EventHandler on_event_;
  Subband audio_;
  double next_s_;
  std::optional<StretchMeter> meter_;
  Span whole_;
};

}  // namespace

std::unique_ptr<Receiver> make_audio_receiver(const Tuning& tuning, EventHandler on_event) {
  return std::make_unique<AudioReceiver>(tuning, std::move(on_event));
}

}  // namespace bb::homer
