#include "hw/radio/hackrf_sender.h"

#include <algorithm>
#include <cmath>

#include "hw/host_clock.h"

namespace bb::hw {
namespace {

/// Four transfers are in flight, so the library asks for samples about 50 ms before they leave.
constexpr double kTransferS = 0.0125;
/// After a longer gap the library asks for a burst only when the last has left, so it can wait for its
/// retune.
constexpr double kQueuedS = (hackrf::kTransfersInFlight + 1) * kTransferS;
constexpr double kLookEveryS = 0.02;
constexpr double kStandstillS = 2;
/// The firmware counts so many samples at a time.
constexpr int64_t kCountStep = 16;

BB_VECTORISED void to_bytes(std::span<const Sample> samples, int8_t* __restrict bytes) {
  const auto* __restrict values = reinterpret_cast<const float*>(samples.data());
  for (size_t i = 0; i < 2 * samples.size(); ++i)
    bytes[i] = static_cast<int8_t>(static_cast<int>(127 * values[i] + std::copysign(0.5F, values[i])));
}

}  // namespace

HackRfSender::HackRfSender(HackRfDevice& device, double rate_hz, std::function<void()> prepare)
    : device_(device),
      rate_hz_(rate_hz),
      transfer_bytes_(
          std::min(hackrf::kTransferBytes, static_cast<size_t>(2 * kTransferS * rate_hz) / 512 * 512)),
      prepare_(std::move(prepare)),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

HackRfSender::~HackRfSender() { key_off(); }

bool HackRfSender::is_near(double from_hz, double to_hz) { return std::abs(from_hz - to_hz) < kFarHopHz; }

bool HackRfSender::key_off() {
  thread_.request_stop();
  const std::scoped_lock tending(tending_);
  device_.stop();
  const std::scoped_lock lock(mutex_);
  return std::ranges::count(mishaps_, Radio::Mishap::wrong_band) > 0 ||
         std::ranges::any_of(bursts_, [&](const Burst& burst) {
           return burst.first && burst.frequency_hz != tuned_hz_ && burst.t_s < host_s();
         });
}

void HackRfSender::write(std::span<const Sample> samples, std::optional<double> t_s, double frequency_hz,
                         bool ends_burst) {
  std::vector<int8_t> bytes(2 * samples.size());
  to_bytes(samples, bytes.data());
  const std::scoped_lock lock(mutex_);
  if (error_) std::rethrow_exception(error_);
  if (t_s) bursts_.push_back({*t_s, frequency_hz});
  // The rest of one that was given up.
  if (bursts_.empty() || bursts_.back().end) return;
  bursts_.back().pieces.push_back(std::move(bytes));
  bursts_.back().is_whole = ends_burst;
}

std::optional<Radio::Mishap> HackRfSender::poll() {
  const std::scoped_lock lock(mutex_);
  if (error_) std::rethrow_exception(error_);
  if (mishaps_.empty()) return std::nullopt;
  const Radio::Mishap mishap = mishaps_.front();
  mishaps_.pop_front();
  return mishap;
}

void HackRfSender::give_up(Burst& burst, int64_t place, Radio::Mishap mishap) {
  burst.pieces.clear();
  burst.end = place;
  mishaps_.push_back(mishap);
}

int64_t HackRfSender::fill_from(Burst& burst, int64_t place, std::span<int8_t> bytes) {
  auto rest = bytes.subspan(2 * (place - filled_));
  while (!rest.empty() && !burst.pieces.empty()) {
    const auto piece = std::span(burst.pieces.front()).subspan(burst.used);
    const size_t count = std::min(rest.size(), piece.size());
    std::copy_n(piece.begin(), count, rest.begin());
    rest = rest.subspan(count);
    place += static_cast<int64_t>(count / 2);
    burst.used = count < piece.size() ? burst.used + count : 0;
    if (count == piece.size()) burst.pieces.pop_front();
  }
  if (burst.pieces.empty() && burst.is_whole) burst.end = place;
  // Sent later, its rest would run into the next burst's time and band.
  if (!rest.empty() && !burst.is_whole) give_up(burst, place, Radio::Mishap::underflow);
  return place;
}

size_t HackRfSender::fill(std::span<int8_t> bytes) {
  bytes = bytes.first(transfer_bytes_);
  std::ranges::fill(bytes, 0);
  const std::scoped_lock lock(mutex_);
  const int64_t end = filled_ + std::ssize(bytes) / 2;
  int64_t place = filled_;
  const Burst* before = nullptr;
  for (auto burst = bursts_.begin(); reading_ && burst != bursts_.end() && place < end; before = &*burst++) {
    if (burst->end) continue;
    if (!burst->first) {
      const int64_t due = reading_->samples + std::llround((burst->t_s - reading_->t_s) * rate_hz_);
      if (due >= end) break;
      const bool follows_closely = before != nullptr && before->first &&
                                   is_near(before->frequency_hz, burst->frequency_hz) &&
                                   static_cast<double>(due - *before->end) < kQueuedS * rate_hz_;
      if (static_cast<double>(place - due) > 1e-3 * rate_hz_ ||
          (burst->frequency_hz != tuned_hz_ && !follows_closely)) {
        give_up(*burst, 0, Radio::Mishap::late);
        continue;
      }
      burst->first = place = std::max(place, due);
    }
    place = fill_from(*burst, place, bytes);
  }
  filled_ = end;
  return bytes.size();
}

double HackRfSender::begin_stream() {
  std::unique_lock lock(mutex_);
  for (; !bursts_.empty() && bursts_.front().t_s < host_s(); bursts_.pop_front())
    mishaps_.push_back(Radio::Mishap::late);
  if (bursts_.empty()) return INFINITY;
  if (const double start_s = bursts_.front().t_s - kStartS; host_s() < start_s) return start_s;
  const double frequency_hz = tuned_hz_ = bursts_.front().frequency_hz;
  reading_.reset();
  filled_ = 0;
  lock.unlock();
  clock_ = {};
  device_.set_frequency(std::llround(frequency_hz));
  is_streaming_ = true;
  device_.start(HackRfDevice::Mode::transmit, std::bind_front(&HackRfSender::fill, this));
  prepare_();
  return host_s() + 1e-3;
}

void HackRfSender::end_stream() {
  device_.stop();
  is_streaming_ = false;
  const std::scoped_lock lock(mutex_);
  std::erase_if(bursts_, [](const Burst& burst) { return burst.end.has_value(); });
}

void HackRfSender::retune() {
  std::unique_lock lock(mutex_);
  const Burst& next = bursts_.front();
  if (next.frequency_hz == tuned_hz_) return;
  lock.unlock();
  device_.set_frequency(std::llround(next.frequency_hz));
  const HackRfClock::Reading after = clock_.read(device_).value();
  lock.lock();
  tuned_hz_ = next.frequency_hz;
  if (after.fell_short) mishaps_.push_back(Radio::Mishap::underflow);
  if (next.first && after.samples + kCountStep > *next.first) mishaps_.push_back(Radio::Mishap::wrong_band);
}

double HackRfSender::tend() {
  if (!is_streaming_) return begin_stream();
  const HackRfClock::Reading now = clock_.read(device_).value();
  std::unique_lock lock(mutex_);
  if (now.fell_short) mishaps_.push_back(Radio::Mishap::underflow);
  // A slow answer says little about the time.
  if (now.samples > (reading_ ? reading_->samples : 0) &&
      (!reading_ || now.uncertainty_s < 2e-4 + reading_->uncertainty_s))
    reading_ = now;
  if (now.t_s > (reading_ ? reading_->t_s : bursts_.front().t_s) + kStandstillS)
    throw std::runtime_error("it has stopped taking samples; has it been unplugged?");
  if (!reading_) return now.t_s + 1e-3;
  const std::optional<int64_t> end = bursts_.front().end;
  if (!end) return INFINITY;
  if (now.samples < *end) return now.t_s + static_cast<double>(*end - now.samples) / rate_hz_ + 5e-5;
  bursts_.pop_front();
  const bool goes_on = !bursts_.empty() && bursts_.front().t_s < now.t_s + kStartS + 0.01 &&
                       is_near(tuned_hz_, bursts_.front().frequency_hz);
  lock.unlock();
  goes_on ? retune() : end_stream();
  return now.t_s + 2e-3;
}

void HackRfSender::run(const std::stop_token& stop) {
  for (double next_s = 0;; sleep_until(std::min(next_s, host_s() + kLookEveryS))) {
    const std::scoped_lock tending(tending_);
    if (stop.stop_requested()) return;
    try {
      next_s = tend();
    } catch (...) {
      device_.stop();
      const std::scoped_lock lock(mutex_);
      error_ = std::current_exception();
      return;
    }
  }
}

}  // namespace bb::hw
