#include <algorithm>

#include "blocks/ais/demodulator.h"
#include "blocks/ais/preamble_scanner.h"
#include "blocks/ais/receiver.h"
#include "blocks/dsp/filter.h"
#include "blocks/messages/ais_constants.h"

namespace bb::ais {
namespace {

constexpr double kThreshold = 0.4;
constexpr double kDeemphasisS = 600e-6;

Channel channel_at(std::optional<double> center_hz) {
  if (center_hz && std::abs(*center_hz - kChannelAHz) < 10e3) return Channel::a;
  return center_hz && std::abs(*center_hz - kChannelBHz) < 10e3 ? Channel::b : Channel::unknown;
}

class AudioReceiver : public Receiver {
 public:
  AudioReceiver(const Tuning& tuning, EventHandler on_event)
      : on_event_(std::move(on_event)),
        channel_(channel_at(tuning.center_hz)),
        audio_(tuning.rate_hz, tuning.start_s, 0, 38400, 3800, 7500),
        flat_(audio_.signal().rate_hz, tuning.start_s, kThreshold),
        deemphasised_(flat_) {}

  void push(std::span<const Sample> samples) override {
    take(audio_.push(samples));
    scan(audio_.signal().end_s() - (kMaxSlots + 1) * kSlotS);
    audio_.forget_before(settled_s());
  }

  void finish() override {
    take(audio_.finish());
    scan(audio_.signal().end_s());
  }

  double settled_s() const override {
    return std::min(flat_.position_s(), deemphasised_.position_s()) - kSlotS;
  }

 private:
  void take(std::span<const Sample> fresh) {
    if (fresh.empty()) return;
    flat_.append(fresh);
    deemphasised_.append(emphasised(fresh, last_, audio_.signal().rate_hz, kDeemphasisS));
    last_ = fresh.back();
  }

  void scan(double until_s) {
    std::vector<double> candidates_s;
    for (PreambleScanner* scanner : {&flat_, &deemphasised_}) {
      while (const auto near_s = scanner->next(until_s)) candidates_s.push_back(*near_s);
    }
    std::ranges::sort(candidates_s);
    for (const double near_s : candidates_s) {
      if (near_s < busy_until_s_) continue;
      const auto heard = demodulate_audio(audio_.signal(), near_s);
      auto event = heard ? event_of(*heard, channel_, 0.88) : std::nullopt;
      if (!event || (!event->valid() && near_s < doubtful_until_s_)) continue;
      // A damaged frame's length is a guess, so it hides no good frame.
      (event->valid() ? busy_until_s_ : doubtful_until_s_) = event->end_s() - 2 * kRampBits * kBitS;
      event->from_audio = true;
      on_event_(std::move(*event));
    }
  }

  EventHandler on_event_;
  Channel channel_;
  Subband audio_;
  PreambleScanner flat_;
  PreambleScanner deemphasised_;
  Sample last_;
  double busy_until_s_ = -1;
  double doubtful_until_s_ = -1;
};

}  // namespace

std::unique_ptr<Receiver> make_audio_receiver(const Tuning& tuning, EventHandler on_event) {
  return std::make_unique<AudioReceiver>(tuning, std::move(on_event));
}

}  // namespace bb::ais
