#include "hw/chamber/virtual_hackrf.h"

#include <algorithm>
#include <utility>

#include "hw/host_clock.h"

namespace bb::chamber {
namespace {

namespace hackrf = hw::hackrf;
using hackrf::kStepSamples;

// Only the retune's time is the firmware's own figure (usb_api_sweep.c). The others are estimates.
constexpr double kRoundTripS = 0.25e-3;
constexpr double kRetuneS = 0.76e-3;
constexpr double kModeS = 0.75e-3;
/// To send half of the firmware's buffer over USB.
constexpr double kBulkS = 0.4e-3;

constexpr int64_t kBlocksPerTransfer = hackrf::kTransferBytes / hackrf::kBlockBytes;

BB_VECTORISED void quantise(const float* __restrict values, std::span<int8_t> bytes) {
  int8_t* __restrict to = bytes.data();
  for (size_t i = 0; i < bytes.size(); ++i)
    to[i] = static_cast<int8_t>(static_cast<int>(values[i] * 127.01F));
}

}  // namespace

VirtualHackRf::VirtualHackRf(const Settings& settings, double opened_s, double born_s)
    : settings_(settings),
      opened_s_(opened_s),
      born_s_(born_s),
      ratio_(1 + 1e-6 * settings.build.clock_ppm),
      front_end_(settings, opened_s),
      emitter_(settings) {}

VirtualHackRf::~VirtualHackRf() { VirtualHackRf::stop(); }

bool VirtualHackRf::has_met(std::optional<double> t_s) const {
  return t_s && hw::host_s() > born_s_ + *t_s && opened_s_ <= born_s_ + *t_s;
}

double VirtualHackRf::request(double length_s) {
  if (has_met(settings_.unplug_s)) throw std::runtime_error("it does not answer; has it been unplugged?");
  return busy_until_s_ = std::max(busy_until_s_, hw::host_s()) + kRoundTripS + length_s;
}

void VirtualHackRf::set_rate(double rate_hz) {
  const std::scoped_lock lock(mutex_);
  request(0);
  rate_hz_ = rate_hz * ratio_;
}

void VirtualHackRf::set_frequency(uint64_t frequency_hz) {
  const std::scoped_lock lock(mutex_);
  const double done_s = request(kRetuneS);
  lo_hz_ = static_cast<double>(frequency_hz);
  if (mode_ == Mode::receive) {
    // The retune holds up USB, and the buffer's two halves may both fill meanwhile.
    const double half_s = hackrf::kBlockBytes / 2.0 / rate_hz_;
    const double room_s = 2 * half_s - std::fmod(done_s - kRetuneS - origin_s_, half_s);
    const double lost_s = std::clamp(kRetuneS + kBulkS - room_s, 0.0, kRetuneS);
    shortfalls_ += lost_s > 0 ? 1 : 0;
    retunes_.insert(retunes_.end(), {{done_s - kRetuneS, 0}, {done_s, lo_hz_, lost_s}});
  }
  if (mode_ != Mode::transmit) return;
  const std::scoped_lock air(emitter_.lock());
  emitter_.retune(done_s, lo_hz_ * ratio_);
}

void VirtualHackRf::set_gain(Stage stage, int gain_db) {
  const std::scoped_lock lock(mutex_);
  request(0);
  gains_db_[stage] = stage == Stage::amplifier ? (gain_db > 0 ? 14 : 0)
                     : stage == Stage::lna     ? gain_db / 8 * 8
                     : stage == Stage::vga     ? gain_db / 2 * 2
                                               : gain_db;
}

void VirtualHackRf::plan_sweep(std::span<const uint16_t> frequencies_mhz, uint32_t offset_hz) {
  const std::scoped_lock lock(mutex_);
  request(kRetuneS);
  sweep_mhz_.assign(frequencies_mhz.begin(), frequencies_mhz.end());
  sweep_offset_hz_ = offset_hz;
}

void VirtualHackRf::start(Mode mode, Callback callback) {
  stop();
  const std::scoped_lock lock(mutex_);
  origin_s_ = request(kModeS);
  mode_ = mode;
  ++streams_;
  callback_ = std::move(callback);
  position_ = shortfalls_ = 0;
  retunes_ = {{0, lo_hz_}};
  in_flight_.clear();
  while (mode == Mode::transmit && in_flight_.size() < hackrf::kTransfersInFlight) send();
  if (!thread_.joinable()) thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
}

void VirtualHackRf::stop() noexcept {
  const std::scoped_lock lock(mutex_);
  const auto mode = std::exchange(mode_, std::nullopt);
  if (!mode) return;
  gains_db_[Stage::amplifier] = 0;
  busy_until_s_ = std::max(busy_until_s_, hw::host_s()) + kRoundTripS + kModeS;
  if (mode != Mode::transmit) return;
  const std::scoped_lock air(emitter_.lock());
  emitter_.cut(hw::host_s());
}

std::optional<hw::HackRfDevice::Counts> VirtualHackRf::counts() {
  const std::scoped_lock lock(mutex_);
  // An unplugged one falls silent first.
  if (!mode_) request(0);
  if (settings_.has_old_firmware) return std::nullopt;
  double counted_s = std::max(busy_until_s_, hw::host_s()) - origin_s_;
  for (const Retune& retune : retunes_) counted_s -= retune.lost_s;
  auto samples = static_cast<int64_t>(std::max(0.0, counted_s) * rate_hz_);
  if (mode_ == Mode::transmit) samples = std::min(samples, position_);
  // A host that waits on a retune asks again and again.
  if (mode_ == Mode::receive && busy_until_s_ > hw::host_s()) busy_until_s_ += kRoundTripS;
  return Counts{static_cast<uint32_t>(2 * samples) / 32 * 32, shortfalls_};
}

std::deque<VirtualHackRf::Retune> VirtualHackRf::retunes_until(int64_t position) {
  std::deque<Retune> retunes;
  for (Retune& retune : retunes_) {
    if (!retunes.empty() && retune.t_s - retune.lost_s > time_s(position)) break;
    retunes.push_back(retune);
    origin_s_ += std::exchange(retune.lost_s, 0);
  }
  return retunes;
}

void VirtualHackRf::receive(std::unique_lock<std::mutex>& lock) {
  // The firmware drops what the host does not take, and does not count it.
  const bool hangs = has_met(settings_.overflow_s) && !std::exchange(has_hung_, true);
  if (const double late_s = hangs ? 0.1 : hw::host_s() - due_s();
      hangs || late_s > settings_.build.buffer_s) {
    origin_s_ += late_s;
    ++shortfalls_;
    return;
  }
  const bool sweeps = mode_ == Mode::sweep;
  const int stream = streams_;
  const double gain_db = gains_db_[Stage::amplifier] + gains_db_[Stage::lna] + gains_db_[Stage::vga];
  const size_t block_bytes = sweeps ? hackrf::kBlockBytes : received_.size();
  scratch_.rate_hz = rate_hz_;
  for (size_t first = 0; first < received_.size(); first += block_bytes) {
    const auto block = std::span(received_).subspan(first, block_bytes);
    const uint64_t step_hz =
        sweeps ? uint64_t{1000000} * sweep_mhz_.at(position_ / kStepSamples % sweep_mhz_.size()) : 0;
    const auto swept_hz = static_cast<double>(step_hz + sweep_offset_hz_);
    const double start_s = time_s(position_);
    position_ += sweeps ? kStepSamples : std::ssize(block) / 2;
    while (retunes_.size() > 1 && retunes_[1].t_s <= start_s && retunes_[1].lost_s == 0) retunes_.pop_front();
    const std::deque<Retune> retunes = sweeps ? std::deque<Retune>() : retunes_until(position_);
    lock.unlock();
    sweeps ? hear(swept_hz, start_s, gain_db, block) : hear_retuned(retunes, start_s, gain_db);
    if (settings_.mute_s && hw::host_s() > born_s_ + *settings_.mute_s) std::ranges::fill(block, 0);
    for (size_t i = 0; sweeps && i < hackrf::kHeaderBytes; ++i)
      block[i] = i < 2 ? hackrf::kHeaderMark : static_cast<int8_t>(step_hz >> (8 * (i - 2)));
    lock.lock();
    if (!mode_ || stream != streams_) return;
  }
  callback_(received_);
}

void VirtualHackRf::hear(double lo_hz, double start_s, double gain_db, std::span<int8_t> bytes) {
  scratch_.samples.resize(bytes.size() / 2);
  scratch_.start_s = start_s;
  front_end_.hear(scratch_, settings_.locks_at(lo_hz) ? lo_hz * ratio_ : 0, gain_db);
  quantise(reinterpret_cast<const float*>(scratch_.samples.data()), bytes);
}

void VirtualHackRf::hear_retuned(const std::deque<Retune>& retunes, double start_s, double gain_db) {
  const double count = static_cast<double>(received_.size()) / 2;
  size_t first = 0;
  for (auto retune = retunes.begin(); retune != retunes.end(); ++retune) {
    start_s += retune->lost_s;
    const auto end = static_cast<size_t>(
        retune + 1 == retunes.end()
            ? count
            : std::clamp((retune[1].t_s - retune[1].lost_s - start_s) * scratch_.rate_hz, 0.0, count));
    if (end > first)
      hear(retune->lo_hz, start_s + static_cast<double>(first) / scratch_.rate_hz, gain_db,
           std::span(received_).subspan(2 * first, 2 * (end - first)));
    first = std::max(first, end);
  }
}

void VirtualHackRf::send() {
  const size_t count = callback_(bytes_);
  Signal signal{std::vector<Sample>(count / 2), rate_hz_};
  std::transform(bytes_.begin(), bytes_.begin() + static_cast<long>(count),
                 reinterpret_cast<float*>(signal.samples.data()),
                 [](int8_t value) { return static_cast<float>(value) * (1 / 126.99F); });
  const std::scoped_lock air(emitter_.lock());
  if (const double late_s = hw::host_s() - time_s(position_); late_s > 0) {
    origin_s_ += late_s;
    shortfalls_ += position_ > 0 ? 1 : 0;
  }
  signal.start_s = time_s(position_);
  in_flight_.push_back(position_ += signal.size());
  emitter_.send({std::move(signal), lo_hz_ * ratio_, origin_s_,
                 std::sqrt(from_db(gains_db_[Stage::amplifier] + gains_db_[Stage::transmit_vga]))});
}

double VirtualHackRf::due_s() const {
  if (!mode_ || has_met(settings_.unplug_s) || has_met(settings_.stall_s)) return INFINITY;
  if (mode_ == Mode::transmit) return time_s(in_flight_.front());
  const int64_t length = mode_ == Mode::sweep
                             ? (kBlocksPerTransfer - 1) * kStepSamples + hackrf::kBlockBytes / 2
                             : std::ssize(bytes_) / 2;
  return time_s(position_ + length) + FrontEnd::kLagS;
}

void VirtualHackRf::run(const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    std::unique_lock lock(mutex_);
    double wake_s = std::min(due_s(), hw::host_s() + (mode_ ? 0.02 : 0.005));
    if (mode_ == Mode::transmit && has_met(settings_.overflow_s) && !std::exchange(has_hung_, true)) {
      // As when the host is busy.
      wake_s += 0.5;
    } else if (due_s() <= hw::host_s()) {
      if (mode_ == Mode::transmit) in_flight_.pop_front();
      mode_ == Mode::transmit ? send() : receive(lock);
    }
    lock.unlock();
    hw::sleep_until(wake_s);
  }
}

}  // namespace bb::chamber
