#include "hw/chamber/streams.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include "hw/host_clock.h"

namespace bb::chamber {
namespace {

/// libhackrf's transfers in flight.
constexpr long kInFlight = 4;

/// False if that time is too far off, after waiting as long as is allowed.
bool await(double t_s, double timeout_s) {
  const double limit_s = hw::host_s() + timeout_s;
  hw::sleep_until(std::min(t_s, limit_s));
  return t_s <= limit_s;
}

}  // namespace

double Chain::gain_db() const {
  double sum_db = 0;
  for (const auto& [stage, db] : gains_db) sum_db += db;
  return sum_db;
}

void Receiving::start() {
  chain.is_active = true;
  started_s_ = hw::host_s();
  position_ = 0;
}

void Receiving::retune(double settling_s, std::optional<double> t_s) {
  const double from_s = std::max({hw::host_s(), t_s.value_or(0), tuned_.empty() ? 0 : tuned_.back().from_s});
  // While it settles, it hears nothing.
  if (settling_s > 0) tuned_.push_back({from_s, 0, 0});
  const bool is_locked = settings_.locks_at(chain.lo_hz);
  tuned_.push_back(
      {from_s + settling_s, is_locked ? (chain.lo_hz + chain.shift_hz) * clock_.ratio : 0, chain.gain_db(),
       is_locked && settings_.is("b200") ? std::optional(chain.lo_hz * clock_.ratio) : std::nullopt});
  if (!t_s) hw::sleep_until(from_s + settling_s);
}

long Receiving::transfer() const {
  // So fast a stream's packets are gathered, as each costs a look at the air.
  return static_cast<long>(settings_.build.transfer) * (chain.rate_hz > 25e6 ? 16 : 1);
}

int Receiving::read(std::span<Sample> buffer, double timeout_s, double& radio_s) {
  const double rate_hz = chain.rate_hz * clock_.ratio;
  const long transfer = Receiving::transfer();
  const auto time_s = [&](long position) { return started_s_ + static_cast<double>(position) / rate_hz; };
  const long transfer_end = (position_ / transfer + 1) * transfer;
  if (!await(chain.is_active ? time_s(transfer_end) + FrontEnd::kLagS : 1e30, timeout_s))
    return SOAPY_SDR_TIMEOUT;

  const bool is_forced =
      settings_.overflow_s && !has_overflowed_ && time_s(position_) > opened_s_ + *settings_.overflow_s;
  if (is_forced || hw::host_s() - time_s(transfer_end) > buffer_s ||
      (chain.rate_hz > settings_.link_hz && position_ / transfer % 2 == 1)) {
    has_overflowed_ = has_overflowed_ || is_forced;
    if (is_forced) hw::sleep_for(0.1);
    position_ = std::max(transfer_end,
                         static_cast<long>((hw::host_s() - started_s_) * rate_hz) / transfer * transfer);
    return SOAPY_SDR_OVERFLOW;
  }
  const long count = std::min(std::ssize(buffer), transfer_end - position_);
  radio_s = clock_.radio_s(time_s(position_));
  for (long done = 0; done < count;) {
    while (tuned_.size() > 1 && tuned_[1].from_s <= time_s(position_)) tuned_.pop_front();
    long part = count - done;
    if (tuned_.size() > 1)
      part = std::min(part, 1 + static_cast<long>((tuned_[1].from_s - time_s(position_)) * rate_hz));
    scratch_.samples.resize(part);
    scratch_.rate_hz = rate_hz;
    scratch_.start_s = time_s(position_);
    const Tuned tuned = tuned_.empty() ? Tuned{} : tuned_[0];
    front_end_.hear(scratch_, tuned.center_hz, tuned.gain_db, tuned.lo_hz);
    std::ranges::copy(scratch_.samples, buffer.begin() + done);
    done += part;
    position_ += part;
  }
  return static_cast<int>(count);
}

void Sending::emit(std::span<const Sample> samples) {
  emitter_.send({{{samples.begin(), samples.end()}, rate_hz(), end_s()},
                 center_hz(),
                 origin_s_,
                 std::sqrt(from_db(chain.gain_db()))});
  position_ += std::ssize(samples);
}

void Sending::start() {
  if (std::exchange(chain.is_active, true) || settings_.build.timed) return;
  origin_s_ = hw::host_s();
  position_ = kInFlight * static_cast<long>(settings_.build.transfer);
  reports_ = {SOAPY_SDR_UNDERFLOW};
}

void Sending::stop() {
  chain.is_active = in_burst_ = is_dropping_ = false;
  // A timed radio plays out what it has been given.
  if (settings_.build.timed) return;
  const std::scoped_lock lock(emitter_.lock());
  emitter_.cut(hw::host_s());
}

void Sending::retune(double host_s) {
  const std::scoped_lock lock(emitter_.lock());
  emitter_.retune(std::max(host_s, hw::host_s()), center_hz());
}

void Sending::write_untimed(std::span<const Sample> samples) {
  const auto transfer = static_cast<long>(settings_.build.transfer);
  partial_.insert(partial_.end(), samples.begin(), samples.end());
  if (std::ssize(partial_) < transfer) return;
  // A transfer is filled as the fourth before it ends.
  const long least =
      (static_cast<long>((hw::host_s() - origin_s_) * rate_hz()) / transfer + kInFlight) * transfer;
  if (position_ < least) reports_ = {SOAPY_SDR_UNDERFLOW};
  position_ = std::max(position_, least);
  emit(partial_);
  partial_.clear();
}

void Sending::write_timed(std::span<const Sample> samples, int flags, double radio_s) {
  const double earliest_s = hw::host_s() + 1e-4;
  const bool has_time = (flags & SOAPY_SDR_HAS_TIME) != 0;
  if (has_time) is_dropping_ = clock_.host_s(radio_s) < std::max(earliest_s, end_s());
  if (is_dropping_) {
    if (has_time) reports_.push_back(SOAPY_SDR_TIME_ERROR);
  } else {
    if (in_burst_ && !has_time && end_s() < earliest_s) reports_.push_back(SOAPY_SDR_UNDERFLOW);
    if (has_time || end_s() < earliest_s) {
      origin_s_ = has_time ? clock_.host_s(radio_s) : earliest_s;
      position_ = 0;
    }
    emit(samples);
  }
  in_burst_ = (flags & SOAPY_SDR_END_BURST) == 0;
  if (!in_burst_ && !std::exchange(is_dropping_, false)) reports_.push_back(0);
}

int Sending::write(std::span<const Sample> samples, int flags, double radio_s, double timeout_s) {
  start();
  if (!await(end_s() - settings_.build.buffer_s - 0.1, timeout_s)) return SOAPY_SDR_TIMEOUT;
  const size_t room = settings_.build.transfer - partial_.size();
  if (samples.size() > room) flags &= ~SOAPY_SDR_END_BURST;
  samples = samples.first(std::min(samples.size(), room));
  const std::scoped_lock lock(emitter_.lock());
  settings_.build.timed ? write_timed(samples, flags, radio_s) : write_untimed(samples);
  return static_cast<int>(samples.size());
}

int Sending::status() {
  if (reports_.empty()) return SOAPY_SDR_TIMEOUT;
  const int report = reports_.front();
  reports_.pop_front();
  return report;
}

}  // namespace bb::chamber
