#include "blocks/homer/receiver.h"

#include "blocks/dsp/filter.h"
#include "blocks/homer/meter.h"
#include "blocks/homer/sweep_meter.h"
#include "blocks/stream/channel_plan.h"

namespace bb::homer {
namespace {

constexpr double kChunkS = 0.5;
/// A stretch is measured in pieces of this length, and a last one that is no shorter than a third of it.
constexpr double kPieceS = 3;
/// Each chunk places an edge by itself, so one on their border may be placed twice.
constexpr double kJoinS = 1e-3;

constexpr double kIdleS = 0.25;
constexpr double kLeastCn0Dbhz = 27;

/// The quiet beside a stretch, up to kIdleS of it: before `edge_s` if `outwards` is -1, and after it if 1.
Signal quiet_beside(const Signal& stream, double edge_s, int outwards) {
  constexpr double kBlockS = 0.01;
  const auto power_at = [&](int block) {
    const double middle_s = edge_s + outwards * (block + 0.5) * kBlockS;
    const auto samples = stream.between(middle_s - kBlockS / 2, middle_s + kBlockS / 2);
    return static_cast<double>(samples.size()) > 0.9 * kBlockS * stream.rate_hz
               ? mean_power(samples) - std::norm(mean(samples))
               : 1e30;
  };
  // Another homer's sidebands would hide this one's.
  const double most = std::min(2 * power_at(1), 0.3 * power_at(-2));
  int end = 1;
  while (end * kBlockS < kIdleS && power_at(end) <= most && most < 1e20) ++end;
  const double near_s = edge_s + outwards * kBlockS;
  const double far_s = edge_s + outwards * std::max(1, end - 1) * kBlockS;
  return stream.cut(std::min(near_s, far_s), std::max(near_s, far_s));
}

/// A stream that is wider than the meters need. It is kept for the far part of the mask alone.
struct WideStream {
  WideStream(const Tuning& whole, const ChannelPlan& near)
      : tuning(whole),
        history(whole.rate_hz, whole.start_s),
        decimator(whole.rate_hz, near.shift_hz, near.decimation, near.tuning.half_span_hz,
                  near.tuning.rate_hz - near.tuning.half_span_hz) {}

  Tuning tuning;
  RecentSamples history;
  Decimator decimator;
  Signal idle;
};

class StretchReceiver : public Receiver {
 public:
  StretchReceiver(const Tuning& tuning, EventHandler on_event, std::optional<WideStream> wide)
      : tuning_(tuning),
        on_event_(std::move(on_event)),
        history_(tuning.rate_hz, tuning.start_s),
        gate_(tuning),
        wide_(std::move(wide)) {}

  void push(std::span<const Sample> samples) override {
    std::vector<Sample> narrowed;
    if (wide_) {
      wide_->history.append(samples);
      wide_->decimator.push(samples, narrowed);
      samples = narrowed;
    }
    history_.append(samples);
    while (scanned_s() + kChunkS + CarrierGate::kMarginS <= history_.signal().end_s())
      scan(scanned_s() + kChunkS);
    const double kept_s = (open_ ? open_->measured_s : scanned_s() - kIdleS) - CarrierGate::kMarginS;
    history_.forget_before(kept_s);
    if (wide_) wide_->history.forget_before(kept_s);
  }

  void finish() override {
    std::vector<Sample> rest;
    if (wide_) wide_->decimator.finish(rest);
    history_.append(rest);
    const double end_s = history_.signal().end_s();
    while (scanned_s() < end_s) scan(std::min(end_s, scanned_s() + kChunkS));
    if (open_) close(true);
  }

  double settled_s() const override { return open_ ? open_->whole.begin_s : scanned_s(); }

  std::optional<Event> ongoing() const override {
    if (!open_) return std::nullopt;
    return Event{.content = Stretch{},
                 .t_s = open_->whole.begin_s,
                 .duration_s = open_->whole.end_s - open_->whole.begin_s,
                 .cut_at_end = true};
  }

 private:
  struct Open {
    Span whole;
    double measured_s;
    StretchMeter meter;
  };

  struct LoneSweep {
    PitchRange range;
    double t_s;
    double duration_s;
  };

  double scanned_s() const { return tuning_.start_s + static_cast<double>(chunks_) * kChunkS; }

  void scan(double to_s) {
    for (const Span& span : gate_.scan(history_.signal(), scanned_s(), to_s)) {
      if (open_ && (span.begin_s > open_->whole.end_s + kJoinS ||
                    std::abs(span.offset_hz - open_->whole.offset_hz) > 2500))
        close(false);
      if (!open_) {
        open_.emplace(Open{span, span.begin_s, StretchMeter(tuning_)});
        keep_idle(span.begin_s, -1);
      }
      Span& whole = open_->whole;
      // A sliver says little about the frequency.
      if (span.end_s - span.begin_s > 0.1)
        whole = {whole.begin_s, 0, whole.uncertainty_s, span.offset_hz, span.dc};
      whole.end_s = span.end_s;
      whole.uncertainty_s = std::max(whole.uncertainty_s, span.uncertainty_s);
    }
    ++chunks_;
    if (open_ && open_->whole.end_s < to_s - kJoinS) close(false);
    if (open_ && open_->whole.end_s - open_->measured_s > kPieceS * 4 / 3)
      measure_until(open_->measured_s + kPieceS);
  }

  void measure_until(double t_s) {
    Span piece = open_->whole;
    piece.begin_s = open_->measured_s;
    piece.end_s = open_->measured_s = t_s;
    if (!wide_) return open_->meter.add(history_.signal(), piece, idle_);
    const StretchMeter::Wide whole = {wide_->tuning, wide_->history.signal(), wide_->idle};
    open_->meter.add(history_.signal(), piece, idle_, &whole);
  }

  void keep_idle(double edge_s, int outwards) {
    Signal quiet = quiet_beside(history_.signal(), edge_s, outwards);
    if (quiet.size() <= idle_.size() && quiet.end_s() - quiet.start_s <= kIdleS / 2) return;
    if (wide_) wide_->idle = wide_->history.signal().cut(quiet.start_s, quiet.end_s());
    idle_ = std::move(quiet);
  }

  /// A homer that keys its carrier off between sweeps shows that each is whole by repeating it.
  void add_lone_sweep(const std::optional<PitchRange>& range, Event& event) {
    const std::optional<LoneSweep> last = std::exchange(
        lone_sweep_, range ? std::optional(LoneSweep{*range, event.t_s, event.duration_s}) : std::nullopt);
    const auto agree = [](Measurement a, Measurement b) {
      return std::abs((a - b).value) < (a - b).uncertainty;
    };
    if (!range || !last || event.t_s - last->t_s - last->duration_s > kLongestRestS ||
        std::abs(event.duration_s - last->duration_s) > 0.01 || !agree(range->low_hz, last->range.low_hz) ||
        !agree(range->high_hz, last->range.high_hz))
      return;
    const double rate_hz = 1 / (event.t_s - last->t_s);
    event.measurements.insert(
        {{Quantity::sweep_low_hz, range->low_hz},
         {Quantity::sweep_high_hz, range->high_hz},
         {Quantity::sweep_span_hz, range->high_hz - range->low_hz},
         {Quantity::sweep_rate_hz, {rate_hz, 2 * event.start_uncertainty_s * square(rate_hz)}}});
  }

  void close(bool cut_at_end) {
    if (!cut_at_end) keep_idle(open_->whole.end_s, 1);
    measure_until(open_->whole.end_s);
    Event event = open_->meter.finish(open_->whole);
    add_lone_sweep(open_->meter.lone_sweep(), event);
    open_.reset();
    event.cut_at_start = event.t_s <= tuning_.start_s;
    event.cut_at_end = cut_at_end;
    // A burst of noise can make a line for a moment. No carrier so weak could be found.
    const bool is_noise = !event.valid() && event.cn0_dbhz.value_or(kLeastCn0Dbhz) < kLeastCn0Dbhz;
    if (event.duration_s > 10 * kJoinS && !is_noise) on_event_(std::move(event));
  }

  Tuning tuning_;
  EventHandler on_event_;
  RecentSamples history_;
  CarrierGate gate_;
  std::optional<WideStream> wide_;
  long chunks_ = 0;
  std::optional<Open> open_;
  Signal idle_;
  std::optional<LoneSweep> lone_sweep_;
};

}  // namespace

std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event) {
  auto near = tuning.in_band
                  ? plan_channel(Feed::homer_near, tuning.rate_hz, tuning.center_hz, tuning.start_s)
                  : std::nullopt;
  if (!near || near->decimation == 1)
    return std::make_unique<StretchReceiver>(tuning, std::move(on_event), std::nullopt);
  const WideStream wide(tuning, *near);
  Tuning narrow = near->tuning;
  narrow.radio_center_hz = tuning.radio_center_hz;
  narrow.half_span_hz =
      std::min(narrow.half_span_hz, std::max(40e3, tuning.half_span_hz - std::abs(near->shift_hz)));
  narrow.effort = tuning.effort;
  return std::make_unique<StretchReceiver>(narrow, std::move(on_event), wide);
}

}  // namespace bb::homer
