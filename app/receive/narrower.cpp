#include "app/receive/narrower.h"

#include "blocks/stream/channel_plan.h"

namespace bb::live {

Narrower::Narrower(double rate_hz, double offset_hz, int factor) {
  const double pass_hz = kFlatPart * rate_hz / factor;
  int last = 3;
  while (factor % last != 0) ++last;
  const double middle_hz = rate_hz / factor * last;
  if (last < factor) first_.emplace(rate_hz, offset_hz, factor / last, pass_hz, middle_hz - 1.25 * pass_hz);
  last_.emplace(middle_hz, first_ ? 0 : offset_hz, last, pass_hz, rate_hz / factor - pass_hz);
}

void Narrower::push(std::span<const Sample> input, std::vector<Sample>& output) {
  middle_.clear();
  if (first_) first_->push(input, middle_);
  last_->push(first_ ? middle_ : input, output);
}

}  // namespace bb::live
