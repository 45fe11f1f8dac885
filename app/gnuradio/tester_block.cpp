// The whole tester as one GNU Radio block.
#include <gnuradio/io_signature.h>

#include <atomic>
#include <thread>

#include "app/gnuradio/blocks.h"
#include "app/gnuradio/fed_source.h"
#include "app/gnuradio/json_outlet.h"
#include "app/gnuradio/plan_choice.h"
#include "app/output/json.h"
#include "app/receive/listen.h"

namespace bb {
namespace {

class TesterBlock : public beaconbench::Tester {
 public:
  explicit TesterBlock(Settings settings)
      : Tester("beaconbench_tester",
               gr::io_signature::make(1, 1, settings.is_audio ? sizeof(float) : sizeof(Sample)),
               gr::io_signature::make(0, 0, 0)),
        settings_(std::move(settings)),
        tracker_({settings_.rate_hz, settings_.center_hz}),
        plan_(chosen_plan(settings_.plan)),
        file_(settings_.path) {
    if (const double ppm = settings_.clock_uncertainty_ppm.value_or(0); !(ppm >= 0 && ppm <= 1000))
      throw std::invalid_argument("clock_uncertainty_ppm: give 0 to 1000");
    for (const char* port : {"events", "report"}) message_port_register_out(pmt::intern(port));
  }
  TesterBlock(const TesterBlock&) = delete;
  TesterBlock& operator=(const TesterBlock&) = delete;

  ~TesterBlock() override {
    has_listeners_ = false;
    close();
  }

  void finish() override { close(); }

  // There is no stop(): lock() and unlock() call both, in the middle of a stream.
  bool start() override {
    if (listener_.joinable()) return true;
    hw::SourceInfo source{.name = "the flowgraph",
                          .rate_hz = settings_.rate_hz,
                          .content = settings_.is_audio ? hw::Content::mono_audio : hw::Content::iq,
                          .centers_hz = {settings_.center_hz}};
    // The radio may be retuned to any band.
    for (const Band band : kAllBands) {
      if (settings_.center_hz && !settings_.is_audio) source.centers_hz.emplace_back(info(band).center_hz);
    }
    tracker_ = CaptureTracker({settings_.rate_hz, settings_.center_hz});
    sources_.clear();
    sources_.push_back(std::make_unique<FedSource>(source));
    fed_ = dynamic_cast<FedSource*>(sources_[0].get());
    listener_ = std::jthread([this] { run(); });
    return true;
  }

  void forecast(int /*noutput_items*/, gr_vector_int& ninput_items_required) override {
    ninput_items_required[0] = samples_needed(*this);
  }

  int general_work(int /*noutput_items*/, gr_vector_int& ninput_items, gr_vector_const_void_star& input_items,
                   gr_vector_void_star& /*output_items*/) override {
    const bool is_last = are_the_last(*this, ninput_items[0]);
    const size_t count = ninput_items[0] - (is_last ? 0 : 1);
    if (count == 0) return 0;
    std::vector<gr::tag_t> tags;
    get_tags_in_window(tags, 0, 0, count);
    const CaptureTracker::Piece piece = tracker_.next(tags, nitems_read(0), count);
    if (settings_.is_audio) {
      const auto* audio = static_cast<const float*>(input_items[0]);
      samples_.assign(audio, audio + piece.count);
      fed_->feed(samples_, piece);
    } else {
      fed_->feed({static_cast<const Sample*>(input_items[0]), count}, piece);
    }
    consume_each(static_cast<int>(piece.count));
    if (!is_last || piece.count < count) return 0;
    // Now, since no message is delivered once the block is done.
    close();
    return WORK_DONE;
  }

 private:
  void close() {
    if (fed_ != nullptr) fed_->close();
    listener_ = {};
  }

  void run() {
    try {
      const Timeline timeline =
          listen(sources_,
                 {.clock_uncertainty_ppm = settings_.clock_uncertainty_ppm, .keep_events = plan_ != nullptr},
                 {.on_event = [&](const Event& event) { publish("events", to_json(event)); }});
      for (const std::string& warning : english(timeline.warnings)) tell_user(warning);
      if (plan_ != nullptr)
        publish("report", to_json(run_plan(*plan_, timeline,
                                           {.clock_uncertainty_ppm = timeline.clock_uncertainty_ppm})));
    } catch (const std::exception& error) {
      tell_user(error.what());
    }
    fed_->close();
  }

  void publish(const char* port, const std::string& line) {
    if (has_listeners_) message_port_pub(pmt::intern(port), json_pdu(line));
    file_.append(line);
  }

  Settings settings_;
  CaptureTracker tracker_;
  const Plan* plan_;
  JsonFile file_;
  Sources sources_;
  FedSource* fed_ = nullptr;
  std::vector<Sample> samples_;
  std::atomic<bool> has_listeners_ = true;
  std::jthread listener_;
};

}  // namespace
}  // namespace bb

std::shared_ptr<beaconbench::Tester> beaconbench::tester(const Tester::Settings& settings) {
  return gnuradio::make_block_sptr<bb::TesterBlock>(settings);
}
