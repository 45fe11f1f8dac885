#include "app/radios/wide_stream.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <utility>

#include "blocks/dsp/filter.h"
#include "blocks/stream/channel_plan.h"
#include "hw/clipping.h"
#include "hw/host_clock.h"

namespace bb::live {
namespace {

using hw::Direction;

constexpr std::array kSplitBands = {Band::ais, Band::homer};
constexpr double kWideReachHz = 21e6;
constexpr double kSplitRateHz = 1e6;
/// Only the narrow stream that is cut from each part need be clean.
constexpr double kSplitPassHz = 140e3;
constexpr size_t kWideSamples = 1U << 17U;
/// About half a second of samples, or more if the driver's packets are long.
constexpr size_t kMostCuts = 400;
constexpr double kTrialS = 0.15;

/// At 142 MHz each band's mirror image lies 0.5 MHz beside the other. But a B2xx's mixer also works at three
/// times its LO, and would then put 406 MHz on AIS.
double wide_center_hz(const hw::Model& model) { return model.is_b2xx ? hw::kVhfLoHz : 142e6; }

/// A part's middle lies between its band's centre and where that band is listened to.
double dwell_hz(size_t part) { return info(kSplitBands.at(part)).center_hz - 10e3; }

/// Whichever band's thread finds nothing waiting reads the radio for both.
class WideStream {
 public:
  WideStream(std::unique_ptr<hw::Radio> radio, double rate_hz)
      : radio_(std::move(radio)),
        rate_hz_(radio_->set_rate(Direction::receive, rate_hz)),
        factor_(decimation_for(rate_hz_, 0.999 * kSplitRateHz)),
        center_hz_(radio_->tune(Direction::receive, wide_center_hz(radio_->info().model))) {}

  const hw::RadioInfo& info() const { return radio_->info(); }
  size_t most_samples() const { return 2 * kWideSamples / factor_; }
  double rate_hz() const { return rate_hz_ / factor_; }

  /// One band has found it dead, so the other's next read fails too.
  void give_up() { is_given_up_ = true; }
  hw::RadioError failure() const {
    return {info().label(), phrase("it has stopped giving samples; has it been unplugged?")};
  }

  double time_s() {
    const std::unique_lock lock = lock_between_fetches();
    return radio_->time_s();
  }

  bool keeps_up() {
    if (!holds_vhf(center_hz_, rate_hz_)) return false;
    start(0);
    std::vector<Sample> buffer(kWideSamples);
    bool has_lost = false;
    double heard_s = 0;
    // Any queue hides a slow link for a while, so the samples must also come in their own time.
    for (const double end_s = hw::host_s() + 1.4 * kTrialS; !has_lost && heard_s < kTrialS;) {
      const hw::Radio::Received received = read(0, buffer);
      heard_s += static_cast<double>(received.count) / rate_hz();
      has_lost = received.overflow || hw::host_s() > end_s;
    }
    stop(0);
    return !has_lost;
  }

  /// The receiver has one gain, so it takes the less, and the other band makes up the difference.
  void set_gain(size_t part, const std::string& stage, double gain_db) {
    const std::unique_lock lock = lock_between_fetches();
    parts_[part].gain_db = gain_db;
    gain_db_ = std::min(parts_[0].gain_db.value_or(gain_db), parts_[1].gain_db.value_or(gain_db));
    radio_->set_gain(Direction::receive, stage, gain_db_);
  }

  void start(size_t part) {
    const std::unique_lock lock = lock_between_fetches();
    if (std::ranges::none_of(parts_, &Part::is_running)) {
      radio_->start(Direction::receive);
      next_s_.reset();
    }
    parts_[part].is_running = true;
  }

  void stop(size_t part) noexcept {
    const std::unique_lock lock = lock_between_fetches();
    parts_[part].is_running = false;
    parts_[part].waiting.clear();
    if (std::ranges::none_of(parts_, &Part::is_running)) radio_->stop(Direction::receive);
  }

  hw::Radio::Received read(size_t part, std::span<Sample> buffer) {
    std::unique_lock lock(mutex_);
    if (is_given_up_) throw failure();
    std::deque<Cut>& waiting = parts_[part].waiting;
    changed_.wait(lock, [&] { return !waiting.empty() || (!is_fetching_ && callers_ == 0); });
    if (waiting.empty()) fetch(lock);
    if (waiting.empty()) return {};
    const hw::Radio::Received received = waiting.front().received;
    std::ranges::copy(waiting.front().samples, buffer.begin());
    waiting.pop_front();
    return received;
  }

 private:
  struct Cut {
    hw::Radio::Received received;
    std::vector<Sample> samples;
  };
  struct Part {
    std::optional<Decimator> decimator;
    /// Since the filter was made.
    long given = 0;
    std::optional<double> gain_db;
    bool is_running = false;
    std::deque<Cut> waiting;
  };

  /// For any other call to the radio. It goes before the next fetch.
  std::unique_lock<std::mutex> lock_between_fetches() {
    std::unique_lock lock(mutex_);
    ++callers_;
    changed_.wait(lock, [&] { return !is_fetching_; });
    --callers_;
    changed_.notify_all();
    return lock;
  }

  /// The lock is let go meanwhile. A mutex is not fair, so the other band would never get at its samples.
  void fetch(std::unique_lock<std::mutex>& lock) {
    is_fetching_ = true;
    lock.unlock();
    std::array<Cut, 2> cuts;
    std::exception_ptr error;
    try {
      cuts = cut_packets();
    } catch (...) {
      error = std::current_exception();
    }
    lock.lock();
    is_fetching_ = false;
    changed_.notify_all();
    if (error) std::rethrow_exception(error);
    for (size_t i = 0; i < parts_.size(); ++i) hand_on(std::move(cuts[i]), parts_[i]);
  }

  void restart_filters(double t_s) {
    origin_s_ = t_s;
    for (size_t i = 0; i < parts_.size(); ++i) {
      parts_[i].decimator.emplace(rate_hz_, dwell_hz(i) - center_hz_, factor_, kSplitPassHz,
                                  rate_hz() - kSplitPassHz);
      parts_[i].given = 0;
    }
  }

  /// Gathers the driver's packets, which last only 40 µs.
  std::array<Cut, 2> cut_packets() {
    std::array<Cut, 2> cuts;
    for (size_t count = 0; count < kWideSamples / 2;) {
      const hw::Radio::Received received = radio_->read(wide_);
      const bool has_jumped =
          received.count > 0 && next_s_ && std::abs(*received.t_s - *next_s_) * rate_hz_ > 1.5;
      if (received.overflow || has_jumped) {
        next_s_.reset();
        cuts = {Cut{{.overflow = true}}, Cut{{.overflow = true}}};
        break;
      }
      if (received.count == 0) break;
      if (!next_s_) restart_filters(received.t_s.value());
      next_s_ = *received.t_s + static_cast<double>(received.count) / rate_hz_;
      count += received.count;
      const auto samples = std::span(wide_).first(received.count);
      const bool clipped = hw::is_clipped(samples, 0.99F);
      for (size_t i = 0; i < parts_.size(); ++i) {
        parts_[i].decimator->push(samples, cuts[i].samples);
        cuts[i].received.clipped = cuts[i].received.clipped || clipped;
      }
    }
    return cuts;
  }

  void hand_on(Cut cut, Part& part) const {
    cut.received.count = cut.samples.size();
    cut.received.t_s = origin_s_ + static_cast<double>(part.given) / rate_hz();
    part.given += std::ssize(cut.samples);
    const auto gain = static_cast<float>(std::sqrt(from_db(part.gain_db.value_or(gain_db_) - gain_db_)));
    for (Sample& sample : cut.samples) sample *= gain;
    // What is dropped here shows as a jump in the time stamps.
    if (part.is_running && part.waiting.size() < kMostCuts &&
        (cut.received.count > 0 || cut.received.overflow))
      part.waiting.push_back(std::move(cut));
  }

  std::unique_ptr<hw::Radio> radio_;
  double rate_hz_;
  int factor_;
  double center_hz_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<bool> is_given_up_ = false;
  bool is_fetching_ = false;
  int callers_ = 0;
  std::array<Part, 2> parts_;
  std::vector<Sample> wide_ = std::vector<Sample>(kWideSamples);
  double gain_db_ = 0;
  double origin_s_ = 0;
  std::optional<double> next_s_;
};

class SplitRadio : public hw::Radio {
 public:
  SplitRadio(std::shared_ptr<WideStream> stream, size_t part) : stream_(std::move(stream)), part_(part) {
    info_ = stream_->info();
    info_.transmitter.reset();
    info_.shift_reach_hz = 0;
  }
  SplitRadio(const SplitRadio&) = delete;
  SplitRadio& operator=(const SplitRadio&) = delete;
  ~SplitRadio() override { stream_->stop(part_); }

  double set_rate(Direction /*direction*/, double /*rate_hz*/) override { return stream_->rate_hz(); }
  double tune(Direction /*direction*/, double /*frequency_hz*/) override { return dwell_hz(part_); }
  void set_gain(Direction /*direction*/, const std::string& stage, double gain_db) override {
    stream_->set_gain(part_, stage, gain_db);
  }
  double time_s() override { return stream_->time_s(); }
  size_t start(Direction /*direction*/) override {
    stream_->start(part_);
    return stream_->most_samples();
  }
  void stop(Direction /*direction*/) noexcept override { stream_->stop(part_); }
  Received read(std::span<Sample> buffer) override { return stream_->read(part_, buffer); }
  size_t write(std::span<const Sample> /*samples*/, std::optional<double> /*t_s*/,
               bool /*ends_burst*/) override {
    throw std::logic_error("it only receives");
  }
  std::optional<Mishap> poll() override { return std::nullopt; }

 private:
  std::shared_ptr<WideStream> stream_;
  size_t part_;
};

/// Gives each band its part of a stream once. A new stream is made when both have let go of the old one.
class StreamKeeper {
 public:
  StreamKeeper(const std::shared_ptr<WideStream>& stream, double rate_hz)
      : args_(stream->info().args), rate_hz_(rate_hz), stream_(stream) {}

  std::unique_ptr<hw::Radio> open(size_t part) {
    const std::scoped_lock lock(mutex_);
    std::shared_ptr<WideStream> stream = stream_.lock();
    if (!stream) {
      stream_ = stream = std::make_shared<WideStream>(hw::open_radio(args_), rate_hz_);
      is_given_ = {};
    }
    if (std::exchange(is_given_.at(part), true)) {
      stream->give_up();
      throw stream->failure();
    }
    return std::make_unique<SplitRadio>(std::move(stream), part);
  }

 private:
  std::string args_;
  double rate_hz_;
  std::mutex mutex_;
  std::weak_ptr<WideStream> stream_;
  std::array<bool, 2> is_given_{};
};

}  // namespace

bool can_hold_vhf(const hw::RadioInfo& radio) { return radio.shift_reach_hz > kWideReachHz; }

bool holds_vhf(double center_hz, double rate_hz) {
  return std::ranges::all_of(kSplitBands, [&](Band band) {
    return std::abs(info(band).center_hz - center_hz) + info(band).search_hz < kFlatPart * rate_hz;
  });
}

std::vector<VhfPart> split_vhf(std::unique_ptr<hw::Radio> radio, double rate_hz) {
  const auto stream = std::make_shared<WideStream>(std::move(radio), rate_hz);
  std::vector<VhfPart> parts;
  if (!stream->keeps_up()) return parts;
  const auto keeper = std::make_shared<StreamKeeper>(stream, rate_hz);
  for (size_t part = 0; part < kSplitBands.size(); ++part)
    parts.push_back({keeper->open(part), [keeper, part] { return keeper->open(part); }});
  return parts;
}

}  // namespace bb::live
