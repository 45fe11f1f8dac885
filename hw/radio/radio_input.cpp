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
  for (const auto& [stage, gain_db] : gains_) radio_->set_gain(Direction::receive, stage, gain_db);
  is_running_ = true;
  next_s_.reset();
}

void RadioInput::tune(double frequency_hz, const Gains& gains) {
  center_hz_.reset();
  rest_ = {};
  held_ = 0;
  // Without time stamps, only a new stream tells the new frequency's samples from those that were queued.
  if (!info().timed) radio_->stop(Direction::receive);
  if (gains != gains_) {
    gains_ = gains;
    for (const auto& [stage, gain_db] : gains_) radio_->set_gain(Direction::receive, stage, gain_db);
  }
  center_hz_ = radio_->tune(Direction::receive, frequency_hz);
  if (!info().timed || !is_running_) start();
  heard_s_ = host_s();
  settled_s_ = (info().timed ? radio_->time_s() + clock_.offset_s : heard_s_) + kSettleS;
  in_capture_ = false;
}

double RadioInput::time_of(const Radio::Received& received) {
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
    if (host_s() - heard_s_ > kStalledS)
      throw RadioError(info().label(), "it has stopped giving samples; has it been unplugged?");
    return;
  }
  heard_s_ = host_s();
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
  if (dead_s_ > kStalledS)
    throw RadioError(info().label(), "its samples stand at one value; is it faulty, or its gain too low?");
}

RadioInput::Piece RadioInput::read() {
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
  if (in_capture_) return {samples, std::nullopt};
  const double unsettled = std::ceil(std::max(0.0, settled_s_ - t_s) * rate_hz_);
  if (unsettled >= static_cast<double>(samples.size())) return {};
  in_capture_ = true;
  return {samples.subspan(static_cast<size_t>(unsettled)),
          Capture{t_s + unsettled / rate_hz_, center_hz_, clock_.uncertainty_s}};
}

}  // namespace bb::hw
