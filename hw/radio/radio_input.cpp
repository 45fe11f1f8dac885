#include "hw/radio/radio_input.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "hw/host_clock.h"
#include "hw/standing_run.h"

namespace bb::hw {
namespace {

constexpr double kSettleS = 0.005;
constexpr double kPeekS = 0.6e-3;
constexpr double kStalledS = 2;
/// Less than this between two dropouts is only a flicker of the last bit.
constexpr double kFlickerS = 0.02;
const Phrase kHasStopped = phrase("it has stopped giving samples; has it been unplugged?");
const Phrase kStandsStill = phrase("its samples stand at one value; is it faulty, or its gain too low?");

}  // namespace

RadioInput::RadioInput(std::unique_ptr<Radio> radio, double rate_hz) : radio_(std::move(radio)) {
  info().side(Direction::receive);
  rate_hz_ = radio_->set_rate(Direction::receive, rate_hz);
  longest_run_ = longest_live_run(rate_hz_);
  if (info().timed) clock_ = read_clock(*radio_);
}

void RadioInput::start() {
  started_s_ = heard_s_ = host_s();
  // Whole transfers only: SoapyHackRF drops the rest of one if the next is late.
  buffer_.resize(longest_run_ + radio_->start(Direction::receive));
  // SoapyHackRF forgets an amplifier that was set while it was idle.
  if (const auto amplifier = gains_.find("AMP"); amplifier != gains_.end() && amplifier->second > 0)
    radio_->set_gain(Direction::receive, amplifier->first, amplifier->second);
  is_running_ = true;
  next_s_.reset();
}

void RadioInput::set_gains(const Gains& gains) {
  if (gains == gains_) return;
  gains_ = gains;
  for (const auto& [stage, gain_db] : gains_) radio_->set_gain(Direction::receive, stage, gain_db);
}

void RadioInput::start_sweep() {
  sweep_ = shift_sweep_ ? shift_sweep_->start() : radio_->start_sweep(swept_hz_);
}

const Radio::Sweep& RadioInput::sweep(std::span<const double> centers_hz, const Gains& gains,
                                      std::optional<double> lo_hz) {
  if (lo_hz) {
    tune(centers_hz[0], gains, lo_hz);
    shift_sweep_.emplace(*radio_, rate_hz_, centers_hz, settled_s_ - clock_.offset_s);
  } else {
    radio_->stop(Direction::receive);
    set_gains(gains);
  }
  swept_hz_ = std::vector(centers_hz.begin(), centers_hz.end());
  start_sweep();
  buffer_.resize(std::max(buffer_.size(), sweep_.step_samples));
  heard_s_ = host_s();
  in_capture_ = false;
  return sweep_;
}

RadioInput::Piece RadioInput::read_block() {
  const Radio::Received received = shift_sweep_ ? shift_sweep_->read(buffer_) : radio_->read(buffer_);
  const auto lo = std::ranges::find(sweep_.los_hz, received.sweep_hz);
  if (received.overflow || (received.count > 0 && lo == sweep_.los_hz.end())) {
    if (std::exchange(in_capture_, false)) ++overflows_;
    start_sweep();
  }
  const auto samples = std::span(buffer_).first(lo == sweep_.los_hz.end() ? 0 : received.count);
  const bool is_dead = !samples.empty() && count_leading(samples, samples[0]) == samples.size();
  if (is_dead) has_dropped_out_ = true;
  if (is_dead) in_capture_ = false;
  if (samples.empty() || is_dead) {
    if (host_s() - heard_s_ > kStalledS)
      throw RadioError(info().label(), is_dead ? kStandsStill : kHasStopped);
    return {};
  }
  heard_s_ = host_s();
  return {samples,
          std::exchange(in_capture_, true)
              ? std::nullopt
              : std::optional(Capture{received.t_s.value() + clock_.offset_s, *lo,
                                      received.uncertainty_s.value_or(clock_.uncertainty_s)}),
          static_cast<size_t>(lo - sweep_.los_hz.begin()), received.has_more};
}

void RadioInput::tune(double frequency_hz, const Gains& gains, std::optional<double> lo_hz) {
  swept_hz_.clear();
  shift_sweep_.reset();
  peek_.reset();
  center_hz_.reset();
  rest_ = {};
  held_ = 0;
  // Without time stamps, only a new stream tells the new frequency's samples from those that were queued.
  if (!info().timed) radio_->stop(Direction::receive);
  set_gains(gains);
  center_hz_ =
      lo_hz ? radio_->receive_shifted(frequency_hz, *lo_hz) : radio_->tune(Direction::receive, frequency_hz);
  if (!info().timed || !is_running_) start();
  heard_s_ = host_s();
  // Firmware that sweeps has settled before its stream begins.
  settled_s_ =
      (info().timed ? radio_->time_s() + clock_.offset_s : heard_s_) + (info().can_sweep ? 0 : kSettleS);
  in_capture_ = false;
}

std::optional<Radio::Peek> RadioInput::peek_on_time(double frequency_hz) {
  // For the commands to reach the radio, and for a UBX to lock.
  constexpr double kAheadS = 2e-3;
  constexpr double kLockS = 1.3e-3;
  const double asked_s = host_s();
  const double now_s = radio_->time_s();
  const double left_s = now_s + kAheadS;
  radio_->receive_at(frequency_hz, left_s);
  const double begin_s = std::max(left_s, now_s + host_s() - asked_s) + kLockS;
  radio_->receive_at(*center_hz_, begin_s + kPeekS);
  // A command that comes late is carried out at once.
  const double back_s = std::max(begin_s + kPeekS, now_s + host_s() - asked_s) + kLockS;
  const double offset_s = clock_.offset_s;
  return Radio::Peek{left_s + offset_s, begin_s + offset_s, begin_s + kPeekS + offset_s, back_s + offset_s};
}

void RadioInput::peek(double frequency_hz) {
  peeked_.clear();
  peek_ = info().timed ? peek_on_time(frequency_hz) : radio_->peek(frequency_hz, kPeekS);
  if (peek_) return;
  // Without a count of samples it takes two new streams.
  const double home_hz = *center_hz_;
  tune(frequency_hz, gains_);
  while (peeked_.empty()) {
    const auto samples = read().samples;
    peeked_.assign(samples.begin(), samples.end());
  }
  tune(home_hz, gains_);
  peek_ = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
}

size_t RadioInput::count_before(double t_s) const {
  return static_cast<size_t>(std::clamp((t_s - rest_s_) * rate_hz_, 0.0, static_cast<double>(rest_.size())));
}

RadioInput::Piece RadioInput::read_peek() {
  in_capture_ = false;
  take(count_before(peek_->begin_s));
  const auto samples = take(count_before(peek_->end_s));
  peeked_.insert(peeked_.end(), samples.begin(), samples.end());
  take(count_before(peek_->back_s));
  if (rest_.empty()) return {};
  peek_.reset();
  return {.samples = peeked_, .has_more = true, .is_peek = true};
}

double RadioInput::time_of(const Radio::Received& received) {
  clock_.uncertainty_s = received.uncertainty_s.value_or(clock_.uncertainty_s);
  if (received.t_s) return *received.t_s + clock_.offset_s;
  if (next_s_) return *next_s_;
  // The first sample was taken after the stream was started, and early enough for these to be here now.
  const double latest_s = std::max(started_s_, heard_s_ - static_cast<double>(received.count) / rate_hz_);
  clock_.uncertainty_s = (latest_s - started_s_) / 2 + 2e-4;
  return (started_s_ + latest_s) / 2;
}

void RadioInput::fetch() {
  const Radio::Received received = radio_->read(std::span(buffer_).subspan(longest_run_));
  if (received.overflow) {
    if (in_capture_) ++overflows_;
    in_capture_ = false;
    held_ = 0;
    // Nothing says how much was lost, so the time must be found afresh.
    if (!info().timed) start();
  }
  if (received.count == 0) {
    if (host_s() - heard_s_ > kStalledS) throw RadioError(info().label(), kHasStopped);
    return;
  }
  heard_s_ = host_s();
  has_more_ = received.has_more;
  is_clipped_ = received.clipped;
  const double t_s = time_of(received);
  if (next_s_ && std::abs(t_s - *next_s_) * rate_hz_ > 1.5) {
    if (in_capture_) ++overflows_;
    in_capture_ = false;
    held_ = 0;
  }
  next_s_ = t_s + static_cast<double>(received.count) / rate_hz_;
  const size_t held = std::exchange(held_, 0);
  const auto samples = std::span(buffer_).subspan(longest_run_ - held, held + received.count);
  std::ranges::fill(samples.first(held), level_);
  rest_ = samples;
  rest_s_ = t_s - static_cast<double>(held) / rate_hz_;
}

std::span<const Sample> RadioInput::take(size_t count) {
  rest_s_ += static_cast<double>(count) / rate_hz_;
  return std::exchange(rest_, rest_.subspan(count)).first(count);
}

void RadioInput::leave_out(size_t count) {
  take(count);
  in_capture_ = false;
  has_dropped_out_ = true;
  dead_s_ += static_cast<double>(count) / rate_hz_;
  if (dead_s_ > kStalledS) throw RadioError(info().label(), kStandsStill);
}

RadioInput::Piece RadioInput::read() {
  if (!swept_hz_.empty()) return read_block();
  if (!center_hz_) throw std::logic_error("the radio is not tuned");
  if (rest_.empty()) fetch();
  if (rest_.empty()) return {};
  if (in_dropout_) {
    leave_out(count_leading(rest_, level_));
    in_dropout_ = rest_.empty();
  }
  const auto at_home = rest_.first(peek_ ? count_before(peek_->left_s) : rest_.size());
  if (at_home.empty() && !rest_.empty()) return read_peek();
  auto run = find_standing_run(at_home, longest_run_);
  // One that a peek ends cannot go on.
  if (at_home.size() < rest_.size() && run.size() <= longest_run_) run = at_home.last(0);
  const auto alive = static_cast<size_t>(run.data() - rest_.data());
  if (!run.empty()) level_ = run[0];
  if (run.size() > longest_run_) {
    in_dropout_ = true;
    if (!in_capture_ && static_cast<double>(alive) < kFlickerS * rate_hz_) {
      leave_out(alive);
      return {};
    }
  }
  const double t_s = rest_s_;
  const auto samples = take(alive);
  if (!in_dropout_) held_ = take(run.size()).size();
  return give(samples, t_s);
}

RadioInput::Piece RadioInput::give(std::span<const Sample> samples, double t_s) {
  if (samples.empty()) return {};
  dead_s_ = 0;
  const bool has_more = has_more_ || peek_;
  if (in_capture_) return {.samples = samples, .has_more = has_more, .clipped = is_clipped_};
  const double unsettled = std::ceil(std::max(0.0, settled_s_ - t_s) * rate_hz_);
  if (unsettled >= static_cast<double>(samples.size())) return {};
  in_capture_ = true;
  return {samples.subspan(static_cast<size_t>(unsettled)),
          Capture{t_s + unsettled / rate_hz_, center_hz_, clock_.uncertainty_s}, std::nullopt, has_more,
          is_clipped_};
}

}  // namespace bb::hw
