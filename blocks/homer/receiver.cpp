#include "blocks/homer/receiver.h"

#include "blocks/homer/meter.h"

namespace bb::homer {
namespace {

constexpr double kChunkS = 0.5;
/// A stretch is measured in pieces of this length, and a last one that is no shorter than a third of it.
constexpr double kPieceS = 3;
/// Each chunk places an edge by itself, so one on their border may be placed twice.
constexpr double kJoinS = 1e-3;

class StretchReceiver : public Receiver {
 public:
  StretchReceiver(const Tuning& tuning, EventHandler on_event)
      : tuning_(tuning),
        on_event_(std::move(on_event)),
        history_(tuning.rate_hz, tuning.start_s),
        gate_(tuning) {}

  void push(std::span<const Sample> samples) override {
    history_.append(samples);
    while (scanned_s() + kChunkS + CarrierGate::kMarginS <= history_.signal().end_s())
      scan(scanned_s() + kChunkS);
    history_.forget_before((open_ ? open_->measured_s : scanned_s()) - CarrierGate::kMarginS);
  }

  void finish() override {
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

  double scanned_s() const { return tuning_.start_s + static_cast<double>(chunks_) * kChunkS; }

  void scan(double to_s) {
    for (const Span& span : gate_.scan(history_.signal(), scanned_s(), to_s)) {
      if (open_ && (span.begin_s > open_->whole.end_s + kJoinS ||
                    std::abs(span.offset_hz - open_->whole.offset_hz) > 2500))
        close(false);
      if (!open_) open_.emplace(Open{span, span.begin_s, StretchMeter(tuning_)});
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
    open_->meter.add(history_.signal(), piece);
  }

  void close(bool cut_at_end) {
    measure_until(open_->whole.end_s);
    Event event = open_->meter.finish(open_->whole);
    open_.reset();
    event.cut_at_start = event.t_s <= tuning_.start_s;
    event.cut_at_end = cut_at_end;
    if (event.duration_s > 10 * kJoinS) on_event_(std::move(event));
  }

  Tuning tuning_;
  EventHandler on_event_;
  RecentSamples history_;
  CarrierGate gate_;
  long chunks_ = 0;
  std::optional<Open> open_;
};

}  // namespace

std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event) {
  return std::make_unique<StretchReceiver>(tuning, std::move(on_event));
}

}  // namespace bb::homer
