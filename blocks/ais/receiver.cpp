#include "blocks/ais/receiver.h"

#include <volk/volk.h>

#include <algorithm>
#include <deque>

#include "blocks/ais/meter.h"
#include "blocks/ais/preamble_scanner.h"
#include "blocks/ais/untrained_frame.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/hump.h"
#include "blocks/dsp/statistics.h"
#include "blocks/messages/ais_constants.h"
#include "blocks/stream/rough_reading.h"

namespace bb::ais {
namespace {

constexpr double kLongestS = kMaxSlots * kSlotS + kMeterMarginS;
/// A frame is read though a capture begins this far into its training sequence, as after a radio's hop.
constexpr double kJoinS = kTrainingBits * kBitS;
constexpr double kUntrainedLagS = 0.012;

/// Takes the radio's DC offset out of a stream. A median of short means ignores the frames themselves.
class DcRemover {
 public:
  void apply(std::vector<Sample>& samples, double rate_hz) {
    const auto block = static_cast<size_t>(0.005 * rate_hz) + 1;
    for (size_t first = 0; first < samples.size(); first += block) {
      const auto part = std::span(samples).subspan(first, std::min(block, samples.size() - first));
      sum_ += mean(part) * static_cast<double>(part.size());
      count_ += part.size();
      if (count_ >= block) take_block();
      for (Sample& sample : part) sample -= dc_;
    }
  }

 private:
  void take_block() {
    means_.push_back(sum_ / static_cast<double>(count_));
    sum_ = count_ = 0;
    if (means_.size() > 61) means_.pop_front();
    std::vector<double> real;
    std::vector<double> imaginary;
    for (const Complex value : means_) {
      real.push_back(value.real());
      imaginary.push_back(value.imag());
    }
    dc_ = Complex(median(real), median(imaginary));
  }

  std::deque<Complex> means_;
  Complex sum_;
  size_t count_ = 0;
  Sample dc_;
};

/// One channel: its samples, and their phase change over a bit, in which preambles are looked for.
class ChannelReceiver {
 public:
  ChannelReceiver(const Tuning& tuning, Channel channel, double offset_hz)
      : channel_(channel),
        offset_hz_(offset_hz),
        band_(tuning.rate_hz, tuning.start_s, offset_hz, 38400, 6000, 11000),
        lag_(std::max(1L, std::lround(band_.signal().rate_hz * kBitS))),
        scanner_(band_.signal().rate_hz,
                 tuning.start_s - 0.5 * static_cast<double>(lag_) / band_.signal().rate_hz, 0.2),
        untrained_(tuning.start_s + kJoinS),
        recent_(lag_) {}

  void push(std::span<const Sample> samples) { take(band_.push(samples)); }
  void finish() { take(band_.finish()); }
  double offset_hz() const { return offset_hz_; }
  double settled_s() const { return scanner_.position_s() - kMeterMarginS; }

  void scan(double until_s, const Signal& stream, const Tuning& tuning, const EventHandler& on_event) {
    while (const auto near_s = scanner_.next(until_s)) {
      const auto heard = demodulate(band_.signal(), *near_s);
      auto event = heard ? event_of(*heard, channel_, 0.72) : std::nullopt;
      if (!event) continue;
      event->cut_at_start = heard->start_s < stream.start_s - kBitS;
      if (event->cut_at_start && !event->valid()) continue;
      scanner_.skip_to(event->end_s() - 2 * kRampBits * kBitS);
      if (tuning.effort.only_reads) {
        record_roughly(tuning, {offset_hz_ + heard->offset_hz, 1000},
                       band_.signal().between(heard->start_s, event->end_s()), *event);
      } else {
        measure(stream, offset_hz_, *heard, tuning, *event);
      }
      found_s_.emplace_back(event->t_s, event->end_s());
      on_event(std::move(*event));
    }
    scan_untrained(tuning, on_event);
    band_.forget_before(settled_s());
  }

 private:
  /// It keeps behind the search for preambles, which has the first say.
  void scan_untrained(const Tuning& tuning, const EventHandler& on_event) {
    const double until_s = scanner_.position_s() - kUntrainedLagS;
    while (auto event = untrained_.next(band_.signal(), until_s)) {
      const auto overlaps = [&](const auto& found_s) {
        return std::min(found_s.second, event->end_s()) - std::max(found_s.first, event->t_s) > kSlotS / 4;
      };
      if (event->t_s < promised_s_ || std::ranges::any_of(found_s_, overlaps)) continue;
      std::get<Message>(event->content).channel = channel_;
      const Measurement offset_hz = event->measurements.extract(Quantity::offset_hz).mapped();
      record_frequency(tuning, offset_hz.shifted(offset_hz_), *event);
      on_event(std::move(*event));
    }
    std::erase_if(found_s_, [&](const auto& found_s) { return found_s.second < settled_s(); });
    promised_s_ = settled_s();
  }

  void take(std::span<const Sample> fresh) {
    recent_.insert(recent_.end(), fresh.begin(), fresh.end());
    // So that the product is an amplitude, and a faint signal's fourth power does not underflow.
    compress(std::span(recent_).subspan(lag_));
    std::vector<Sample> changes(fresh.size());
    volk_32fc_x2_multiply_conjugate_32fc(changes.data(), recent_.data() + lag_, recent_.data(), fresh.size());
    scanner_.append(changes);
    recent_.erase(recent_.begin(), recent_.end() - lag_);
  }

  Channel channel_;
  double offset_hz_;
  Subband band_;
  long lag_;
  PreambleScanner scanner_;
  UntrainedSearch untrained_;
  std::vector<std::pair<double, double>> found_s_;
  double promised_s_ = -1e9;
  std::vector<Sample> recent_;
};

/// Frames that a bad clock, or an unknown centre, has put outside every channel's filter. Each gets a
/// receiver for its own moment.
class OffTuneSearch {
 public:
  explicit OffTuneSearch(const Tuning& tuning)
      : tuning_(tuning),
        humps_(tuning.rate_hz,
               std::min(tuning.half_span_hz + (tuning.in_band ? 0 : 8000), 0.49 * tuning.rate_hz), 8000),
        position_s_(tuning.start_s) {
    if (tuning.in_band) {
      for (const Channel channel : {Channel::a, Channel::b}) {
        zones_.push_back({channel, tuning.offset_hz(frequency_of(channel)),
                          1e-6 * kWorstClockPpm * frequency_of(channel) + 3000, true});
      }
      return;
    }
    const long most = std::lround(tuning.half_span_hz / kSpacingHz);
    for (long k = -most; k <= most; ++k) {
      const double middle_hz = static_cast<double>(k) * kSpacingHz;
      zones_.push_back({Channel::unknown, middle_hz, kSpacingHz / 2 + 2000,
                        std::abs(k) <= 1 && std::abs(middle_hz) + kLeastHalfSpanHz <= tuning.rate_hz / 2});
    }
  }

  double settled_s() const { return position_s_ - kBackS - kMeterMarginS; }

  void scan(double until_s, const Signal& stream, const EventHandler& on_event) {
    for (; position_s_ < std::min(until_s + 1.5 * kEveryS, stream.end_s()); position_s_ += kEveryS) {
      humps_.look(stream.between(position_s_, position_s_ + 4.5 * humps_.frame_s()));
      for (Zone& zone : zones_) {
        const auto hump = position_s_ > zone.busy_until_s ? humps_.highest(zone.middle_hz, zone.reach_hz, 2.9)
                                                          : std::nullopt;
        if (!hump) continue;
        const double off_hz = zone.has_receiver ? std::abs(hump->offset_hz - zone.middle_hz) : kSpacingHz;
        // A carrier, as a homer or a first-generation burst has, is no frame.
        if (off_hz < 3500 || (!tuning_.in_band && hump->peakiness > 30)) continue;
        examine(stream, zone.channel, hump->offset_hz, zone.busy_until_s, [&](Event event) {
          // The channel's own receiver may yet read it.
          if (!event.valid() && off_hz < 5500) return;
          zone.busy_until_s = event.end_s() - 2 * kRampBits * kBitS;
          on_event(std::move(event));
        });
      }
    }
  }

 private:
  static constexpr double kEveryS = 0.01;
  static constexpr double kBackS = 0.035;
  static constexpr double kSpacingHz = 25e3;

  struct Zone {
    Channel channel;
    double middle_hz;
    double reach_hz;
    /// At its middle, all the time.
    bool has_receiver;
    double busy_until_s = -1e9;
  };

  void examine(const Signal& stream, Channel channel, double offset_hz, double from_s,
               const EventHandler& on_event) const {
    const Signal part = stream.cut(std::max(from_s, position_s_ - kBackS), position_s_ + kMaxSlots * kSlotS);
    Tuning from_now = tuning_;
    from_now.start_s = part.start_s;
    ChannelReceiver receiver(from_now, channel, offset_hz);
    receiver.push(part.samples);
    receiver.finish();
    receiver.scan(position_s_ + kEveryS / 2, stream, tuning_, on_event);
  }

  Tuning tuning_;
  HumpSearch humps_;
  double position_s_;
  std::vector<Zone> zones_;
};

class RadioReceiver : public Receiver {
 public:
  RadioReceiver(const Tuning& tuning, EventHandler on_event)
      : tuning_(tuning),
        on_event_(std::move(on_event)),
        history_(tuning.rate_hz, tuning.start_s),
        off_tune_(tuning) {
    const double middle_hz = tuning.offset_hz(info(Band::ais).center_hz);
    const double apart_hz = (kChannelBHz - kChannelAHz) / 2;
    // A stream with no stated centre is taken to lie between the two channels.
    const bool is_elsewhere = !tuning.in_band && tuning.center_hz;
    add_channel(is_elsewhere ? Channel::unknown : Channel::a, middle_hz - apart_hz);
    add_channel(is_elsewhere ? Channel::unknown : Channel::b, middle_hz + apart_hz);
    // Outside the band, the stream may be centred on one channel.
    if (!tuning.in_band) add_channel(Channel::unknown, 0);
  }

  void push(std::span<const Sample> samples) override {
    std::vector<Sample> clean;
    if (dc_) {
      clean.assign(samples.begin(), samples.end());
      dc_->apply(clean, tuning_.rate_hz);
      samples = clean;
    }
    history_.append(samples);
    for (ChannelReceiver& channel : channels_) channel.push(samples);
    scan(history_.signal().end_s() - kLongestS);
    history_.forget_before(settled_s());
  }

  void finish() override {
    for (ChannelReceiver& channel : channels_) channel.finish();
    scan(history_.signal().end_s());
  }

  double settled_s() const override {
    double t_s = off_tune_.settled_s();
    for (const ChannelReceiver& channel : channels_) t_s = std::min(t_s, channel.settled_s());
    return t_s;
  }

 private:
  struct Reported {
    double frequency_hz;
    double t_s;
    bool valid;
  };

  void add_channel(Channel channel, double offset_hz) {
    const auto is_there = [&](const ChannelReceiver& each) {
      return std::abs(each.offset_hz() - offset_hz) < 1;
    };
    if (std::abs(offset_hz) + kLeastHalfSpanHz > tuning_.rate_hz / 2 ||
        std::ranges::any_of(channels_, is_there))
      return;
    Tuning from_now = tuning_;
    const std::vector<Sample> silence(std::lround(kJoinS * tuning_.rate_hz));
    from_now.start_s = history_.signal().end_s() - static_cast<double>(silence.size()) / tuning_.rate_hz;
    channels_.emplace_back(from_now, channel, offset_hz).push(silence);
    if (std::abs(offset_hz) < 20e3 && !dc_) dc_.emplace();
  }

  /// Stations that a base station sends to other channels are followed there, as far as the stream reaches.
  void follow(const Message& command) {
    for (const char* key : {"channel_a", "channel_b"}) {
      const auto frequency_hz = frequency_of_number(Fields(command.bits).number(key).value_or(0));
      if (frequency_hz && tuning_.in_band && channels_.size() < 4 &&
          std::abs(tuning_.offset_hz(*frequency_hz)) + kLeastHalfSpanHz < tuning_.half_span_hz)
        add_channel(Channel::unknown, tuning_.offset_hz(*frequency_hz));
    }
  }

  /// A frame a few kilohertz off is within reach of both searches.
  bool is_reported(const Event& frame) {
    std::erase_if(reported_, [&](const Reported& other) { return other.t_s < settled_s() - 1; });
    const Quantity place = tuning_.center_hz ? Quantity::frequency_hz : Quantity::offset_hz;
    const Reported own = {frame.measurements.at(place).value, frame.t_s, frame.valid()};
    const auto is_same = [&](const Reported& other) {
      return std::abs(other.frequency_hz - own.frequency_hz) < 12e3 && std::abs(other.t_s - own.t_s) < 3e-3 &&
             (other.valid || !own.valid);
    };
    if (std::ranges::any_of(reported_, is_same)) return true;
    reported_.push_back(own);
    return false;
  }

  void scan(double until_s) {
    std::vector<Message> commands;
    const EventHandler on_event = [&](Event event) {
      if (is_reported(event)) return;
      if (event.ais()->type == 22) commands.push_back(*event.ais());
      on_event_(std::move(event));
    };
    off_tune_.scan(until_s, history_.signal(), on_event);
    for (ChannelReceiver& channel : channels_) channel.scan(until_s, history_.signal(), tuning_, on_event);
    for (const Message& command : commands) follow(command);
  }

  Tuning tuning_;
  EventHandler on_event_;
  RecentSamples history_;
  OffTuneSearch off_tune_;
  std::optional<DcRemover> dc_;
  std::vector<ChannelReceiver> channels_;
  std::vector<Reported> reported_;
};

}  // namespace

std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event) {
  return std::make_unique<RadioReceiver>(tuning, std::move(on_event));
}

}  // namespace bb::ais
