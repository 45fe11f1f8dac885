#include "app/model/coverage.h"

#include <algorithm>

#include "blocks/messages/ais_constants.h"
#include "blocks/stream/channel_plan.h"

namespace bb {
namespace {

/// Captures that follow one another differ by rounding.
constexpr double kSlackS = 1e-4;

template <typename Predicate>
std::vector<Interval> merged(const std::vector<Coverage::Record>& records, Predicate counts,
                             double slack_s = kSlackS) {
  std::vector<Interval> all;
  for (const Coverage::Record& record : records) {
    if (counts(record.listening)) all.push_back({record.listening.begin_s, record.listening.end_s});
  }
  std::ranges::sort(all, {}, &Interval::begin_s);
  std::vector<Interval> result;
  for (const Interval& interval : all) {
    if (result.empty() || interval.begin_s > result.back().end_s + slack_s) result.push_back(interval);
    result.back().end_s = std::max(result.back().end_s, interval.end_s);
  }
  return result;
}

bool holds(double center_hz, double reach_hz, Frequencies frequencies) {
  return center_hz - reach_hz <= frequencies.low_hz && center_hz + reach_hz >= frequencies.high_hz;
}

bool hears(const Listening& listening, Frequencies frequencies) {
  return !listening.audio && listening.center_hz &&
         holds(*listening.center_hz, kFlatPart * listening.rate_hz, frequencies);
}

bool glimpses(const Listening& listening, Frequencies frequencies) {
  return std::ranges::any_of(listening.glimpsed_hz, [&](double center_hz) {
    return holds(center_hz, 0.3 * listening.rate_hz, frequencies);
  });
}

}  // namespace

Frequencies frequencies_of(Band band, double clock_ppm) {
  const double center_hz = info(band).center_hz;
  const double clock_hz = 1e-6 * std::max(20.0, clock_ppm) * center_hz;
  switch (band) {
    case Band::homer:
    case Band::homer_243:
      return {center_hz * (1 - 50e-6) - clock_hz, center_hz * (1 + 50e-6) + clock_hz};
    case Band::ais:
      return {frequencies_of(ais::Channel::a, clock_ppm).low_hz,
              frequencies_of(ais::Channel::b, clock_ppm).high_hz};
    // Channels 406.025 to 406.076 MHz (T.012 Table H.2), each nearly 5 kHz off.
    case Band::satellite:
      return {406.0202e6 - clock_hz, 406.0808e6 + clock_hz};
    default:
      return {center_hz - info(band).search_hz, center_hz + info(band).search_hz};
  }
}

Frequencies frequencies_of(ais::Channel channel, double clock_ppm) {
  if (channel == ais::Channel::unknown) return frequencies_of(Band::ais, clock_ppm);
  const double center_hz = ais::frequency_of(channel);
  const double reach_hz = std::max(7000.0, 1900 + 1e-6 * clock_ppm * center_hz);
  return {center_hz - reach_hz, center_hz + reach_hz};
}

void Coverage::add(int source, const Listening& listening) {
  const auto last = std::find_if(records_.rbegin(), records_.rend(),
                                 [&](const Record& record) { return record.source == source; });
  if (last != records_.rend() && last->listening.begin_s == listening.begin_s) {
    last->listening = listening;
  } else {
    records_.push_back({source, listening});
  }
}

std::vector<Interval> Coverage::heard(Frequencies frequencies) const {
  return merged(records_, [&](const Listening& listening) { return hears(listening, frequencies); });
}

std::vector<Interval> Coverage::watched(Frequencies frequencies, double blink_s) const {
  const auto counts = [&](const Listening& listening) {
    return hears(listening, frequencies) ||
           (listening.revisit_s <= blink_s && glimpses(listening, frequencies));
  };
  return merged(records_, counts, blink_s);
}

std::vector<Interval> Coverage::glimpsed(Frequencies frequencies) const {
  return merged(records_, [&](const Listening& listening) { return glimpses(listening, frequencies); });
}

bool Coverage::heard(Frequencies frequencies, Interval throughout) const {
  return std::ranges::any_of(heard(frequencies), [&](const Interval& interval) {
    return interval.begin_s <= throughout.begin_s + kSlackS && interval.end_s >= throughout.end_s - kSlackS;
  });
}

std::vector<Interval> Coverage::partly_heard(Frequencies frequencies) const {
  return merged(records_, [&](const Listening& listening) {
    if (listening.revisit_s > 0) return false;
    if (plan_channel(Feed::elsewhere, listening.rate_hz, listening.center_hz, 0)) return true;
    return *listening.center_hz - listening.rate_hz / 2 < frequencies.high_hz &&
           *listening.center_hz + listening.rate_hz / 2 > frequencies.low_hz;
  });
}

std::vector<Interval> Coverage::at_work(double break_s) const {
  return merged(records_, [](const Listening&) { return true; }, break_s);
}

Coverage Coverage::before(double t_s) const {
  Coverage earlier;
  for (Record record : records_) {
    record.listening.end_s = std::min(t_s, record.listening.end_s);
    if (record.listening.begin_s < t_s) earlier.records_.push_back(record);
  }
  return earlier;
}

Interval Coverage::extent() const {
  const std::vector<Interval> all = at_work(kSlackS);
  return all.empty() ? Interval{} : Interval{all.front().begin_s, all.back().end_s};
}

}  // namespace bb
