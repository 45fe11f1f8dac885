// The blocks that take samples: the channel, and the receivers after it.
#include <fmt/format.h>
#include <gnuradio/hier_block2.h>
#include <gnuradio/io_signature.h>

#include <thread>

#include "app/gnuradio/blocks.h"
#include "app/gnuradio/fed_source.h"
#include "app/language/translate.h"
#include "blocks/gr/channel_block.h"
#include "blocks/gr/signal_receivers.h"
#include "hw/clipping.h"

namespace bb {
namespace {

gr::io_signature::sptr one_stream() { return gr::io_signature::make(1, 1, sizeof(Sample)); }

/// Input: a radio's tagged stream. Output: the marked stream that the application's source block gives. The
/// guard against bad samples reads ahead as it needs to, and so has a thread of its own.
class RadioInputBlock : public gr::block {
 public:
  RadioInputBlock(Feed feed, const CaptureTracker::Setup& setup)
      : gr::block("beaconbench_radio_input", one_stream(), one_stream()),
        feed_(feed),
        setup_(setup),
        tracker_(setup) {
    set_tag_propagation_policy(TPP_DONT);
    set_min_output_buffer(0, kBufferSamples);
  }
  RadioInputBlock(const RadioInputBlock&) = delete;
  RadioInputBlock& operator=(const RadioInputBlock&) = delete;
  ~RadioInputBlock() override { end_guard(); }

  /// Samples are lost while a flowgraph stands, so each start begins a new stream.
  bool start() override {
    end_guard();
    guarded_.clear();
    if (origin_) origin_->is_stale = true;
    origin_ = std::make_shared<Origin>();
    origin_->number = unique_id();
    tracker_ = tracker_.afresh();
    source_.emplace(hw::SourceInfo{.name = "the flowgraph", .rate_hz = setup_.rate_hz});
    return true;
  }

  void forecast(int /*noutput_items*/, gr_vector_int& ninput_items_required) override {
    const std::scoped_lock lock(mutex_);
    ninput_items_required[0] = guarded_.empty() ? samples_needed(*this) : 0;
  }

  int general_work(int noutput_items, gr_vector_int& ninput_items, gr_vector_const_void_star& input_items,
                   gr_vector_void_star& output_items) override {
    if (const size_t given =
            give({static_cast<Sample*>(output_items[0]), static_cast<size_t>(noutput_items)}))
      return static_cast<int>(given);
    const bool is_last = are_the_last(*this, ninput_items[0]);
    const int count = ninput_items[0] - (is_last ? 0 : 1);
    if (count <= 0) return 0;
    std::vector<gr::tag_t> tags;
    get_tags_in_window(tags, 0, 0, count);
    const CaptureTracker::Piece piece = tracker_.next(tags, nitems_read(0), count);
    if (!guard_.joinable()) begin(piece);
    source_->feed({static_cast<const Sample*>(input_items[0]), piece.count}, piece);
    consume_each(static_cast<int>(piece.count));
    if (is_last && std::cmp_equal(piece.count, count)) end_guard();
    return 0;
  }

 private:
  struct Piece {
    std::vector<Sample> samples;
    std::optional<Mark> mark;
    size_t given = 0;
  };

  void end_guard() {
    if (source_) source_->close();
    guard_ = {};
  }

  void begin(const CaptureTracker::Piece& first) {
    origin_->stream = detail()->input(0)->buffer().get();
    origin_->epoch_s = tracker_.epoch_s();
    if (first.capture && !first.capture->center_hz)
      tell_user("channel: the stream has no tag rx_freq, so nothing is heard; give center_hz");
    if (const auto center_hz = first.capture ? first.capture->center_hz : std::nullopt;
        center_hz && !plan_channel(feed_, setup_.rate_hz, center_hz, 0))
      tell_user(
          fmt::format("channel: {} S/s about {} Hz do not hold its band, so nothing is heard until a retune",
                      setup_.rate_hz, *center_hz));
    guard_ = std::jthread([this] { guard(); });
  }

  size_t give(std::span<Sample> output) {
    const std::scoped_lock lock(mutex_);
    size_t count = 0;
    while (!guarded_.empty() && count < output.size()) {
      Piece& piece = guarded_.front();
      if (piece.given == 0 && piece.mark)
        add_item_tag(0, nitems_written(0) + count, mark_key(), to_pmt(*piece.mark));
      const size_t part = std::min(output.size() - count, piece.samples.size() - piece.given);
      std::ranges::copy(std::span(piece.samples).subspan(piece.given, part), output.subspan(count).begin());
      count += part;
      piece.given += part;
      if (piece.given == piece.samples.size()) guarded_.pop_front();
    }
    return count;
  }

  void guard() {
    const double rate_hz = setup_.rate_hz;
    const auto keep = [&](std::span<const Sample> samples, const std::optional<Mark>& mark) {
      const std::scoped_lock lock(mutex_);
      guarded_.push_back({{samples.begin(), samples.end()}, mark});
    };
    std::vector<Sample> buffer(kBufferSamples);
    double t_s = 0;
    for (hw::Block read; (read = source_->read(buffer)).count > 0;
         t_s += static_cast<double>(read.count) / rate_hz) {
      std::optional<Mark> mark;
      if (read.capture) {
        t_s = read.capture->start_s;
        mark = {t_s, Tuning{rate_hz, t_s, read.capture->center_hz}, read.capture->uncertainty_s, std::nullopt,
                origin_};
      }
      const auto samples = std::span(buffer).first(read.count);
      for (const auto& [first, end] : hw::clipped_parts(samples, rate_hz, std::nullopt, read.clipped))
        origin_->add_clipping(t_s + static_cast<double>(first) / rate_hz,
                              t_s + static_cast<double>(end) / rate_hz);
      keep(samples, mark);
    }
    for (const std::string& warning : english(source_->warnings())) tell_user(warning);
    keep(std::span(buffer).first(1), Mark{.t_s = std::numeric_limits<double>::infinity(), .origin = origin_});
  }

  Feed feed_;
  CaptureTracker::Setup setup_;
  CaptureTracker tracker_;
  std::optional<FedSource> source_;
  std::shared_ptr<Origin> origin_;
  std::mutex mutex_;
  std::deque<Piece> guarded_;
  std::jthread guard_;
};

Feed feed_named(const std::string& name) {
  std::string names;
  for (const Band band : kAllBands) {
    if (info(band).file_name == name) return feed_of(band);
    names += (names.empty() ? "" : ", ") + std::string(info(band).file_name);
  }
  throw std::invalid_argument("band: give one of " + names);
}

gr::basic_block_sptr receiver_block(EventType signal) {
  return gnuradio::make_block_sptr<ReceiverBlock>(receiver_of(signal));
}

}  // namespace
}  // namespace bb

namespace beaconbench {

gr::basic_block_sptr channel(const std::string& band, double rate_hz, std::optional<double> center_hz) {
  const bb::Feed feed = bb::feed_named(band);
  const auto cutter = gnuradio::make_block_sptr<bb::ChannelBlock>(feed);
  const auto input = gnuradio::make_block_sptr<bb::RadioInputBlock>(
      feed, bb::CaptureTracker::Setup{rate_hz, center_hz, true});
  gr::hier_block2_sptr both = gr::make_hier_block2("beaconbench_channel", bb::one_stream(), bb::one_stream());
  both->connect(both, 0, input, 0);
  both->connect(input, 0, cutter, 0);
  both->connect(cutter, 0, both, 0);
  return both;
}

gr::basic_block_sptr fgb_receiver() { return bb::receiver_block(bb::EventType::fgb); }
gr::basic_block_sptr sgb_receiver() { return bb::receiver_block(bb::EventType::sgb); }
gr::basic_block_sptr ais_receiver() { return bb::receiver_block(bb::EventType::ais); }
gr::basic_block_sptr homer_receiver() { return bb::receiver_block(bb::EventType::homer); }
gr::basic_block_sptr small_craft_receiver() { return bb::receiver_block(bb::EventType::small_craft); }

}  // namespace beaconbench
