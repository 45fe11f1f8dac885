#include "flowgraph/receive.h"

#include <algorithm>

#include "blocks/ais/receiver.h"
#include "blocks/fgb/receiver.h"
#include "blocks/gr/channel_block.h"
#include "blocks/gr/signal_receivers.h"
#include "blocks/gr/source_block.h"
#include "blocks/homer/receiver.h"
#include "blocks/stream/audio_track.h"
#include "blocks/stream/glimpse_receiver.h"
#include "flowgraph/collector.h"
#include "flowgraph/top_block.h"
#include "hw/clipping.h"

namespace bb {
namespace {

std::unique_ptr<Receiver> make_glimpse_receiver(const Tuning& tuning, EventHandler on_event) {
  auto receiver = std::make_unique<GlimpseReceiver>(std::move(on_event));
  receiver->retune(tuning);
  return receiver;
}

/// Where the receivers' findings leave the graph.
class CollectorBlock : public FindingsSink {
 public:
  explicit CollectorBlock(Collector& collector)
      : FindingsSink("beaconbench_collector"), collector_(collector) {}

 private:
  void take(const Finding& finding) override { collector_.take(finding); }

  Collector& collector_;
};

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
    if (info.hops) connect_receiver(samples, {"glimpse_receiver", {make_glimpse_receiver}});
    for (const Feed feed : kFeeds) {
      const auto needs_feed = [&](std::optional<double> center_hz) {
        return plan_channel(feed, info.rate_hz, center_hz, 0).has_value();
      };
      if (std::ranges::none_of(info.centers_hz, needs_feed)) continue;
      const auto channel = std::make_shared<ChannelBlock>(feed);
      top_->connect(samples, 0, channel, 0);
      for (const ReceiverBlock::Setup& setup : receivers_on(feed)) connect_receiver(channel, setup);
    }
  }

  void run() {
    run_to_end(*top_);
    collector_.finish();
  }

 private:
  void connect_audio(const gr::basic_block_sptr& samples) {
    const hw::Content content = source_.info().content;
    for (const auto make : {fgb::make_audio_receiver, ais::make_audio_receiver, homer::make_audio_receiver}) {
      // Nothing checks a sweep, and I or Q of a homer has one too.
      if (make == homer::make_audio_receiver && content == hw::Content::iq_or_stereo_audio) continue;
      for (int track = 0; track < (content == hw::Content::mono_audio ? 1 : 2); ++track) {
        const auto make_on_track = [=](const Tuning& tuning, EventHandler on_event) {
          return std::make_unique<AudioTrack>(make(tuning, std::move(on_event)), track);
        };
        // I or Q alone, read as audio, is good for nothing but a message that checks.
        connect_receiver(samples, {.name = "audio_receiver",
                                   .makers = {make_on_track},
                                   .is_valid_only = content == hw::Content::iq_or_stereo_audio});
      }
    }
  }

  void connect_receiver(const gr::basic_block_sptr& from, ReceiverBlock::Setup setup) {
    setup.effort = options_.effort;
    const auto receiver = std::make_shared<ReceiverBlock>(std::move(setup));
    top_->connect(from, 0, receiver, 0);
    top_->msg_connect(receiver, findings_port(), findings_, findings_port());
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
    if (!listening_.audio && !glimpsing_) {
      for (const auto& [first, end] :
           hw::clipped_parts(samples, listening_.rate_hz, source_.info().ceiling, clipped))
        collector_.add_clipping(time_s(in_capture_ + first), time_s(in_capture_ + end));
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
  std::shared_ptr<CollectorBlock> findings_ = std::make_shared<CollectorBlock>(collector_);
};

}  // namespace

void receive(hw::Source& source, const ReceiveOptions& options, const ReceiveHandlers& handlers,
             const std::stop_token& stop) {
  Graph(source, options, handlers, stop).run();
}

}  // namespace bb
