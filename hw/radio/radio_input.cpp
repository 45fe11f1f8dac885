#include "hw/radio/radio_input.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "hw/host_clock.h"
#include "hw/standing_run.h"

namespace bb::hw {
namespace {

constexpr double kSettleS = 0.005;
constexpr double kStalledS = 2;
/// Less than this between two dropouts is only a flicker of the last bit.
constexpr double kFlickerS = 0.02;
constexpr const char* kHasStopped = "it has stopped giving samples; has it been unplugged?";
constexpr const char* kStandsStill = "its samples stand at one value; is it faulty, or its gain too low?";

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

const Radio::Sweep& RadioInput::sweep(std::span<const double> centers_hz, const Gains& gains) {
  radio_->stop(Direction::receive);
  set_gains(gains);
  swept_hz_ = std::vector(centers_hz.begin(), centers_hz.end());
  sweep_ = radio_->start_sweep(swept_hz_);
  buffer_.resize(std::max(buffer_.size(), sweep_.step_samples));
  heard_s_ = host_s();
  in_capture_ = false;
  return sweep_;
}

RadioInput::Piece RadioInput::read_block() {
  const Radio::Received received = radio_->read(buffer_);
  const auto lo = std::ranges::find(sweep_.los_hz, received.sweep_hz);
  if (received.overflow || (received.count > 0 && lo == sweep_.los_hz.end())) {
    if (std::exchange(in_capture_, false)) ++overflows_;
    radio_->start_sweep(swept_hz_);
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
              : std::optional(Capture{received.t_s.value(), *lo, received.uncertainty_s.value()}),
          static_cast<size_t>(lo - sweep_.los_hz.begin()), received.has_more};
}

void RadioInput::tune(double frequency_hz, const Gains& gains) {
  swept_hz_.clear();
  center_hz_.reset();
  rest_ = {};
  held_ = 0;
  // Without time stamps, only a new stream tells the new frequency's samples from those that were queued.
  if (!info().timed) radio_->stop(Direction::receive);
  set_gains(gains);
  center_hz_ = radio_->tune(Direction::receive, frequency_hz);
  if (!info().timed || !is_running_) start();
  heard_s_ = host_s();
  // Firmware that sweeps has settled before its stream begins.
  settled_s_ =
      (info().timed ? radio_->time_s() + clock_.offset_s : heard_s_) + (info().can_sweep ? 0 : kSettleS);
  in_capture_ = false;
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
  const auto run = find_standing_run(rest_, longest_run_);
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
  if (in_capture_) return {.samples = samples, .has_more = has_more_};
  const double unsettled = std::ceil(std::max(0.0, settled_s_ - t_s) * rate_hz_);
  if (unsettled >= static_cast<double>(samples.size())) return {};
  in_capture_ = true;
  return {samples.subspan(static_cast<size_t>(unsettled)),
          Capture{t_s + unsettled / rate_hz_, center_hz_, clock_.uncertainty_s}, std::nullopt, has_more_};
}

}  // namespace bb::hw
