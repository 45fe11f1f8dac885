#include "hw/radio/radio_output.h"

#include <algorithm>
#include <cmath>
#include <thread>
#include <utility>

#include "hw/host_clock.h"

namespace bb::hw {
namespace {

constexpr Direction kOut = Direction::transmit;
/// How late a thread may wake, and how long an untimed stream may take to start or to empty.
constexpr double kHostS = 0.03;
constexpr double kSlackS = 0.005;

}  // namespace

RadioOutput::RadioOutput(std::unique_ptr<Radio> radio, std::optional<double> rate_hz, MishapHandler on_mishap)
    : radio_(std::move(radio)), on_mishap_(std::move(on_mishap)) {
  if (radio_->opened_for() != kOut) throw std::logic_error("the radio was not opened for sending");
  for (const auto& [stage, gain_db] : choose_gains(info(), kOut, {})) radio_->set_gain(kOut, stage, gain_db);
  rate_hz_ = radio_->set_rate(kOut, rate_hz.value_or(info().model.rate_hz));
  if (!info().timed) {
    // Touched now, as there is no time for page faults once a stream has started.
    pending_.resize(static_cast<size_t>(0.2 * rate_hz_));
    pending_.clear();
    return;
  }
  clock_ = read_clock(*radio_);
  compared_s_ = host_s();
  compared_radio_s_ = compared_s_ - clock_.offset_s;
  // A timed radio keys on with a burst's first sample, not with its stream.
  transfer_ = radio_->start(kOut);
}

bool RadioOutput::hops_on_time(const Setting& from, const Setting& to) const {
  return info().timed && from.gains == to.gains &&
         (from.frequency_hz == to.frequency_hz ||
          radio_->can_hop_on_time(from.frequency_hz, to.frequency_hz));
}

double RadioOutput::turnaround_s(const Setting& from, const Setting& to) const {
  if (hops_on_time(from, to)) return kSlackS;
  const Model& model = info().model;
  const double hop_s =
      std::abs(from.frequency_hz - to.frequency_hz) > kFarHopHz ? model.far_hop_s : model.near_hop_s;
  return hop_s + kHostS + radio_->start_s() + (info().timed ? kSlackS : kHostS + kSlackS);
}

void RadioOutput::wait_until(double t_s) {
  while (!is_off_ && host_s() < t_s) sleep_until(std::min(t_s, host_s() + 0.02));
}

/// A radio whose clock was set back would send late, and yet on time by its own account.
void RadioOutput::check_clock() {
  const double before_s = host_s();
  const double radio_s = radio_->time_s();
  const double after_s = host_s();
  const double now_s = (before_s + after_s) / 2;
  const double jump_s = (radio_s - compared_radio_s_) - (now_s - compared_s_);
  // The host's clock may be slewed by 500 ppm.
  if (std::abs(jump_s) > 0.1 + (after_s - before_s) + 1e-3 * (now_s - compared_s_)) {
    throw RadioError(info().label(),
                     phrase("its clock has jumped by {:.1f} s, so it would send at the wrong times", jump_s));
  }
  // A slow answer would spoil the next comparison.
  if (after_s - before_s < 0.05) std::tie(compared_s_, compared_radio_s_) = std::pair(now_s, radio_s);
}

/// Over hours the radio's clock would drift out of the host's reach. The steps are far inside AIS's 312 µs.
void RadioOutput::follow_host() {
  if (info().follows_pps) return;
  const RadioClock now = read_clock(*radio_);
  const double error_s = now.offset_s - clock_.offset_s;
  if (std::abs(error_s) > 1e-3 + now.uncertainty_s) clock_.offset_s += std::copysign(1e-4, error_s);
}

void RadioOutput::begin(const Setting& setting, double t_s) {
  const bool on_time = setting_ && hops_on_time(*setting_, setting);
  if (!on_time) drain();
  // Not too early, as a timed command holds up all that follow it.
  if (on_time) wait_until(t_s - kLeadS);
  const std::scoped_lock lock(driver_);
  if (is_off_) return;
  if (info().timed && host_s() > next_s_) {
    check_clock();
    follow_host();
  }
  if (!on_time) {
    radio_->tune(kOut, setting.frequency_hz);
    for (const auto& [stage, gain_db] : setting.gains) radio_->set_gain(kOut, stage, gain_db);
  } else if (setting.frequency_hz != setting_->frequency_hz) {
    radio_->tune_at(setting.frequency_hz, t_s - 0.6 * kSlackS - clock_.offset_s);
  }
  setting_ = setting;
  due_s_ = next_s_ = t_s;
  keyed_hz_ = setting.frequency_hz;
  is_started_ = false;
  reported_ = {};
}

/// The stream starts early, and zeros fill the time that is left, so the burst is not as late as the thread.
void RadioOutput::start_untimed() {
  wait_until(due_s_ - kHostS);
  const std::scoped_lock lock(driver_);
  if (is_off_) return;
  const double before_s = host_s();
  transfer_ = radio_->start(kOut);
  next_s_ = (before_s + host_s()) / 2;
  if (next_s_ > due_s_ + 1e-3) report(Radio::Mishap::late);
  pending_.insert(pending_.begin(), std::max(0L, std::lround((due_s_ - next_s_) * rate_hz_)), Sample());
}

void RadioOutput::report(Radio::Mishap mishap) {
  // Each of these is a signal where none should be.
  if (mishap == Radio::Mishap::wrong_band || !std::exchange(reported_[static_cast<size_t>(mishap)], true))
    on_mishap_(mishap, due_s_);
}

void RadioOutput::send(std::span<const Sample> samples, bool ends_burst) {
  wait_until(next_s_ - kLeadS);
  for (double taken_s = host_s(); !samples.empty();) {
    const std::scoped_lock lock(driver_);
    // Checked under the lock, as a write would key the radio on again.
    if (is_off_) return;
    const bool is_first = info().timed && !is_started_;
    const size_t count = radio_->write(
        samples, is_first ? std::optional(next_s_ - clock_.offset_s) : std::nullopt, ends_burst);
    if (count == 0 && host_s() > taken_s + 2)
      throw RadioError(info().label(), phrase("it has stopped taking samples; has it been unplugged?"));
    if (count == 0) continue;
    is_started_ = true;
    taken_s = host_s();
    samples = samples.subspan(count);
    while (const auto mishap = radio_->poll()) {
      report(*mishap);
      next_s_ = std::max(next_s_, host_s());
    }
    next_s_ += static_cast<double>(count) / rate_hz_;
  }
}

void RadioOutput::flush(bool ends_burst) {
  if (!info().timed && !is_started_) start_untimed();
  if (is_off_) return pending_.clear();
  // A driver without time stamps may send only whole transfers, and ignore the end of a burst.
  const size_t unit = info().timed ? 1 : transfer_;
  const size_t padding = ends_burst ? unit - pending_.size() % unit : 0;
  pending_.resize(pending_.size() + padding);
  const size_t count = pending_.size() - pending_.size() % unit;
  for (size_t first = 0; first < count; first += transfer_) {
    send(std::span(pending_).subspan(first, std::min(transfer_, count - first)),
         ends_burst && first + transfer_ >= count);
  }
  pending_.erase(pending_.begin(), pending_.begin() + static_cast<long>(count));
  next_s_ -= static_cast<double>(padding) / rate_hz_;
}

void RadioOutput::write(std::span<const Sample> samples) {
  // Drivers wrap a value beyond full scale round to the other side.
  const auto limited = [](float value) { return std::clamp(value, -0.999F, 0.999F); };
  const size_t first = pending_.size();
  pending_.resize(first + samples.size());
  for (size_t i = 0; i < samples.size(); ++i)
    pending_[first + i] = {limited(samples[i].real()), limited(samples[i].imag())};
  // An untimed stream needs a stock in hand before it starts.
  if (info().timed || is_started_ || static_cast<double>(pending_.size()) > 0.05 * rate_hz_) flush(false);
}

void RadioOutput::end() {
  flush(true);
  if (!info().timed) {
    // Stopping does not wait for the queue; and zeros would leave the LO leaking.
    wait_until(next_s_ + kSlackS);
    const std::scoped_lock lock(driver_);
    radio_->stop(kOut);
  }
  keyed_hz_ = 0;
}

void RadioOutput::drain() {
  if (!info().timed) return;
  wait_until(next_s_ + kSlackS / 2);
  const std::scoped_lock lock(driver_);
  while (const auto mishap = is_off_ ? std::nullopt : radio_->poll()) report(*mishap);
}

void RadioOutput::key_off() noexcept {
#ifdef __SANITIZE_THREAD__
  // g++ 12's ThreadSanitizer does not see a lock that is timed by the steady clock.
  using LockClock = std::chrono::system_clock;
#else
  using LockClock = std::chrono::steady_clock;
#endif
  is_off_ = true;
  // A driver that hangs gets no more samples; the radio is stopped when it is closed.
  const std::unique_lock lock(driver_, LockClock::now() + std::chrono::seconds(1));
  if (lock) radio_->stop(kOut);
  keyed_hz_ = 0;
  if (lock && info().model.is_hackrf && radio_->poll() == Radio::Mishap::wrong_band)
    report(Radio::Mishap::wrong_band);
}

std::optional<std::pair<double, double>> RadioOutput::keyed() const {
  const double frequency_hz = keyed_hz_;
  return frequency_hz > 0 ? std::optional(std::pair(frequency_hz, due_s_.load())) : std::nullopt;
}

}  // namespace bb::hw
