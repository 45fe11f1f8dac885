// The bare carrier on which a transmitter's frequency and power are measured (EPIRB D.4.5; Class B 1.4).
#include <algorithm>
#include <utility>

#include "blocks/ais/receiver.h"
#include "blocks/base/band.h"
#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/spectrum.h"
#include "blocks/dsp/statistics.h"
#include "blocks/stream/carrier_meter.h"

namespace bb::ais {
namespace bare_carrier {

constexpr double kLookS = 0.01;
constexpr double kStepS = 0.1;
/// The longest frame lasts less.
constexpr double kShortestS = 0.15;
/// All other events wait for this one, so a carrier that stays on is cut here.
constexpr double kPieceS = 5;
constexpr double kChannelHz = 8e3;

class CarrierReceiver : public Receiver {
 public:
  CarrierReceiver(const Tuning& tuning, EventHandler on_event)
      : tuning_(tuning),
        on_event_(std::move(on_event)),
        history_(tuning.rate_hz, tuning.start_s),
        fft_(fast_fft_size(std::max(16.0, kLookS * tuning.rate_hz))),
        window_(hann_window(fft_.size())) {}

  void push(std::span<const Sample> samples) override {
    history_.append(samples);
    for (; history_.signal().size() - history_.signal().index_at(next_s()) >= fft_.size(); ++steps_) look();
    history_.forget_before(settled_s());
  }

  void finish() override {
    if (run_) report(history_.signal().end_s());
  }

  double settled_s() const override { return (run_ ? run_->first_s : next_s()) - kStepS - kLookS; }

 private:
  struct Run {
    double offset_hz;
    double first_s;
    double last_s;
    bool goes_on = false;
  };

  double next_s() const { return tuning_.start_s + static_cast<double>(steps_) * kStepS; }
  double radio_hz() const { return tuning_.radio_center_hz - *tuning_.center_hz; }

  /// The offset of a line that is stronger than any spur of a radio's, and has no sidebands.
  std::optional<double> find_line() {
    const Signal& stream = history_.signal();
    const long first = stream.index_at(next_s());
    weigh(std::span(stream.samples).subspan(first), window_, fft_.input().data());
    fft_.forward_from_input();
    const double bin_hz = tuning_.rate_hz / static_cast<double>(fft_.size());
    const double scale = 1 / square(static_cast<double>(fft_.size()) / 2);
    const auto power_at = [&](long bin) { return std::norm(fft_.bin(bin)) * scale; };
    const auto is_at_dc = [&](long bin) {
      return std::abs(static_cast<double>(bin) * bin_hz - radio_hz()) < 3.5 * bin_hz;
    };
    const long reach = std::lround(tuning_.half_span_hz / bin_hz);
    std::optional<long> best;
    std::vector<double> some;
    for (long bin = -reach; bin <= reach; ++bin) {
      if (bin % 8 == 0) some.push_back(power_at(bin));
      // No radio's DC spike reaches -20 dBFS.
      const bool may_be_spike = is_at_dc(bin) && power_at(bin) < 0.01;
      if (!may_be_spike && (!best || power_at(bin) > power_at(*best))) best = bin;
    }
    const double floor = median(some) / std::numbers::ln2;
    if (!best || power_at(*best) < 1e-9 || power_at(*best) * bin_hz < 2 * kStrongestSpurHz * floor)
      return std::nullopt;
    double beside = 0;
    for (long apart = 8; static_cast<double>(apart) * bin_hz < kChannelHz; ++apart) {
      for (const long bin : {*best - apart, *best + apart})
        beside += is_at_dc(bin) ? 0 : power_at(bin) - floor;
    }
    return beside < 0.03 * power_at(*best) ? std::optional(static_cast<double>(*best) * bin_hz)
                                           : std::nullopt;
  }

  void look() {
    const std::optional<double> offset_hz = find_line();
    if (run_ && (!offset_hz || std::abs(*offset_hz - run_->offset_hz) > 400)) report(next_s() + kLookS);
    if (!offset_hz) return;
    if (!run_) run_ = Run{*offset_hz, next_s(), next_s()};
    run_->last_s = next_s();
    if (next_s() < run_->first_s + kPieceS) return;
    report(next_s());
    run_ = Run{*offset_hz, next_s(), next_s(), true};
  }

  void report(double until_s) {
    const Run run = *std::exchange(run_, std::nullopt);
    if (run.last_s < run.first_s + kStepS / 2) return;
    const Signal& stream = history_.signal();
    const Signal channel =
        narrow(stream.cut(run.first_s - (run.goes_on ? 0 : kStepS), until_s), run.offset_hz, 4000, 700, 1800);
    const Signal steady = channel.cut(run.first_s + kLookS, run.last_s - kLookS / 2);
    const double power = mean_power(steady.samples);
    const auto is_on = [&](long i) {
      return i >= 0 && i < channel.size() && std::norm(channel.samples[i]) > power / 4;
    };
    long first = channel.index_at(steady.start_s);
    long last = channel.index_at(steady.end_s());
    while (is_on(first - 1)) --first;
    while (is_on(last)) ++last;
    const double begin_s = channel.time_s(static_cast<double>(first));
    const double end_s = channel.time_s(static_cast<double>(last));
    const auto offset_hz = line_frequency_hz(steady, -600, 600);
    if (!offset_hz || end_s - begin_s < kShortestS) return;
    Event event{.t_s = begin_s,
                .duration_s = end_s - begin_s,
                .start_uncertainty_s = 2e-3,
                .end_uncertainty_s = 2e-3,
                .cut_at_start = run.goes_on || (begin_s < tuning_.start_s + 2e-3),
                .cut_at_end = (end_s > until_s - 2e-3)};
    record_frequency(tuning_, offset_hz->shifted(run.offset_hz), event);
    Message message{.test_signal = 0};
    for (const Channel each : {Channel::a, Channel::b}) {
      if (std::abs(run.offset_hz - tuning_.offset_hz(frequency_of(each))) < 12.5e3) message.channel = each;
    }
    event.content = message;
    measure_level(stream.cut(steady.start_s, std::min(steady.end_s(), steady.start_s + 1)), steady,
                  run.offset_hz + offset_hz->value, event);
    on_event_(std::move(event));
  }

  void measure_level(const Signal& wide, const Signal& steady, double carrier_hz, Event& event) const {
    const double power = mean_power(steady.samples);
    const double noise_density =
        strongest_line(wide.samples, wide.rate_hz, -tuning_.half_span_hz, tuning_.half_span_hz).floor /
        std::numbers::ln2 * (wide.end_s() - wide.start_s);
    const double middle_s = (steady.start_s + steady.end_s()) / 2;
    const double sag = std::abs(mean_power(steady.between(steady.start_s, middle_s)) / power - 1);
    // A radio's DC spike, up to -30 dBFS, cannot be told from a carrier right on it.
    const double spike = std::abs(carrier_hz - radio_hz()) < 20     ? 0.06 / std::sqrt(power)
                         : std::abs(carrier_hz - radio_hz()) < 1800 ? 1e-3 / power
                                                                    : 0;
    record_power(power, 0.01 + 2 * sag + spike, noise_density, event);
    if (const auto level_dbc = out_of_band_dbc(
            wide, {carrier_hz, power, tuning_.half_span_hz, radio_hz(), 12.5e3, spurious_from_hz(Band::ais)}))
      event.measurements[Quantity::out_of_band_dbc] = *level_dbc;
  }

  Tuning tuning_;
  EventHandler on_event_;
  RecentSamples history_;
  Fft fft_;
  std::vector<float> window_;
  long steps_ = 0;
  std::optional<Run> run_;
};

}  // namespace bare_carrier

std::unique_ptr<Receiver> make_carrier_receiver(const Tuning& tuning, EventHandler on_event) {
  if (tuning.effort.only_reads) return nullptr;
  return std::make_unique<bare_carrier::CarrierReceiver>(tuning, std::move(on_event));
}

}  // namespace bb::ais
