#include "app/emulator/burst_clock.h"

#include <algorithm>

#include "blocks/dsp/signal.h"

namespace bb::emulator {
namespace {

/// From a limit, so that a tester with a plain crystal still finds the interval inside.
constexpr double kMarginS = 0.02;

/// Whether the first 17 dealt, and any greater number, are spread widely enough to survive some shifts.
bool is_spread(const std::vector<BurstClock::Period>& deck, const Stage& stage) {
  // An ELT(DT)'s whole range, evenly filled, is only 7 % wider than it must be.
  const double wanted_s = std::min(1.1 * stage.least_deviation_s, 0.275 * (stage.high_s - stage.low_s));
  double sum = 0;
  double squares = 0;
  int count = 0;
  for (auto period = deck.rbegin(); period != deck.rend(); ++period) {
    sum += period->length_s;
    squares += square(period->length_s);
    if (++count >= kLeastSample && (squares - square(sum) / count) / (count - 1) < square(wanted_s))
      return false;
  }
  return true;
}

}  // namespace

void BurstClock::deal(const Stage& stage) {
  const Interval range = {stage.low_s + kMarginS, stage.high_s - kMarginS};
  if (stage.sample == 0) {
    deck_ = {{(range.begin_s + range.end_s) / 2, range}};
    return;
  }
  const double part_s = range.length_s() / stage.sample;
  const double reach_s = stage.needs_extremes ? std::min(part_s, kExtremeS - 2 * kMarginS) : part_s;
  const Interval lowest = {range.begin_s, range.begin_s + reach_s};
  const Interval highest = {range.end_s - reach_s, range.end_s};
  do {
    deck_.clear();
    for (int part = 1; part + 1 < stage.sample; ++part)
      deck_.push_back({range.begin_s + part_s * random_.between(part, part + 1), range});
    random_.shuffle(deck_);
    // The extremes come early, so that a 15-minute test meets them.
    for (const Interval& end : {lowest, highest}) {
      const double length_s = random_.between(end.begin_s, end.end_s);
      deck_.insert(deck_.end() - random_.below(kLeastSample - 1),
                   {length_s, stage.needs_extremes ? end : range});
    }
  } while (!is_spread(deck_, stage));
}

BurstClock::Period BurstClock::next() {
  if (stages_[stage_].count != 0 && count_ == stages_[stage_].count) {
    ++stage_;
    count_ = 0;
    deck_.clear();
  }
  if (deck_.empty()) deal(stages_[stage_]);
  ++count_;
  const Period period = deck_.back();
  deck_.pop_back();
  return period;
}

}  // namespace bb::emulator
