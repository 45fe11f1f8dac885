#include "blocks/small_craft/receiver.h"

#include <algorithm>
#include <list>
#include <utility>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"
#include "blocks/small_craft/meter.h"
#include "blocks/stream/carrier_meter.h"

namespace bb::craft {
namespace {

constexpr double kLookS = 0.01;
constexpr double kStepS = 0.05;
constexpr double kBeforeS = 0.15;
/// A call with its lead tone lasts no longer. A carrier that stays on is searched in pieces of twice this.
constexpr double kLongestS = 12;
constexpr size_t kMostCarriers = 4;
constexpr double kWideS = 0.25;

class CallReceiver : public Receiver {
 public:
  CallReceiver(const Tuning& tuning, EventHandler on_event)
      : tuning_(tuning),
        on_event_(std::move(on_event)),
        history_(tuning.rate_hz, tuning.start_s),
        fft_(fast_fft_size(std::max(16.0, kLookS * tuning.rate_hz))),
        window_(hann_window(fft_.size())) {}

  void push(std::span<const Sample> samples) override {
    history_.append(samples);
    for (Carrier& carrier : carriers_) {
      carrier.channel.push(samples);
      const auto room =
          static_cast<size_t>(std::max(0L, std::lround(kWideS * tuning_.rate_hz) - carrier.wide.size()));
      std::ranges::copy(samples.first(std::min(room, samples.size())),
                        std::back_inserter(carrier.wide.samples));
    }
    for (; history_.signal().size() - history_.signal().index_at(next_s()) >= fft_.size(); ++steps_) look();
    history_.forget_before(next_s() - kBeforeS);
  }

  void finish() override {
    for (Carrier& carrier : carriers_) close(carrier);
    carriers_.clear();
  }

  double settled_s() const override {
    double t_s = next_s() - kBeforeS;
    for (const Carrier& carrier : carriers_) t_s = std::min(t_s, carrier.from_s);
    return t_s - 0.01;
  }

 private:
  struct Carrier {
    long bin;
    double power;
    Subband channel;
    /// What lies before has been searched.
    double from_s;
    double seen_s;
    bool had_call = false;
    /// Where what has not yet been listed begins.
    double listed_s = seen_s;
    /// Its first moments in the whole stream, for what lies beside it.
    Signal wide;
  };

  double next_s() const { return tuning_.start_s + static_cast<double>(steps_) * kStepS; }
  double bin_hz() const { return tuning_.rate_hz / static_cast<double>(fft_.size()); }
  double offset_hz_of(long bin) const { return static_cast<double>(bin) * bin_hz(); }
  double power_at(long bin) const { return std::norm(fft_.bin(bin)); }

  void look() {
    const Signal& stream = history_.signal();
    const long first = stream.index_at(next_s());
    weigh(std::span(stream.samples).subspan(first), window_, fft_.input().data());
    fft_.forward_from_input();
    const long reach = std::lround(tuning_.half_span_hz / bin_hz());
    std::vector<double> some;
    for (long bin = -reach; bin <= reach; bin += 1 + reach / 200) some.push_back(power_at(bin));
    const double least = 25 * median(some) + 1e-12;
    for (auto carrier = carriers_.begin(); carrier != carriers_.end();) {
      const double power = power_at(carrier->bin);
      if (power > std::max(least / 3, carrier->power / 30)) carrier->seen_s = next_s();
      carrier->power = std::max(carrier->power, power);
      const bool has_ended = next_s() > carrier->seen_s + 1.5 * kStepS;
      has_ended ? close(*carrier) : search_if_long(*carrier);
      carrier = has_ended ? carriers_.erase(carrier) : std::next(carrier);
    }
    long best = 0;
    double best_power = least;
    for (long bin = -reach; bin <= reach; ++bin) {
      const auto explains = [&](const Carrier& known) {
        const double apart_hz = offset_hz_of(std::abs(bin - known.bin));
        return apart_hz < 250 || power_at(bin) < known.power * (apart_hz < 6e3 ? 1 : 3e-3);
      };
      if (power_at(bin) <= best_power || std::ranges::any_of(carriers_, explains)) continue;
      best = bin;
      best_power = power_at(bin);
    }
    if (best_power == least || carriers_.size() >= kMostCarriers) return;
    const Signal past = stream.cut(next_s() - kBeforeS, stream.end_s());
    carriers_.push_back({best,
                         best_power,
                         {stream.rate_hz, past.start_s, offset_hz_of(best), 24e3, kChannelHz, 14e3},
                         past.start_s,
                         next_s()});
    carriers_.back().channel.push(past.samples);
    carriers_.back().wide = stream.cut(next_s() + 2 * kLookS, stream.end_s());
  }

  /// The radio's DC spike would beat with the carrier.
  void remove_spike(const Carrier& carrier, Signal& channel) const {
    const double offset_hz = offset_hz_of(carrier.bin);
    if (std::abs(offset_hz) >= 14e3 || carrier.bin == 0) return;
    mix_down(channel, -offset_hz);
    subtract(channel, mean(channel.samples));
    mix_down(channel, offset_hz);
  }

  /// Reports the calls that start before `until_s`.
  void search(Carrier& carrier, double until_s) {
    const double offset_hz = offset_hz_of(carrier.bin);
    for (;;) {
      Signal channel = carrier.channel.signal().cut(carrier.from_s, carrier.seen_s + 2 * kStepS);
      if (channel.end_s() - channel.start_s < 0.25) return;
      remove_spike(carrier, channel);
      const Signal audio = audio_of(channel);
      const auto heard = demodulate(audio);
      if (!heard || heard->sync_s > until_s) return;
      Event event = measure(channel, audio, offset_hz, *heard, tuning_);
      carrier.from_s = event.end_s();
      // An envelope holds a neighbour's call just as well.
      const Line line = strongest_line(channel.between(heard->sync_s, event.end_s()), channel.rate_hz,
                                       -kChannelHz, kChannelHz);
      carrier.had_call = true;
      if (std::abs(line.frequency_hz) < 250) on_event_(std::move(event));
    }
  }

  void search_if_long(Carrier& carrier) {
    if (next_s() < carrier.from_s + 2 * kLongestS) return;
    const double until_s = carrier.from_s + 1.5 * kLongestS;
    search(carrier, until_s);
    list_uncoded(carrier, until_s - kLongestS / 2);
    carrier.from_s = std::max(carrier.from_s, until_s - kLongestS / 2);
    carrier.channel.forget_before(carrier.from_s);
  }

  void close(Carrier& carrier) {
    carrier.channel.finish();
    search(carrier, carrier.seen_s);
    list_uncoded(carrier, carrier.seen_s);
  }

  void list_uncoded(Carrier& carrier, double until_s) {
    const double begin_s = std::exchange(carrier.listed_s, until_s);
    // No radio's DC spike reaches -20 dBFS.
    const bool may_be_spike =
        carrier.bin == 0 && carrier.power < 0.01 * square(static_cast<double>(fft_.size()) / 2);
    if (carrier.had_call || may_be_spike || !tuning_.in_band || until_s < begin_s + 0.25) return;
    Event event{.content = Call{},
                .t_s = begin_s,
                .duration_s = until_s - begin_s,
                .start_uncertainty_s = kStepS,
                .end_uncertainty_s = kStepS};
    const double offset_hz = offset_hz_of(carrier.bin);
    Signal steady = carrier.channel.signal().cut(begin_s + 2 * kLookS, until_s - kLookS);
    remove_spike(carrier, steady);
    measure_uncoded(steady, offset_hz, tuning_, event);
    const auto power_dbfs = event.measurement(Quantity::power_dbfs);
    if (!power_dbfs) return;
    const double far_hz = spurious_from_hz(event.band());
    const auto beside_dbc =
        event.call()->test_signal != 0
            ? std::nullopt
            : out_of_band_dbc(
                  carrier.wide.cut(carrier.wide.start_s,
                                   carrier.wide.start_s + std::min(kWideS, event.duration_s - 3 * kLookS)),
                  {offset_hz, from_db(power_dbfs->value), tuning_.half_span_hz, 0, 3e3, far_hz});
    if (beside_dbc) event.measurements[Quantity::out_of_band_dbc] = *beside_dbc;
    on_event_(std::move(event));
  }

  Tuning tuning_;
  EventHandler on_event_;
  RecentSamples history_;
  Fft fft_;
  std::vector<float> window_;
  long steps_ = 0;
  std::list<Carrier> carriers_;
};

}  // namespace

std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event) {
  return std::make_unique<CallReceiver>(tuning, std::move(on_event));
}

}  // namespace bb::craft
