#include "app/gnuradio/capture_tracker.h"

#include <fmt/format.h>

#include <utility>

#include "blocks/gr/findings.h"
#include "hw/host_clock.h"
#include "hw/recording.h"

namespace bb {
namespace capture_tracker {

constexpr double kMostHz = 1e11;
/// The tag comes when the radio is told to retune, and samples of the old frequency are still on their way.
constexpr double kSettlingS = 0.1;
/// A longer step in a radio's time is its clock being set.
constexpr double kLongestGapS = 1e6;
constexpr int64_t kDayS = 86400;

std::optional<double> hertz_in(const pmt::pmt_t& value) {
  if (!pmt::is_real(value) && !pmt::is_integer(value)) return std::nullopt;
  const double hertz = pmt::to_double(value);
  return hertz >= 0 && hertz <= kMostHz ? std::optional(hertz) : std::nullopt;
}

}  // namespace capture_tracker

void CaptureTracker::Statement::read(const gr::tag_t& tag) {
  const std::string key = pmt::is_symbol(tag.key) ? pmt::symbol_to_string(tag.key) : "";
  if (key == "rx_freq") {
    frequency_hz = capture_tracker::hertz_in(tag.value);
    is_replayed =
        pmt::is_symbol(tag.srcid) && pmt::symbol_to_string(tag.srcid).starts_with("file_meta_source");
  }
  if (key == "rx_rate") rate_hz = capture_tracker::hertz_in(tag.value);
  if (key != "rx_time" || !pmt::is_tuple(tag.value) || pmt::length(tag.value) != 2) return;
  const pmt::pmt_t seconds = pmt::tuple_ref(tag.value, 0);
  const pmt::pmt_t fraction = pmt::tuple_ref(tag.value, 1);
  const bool is_count = pmt::is_uint64(seconds) || (pmt::is_integer(seconds) && pmt::to_long(seconds) >= 0);
  if (is_count && pmt::to_uint64(seconds) < uint64_t{1} << 33U && pmt::is_real(fraction) &&
      std::abs(pmt::to_double(fraction)) <= 1)
    time = {static_cast<int64_t>(pmt::to_uint64(seconds)), pmt::to_double(fraction)};
}

CaptureTracker::CaptureTracker(const Setup& setup) : setup_(setup) {
  if (!(setup.rate_hz >= hw::kLeastRateHz && setup.rate_hz <= hw::kMostRateHz))
    throw std::invalid_argument(
        fmt::format("rate_hz: give {:.0f} to {:.0f}", hw::kLeastRateHz, hw::kMostRateHz));
  if (const double center_hz = setup.center_hz.value_or(0);
      !(center_hz >= 0 && center_hz <= capture_tracker::kMostHz))
    throw std::invalid_argument("center_hz: give 0 to 1e11");
}

CaptureTracker CaptureTracker::afresh() const {
  CaptureTracker next(setup_);
  next.capture_.center_hz = capture_.center_hz;
  next.shift_hz_ = shift_hz_;
  next.has_frequency_tag_ = has_frequency_tag_;
  return next;
}

double CaptureTracker::seconds_at(Time time) const {
  return static_cast<double>(time.seconds - zero_->seconds) + (time.fraction_s - zero_->fraction_s);
}

void CaptureTracker::open(const Statement& stated) {
  is_open_ = true;
  began_host_s_ = hw::host_s();
  radio_rate_hz_ = stated.rate_hz;
  // A whole ratio is a decimator's. Any other may be a radio that could not give the rate that was asked for.
  if (const double ratio = stated.rate_hz.value_or(setup_.rate_hz) / setup_.rate_hz;
      std::abs(ratio - std::round(ratio)) > 1e-6 * ratio)
    tell_user(
        fmt::format("the stream's tag rx_rate says {} and rate_hz says {}. Unless a resampler lies between, "
                    "every time and frequency is wrong; correct rate_hz",
                    *stated.rate_hz, setup_.rate_hz));
  last_frequency_hz_ = stated.frequency_hz;
  if (!capture_.center_hz) capture_.center_hz = setup_.center_hz;
  if (stated.frequency_hz) {
    if (!std::exchange(has_frequency_tag_, true) && setup_.center_hz)
      shift_hz_ = *setup_.center_hz - *stated.frequency_hz;
    if (setup_.center_hz || setup_.is_absolute) capture_.center_hz = *stated.frequency_hz + shift_hz_;
  }
  zero_ = stated.time;
  if (!stated.time || !setup_.is_absolute) return;
  // A double cannot time a sample in seconds since 1970.
  epoch_s_ = stated.time->seconds / capture_tracker::kDayS * capture_tracker::kDayS;
  zero_ = {*epoch_s_, 0};
  capture_.start_s = seconds_at(*stated.time);
}

void CaptureTracker::follow(const Statement& stated) {
  using namespace capture_tracker;
  const double lasted_s = static_cast<double>(position_) / setup_.rate_hz;
  const double due_s = capture_.start_s + lasted_s;
  const double late_s =
      stated.time && zero_ && !has_other_rate_ ? seconds_at(*stated.time) - due_s : -kLongestGapS;
  const bool is_on_time = std::abs(late_s) <= 2 / setup_.rate_hz + 1e-6;
  const bool has_other_rate =
      stated.rate_hz ? *stated.rate_hz != radio_rate_hz_.value_or(*stated.rate_hz) : has_other_rate_;
  if (!radio_rate_hz_) radio_rate_hz_ = stated.rate_hz;
  if (!stated.frequency_hz && has_other_rate == has_other_rate_ && (is_on_time || !stated.time)) return;

  const bool is_retuned =
      stated.frequency_hz &&
      (capture_.center_hz ? std::abs(*stated.frequency_hz + shift_hz_ - *capture_.center_hz) > 1e-3
                          : *stated.frequency_hz != last_frequency_hz_);
  if (stated.frequency_hz) last_frequency_hz_ = stated.frequency_hz;
  if (stated.is_replayed && is_on_time && !is_retuned && has_other_rate == has_other_rate_) return;
  if (stated.frequency_hz && !std::exchange(has_frequency_tag_, true) && setup_.center_hz && is_retuned) {
    has_lost_center_ = true;
    tell_user(
        "the stream's first tag rx_freq comes late and differs from center_hz. That may be a retune or a "
        "converter's shift, so the rest is not heard; let the tags on the first sample through");
  }
  if (is_retuned && (capture_.center_hz || setup_.is_absolute))
    capture_.center_hz = *stated.frequency_hz + shift_hz_;
  // An RTL-SDR's time counts only the samples that arrive, so tags on time may still stand for a loss.
  if (is_on_time ? is_retuned : late_s > 0 && late_s < kLongestGapS) {
    capture_.start_s = due_s + std::max(0.0, late_s);
  } else {
    // A radio's buffers hold less than a second. Any more shows as time that the samples do not account for.
    const double most_lost_s = 1 + std::max(0.0, hw::host_s() - began_host_s_ - lasted_s);
    capture_.start_s = due_s + most_lost_s / 2;
    capture_.uncertainty_s += most_lost_s / 2;
    if (stated.time) zero_ = {stated.time->seconds, stated.time->fraction_s - capture_.start_s};
  }
  has_other_rate_ = has_other_rate;
  began_host_s_ = hw::host_s();
  position_ = 0;
  first_heard_ = is_retuned ? static_cast<uint64_t>(kSettlingS * setup_.rate_hz) : 0;
}

CaptureTracker::Piece CaptureTracker::next(const std::vector<gr::tag_t>& tags, uint64_t first, size_t count) {
  Statement stated;
  for (const gr::tag_t& tag : tags) {
    Statement later;
    (tag.offset == first ? stated : later).read(tag);
    if (!later.is_empty()) count = std::min<size_t>(count, tag.offset - first);
  }
  if (!is_open_) {
    open(stated);
  } else if (!stated.is_empty()) {
    follow(stated);
  }
  Piece piece{count, position_ >= first_heard_ && !has_other_rate_ && !has_lost_center_};
  if (position_ < first_heard_) piece.count = std::min<size_t>(count, first_heard_ - position_);
  if (piece.is_heard && position_ == first_heard_) piece.capture = capture_.from(position_, setup_.rate_hz);
  position_ += piece.count;
  return piece;
}

}  // namespace bb
