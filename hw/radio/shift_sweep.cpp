#include "hw/radio/shift_sweep.h"

#include <algorithm>
#include <cmath>

#include "hw/host_clock.h"

namespace bb::hw {
namespace {

constexpr double kShiftStepS = 2e-3;
/// A block begins so long after its shift, when the decimating filters have forgotten the last band.
constexpr double kFiltersS = 0.5e-3;
constexpr double kShiftedBlockS = 0.45e-3;
/// Shifts are sent this far ahead of the samples that are being read. A B2xx takes only three at a time, so
/// there the calls wait, and the samples are read so much later.
constexpr double kShiftsAheadS = 0.06;
/// For a command to reach the radio.
constexpr double kLinkS = 0.5e-3;
constexpr size_t kMostFetched = 16384;

}  // namespace

ShiftSweep::ShiftSweep(Radio& radio, double rate_hz, std::span<const double> centers_hz, double settled_s)
    : radio_(radio),
      rate_hz_(rate_hz),
      centers_hz_(centers_hz.begin(), centers_hz.end()),
      step_samples_(std::lround(kShiftStepS * rate_hz)),
      origin_s_(settled_s) {}

Radio::Sweep ShiftSweep::start() {
  const double asked_s = host_s();
  ahead_s_ = radio_.time_s() - asked_s;
  origin_s_ = std::max(shift_s(sent_), host_s() + ahead_s_ + 2 * kShiftStepS);
  sent_ = given_ = 0;
  was_late_ = false;
  samples_.clear();
  send_shifts();
  return {centers_hz_, static_cast<size_t>(step_samples_)};
}

void ShiftSweep::send_shifts() {
  while (!was_late_ && shift_s(sent_) < shift_s(given_) + kShiftsAheadS) {
    radio_.receive_at(centers_hz_[static_cast<size_t>(sent_) % centers_hz_.size()], shift_s(sent_));
    was_late_ = host_s() + ahead_s_ + kLinkS > shift_s(sent_);
    if (!was_late_) ++sent_;
  }
}

bool ShiftSweep::fetch() {
  const size_t held = samples_.size();
  samples_.resize(held + kMostFetched);
  const Radio::Received received = radio_.read(std::span(samples_).subspan(held));
  samples_.resize(held + received.count);
  if (received.count == 0) return !received.overflow;
  if (held == 0) samples_s_ = received.t_s.value();
  return std::abs((received.t_s.value() - samples_s_) * rate_hz_ - static_cast<double>(held)) < 1.5;
}

Radio::Received ShiftSweep::read(std::span<Sample> buffer) {
  if (given_ == sent_) return {.overflow = true};
  const long block = std::lround(kShiftedBlockS * rate_hz_);
  const auto first = [&] { return std::lround((shift_s(given_) + kFiltersS - samples_s_) * rate_hz_); };
  const auto has_block = [&] { return !samples_.empty() && first() + block <= std::ssize(samples_); };
  if (!has_block() && !fetch()) return {.overflow = true};
  if (samples_.empty()) return {};
  const long passed = std::min(first(), std::ssize(samples_));
  if (passed < 0) return {.overflow = true};
  samples_.erase(samples_.begin(), samples_.begin() + passed);
  samples_s_ += static_cast<double>(passed) / rate_hz_;
  if (!has_block()) return {};
  std::copy_n(samples_.begin(), block, buffer.begin());
  Radio::Received received = {.count = static_cast<size_t>(block),
                              .t_s = samples_s_,
                              .sweep_hz = centers_hz_[static_cast<size_t>(given_++) % centers_hz_.size()]};
  received.has_more = has_block();
  send_shifts();
  return received;
}

}  // namespace bb::hw
