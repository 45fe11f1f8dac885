#include "app/gnuradio/tester_block.h"

#include <fmt/format.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

#include <condition_variable>
#include <iostream>
#include <mutex>
#include <utility>

#include "app/output/json.h"
#include "app/plans/plans.h"
#include "hw/guarded_source.h"
#include "hw/recording.h"

namespace bb {
namespace {

// GNU Radio 3.10.5's logger does not compile as C++20.
void tell(const std::string& text) { std::cerr << "beaconbench: " + text + "\n"; }

}  // namespace

/// Hands samples from one flowgraph's thread to another's, a piece at a time.
class FedSource : public hw::GuardedSource {
 public:
  explicit FedSource(const TesterBlock::Settings& settings) {
    info_ = {.name = "the flowgraph",
             .rate_hz = settings.rate_hz,
             .content = settings.is_audio ? hw::Content::mono_audio : hw::Content::iq,
             .centers_hz = {settings.center_hz}};
  }

  /// Returns once they have been read, or the source is closed.
  void feed(std::span<const Sample> samples) {
    std::unique_lock lock(mutex_);
    waiting_ = samples;
    changed_.notify_all();
    changed_.wait(lock, [&] { return waiting_.empty() || is_closed_; });
  }

  void close() {
    const std::scoped_lock lock(mutex_);
    is_closed_ = true;
    changed_.notify_all();
  }

 private:
  hw::Block read_unguarded(std::span<Sample> buffer) override {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return !waiting_.empty() || is_closed_; });
    if (is_closed_) return {};
    hw::Block block{std::min(buffer.size(), waiting_.size())};
    std::ranges::copy(waiting_.first(block.count), buffer.begin());
    waiting_ = waiting_.subspan(block.count);
    changed_.notify_all();
    if (!std::exchange(has_begun_, true)) block.capture = hw::Capture{0, info_.centers_hz[0]};
    return block;
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::span<const Sample> waiting_;
  bool is_closed_ = false;
  bool has_begun_ = false;
};

TesterBlock::TesterBlock(Settings settings)
    : gr::block("beaconbench_tester",
                gr::io_signature::make(1, 1, settings.is_audio ? sizeof(float) : sizeof(Sample)),
                gr::io_signature::make(0, 0, 0)),
      settings_(std::move(settings)) {
  if (!(settings_.rate_hz >= hw::kLeastRateHz && settings_.rate_hz <= hw::kMostRateHz))
    throw std::invalid_argument(
        fmt::format("rate_hz: give {:.0f} to {:.0f}", hw::kLeastRateHz, hw::kMostRateHz));
  if (const double center_hz = settings_.center_hz.value_or(0); !(center_hz >= 0 && center_hz <= 1e11))
    throw std::invalid_argument("center_hz: give 0 to 1e11");
  if (const double ppm = settings_.clock_uncertainty_ppm.value_or(0); !(ppm >= 0 && ppm <= 1000))
    throw std::invalid_argument("clock_uncertainty_ppm: give 0 to 1000");
  const std::vector<std::string> plans = plan_names([](const Plan& plan) { return plan.judges_events(); });
  if (!settings_.plan.empty() && std::ranges::count(plans, settings_.plan) == 0)
    throw std::invalid_argument(fmt::format("plan: give one of {}", fmt::join(plans, ", ")));
  if (!settings_.path.empty()) file_.open(settings_.path, std::ios::app);
  if (!file_) throw std::invalid_argument(settings_.path + ": it cannot be written");
  for (const char* port : {"events", "report"}) message_port_register_out(pmt::intern(port));
}

TesterBlock::~TesterBlock() {
  has_listeners_ = false;
  finish();
}

// There is no stop(): lock() and unlock() call both, in the middle of a stream.
bool TesterBlock::start() {
  if (listener_.joinable()) return true;
  auto source = std::make_unique<FedSource>(settings_);
  fed_ = source.get();
  sources_.clear();
  sources_.push_back(std::move(source));
  listener_ = std::jthread([this] { run(); });
  return true;
}

void TesterBlock::finish() {
  if (fed_ != nullptr) fed_->close();
  listener_ = {};
}

void TesterBlock::run() {
  try {
    const Timeline timeline = listen(
        sources_,
        {.clock_uncertainty_ppm = settings_.clock_uncertainty_ppm, .keep_events = !settings_.plan.empty()},
        {.on_event = [&](const Event& event) { publish("events", to_json(event)); }});
    for (const std::string& warning : english(timeline.warnings)) tell(warning);
    if (!settings_.plan.empty())
      publish("report", to_json(run_plan(plan_named(settings_.plan), timeline,
                                         {.clock_uncertainty_ppm = timeline.clock_uncertainty_ppm})));
  } catch (const std::exception& error) {
    tell(error.what());
  }
  fed_->close();
}

void TesterBlock::publish(const char* port, const std::string& line) {
  // A symbol would never be freed, so it is a PDU.
  const std::vector<uint8_t> bytes(line.begin(), line.end());
  if (has_listeners_)
    message_port_pub(pmt::intern(port), pmt::cons(pmt::make_dict(), pmt::init_u8vector(bytes.size(), bytes)));
  if (file_.is_open() && file_ && !(file_ << line << '\n' << std::flush))
    tell(settings_.path + ": it cannot be written; is the disk full?");
}

// A sample is held back until the stream has ended: once the block is done, no message would be delivered.
void TesterBlock::forecast(int /*noutput_items*/, gr_vector_int& ninput_items_required) {
  ninput_items_required[0] = detail()->input(0)->done() ? 1 : 2;
}

int TesterBlock::general_work(int /*noutput_items*/, gr_vector_int& ninput_items,
                              gr_vector_const_void_star& input_items, gr_vector_void_star& /*output_items*/) {
  const bool is_last = detail()->input(0)->done() && detail()->input(0)->items_available() == ninput_items[0];
  const int count = ninput_items[0] - (is_last ? 0 : 1);
  if (settings_.is_audio) {
    const auto* audio = static_cast<const float*>(input_items[0]);
    samples_.assign(audio, audio + count);
    fed_->feed(samples_);
  } else {
    fed_->feed({static_cast<const Sample*>(input_items[0]), static_cast<size_t>(count)});
  }
  consume_each(count);
  if (is_last) finish();
  return is_last ? WORK_DONE : 0;
}

}  // namespace bb
