#include "blocks/stream/keying.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include "blocks/base/glimpsing.h"

namespace bb {
namespace {

/// Longer than a stuck transmitter may stay on (T.001 2.3.8).
constexpr double kLongestSteadyS = 60;

/// The slowest sweep keeps in step with the looks for less than this.
constexpr double kLongestTroughsS = 0.09;
/// Half a cycle of the slowest tone, at the least duty.
constexpr double kTroughS = 2.3e-3;
/// Three looks in a row seldom all fall in troughs.
constexpr double kUsualTroughsS = 0.011;
/// Less than the shortest gap that holds an AIS pulse.
constexpr double kShortestGapS = 0.015;
/// A homer that never stops is reported in pieces, so that it holds up no other event.
constexpr double kPieceS = 5;

Keyed keyed_from(const Look& look, std::optional<double> earliest_s) {
  return {earliest_s.value_or(look.end_s),
          look.end_s,
          look.begin_s,
          look.begin_s,
          !earliest_s,
          true,
          look.power,
          look.noise_density};
}

}  // namespace

void SteadyKeying::leave() {
  if (open_) on_keyed_(*std::exchange(open_, std::nullopt));
  last_.reset();
}

void SteadyKeying::take(const Look& look) {
  if (open_ && look.begin_s > open_->latest_start_s + kLongestSteadyS) leave();
  if (open_ && (look.power < open_->peak / 10 || look.power > open_->peak * 10)) {
    open_->latest_end_s = look.end_s;
    open_->cut_at_end = false;
    on_keyed_(*std::exchange(open_, std::nullopt));
  }
  if (!open_ && look.power > 0)
    open_ = keyed_from(look, last_ ? std::optional(last_->begin_s) : std::nullopt);
  if (open_) {
    open_->earliest_end_s = open_->latest_end_s = look.begin_s;
    open_->peak = std::max(open_->peak, look.power);
  }
  last_ = look;
}

bool HomerKeying::is_dark(const Look& look) const {
  // A transmitter that is keyed off may leak, but not as much as a modulation factor of 0.98 leaves.
  return !look.has_trace || (look.power > 0 && look.power < 5e-5 * peak_);
}

double HomerKeying::flicker_s(double t_s) const {
  return t_s > flickered_s_ + 5 ? 0 : is_swept_ ? kUsualTroughsS : kTroughS;
}

std::optional<double> HomerKeying::pending_s() const {
  if (open_) return open_->earliest_start_s;
  return last_ ? std::optional(last_->begin_s - 2 * kLongestTroughsS) : std::nullopt;
}

void HomerKeying::begin(const Look& look) {
  const auto dark =
      std::ranges::find_if(dim_ | std::views::reverse, [&](const Look& each) { return is_dark(each); });
  const double watched_s = dim_.empty() ? 0 : look.begin_s - dim_.front().begin_s;
  // The first looks after a hop may have been troughs.
  if (dark != dim_.rend() && watched_s > flicker_s(look.begin_s)) {
    open_ = keyed_from(look, dark->begin_s - flicker_s(look.begin_s));
    if (dark != dim_.rbegin()) open_->latest_start_s = dark[-1].end_s;
  } else {
    open_ = keyed_from(look, watched_s > kShortestGapS
                                 ? std::optional(look.begin_s - std::min(watched_s, 2 * kUsualTroughsS))
                                 : std::nullopt);
  }
}

void HomerKeying::end(double doubt_s) {
  Keyed keyed = *std::exchange(open_, std::nullopt);
  const auto dark = std::ranges::find_if(dim_, [&](const Look& each) { return is_dark(each); });
  const bool is_seen = dark != dim_.end() && dim_.back().end_s - dark->begin_s > flicker_s(dark->end_s);
  // A dark look shows that the trace before it was no leak.
  if (dark != dim_.end() && dark != dim_.begin()) keyed.earliest_end_s = dark[-1].begin_s;
  keyed.latest_end_s = is_seen ? dark->end_s + flicker_s(dark->end_s) : keyed.earliest_end_s + doubt_s;
  keyed.cut_at_end = !is_seen && doubt_s == 0;
  on_keyed_(keyed);
}

void HomerKeying::leave() {
  if (open_) end(0);
  dim_.clear();
  last_.reset();
}

void HomerKeying::take_bright(const Look& look, double other_s) {
  const double dim_s = look.begin_s - bright_s_;
  const bool has_dark = std::ranges::any_of(dim_, [&](const Look& each) { return is_dark(each); });
  // In a sweep, a short gap differs from a run of troughs only by what it makes way for.
  const bool is_gap = is_swept_ || !has_dark
                          ? other_s > bright_s_ && dim_s > (has_dark ? 1 : 1.6) * kShortestGapS
                          : dim_s > 2 * kTroughS;
  if (open_ && is_gap && !dim_.empty()) {
    end(std::min(dim_s, 2 * kUsualTroughsS));
  } else if (open_ && has_dark) {
    flickered_s_ = look.begin_s;
  } else if (open_ && look.begin_s > open_->latest_start_s + kPieceS && other_s < look.begin_s - 0.1) {
    dim_.clear();
    end(0);
  }
  if (!open_) begin(look);
  open_->earliest_end_s = open_->latest_end_s = bright_s_ = look.begin_s;
  open_->peak = std::max(open_->peak, look.power);
  peak_ = std::max(look.power, 0.999 * peak_);
  dim_.clear();
}

void HomerKeying::take(const Look& look, bool is_swept, double other_s) {
  if (look.begin_s > bright_s_ + kWeakerAfterS) peak_ = 0;
  // What was taken for the homer was something far weaker.
  if (open_ && look.power > 16 * peak_) {
    end(0);
    dim_ = {{.begin_s = last_->begin_s - kUsualTroughsS, .end_s = last_->end_s}};
  }
  is_swept_ = is_swept;
  last_ = look;
  if (is_bright(look)) return take_bright(look, other_s);
  dim_.push_back(look);
  if (open_ && look.begin_s > bright_s_ + kLongestTroughsS) end(2 * kUsualTroughsS);
  while (!open_ && dim_.front().begin_s < look.begin_s - kLongestTroughsS) dim_.pop_front();
}

}  // namespace bb
