#include "hw/radio/hackrf_receiver.h"

#include <algorithm>

#include "hw/host_clock.h"

namespace bb::hw {
namespace {

/// A second at 8 MS/s.
constexpr size_t kMostTransfers = 60;

BB_VECTORISED void to_samples(std::span<const int8_t> bytes, Sample* samples) {
  auto* __restrict values = reinterpret_cast<float*>(samples);
  const int8_t* __restrict from = bytes.data();
  for (size_t i = 0; i < bytes.size(); ++i) values[i] = static_cast<float>(from[i]) * (1.0F / 127);
}

std::optional<double> frequency_in(std::span<const int8_t> block) {
  if (block.size() < hackrf::kBlockBytes || block[0] != hackrf::kHeaderMark ||
      block[1] != hackrf::kHeaderMark)
    return std::nullopt;
  uint64_t frequency_hz = 0;
  for (size_t i = hackrf::kHeaderBytes; i > 2; --i)
    frequency_hz = frequency_hz << 8U | static_cast<uint8_t>(block[i - 1]);
  return static_cast<double>(frequency_hz);
}

}  // namespace

HackRfReceiver::HackRfReceiver(HackRfDevice& device, double rate_hz, bool sweeps)
    : device_(device), rate_hz_(rate_hz), sweeps_(sweeps) {
  device.start(sweeps ? HackRfDevice::Mode::sweep : HackRfDevice::Mode::receive,
               [this](std::span<int8_t> bytes) {
                 take(bytes);
                 return bytes.size();
               });
}

HackRfReceiver::~HackRfReceiver() { device_.stop(); }

void HackRfReceiver::take(std::span<const int8_t> bytes) {
  const std::scoped_lock lock(mutex_);
  has_overflowed_ = has_overflowed_ || waiting_.size() >= kMostTransfers;
  if (!has_overflowed_) waiting_.emplace_back(bytes.begin(), bytes.end());
  changed_.notify_one();
}

bool HackRfReceiver::await_transfer() {
  std::unique_lock lock(mutex_);
  for (const double end_s = host_s() + 0.1; waiting_.empty() && !has_overflowed_ && host_s() < end_s;)
    changed_.wait_for(lock, std::chrono::milliseconds(5));
  if (waiting_.empty()) return false;
  transfer_ = std::move(waiting_.front());
  waiting_.pop_front();
  used_ = 0;
  return true;
}

bool HackRfReceiver::keep_time() {
  // The best of a few, as another thread may have come between the host's clock and the firmware's answer.
  for (int tries = origin_s_ ? 1 : 3, done = 0; done < tries; ++done) {
    const auto reading = clock_.read(device_);
    if (!reading) return true;
    if (reading->fell_short || fell_short_) return false;
    if (tries == 1 || (done > 0 && reading->uncertainty_s >= uncertainty_s_)) continue;
    origin_s_ = reading->t_s - static_cast<double>(reading->samples) / rate_hz_;
    uncertainty_s_ = reading->uncertainty_s;
  }
  return true;
}

double HackRfReceiver::converted_s() {
  const HackRfClock::Reading reading = clock_.read(device_).value();
  fell_short_ = fell_short_ || reading.fell_short;
  return *origin_s_ + static_cast<double>(reading.samples) / rate_hz_;
}

std::optional<Radio::Peek> HackRfReceiver::peek(double frequency_hz, double home_hz, double length_s) {
  // The firmware's own sweep allows its tuner about as long beyond the retune itself.
  constexpr double kTunerS = 1e-4;
  constexpr int kMostReadings = 100;
  if (!origin_s_) return std::nullopt;
  Radio::Peek peek{converted_s()};
  device_.set_frequency(std::llround(frequency_hz));
  peek.end_s = peek.begin_s = converted_s() + kTunerS;
  // A sleep might last many times as long.
  for (int i = 0; i < kMostReadings && peek.end_s < peek.begin_s + length_s; ++i) peek.end_s = converted_s();
  device_.set_frequency(std::llround(home_hz));
  peek.back_s = converted_s() + kTunerS;
  if (!fell_short_ || new_origin_) return peek;
  // The firmware retunes within its USB interrupt, and its buffer may fill meanwhile. The count then stands
  // still, so what follows the peek is timed afresh.
  for (int i = 0; i < kMostReadings && converted_s() < peek.back_s + kTunerS;) ++i;
  const HackRfClock::Reading reading = clock_.read(device_).value();
  if (reading.fell_short) return peek;
  fell_short_ = false;
  peek.back_s = *origin_s_ + static_cast<double>(reading.samples + 2) / rate_hz_;
  new_origin_ = reading;
  return peek;
}

Radio::Received HackRfReceiver::read(std::span<Sample> buffer) {
  if (used_ == transfer_.size()) {
    if (!await_transfer()) {
      const std::scoped_lock lock(mutex_);
      return {.overflow = has_overflowed_};
    }
    if (!keep_time()) return {.overflow = true};
  }
  auto bytes = std::span<const int8_t>(transfer_).subspan(used_);
  Radio::Received received;
  int64_t first = position_;
  if (sweeps_) {
    received.sweep_hz = frequency_in(bytes);
    if (!received.sweep_hz) return {.overflow = true};
    bytes = bytes.subspan(hackrf::kHeaderBytes, hackrf::kBlockBytes - hackrf::kHeaderBytes);
    first += hackrf::kHeaderBytes / 2;
    used_ += hackrf::kBlockBytes;
    position_ += hackrf::kStepSamples;
  } else {
    if (new_origin_ && position_ >= static_cast<int64_t>(new_origin_->samples)) {
      origin_s_ =
          std::max(*origin_s_, new_origin_->t_s - static_cast<double>(new_origin_->samples) / rate_hz_);
      uncertainty_s_ = std::max(uncertainty_s_, new_origin_->uncertainty_s);
      new_origin_.reset();
    }
    bytes = bytes.first(std::min(bytes.size(), 2 * buffer.size()));
    if (new_origin_)
      bytes = bytes.first(std::min<size_t>(bytes.size(), 2 * (new_origin_->samples - position_)));
    used_ += bytes.size();
    position_ += std::ssize(bytes) / 2;
  }
  to_samples(bytes, buffer.data());
  received.count = bytes.size() / 2;
  if (origin_s_) {
    received.t_s = *origin_s_ + static_cast<double>(first) / rate_hz_;
    received.uncertainty_s = uncertainty_s_;
  }
  const std::scoped_lock lock(mutex_);
  received.has_more = used_ < transfer_.size() || !waiting_.empty();
  return received;
}

}  // namespace bb::hw
