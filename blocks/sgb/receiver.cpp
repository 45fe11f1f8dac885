#include "blocks/sgb/receiver.h"

#include <algorithm>

#include "blocks/dsp/hump.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/meter.h"
#include "blocks/stream/idle_meter.h"

namespace bb::sgb {
namespace {

// The samples that go with a burst's first chip.
constexpr double kBeforeS = 0.2;
constexpr double kAfterS = 1.05;
constexpr double kLeastCn0Dbhz = 29;

/// Where in the stream a burst would lie: as sent, and with I and Q swapped.
std::vector<double> search_offsets_hz(const Tuning& tuning) {
  std::vector<double> offsets_hz;
  for (const double frequency_hz : {kCarrierHz, 2 * tuning.radio_center_hz - kCarrierHz}) {
    const double offset_hz = tuning.offset_hz(frequency_hz);
    const bool covered = std::abs(offset_hz) + kLeastHalfSpanHz <= tuning.half_span_hz;
    if (covered && (offsets_hz.empty() || std::abs(offset_hz - offsets_hz[0]) > 2000))
      offsets_hz.push_back(offset_hz);
  }
  return offsets_hz;
}

class BurstReceiver : public Receiver {
 public:
  BurstReceiver(const Tuning& tuning, EventHandler on_event)
      : tuning_(tuning),
        on_event_(std::move(on_event)),
        history_(tuning.rate_hz, tuning.start_s),
        offsets_hz_(search_offsets_hz(tuning)),
        humps_(tuning.rate_hz, tuning.half_span_hz, 28e3) {}

  void push(std::span<const Sample> samples) override {
    history_.append(samples);
    const double end_s = history_.signal().end_s();
    while (searched_s() + PreambleSearch::kBlockS + 0.002 < end_s) search();
    examine_before(end_s - kAfterS);
    history_.forget_before(settled_s() - kBeforeS);
  }

  void finish() override {
    const double end_s = history_.signal().end_s();
    while (searched_s() + kPreambleChips / kChipRateHz < end_s) search();
    examine_before(end_s);
  }

  double settled_s() const override {
    return std::min(searched_s(), found_.empty() ? searched_s() : found_.front().start_s) - 0.001;
  }

 private:
  /// The search starts a little early, for a radio that has joined a burst within its preamble.
  double searched_s() const {
    return tuning_.start_s - 0.155 + static_cast<double>(blocks_) * PreambleSearch::kStepS;
  }

  /// Where a bad clock has put a burst, if one is on the air beyond the usual search. Any that starts in a
  /// block's step is on at the block's end.
  std::optional<double> off_tune_hz() {
    const double end_s = std::min(searched_s() + PreambleSearch::kBlockS, history_.signal().end_s());
    humps_.look(history_.signal().between(end_s - 0.02, end_s));
    const auto hump =
        humps_.highest(tuning_.offset_hz(kCarrierHz), 1e-6 * kWorstClockPpm * kCarrierHz + 6000, 1.7);
    // The other generation has most of its power in its carrier.
    if (!hump || hump->peakiness > 20) return std::nullopt;
    const auto is_near = [&](double offset_hz) { return std::abs(offset_hz - hump->offset_hz) < 9000; };
    return std::ranges::any_of(offsets_hz_, is_near) ? std::nullopt : std::optional(hump->offset_hz);
  }

  void search() {
    std::vector<double> offsets_hz = offsets_hz_;
    if (const auto offset_hz = tuning_.in_band ? off_tune_hz() : std::nullopt)
      offsets_hz.push_back(*offset_hz);
    for (const double offset_hz : offsets_hz) {
      for (const Acquisition& acquisition : search_.search(history_.signal(), searched_s(), offset_hz)) {
        const auto is_same = [&](const Acquisition& other) {
          return std::abs(other.start_s - acquisition.start_s) < 3 / kChipRateHz;
        };
        // The other search can find it too, a chip rate away from its true frequency.
        const auto same = std::ranges::find_if(found_, is_same);
        if (same == found_.end()) {
          found_.push_back(acquisition);
        } else if (acquisition.strength > same->strength) {
          *same = acquisition;
        }
      }
    }
    std::ranges::sort(found_, {}, &Acquisition::start_s);
    ++blocks_;
  }

  void examine_before(double t_s) {
    for (; !found_.empty() && found_.front().start_s <= t_s; found_.erase(found_.begin()))
      examine(found_.front());
  }

  void examine(const Acquisition& acquisition) {
    Signal signal = history_.signal().cut(acquisition.start_s - kBeforeS, acquisition.start_s + kAfterS);
    subtract(signal, mean(signal.samples));
    const Demodulation heard = demodulate(signal, acquisition);
    if (heard.symbols_recorded < kPreambleSymbols) return;
    BeaconMessage message = decode(heard.bits, heard.self_test, heard.llr);
    if (!heard.has_q)
      message.faults.push_back(
          phrase("the Q arm is missing, or does not carry the spreading code of T.018 2.2.3"));
    if (heard.has_q && heard.iq_offset_chips < 0)
      message.notes.push_back(phrase("the Q arm leads the I arm; T.018 2.3.3 has I lead"));
    Event event{.content = std::move(message), .iq_swapped = heard.inverted};
    measure(signal, heard, tuning_, event);
    // T.018 2.4.1
    record_idle_power(history_.signal().cut(signal.start_s, event.t_s - 0.025), heard.offset_hz, event);
    // A strong signal's chips match the preamble a little by chance. No burst so weak could be read anyway.
    if (!event.valid() && event.cn0_dbhz.value_or(0) < kLeastCn0Dbhz) return;
    if (event.cut_at_end) event.notes.push_back(phrase("the recording ends before the message does"));
    on_event_(std::move(event));
  }

  Tuning tuning_;
  EventHandler on_event_;
  RecentSamples history_;
  std::vector<double> offsets_hz_;
  HumpSearch humps_;
  PreambleSearch search_;
  long blocks_ = 0;
  std::vector<Acquisition> found_;
};

}  // namespace

std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event) {
  return std::make_unique<BurstReceiver>(tuning, std::move(on_event));
}

}  // namespace bb::sgb
