#include "flowgraph/receive.h"

#include <algorithm>

#include "blocks/ais/receiver.h"
#include "blocks/fgb/receiver.h"
#include "blocks/gr/channel_block.h"
#include "blocks/gr/receiver_block.h"
#include "blocks/gr/source_block.h"
#include "blocks/homer/receiver.h"
#include "blocks/sgb/receiver.h"
#include "blocks/small_craft/receiver.h"
#include "blocks/stream/audio_track.h"
#include "blocks/stream/energy_detector.h"
#include "blocks/stream/glimpse_receiver.h"
#include "flowgraph/collector.h"
#include "flowgraph/top_block.h"
#include "hw/clipping.h"

namespace bb {
namespace {

using Maker = std::unique_ptr<Receiver> (*)(const Tuning&, EventHandler);

std::unique_ptr<Receiver> make_energy_detector(const Tuning& tuning, EventHandler on_event) {
  return std::make_unique<EnergyDetector>(tuning, std::move(on_event));
}

std::unique_ptr<Receiver> make_glimpse_receiver(const Tuning& tuning, EventHandler on_event) {
  auto receiver = std::make_unique<GlimpseReceiver>(std::move(on_event));
  receiver->retune(tuning);
  return receiver;
}

std::vector<Maker> receivers_for(Feed feed) {
  switch (feed) {
    case Feed::craft:
      return {craft::make_receiver};
    case Feed::homer_243:
    case Feed::homer:
      return {homer::make_receiver};
    case Feed::ais:
      return {ais::make_receiver, ais::make_carrier_receiver};
    case Feed::satellite:
      return {fgb::make_receiver, sgb::make_receiver, make_energy_detector};
    case Feed::satellite_mirror:
      return {fgb::make_receiver, sgb::make_receiver};
    default:
      return {fgb::make_receiver, sgb::make_receiver,   make_energy_detector,
              ais::make_receiver, homer::make_receiver, craft::make_receiver};
  }
}

class Graph {
 public:
  Graph(hw::Source& source, const ReceiveOptions& options, const ReceiveHandlers& handlers,
        std::stop_token stop)
      : source_(source), options_(options), stop_(std::move(stop)), collector_(handlers) {
    const hw::SourceInfo& info = source.info();
    listening_ = {
        .rate_hz = info.rate_hz,
        .audio = info.content == hw::Content::mono_audio || info.content == hw::Content::stereo_audio};
    const auto samples =
        std::make_shared<SourceBlock>([this](std::span<Sample> buffer) { return read(buffer); });
    if (info.content != hw::Content::iq) connect_audio(samples);
    if (listening_.audio) return;
    if (info.hops) connect_receiver(samples, make_glimpse_receiver, false);
    for (const Feed feed : kFeeds) {
      const auto needs_feed = [&](std::optional<double> center_hz) {
        return plan_channel(feed, info.rate_hz, center_hz, 0).has_value();
      };
      if (std::ranges::none_of(info.centers_hz, needs_feed)) continue;
      const auto channel = std::make_shared<ChannelBlock>(feed);
      top_->connect(samples, 0, channel, 0);
      for (const Maker make : receivers_for(feed)) connect_receiver(channel, make, false);
    }
  }

  void run() {
    run_to_end(*top_);
    collector_.finish();
  }

 private:
  void connect_audio(const gr::basic_block_sptr& samples) {
    const hw::Content content = source_.info().content;
    for (const Maker make :
         {fgb::make_audio_receiver, ais::make_audio_receiver, homer::make_audio_receiver}) {
      // Nothing checks a sweep, and I or Q of a homer has one too.
      if (make == homer::make_audio_receiver && content == hw::Content::iq_or_stereo_audio) continue;
      for (int track = 0; track < (content == hw::Content::mono_audio ? 1 : 2); ++track) {
        const auto make_on_track = [=](const Tuning& tuning, EventHandler on_event) {
          return std::make_unique<AudioTrack>(make(tuning, std::move(on_event)), track);
        };
        // I or Q alone, read as audio, is good for nothing but a message that checks.
        connect_receiver(samples, make_on_track, content == hw::Content::iq_or_stereo_audio);
      }
    }
  }

  void connect_receiver(const gr::basic_block_sptr& from,
                        const std::function<std::unique_ptr<Receiver>(const Tuning&, EventHandler)>& make,
                        bool valid_only) {
    const EventHandler on_event = [this, valid_only](Event event) {
      if (!valid_only || event.valid()) collector_.add_event(std::move(event));
    };
    ReceiverBlock::Hooks hooks = {
        [make, on_event, this](Tuning tuning) {
          tuning.keeps_traces = options_.keeps_traces;
          tuning.holds_peaks = options_.holds_peaks;
          return make(tuning, on_event);
        },
        [this, number = collector_.add_receiver()](double t_s) { collector_.settle(number, t_s); },
        [this](Event event) { collector_.add_sighting(std::move(event)); },
        [this](std::exception_ptr error) { collector_.fail(std::move(error)); }};
    top_->connect(from, 0, std::make_shared<ReceiverBlock>(std::move(hooks)), 0);
  }

  SourceBlock::Reading read(std::span<Sample> buffer) {
    try {
      if (stop_.stop_requested() || collector_.failed()) return {};
      const hw::Block block = source_.read(buffer);
      SourceBlock::Reading reading{block.count, std::nullopt};
      if (block.count == 0) return reading;
      if (block.capture) {
        listening_.begin_s = options_.start_s + block.capture->start_s;
        listening_.center_hz = block.capture->center_hz;
        listening_.uncertainty_s = block.capture->uncertainty_s;
        glimpsing_ = block.capture->glimpsing;
        listening_.glimpsed_hz = glimpsing_ ? glimpsing_->centers_hz : std::vector<double>();
        listening_.revisit_s = glimpsing_ ? std::max(glimpsing_->step_s, glimpsing_->revisit_s()) : 0;
        in_capture_ = 0;
        reading.mark = Mark{listening_.begin_s, Tuning{.rate_hz = listening_.rate_hz,
                                                       .start_s = listening_.begin_s,
                                                       .center_hz = listening_.center_hz,
                                                       .glimpsing = glimpsing_}};
      }
      inspect(buffer.first(block.count), block.clipped);
      return reading;
    } catch (...) {
      collector_.fail(std::current_exception());
      return {};
    }
  }

  void inspect(std::span<Sample> samples, bool clipped) {
    const auto time_s = [&](uint64_t sample) {
      const auto count = static_cast<double>(sample);
      return listening_.begin_s + (glimpsing_ ? glimpsing_->span_s(count) : count / listening_.rate_hz);
    };
    const auto step = static_cast<size_t>(std::max(256.0, 0.01 * listening_.rate_hz));
    for (size_t first = 0; first < samples.size() && !listening_.audio && !glimpsing_; first += step) {
      const auto part = samples.subspan(first, std::min(step, samples.size() - first));
      if (clipped || hw::is_clipped(part, source_.info().ceiling))
        collector_.add_clipping(time_s(in_capture_ + first), time_s(in_capture_ + first + part.size()));
    }
    if (options_.swap_iq && !listening_.audio) {
      for (Sample& sample : samples) sample = {sample.imag(), sample.real()};
    }
    in_capture_ += samples.size();
    in_all_ += samples.size();
    listening_.end_s = time_s(in_capture_);
    collector_.add_listening(listening_, in_all_, samples);
  }

  hw::Source& source_;
  ReceiveOptions options_;
  std::stop_token stop_;
  Collector collector_;
  Listening listening_;
  std::optional<Glimpsing> glimpsing_;
  uint64_t in_capture_ = 0;
  uint64_t in_all_ = 0;
  gr::top_block_sptr top_ = make_quiet_top_block("beaconbench_receive");
};

}  // namespace

void receive(hw::Source& source, const ReceiveOptions& options, const ReceiveHandlers& handlers,
             const std::stop_token& stop) {
  Graph(source, options, handlers, stop).run();
}

}  // namespace bb
