#include "hw/radio/radio_input.h"

#include <algorithm>
#include <cmath>

#include "hw/host_clock.h"

namespace bb::hw {
namespace {

constexpr double kSettleS = 0.005;
constexpr double kStalledS = 2;

/// A working receiver has noise of its own, so samples that stand at one value were not heard.
bool is_dead(std::span<const Sample> samples) {
  const size_t count = std::min<size_t>(1024, samples.size());
  const auto stands = [](std::span<const Sample> run) {
    return std::ranges::adjacent_find(run, std::not_equal_to{}) == run.end();
  };
  return count >= 256 && (stands(samples.first(count)) || stands(samples.last(count)));
}

}  // namespace

RadioInput::RadioInput(std::unique_ptr<Radio> radio, double rate_hz) : radio_(std::move(radio)) {
  info().side(Direction::receive);
  rate_hz_ = radio_->set_rate(Direction::receive, rate_hz);
  if (info().timed) clock_ = read_clock(*radio_);
}

void RadioInput::start() {
  started_s_ = heard_s_ = host_s();
  // Whole transfers only: SoapyHackRF drops the rest of one if the next is late.
  buffer_.resize(radio_->start(Direction::receive));
  // SoapyHackRF forgets an amplifier that was set while it was idle.
  for (const auto& [stage, gain_db] : gains_) radio_->set_gain(Direction::receive, stage, gain_db);
  is_running_ = true;
  next_s_.reset();
}

void RadioInput::tune(double frequency_hz, const Gains& gains) {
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

RadioInput::Piece RadioInput::read() {
  const Radio::Received received = radio_->read(buffer_);
  if (received.overflow) {
    if (in_capture_) ++overflows_;
    in_capture_ = false;
    // Nothing says how much was lost, so the time must be found afresh.
    if (!info().timed) start();
  }
  if (received.count == 0) {
    if (host_s() - heard_s_ > kStalledS)
      throw RadioError(info().label(), "it has stopped giving samples; has it been unplugged?");
    return {};
  }
  heard_s_ = host_s();
  const double t_s = time_of(received);
  if (in_capture_ && std::abs(t_s - *next_s_) * rate_hz_ > 1.5) {
    ++overflows_;
    in_capture_ = false;
  }
  next_s_ = t_s + static_cast<double>(received.count) / rate_hz_;
  const auto samples = std::span<const Sample>(buffer_).first(received.count);
  if (is_dead(samples)) {
    in_capture_ = false;
    has_dropped_out_ = true;
    dead_s_ += static_cast<double>(samples.size()) / rate_hz_;
    if (dead_s_ > kStalledS)
      throw RadioError(info().label(), "its samples stand at one value; is it faulty, or its gain too low?");
    return {};
  }
  dead_s_ = 0;
  if (in_capture_) return {samples, std::nullopt};
  const double unsettled = std::ceil(std::max(0.0, settled_s_ - t_s) * rate_hz_);
  if (unsettled >= static_cast<double>(samples.size())) return {};
  in_capture_ = true;
  return {samples.subspan(static_cast<size_t>(unsettled)),
          Capture{t_s + unsettled / rate_hz_, center_hz_, clock_.uncertainty_s}};
}

}  // namespace bb::hw
